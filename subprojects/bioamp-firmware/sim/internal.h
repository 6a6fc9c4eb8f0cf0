/* SPDX-License-Identifier: MIT */

#ifndef FW_SIM_INTERNAL_H
#define FW_SIM_INTERNAL_H

#include <bioamp-firmware/sim-bench.h>

#define FW_NEVER UINT64_MAX

/* Its period is whole_ns + part / parts. Carrying the fraction keeps it exact for ever. */
struct fw_timer {
	uint64_t due_ns;
	uint64_t whole_ns;
	uint64_t part;
	uint64_t parts;
	uint64_t carry;
};

struct fw_board {
	struct fw_sim_config config;
	struct fw_sim_bench bench;
	uint64_t now_ns;
	struct fw_timer sampling;
	struct fw_timer ticking;
};

static inline void fw_timer_advance(struct fw_timer *timer)
{
	timer->due_ns += timer->whole_ns;
	timer->carry += timer->part;
	if (timer->carry >= timer->parts) {
		timer->carry -= timer->parts;
		timer->due_ns++;
	}
}

/* Stops the timers and releases every output, as a loss of power does. */
void fw_board_reset(struct fw_board *board);

#endif /* FW_SIM_INTERNAL_H */
