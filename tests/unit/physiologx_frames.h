/* SPDX-License-Identifier: MIT */

/* The PhysioLOGx-4's frames, built from its specification. */

#ifndef TESTS_PHYSIOLOGX_FRAMES_H
#define TESTS_PHYSIOLOGX_FRAMES_H

#include "support.h"

#define PACKET_SIZE 37

/* Device 4, software 0x0102, hardware 3, serial number 0xFEDCBA98. */
#define INFO "AAAA 0002 0012 0004 0102 0003 FEDCBA98 FB62"

/* Channel A's count at an index. Channel B rests where its top byte is the header's. */
#define COUNT_A(index) (1001 * (int64_t)(index)-400000)
#define COUNT_B(index) (-0x558000 + (int64_t)(index) % 97)

static inline void add_message(struct bytes *bytes, unsigned int id, const void *payload,
			       size_t size)
{
	const size_t start = bytes->size;

	bytes_add_hex(bytes, "AAAA");
	bytes_add_be(bytes, id, 2);
	bytes_add_be(bytes, 8 + size, 2);
	bytes_add(bytes, payload, size);
	bytes_add_be(bytes, 0x10000 - bytes_sum(bytes, start), 2);
}

/* An acknowledge whose arguments are 7 and 9. */
static inline void add_acknowledge(struct bytes *bytes, uint8_t cause, const char *text)
{
	uint8_t report[41] = { cause, 0, 0, 0, 7, 0, 0, 0, 9 };

	for (size_t i = 0; text[i]; i++)
		report[9 + i] = text[i];
	add_message(bytes, 0, report, sizeof(report));
}

/* Packet number N has the counter N, and N and -N in channels C and D. */
static inline void add_packets(struct bytes *bytes, int64_t first, int64_t count)
{
	for (int64_t number = first; number < first + count; number++) {
		const size_t start = bytes->size;

		bytes_add_hex(bytes, "AA");
		bytes_add_be(bytes, number, 1);
		for (int64_t row = 0; row < 4; row++) {
			bytes_add_be(bytes, COUNT_A(4 * number + row), 3);
			bytes_add_be(bytes, COUNT_B(4 * number + row), 3);
			if (row % 2 == 0)
				bytes_add_be(bytes, row ? -number : number, 3);
		}
		bytes_add_be(bytes, number / 50 % 16 * 0x01010101, 4);
		bytes_add_be(bytes, -bytes_sum(bytes, start), 1);
	}
}

#endif /* TESTS_PHYSIOLOGX_FRAMES_H */
