/* SPDX-License-Identifier: MIT */

/* Samples from a built-in signal. It depends only on their numbers, so nothing is latched. */

#include <bioamp-firmware/signal.h>

#include "stm32f405.h"

#define SEED 1

bool source_init(void)
{
	return true;
}

void source_set_rate(uint32_t samples, uint32_t seconds)
{
	(void)samples;
	(void)seconds;
}

void source_latch(uint32_t instant, uint32_t time)
{
	(void)instant;
	(void)time;
}

bool fw_board_has_converters(const struct fw_board *board)
{
	(void)board;
	return false;
}

bool fw_board_has_ramp(const struct fw_board *board)
{
	(void)board;
	return SIGNAL_IS_RAMP;
}

bool fw_board_convert(struct fw_board *board, const struct fw_input *input, unsigned int channel,
		      uint32_t n, int64_t *count)
{
	*count = fw_board_has_ramp(board) ? fw_signal_ramp(input, channel, n)
					  : fw_signal_lifelike(input, channel, n, SEED);
	return true;
}
