/* SPDX-License-Identifier: MIT */

/*
 * A Cyton on a pseudo-terminal, in a process of its own. The firmware answers the commands, but
 * the start plays bytes that were made beforehand, so making them limits no reader.
 */

#ifndef BOARD_H
#define BOARD_H

#include <stdatomic.h>
#include <sys/types.h>

#include "bench.h"

#define RATE 250
#define CHANNELS 8
#define PACKET_SIZE 33
#define MICROVOLTS_A_COUNT (4.5e6 / 24 / 8388607)

struct wire {
	uint8_t *bytes;
	size_t size;
};

/* It lies in memory that both processes share. */
struct board {
	char port[64];
	pid_t process;
	atomic_int laps;  /* How often the wire was played; 0 until that is over. */
	double written[]; /* When each write of the first lap began. */
};

/* Plays a packet every 4 ms, or else floods the port with whole laps for at least `seconds`. */
struct board *board_open(const struct wire *wire, bool flood, double seconds);
void board_close(struct board *board);

static inline void unpack(double *microvolts, const uint8_t *packet)
{
	for (size_t i = 0; i < CHANNELS; i++) {
		const uint8_t *at = packet + 2 + 3 * i;

		microvolts[i] = ((int8_t)at[0] * 65536 + at[1] * 256 + at[2]) * MICROVOLTS_A_COUNT;
	}
}

#endif /* BOARD_H */
