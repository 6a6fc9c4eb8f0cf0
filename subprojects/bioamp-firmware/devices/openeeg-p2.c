/* SPDX-License-Identifier: MIT */

/* The ModularEEG and its relatives, which send P2 packets from power-on and never listen. */

#include <bioamp-firmware/device.h>

#include "bytes.h"

#define RATE_HZ 256
#define CHANNELS 6
#define PACKET_SIZE 17
#define SWITCHES 0x0f
#define PACKETS_PER_REMARK 300

enum variant {
	MODULAREEG,
	OLIMEX,
	CHATTY
};

struct p2 {
	struct fw_board *board;
	enum variant variant;
	uint32_t packets;
};

static const struct fw_variant variants[] = {
	[MODULAREEG] = { .name = "modulareeg", .baud = { 57600 } },
	[OLIMEX] = { .name = "olimex", .baud = { 115200 } },
	[CHATTY] = { .name = "chatty", .baud = { 57600 } },
	{ .name = NULL },
};

static const struct fw_input input = {
	.source = FW_SOURCE_ELECTRODE,
	.bits = 10,
	.rate_hz = RATE_HZ,
	.counts_per_mv = 2000,
};

static void boot(void *state, struct fw_board *board, size_t variant)
{
	struct p2 *p2 = state;

	p2->board = board;
	p2->variant = (enum variant)variant;
	fw_board_start_sampling(board, RATE_HZ, 1);
}

static uint8_t read_switches(const struct p2 *p2, uint32_t n)
{
	return (fw_board_has_ramp(p2->board) ? n / 256 : fw_board_read_pins(p2->board)) & SWITCHES;
}

static void send_packet(const struct p2 *p2, uint32_t n)
{
	uint8_t packet[PACKET_SIZE + 2];
	uint8_t *end = fw_put_be(packet, 0xa55a02, 3);

	*end++ = p2->variant == CHATTY && n < RATE_HZ ? 0 : (uint8_t)n;
	for (unsigned int channel = 0; channel < CHANNELS; channel++) {
		int64_t count;

		/* The counter then shows the host that a packet is missing. */
		if (!fw_board_convert(p2->board, &input, channel, n, &count))
			return;
		end = fw_put_be(end, (uint32_t)count, 2);
	}
	*end++ = read_switches(p2, n);
	if (p2->variant == OLIMEX) {
		*end++ = '\r';
		*end++ = '\n';
	}
	fw_board_transmit(p2->board, 0, packet, (size_t)(end - packet));
}

static void sample(void *state)
{
	static const uint8_t remark[] = "Battery OK\r\n";
	struct p2 *p2 = state;

	send_packet(p2, p2->packets++);
	if (p2->variant == CHATTY && p2->packets % PACKETS_PER_REMARK == 0)
		fw_board_transmit(p2->board, 0, remark, sizeof(remark) - 1);
}

const struct fw_device fw_openeeg_p2 = {
	.name = "openeeg-p2",
	.variants = variants,
	.state_size = sizeof(struct p2),
	.boot = boot,
	.sample = sample,
};
