/* SPDX-License-Identifier: MIT */

/*
 * OpenEEG's packet version 3: a 6-bit counter, an aux byte, and one to three pairs of 10-bit
 * samples, all in groups of seven bits. Bit 7 is set in the last byte only.
 */

#ifndef BIOAMP_PROTOCOLS_P3_H
#define BIOAMP_PROTOCOLS_P3_H

#include "shared/modulareeg.h"

#define HEAD_SIZE 2
#define PAIR_SIZE 3
#define MAX_PAIRS 3
#define COUNTER_BITS 6
#define COUNTER_MASK 63

struct p3 {
	struct modulareeg board;
	const bioamp_options *options;
	size_t packet_size; /* 0 until a run of packets has shown it. */
	int32_t due;        /* The counter that the next packet should have. */
	int32_t streak;     /* Packets in a row that had it, up to a little over a turn. */
	bool convincing;    /* The streak is more than a table of numbers would show. */
	uint8_t aux;        /* Of the previous packet, as are the low bits of its first pair. */
	uint8_t fine[2];
	struct bioamp_spelling id;
};

/* wire.c: a frame is a packet with any text before it. Its kind is 0, or a new packet size. */
enum bioamp_scan bioamp_p3_scan(const void *state, const uint8_t *bytes, size_t size,
				struct bioamp_frame *frame);
uint32_t bioamp_p3_scan_run(const void *state, const uint8_t *bytes, size_t size, uint32_t most);

/* samples.c */
void bioamp_p3_decode(bioamp_link *link, void *state, const uint8_t *bytes,
		      const struct bioamp_frame *frame);

#endif /* BIOAMP_PROTOCOLS_P3_H */
