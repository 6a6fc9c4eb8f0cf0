/* SPDX-License-Identifier: MIT */

/* The descriptor, and the status LED. */

#include <bioamp-firmware/device.h>

#include "physiologx.h"

#define BLINK_PERIOD_MS 500

static const struct fw_variant variants[] = {
	{ .name = "1000000", .baud = { 1000000 } },
	{ .name = "921600", .baud = { 921600 } },
	{ .name = NULL },
};

/* Spec.28 */
static enum fw_led status_led(const struct pl4 *pl4)
{
	if (pl4->system_error)
		return pl4->blink_ms < BLINK_PERIOD_MS / 2 ? FW_LED_RED : FW_LED_OFF;
	return pl4->measuring ? FW_LED_ORANGE : FW_LED_GREEN;
}

static void update_board(const struct pl4 *pl4)
{
	fw_board_set_led(pl4->board, status_led(pl4));
	fw_board_set_ticking(pl4->board, pl4->system_error || pl4->received_size > 0 ||
						 pl4->program.stimulus != PL4_NONE);
}

static void boot(void *state, struct fw_board *board, size_t variant)
{
	struct pl4 *pl4 = state;

	(void)variant;
	pl4->board = board;
	update_board(pl4);
}

static void receive(void *state, unsigned int port, uint8_t byte)
{
	(void)port;
	fw_pl4_link_receive(state, byte);
	update_board(state);
}

static void sample(void *state)
{
	fw_pl4_datapump_sample(state);
	update_board(state);
}

static void tick(void *state)
{
	struct pl4 *pl4 = state;

	pl4->blink_ms = pl4->system_error ? (pl4->blink_ms + 1) % BLINK_PERIOD_MS : 0;
	fw_pl4_program_tick(pl4);
	fw_pl4_link_tick(pl4);
	update_board(pl4);
}

const struct fw_device fw_physiologx = {
	.name = "physiologx",
	.variants = variants,
	.state_size = sizeof(struct pl4),
	.boot = boot,
	.receive = receive,
	.sample = sample,
	.tick = tick,
};
