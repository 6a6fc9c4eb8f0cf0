/* SPDX-License-Identifier: MIT */

/* The OpenBCI Cyton as it appears behind its dongle: its variants and its packets. */

#include "bytes.h"
#include "cyton.h"

#define PACKET_SIZE 33
#define PACKETS_PER_ACCEL 10
#define ONE_G 8000
#define FULL_SCALE 8388607
#define TEST_COUNTS 3495 /* 1.875 mV at a gain of 1. */

enum variant {
	V3,
	DAISY,
	V1,
	STREAMING,
	DAISY_STREAMING
};

static const struct fw_variant variants[] = {
	[V3] = { .name = "v3", .baud = { 115200 } },
	[DAISY] = { .name = "daisy", .baud = { 115200 } },
	[V1] = { .name = "v1", .baud = { 115200 } },
	[STREAMING] = { .name = "streaming", .baud = { 115200 } },
	[DAISY_STREAMING] = { .name = "daisy-streaming", .baud = { 115200 } },
	{ .name = NULL },
};

void fw_cyton_stream(struct cyton *cyton, bool on)
{
	cyton->streaming = on;
	cyton->packets = 0;
	if (on)
		fw_board_start_sampling(cyton->board, CYTON_RATE_HZ, 1);
	else
		fw_board_stop_sampling(cyton->board);
}

static void boot(void *state, struct fw_board *board, size_t variant)
{
	struct cyton *cyton = state;

	cyton->board = board;
	cyton->is_old = variant == V1;
	cyton->has_daisy = variant == DAISY || variant == DAISY_STREAMING;
	fw_cyton_reset(cyton);
	fw_cyton_stream(cyton, variant >= STREAMING);
}

static int32_t test_level(const struct cyton *cyton)
{
	const uint32_t half_period = cyton->test & CYTON_TEST_FAST ? 64 : 128;
	const int32_t level = cyton->test & CYTON_TEST_DOUBLE ? 2 * TEST_COUNTS : TEST_COUNTS;

	if ((cyton->test & CYTON_TEST_DC) == CYTON_TEST_DC)
		return level;
	return cyton->packets / half_period % 2 ? -level : level;
}

/* Real converters make these two inputs themselves. */
static enum fw_source source_of(const struct cyton *cyton, unsigned int input)
{
	if (fw_board_has_converters(cyton->board) && input == CYTON_MUX_SHORTED)
		return FW_SOURCE_SHORTED;
	if (fw_board_has_converters(cyton->board) && input == CYTON_MUX_TEST)
		return FW_SOURCE_TEST;
	return FW_SOURCE_ELECTRODE;
}

static bool convert(const struct cyton *cyton, unsigned int channel, uint32_t n, int64_t *count)
{
	static const uint8_t gains[] = { 1, 2, 4, 6, 8, 12, 24, 24 };
	const uint8_t set = cyton->channel_set[channel];
	const unsigned int mux = set & (CYTON_POWER_DOWN | CYTON_MUX);
	const int32_t gain = gains[set >> CYTON_GAIN_SHIFT & 7];
	const struct fw_input input = {
		.source = source_of(cyton, mux),
		.bits = 24,
		.is_signed = true,
		.rate_hz = cyton->uses_daisy ? CYTON_RATE_HZ / 2 : CYTON_RATE_HZ,
		.counts_per_mv = FULL_SCALE * gain / 4500,
	};

	if (fw_board_has_ramp(cyton->board) || !mux || input.source != FW_SOURCE_ELECTRODE)
		return fw_board_convert(cyton->board, &input, channel, n, count);

	*count = mux == CYTON_MUX_TEST ? test_level(cyton) * gain : 0;
	return true;
}

