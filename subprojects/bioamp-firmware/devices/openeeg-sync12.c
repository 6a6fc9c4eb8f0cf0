/* SPDX-License-Identifier: MIT */

/* The four-channel OpenEEG design of 2002, which streams from power-on and never listens. */

#include <bioamp-firmware/device.h>

#define RATE_HZ 512
#define CHANNELS 4
#define SYNC 0x01

enum variant {
	STANDARD,
	ANONYMOUS
};

struct sync12 {
	struct fw_board *board;
	enum variant variant;
	uint32_t frames;
};

static const struct fw_variant variants[] = {
	[STANDARD] = { .name = "standard", .baud = { 57600 } },
	[ANONYMOUS] = { .name = "anonymous", .baud = { 57600 } },
	{ .name = NULL },
};

static const struct fw_input input = {
	.source = FW_SOURCE_ELECTRODE,
	.bits = 12,
	.rate_hz = RATE_HZ,
	.counts_per_mv = 8000,
};

static void boot(void *state, struct fw_board *board, size_t variant)
{
	struct sync12 *sync12 = state;

	sync12->board = board;
	sync12->variant = (enum variant)variant;
	fw_board_start_sampling(board, RATE_HZ, 1);
}

static unsigned int id_bit(const struct sync12 *sync12, uint32_t n)
{
	static const uint8_t id[] = "\xfe\xffOpenEEG sync12\xfe\xff";

	return sync12->variant == ANONYMOUS ? 0 : id[n / 8 % (sizeof(id) - 1)] >> (7 - n % 8) & 1;
}

/* Bits 0 to 4 are AUX0, AUX1, BAT, TEMP and ESR. */
static unsigned int read_lines(const struct sync12 *sync12, uint32_t n)
{
	return fw_board_has_ramp(sync12->board) ? n / 256 : fw_board_read_pins(sync12->board);
}

static void sample(void *state)
{
	struct sync12 *sync12 = state;
	const uint32_t n = sync12->frames++;
	const unsigned int lines = read_lines(sync12, n);
	const unsigned int flags[CHANNELS] = {
		(lines >> 2 & 1) << 1 | id_bit(sync12, n),
		lines & 3,
		(lines >> 3 & 1) << 1 | (lines >> 4 & 1),
	};
	uint8_t frame[2 * CHANNELS] = { SYNC };
	uint8_t *pair = frame;

	for (unsigned int channel = 0; channel < CHANNELS; channel++, pair += 2) {
		int64_t count;

		/* There is no counter, so only a frame that is cut short shows the host a gap. */
		if (!fw_board_convert(sync12->board, &input, channel, n, &count)) {
			fw_board_transmit(sync12->board, 0, frame, sizeof(frame) - 1);
			return;
		}
		pair[0] |= (uint8_t)(count >> 5 << 1);
		pair[1] = (uint8_t)((count & 31) << 3 | flags[channel] << 1);
	}
	fw_board_transmit(sync12->board, 0, frame, sizeof(frame));
}

const struct fw_device fw_openeeg_sync12 = {
	.name = "openeeg-sync12",
	.variants = variants,
	.state_size = sizeof(struct sync12),
	.boot = boot,
	.sample = sample,
};
