/* SPDX-License-Identifier: MIT */

#include "modulareeg.h"

#define SWITCHES 0x0f

void fw_modulareeg_boot(void *state, struct fw_board *board, size_t variant)
{
	struct modulareeg *eeg = state;

	eeg->board = board;
	eeg->variant = variant;
	fw_board_start_sampling(board, MODULAREEG_RATE_HZ, 1);
}

bool fw_modulareeg_convert(const struct modulareeg *eeg, unsigned int channel, uint32_t n,
			   int64_t *count)
{
	static const struct fw_input input = {
		.source = FW_SOURCE_ELECTRODE,
		.bits = 10,
		.rate_hz = MODULAREEG_RATE_HZ,
		.counts_per_mv = 2000,
	};

	return fw_board_convert(eeg->board, &input, channel, n, count);
}

uint8_t fw_modulareeg_read_switches(const struct modulareeg *eeg, uint32_t n)
{
	return (fw_board_has_ramp(eeg->board) ? n / 256 : fw_board_read_pins(eeg->board)) &
	       SWITCHES;
}