/* With a Daisy, odd packets are the board's and even ones the Daisy's; the very first is junk. */
static bool put_channels(const struct cyton *cyton, uint8_t *at)
{
	const uint32_t packet = cyton->packets;
	const uint32_t n = cyton->uses_daisy ? (packet - 1) / 2 : packet;
	const unsigned int first = cyton->uses_daisy && packet % 2 == 0 ? CYTON_CHIP_CHANNELS : 0;

	for (unsigned int i = 0; i < CYTON_CHIP_CHANNELS; i++) {
		int64_t count;

		if (!convert(cyton, first + i, n, &count))
			return false;
		at = fw_put_be(at, (uint32_t)count, 3);
	}
	return true;
}

/* A simulated board lies flat, with the last bits trembling. Zeros mean no reading. */
static uint16_t accel(const struct cyton *cyton, unsigned int axis)
{
	const uint32_t n = cyton->packets / PACKETS_PER_ACCEL;

	if (fw_board_has_converters(cyton->board))
		return 0;
	if (fw_board_has_ramp(cyton->board))
		return (uint16_t)(n + 37 * axis + 0x8000);
	return (uint16_t)((axis == 2 ? ONE_G : 0) + 16 * ((n + axis) % 3));
}

/* Clears `measured` if a conversion fails. */
static uint16_t aux(const struct cyton *cyton, unsigned int word, bool *measured)
{
	static const struct fw_input input = {
		.source = FW_SOURCE_SENSOR,
		.bits = 10,
		.rate_hz = CYTON_RATE_HZ,
		.counts_per_mv = 10,
	};
	const unsigned int pins = fw_board_read_pins(cyton->board) >> 2 * word;
	int64_t count = 0;

	if (cyton->mode == CYTON_MARKER)
		return word == 0 ? cyton->marker : 0;
	/* Five pins, a byte each, of which the last has a word to itself. */
	if (cyton->mode == CYTON_DIGITAL)
		return (uint16_t)(word == 2 ? pins & 1 : (pins & 1) << 8 | (pins >> 1 & 1));

	if (!fw_board_convert(cyton->board, &input, word, cyton->packets, &count))
		*measured = false;
	return (uint16_t)count;
}

/* Writes the six auxiliary bytes and the end byte. Returns false if a conversion failed. */
static bool put_extras(const struct cyton *cyton, uint8_t *at)
{
	const bool has_accel = cyton->mode <= CYTON_DEBUG;
	const unsigned int digit = (uint8_t)cyton->packets % 10;
	bool measured = true;

	if (cyton->timestamps) {
		const uint16_t axis = digit >= 7 ? accel(cyton, digit - 7) : 0;

		at = fw_put_be(at, has_accel ? axis : aux(cyton, 0, &measured), 2);
		at = fw_put_be(at, cyton->packets * (1000 / CYTON_RATE_HZ), 4);
		*at = (has_accel ? 0xc4 : 0xc6) - cyton->just_stamped;
		return measured;
	}

	for (unsigned int i = 0; i < 3; i++) {
		const bool due = cyton->is_old || cyton->packets % PACKETS_PER_ACCEL == 1;
		const uint16_t axis = due ? accel(cyton, i) : 0;

		at = fw_put_be(at, has_accel ? axis : aux(cyton, i, &measured), 2);
	}
	*at = has_accel ? 0xc0 : 0xc1;
	return measured;
}

static void sample(void *state)
{
	struct cyton *cyton = state;
	uint8_t packet[PACKET_SIZE];

	packet[0] = 0xa0;
	packet[1] = (uint8_t)cyton->packets;

	/* After a failed conversion, the counter shows the host that a packet is missing. */
	if (put_channels(cyton, packet + 2) && put_extras(cyton, packet + 26))
		fw_board_transmit(cyton->board, 0, packet, sizeof(packet));

	cyton->packets++;
	cyton->marker = 0;
	cyton->just_stamped = false;
}

const struct fw_device fw_cyton = {
	.name = "cyton",
	.variants = variants,
	.state_size = sizeof(struct cyton),
	.boot = boot,
	.receive = fw_cyton_receive,
	.sample = sample,
	.tick = fw_cyton_tick,
};
