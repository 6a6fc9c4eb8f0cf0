/* SPDX-License-Identifier: MIT */

/* The ModularEEG's converter and switches, which are the same in packet versions 2 and 3. */

#ifndef BIOAMP_PROTOCOLS_MODULAREEG_H
#define BIOAMP_PROTOCOLS_MODULAREEG_H

#include <bioamp/protocol.h>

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

static inline void modulareeg_emit_switches(bioamp_link *link, const struct modulareeg *board,
					    int64_t counter, int64_t lines)
{
	const int64_t status[] = { lines & 1, lines >> 1 & 1, lines >> 2 & 1, lines >> 3 & 1 };

	bioamp_link_emit(link, board->status, counter, status, 1);
}

#endif /* BIOAMP_PROTOCOLS_MODULAREEG_H */
