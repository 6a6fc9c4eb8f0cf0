/* SPDX-License-Identifier: MIT */

/* The ModularEEG's hardware, under either firmware. It samples from power-on and never listens. */

#ifndef FW_MODULAREEG_H
#define FW_MODULAREEG_H

#include <bioamp-firmware/device.h>

#define MODULAREEG_RATE_HZ 256

struct modulareeg {
	struct fw_board *board;
	size_t variant;
	uint32_t packets;
};

void fw_modulareeg_boot(void *state, struct fw_board *board, size_t variant);

/* If this fails, leave the packet out: the counter then shows the host that one is missing. */
bool fw_modulareeg_convert(const struct modulareeg *eeg, unsigned int channel, uint32_t n,
			   int64_t *count);

uint8_t fw_modulareeg_read_switches(const struct modulareeg *eeg, uint32_t n);

#endif /* FW_MODULAREEG_H */
