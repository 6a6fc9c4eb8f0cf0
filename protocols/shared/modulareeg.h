/* SPDX-License-Identifier: MIT */

/* The ModularEEG's converter and switches, which are the same in packet versions 2 and 3. */

#ifndef BIOAMP_PROTOCOLS_MODULAREEG_H
#define BIOAMP_PROTOCOLS_MODULAREEG_H

#include <bioamp/protocol.h>

#define MODULAREEG_SWITCHES 4

/* The numbers of its streams. */
struct modulareeg {
	int32_t eeg;
	int32_t status;
};

/* What differs between the versions. */
struct modulareeg_layout {
	int32_t channels;
	int32_t counter_bits;
	int32_t packets_per_status;
};

extern const struct bioamp_param bioamp_modulareeg_options[];

int32_t bioamp_modulareeg_add_streams(bioamp_link *link, struct modulareeg *board,
				      const bioamp_options *options,
				      const struct modulareeg_layout *layout);

static inline void modulareeg_get_switches(int64_t *counts, uint8_t byte)
{
	for (int i = 0; i < MODULAREEG_SWITCHES; i++)
		counts[i] = byte >> i & 1;
}

#endif /* BIOAMP_PROTOCOLS_MODULAREEG_H */
