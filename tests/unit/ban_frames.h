/* SPDX-License-Identifier: MIT */

/* Packets of the imec headset, as its manual lays them out. */

#ifndef TESTS_BAN_FRAMES_H
#define TESTS_BAN_FRAMES_H

#include "support.h"

#include <string.h>

/* It overshoots 12 bits at both ends, as real data does. */
#define COUNT(index, channel) (((int64_t)(index)*53 + (int64_t)(channel)*590) % 4142 - 5)

/* Adds a packet for each part between semicolons. A bar stands for a NUL. */
static inline void add_text(struct bytes *wire, const char *text)
{
	while (*text) {
		const size_t size = strcspn(text, ";");

		bytes_add_text(wire, "BAN");
		bytes_add_le(wire, size, 2);
		for (size_t i = 0; i < size; i++)
			bytes_add_le(wire, text[i] == '|' ? 0 : (uint8_t)text[i], 1);
		text += size + (text[size] == ';');
	}
}

static inline void add_data_header(struct bytes *wire, size_t length, uint32_t timestamp,
				   uint8_t id)
{
	bytes_add_text(wire, "BAN");
	bytes_add_le(wire, length, 2);
	bytes_add_text(wire, "d");
	bytes_add_le(wire, timestamp, 4);
	bytes_add_le(wire, id, 1);
}

/* Adds EEG packets from number `first` on, whose timestamps begin at `timestamp`. */
static inline void add_eeg(struct bytes *wire, int first, int count, uint32_t timestamp,
			   uint32_t step)
{
	for (int n = 16 * first; n < 16 * (first + count); n++) {
		if (n % 16 == 0) {
			add_data_header(wire, 326, timestamp, 0x00);
			timestamp += step;
		}
		for (int channel = 0; channel < 8; channel++)
			bytes_add_le(wire, COUNT(n, channel), 2);
		for (int byte = 0; n % 4 == 0 && byte < 16; byte++)
			bytes_add_le(wire, 200 + byte, 1);
	}
}

#endif /* TESTS_BAN_FRAMES_H */
