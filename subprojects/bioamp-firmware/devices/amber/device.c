/* SPDX-License-Identifier: MIT */

/* X's AMBER M20, which sends 32 channels as text from power-on. */

#include "amber.h"

enum variant {
	CURRENT,
	OLD
};

static const struct fw_variant variants[] = {
	[CURRENT] = { .name = "1.6.2", .baud = { 921600, 115200 } },
	[OLD] = { .name = "old", .baud = { 921600, 115200 } },
	{ .name = NULL },
};

static void boot(void *state, struct fw_board *board, size_t variant)
{
	struct amber *amber = state;

	amber->board = board;
	amber->old = variant == OLD;
	fw_amber_reset_converters(amber);
	fw_amber_put(amber, "\n\rLuchador Serial CLI\n\r\n\r-->");
	fw_amber_send(amber, AMBER_STIM);
	fw_board_start_sampling(board, AMBER_RATE_HZ, 1);
}

static void send_line(struct amber *amber)
{
	fw_amber_put(amber, "DATA:");
	fw_amber_put_unsigned(amber, amber->sequence, 10, 1);
	for (unsigned int channel = 0; channel < AMBER_CHANNELS; channel++) {
		fw_amber_put(amber, ",");
		fw_amber_put_signed(amber, amber->counts[channel]);
	}
	fw_amber_put(amber, ",");
	fw_amber_put_signed(amber, amber->mark);
	fw_amber_put(amber, "\n\r");
	fw_amber_send(amber, AMBER_DATA);
	amber->mark = 0;
}

static void sample(void *state)
{
	struct amber *amber = state;

	if (!fw_amber_is_resetting(amber)) {
		/* A failed conversion shows as a gap in the sequence. */
		if (fw_amber_convert(amber))
			send_line(amber);
		amber->sequence++;
	}

	for (unsigned int port = 0; port < FW_PORTS; port++)
		fw_amber_continue(amber, port);
}

const struct fw_device fw_amber = {
	.name = "amber",
	.variants = variants,
	.state_size = sizeof(struct amber),
	.boot = boot,
	.receive = fw_amber_receive,
	.sample = sample,
};
