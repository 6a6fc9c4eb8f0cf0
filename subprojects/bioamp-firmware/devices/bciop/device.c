/* SPDX-License-Identifier: MIT */

/* The variants. A new amplifier does best to begin as a copy of the first. */

#include "bciop.h"

/* 250 Hz. */
#define DEFAULT_QUANT_NS 1000000
#define DEFAULT_DIVIDER 4

enum variant {
	SIMULTANEOUS,
	MULTIPLEXED,
	ADDRESSED,
	MINIMAL,
	GRAY,
	WIDE,
	LITTLE_ENDIAN,
	NO_SYNC,
	POLLED,
	TRANSMIT_ONLY,
};

static const struct fw_variant variants[] = {
	[SIMULTANEOUS] = { .name = "simultaneous", .baud = { 115200 } },
	[MULTIPLEXED] = { .name = "multiplexed", .baud = { 115200 } },
	[ADDRESSED] = { .name = "addressed", .baud = { 115200 } },
	[MINIMAL] = { .name = "minimal", .baud = { 115200 } },
	[GRAY] = { .name = "gray", .baud = { 115200 } },
	[WIDE] = { .name = "wide", .baud = { 115200 } },
	[LITTLE_ENDIAN] = { .name = "little-endian", .baud = { 115200 } },
	[NO_SYNC] = { .name = "no-sync", .baud = { 115200 } },
	[POLLED] = { .name = "polled", .baud = { 115200 } },
	[TRANSMIT_ONLY] = { .name = "transmit-only", .baud = { 115200 } },
	{ .name = NULL },
};

static const struct bciop_profile profiles[] = {
	[SIMULTANEOUS] = {
		.channels = 8,
		.width = 3,
		.is_signed = true,
		.code = BCIOP_TWOS_COMPLEMENT,
		.timestamp_width = 2,
		.packet = BCIOP_SIMULTANEOUS,
		.fastest_hz = 300,
	},
	[MULTIPLEXED] = {
		.channels = 4,
		.width = 2,
		.code = BCIOP_BINARY,
		.timestamp_width = 4,
		.packet = BCIOP_ADDRESSED_BURST,
		.fastest_hz = 250,
		.burst = 2,
		.multiplexed = true,
	},
	[ADDRESSED] = {
		.channels = 3,
		.width = 4,
		.is_signed = true,
		.code = BCIOP_TWOS_COMPLEMENT,
		.timestamp_width = 4,
		.packet = BCIOP_ADDRESSED,
		.fastest_hz = 300,
	},
	[MINIMAL] = {
		.channels = 1,
		.width = 1,
		.code = BCIOP_BINARY,
		.packet = BCIOP_DATA,
		.fastest_hz = 2000,
	},
	[GRAY] = {
		.channels = 3,
		.width = 2,
		.code = BCIOP_GRAY,
		.packet = BCIOP_DATA_BURST,
		.fastest_hz = 500,
		.burst = 5,
	},
	[WIDE] = {
		.channels = 2,
		.width = 8,
		.is_signed = true,
		.code = BCIOP_TWOS_COMPLEMENT,
		.timestamp_width = 3,
		.packet = BCIOP_TIMED_BURST,
		.fastest_hz = 400,
		.burst = 5,
	},
	[LITTLE_ENDIAN] = {
		.channels = 2,
		.width = 2,
		.is_signed = true,
		.code = BCIOP_TWOS_COMPLEMENT,
		.timestamp_width = 2,
		.packet = BCIOP_TIMED,
		.fastest_hz = 500,
		.little_endian = true,
	},
	[NO_SYNC] = {
		.channels = 4,
		.width = 3,
		.is_signed = true,
		.code = BCIOP_TWOS_COMPLEMENT,
		.timestamp_width = 1,
		.packet = BCIOP_SIMULTANEOUS,
		.fastest_hz = 500,
		.no_sync = true,
	},
	[POLLED] = {
		.channels = 4,
		.width = 3,
		.is_signed = true,
		.code = BCIOP_TWOS_COMPLEMENT,
		.timestamp_width = 2,
		.packet = BCIOP_SIMULTANEOUS,
		.fastest_hz = 300,
		.polled = true,
	},
	[TRANSMIT_ONLY] = {
		.channels = 4,
		.width = 2,
		.is_signed = true,
		.code = BCIOP_TWOS_COMPLEMENT,
		.timestamp_width = 2,
		.packet = BCIOP_SIMULTANEOUS,
		.fastest_hz = 250,
		.transmit_only = true,
	},
};

static void boot(void *state, struct fw_board *board, size_t variant)
{
	struct bciop *amp = state;

	amp->board = board;
	amp->profile = &profiles[variant];
	amp->quant_ns = DEFAULT_QUANT_NS;
	amp->divider = DEFAULT_DIVIDER;

	if (amp->profile->transmit_only)
		fw_bciop_set_status(amp, BCIOP_FREE_RUNNING);
}

const struct fw_device fw_bciop = {
	.name = "bciop",
	.variants = variants,
	.state_size = sizeof(struct bciop),
	.boot = boot,
	.receive = fw_bciop_receive,
	.sample = fw_bciop_sample,
	.tick = fw_bciop_tick,
};
