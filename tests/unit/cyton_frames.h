/* SPDX-License-Identifier: MIT */

/* The Cyton's bytes, as OpenBCI's documentation gives them. */

#ifndef TESTS_CYTON_FRAMES_H
#define TESTS_CYTON_FRAMES_H

#include "support.h"

#define PACKET_SIZE ((size_t)33)
#define MICROVOLTS (4.5e6 / 8388607)

#define OLD_BANNER "OpenBCI V3 16 channel\nADS1299 Device ID: 0x3E\nLIS3DH Device ID: 0x33\n$$$"
#define BANNER_WITH(more)                                                                          \
	"OpenBCI V3 8-16 channel\nOn Board ADS1299 Device ID: 0x3E\n" more                         \
	"LIS3DH Device ID: 0x33\nFirmware: v3.1.2\n$$$"
#define BANNER BANNER_WITH("")
#define DAISY_BANNER BANNER_WITH("On Daisy ADS1299 Device ID: 0x3E\n")

/* Channel 1 is near -140 mV, where it begins like a header and counts like the counter. */
#define COUNT(packet, channel)                                                                     \
	((channel) ? 1000 * (int64_t)(channel) + (packet) % 100                                    \
		   : -0x600000 + 256 * ((packet) % 200))

/* The tail is the auxiliary bytes and the end byte, in hex. */
static inline void add_packet(struct bytes *wire, int64_t number, const char *tail)
{
	bytes_add_be(wire, 0xA000 | number % 256, 2);
	for (int channel = 0; channel < 8; channel++)
		bytes_add_be(wire, COUNT(number, channel), 3);
	bytes_add_hex(wire, tail);
}

static inline void add_packets(struct bytes *wire, int64_t first, int count)
{
	for (int i = 0; i < count; i++)
		add_packet(wire, first + i, "0000 0000 0000 C0");
}

#endif /* TESTS_CYTON_FRAMES_H */
