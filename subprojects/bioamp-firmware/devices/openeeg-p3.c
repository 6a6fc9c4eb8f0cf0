/* SPDX-License-Identifier: MIT */

/* A ModularEEG that sends P3 packets from power-on and never listens. */

#include <bioamp-firmware/device.h>

#define RATE_HZ 256
#define MAX_PACKET 11
#define SWITCHES 0x0f

enum variant {
	SIX,
	FOUR,
	TWO,
	ANONYMOUS
};

struct p3 {
	struct fw_board *board;
	enum variant variant;
	uint32_t packets;
};

static const struct fw_variant variants[] = {
	[SIX] = { .name = "6ch", .baud = { 57600 } },
	[FOUR] = { .name = "4ch", .baud = { 57600 } },
	[TWO] = { .name = "2ch", .baud = { 57600 } },
	[ANONYMOUS] = { .name = "anonymous", .baud = { 57600 } },
	{ .name = NULL },
};

static const uint8_t channels[] = { [SIX] = 6, [FOUR] = 4, [TWO] = 2, [ANONYMOUS] = 6 };

static const struct fw_input input = {
	.source = FW_SOURCE_ELECTRODE,
	.bits = 10,
	.rate_hz = RATE_HZ,
	.counts_per_mv = 2000,
};

static void boot(void *state, struct fw_board *board, size_t variant)
{
	struct p3 *p3 = state;

	p3->board = board;
	p3->variant = (enum variant)variant;
	fw_board_start_sampling(board, RATE_HZ, 1);
}

static uint8_t read_aux(const struct p3 *p3, uint32_t n)
{
	static const uint8_t id[] = "mEEGv1.0";

	if (n % 8 == 0 && p3->variant != ANONYMOUS)
		return id[n / 8 % sizeof(id)];
	if (n % 8 != 4)
		return 0;

	return (fw_board_has_ramp(p3->board) ? n / 256 : fw_board_read_pins(p3->board)) & SWITCHES;
}

static void sample(void *state)
{
	struct p3 *p3 = state;
	const uint32_t n = p3->packets++;
	const uint8_t aux = read_aux(p3, n);
	uint8_t packet[MAX_PACKET];
	size_t size = 0;

	packet[size++] = (uint8_t)(n % 64 << 1 | aux >> 7);
	packet[size++] = aux & 0x7f;
	for (unsigned int channel = 0; channel < channels[p3->variant]; channel += 2) {
		int64_t even, odd;

		/* The counter then shows the host that a packet is missing. */
		if (!fw_board_convert(p3->board, &input, channel, n, &even) ||
		    !fw_board_convert(p3->board, &input, channel + 1, n, &odd))
			return;
		packet[size++] = even & 0x7f;
		packet[size++] = odd & 0x7f;
		packet[size++] = (uint8_t)(even >> 7 << 4 | odd >> 7);
	}
	packet[size - 1] |= 0x80;
	fw_board_transmit(p3->board, 0, packet, size);
}

const struct fw_device fw_openeeg_p3 = {
	.name = "openeeg-p3",
	.variants = variants,
	.state_size = sizeof(struct p3),
	.boot = boot,
	.sample = sample,
};
