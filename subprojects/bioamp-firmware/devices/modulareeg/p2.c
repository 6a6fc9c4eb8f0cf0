/* SPDX-License-Identifier: MIT */

/* P2 packets, as the ModularEEG and its relatives send them. */

#include "bytes.h"
#include "modulareeg.h"

#define CHANNELS 6
#define PACKET_SIZE 17
#define PACKETS_PER_REMARK 300

enum variant {
	MODULAREEG,
	OLIMEX,
	CHATTY
};

static const struct fw_variant variants[] = {
	[MODULAREEG] = { .name = "modulareeg", .baud = { 57600 } },
	[OLIMEX] = { .name = "olimex", .baud = { 115200 } },
	[CHATTY] = { .name = "chatty", .baud = { 57600 } },
	{ .name = NULL },
};

static void send_packet(const struct modulareeg *eeg, uint32_t n)
{
	uint8_t packet[PACKET_SIZE + 2];
	uint8_t *end = fw_put_be(packet, 0xa55a02, 3);

	*end++ = eeg->variant == CHATTY && n < MODULAREEG_RATE_HZ ? 0 : (uint8_t)n;
	for (unsigned int channel = 0; channel < CHANNELS; channel++) {
		int64_t count;

		if (!fw_modulareeg_convert(eeg, channel, n, &count))
			return;
		end = fw_put_be(end, (uint32_t)count, 2);
	}
	*end++ = fw_modulareeg_read_switches(eeg, n);
	if (eeg->variant == OLIMEX) {
		*end++ = '\r';
		*end++ = '\n';
	}
	fw_board_transmit(eeg->board, 0, packet, (size_t)(end - packet));
}

static void sample(void *state)
{
	static const uint8_t remark[] = "Battery OK\r\n";
	struct modulareeg *eeg = state;

	send_packet(eeg, eeg->packets++);
	if (eeg->variant == CHATTY && eeg->packets % PACKETS_PER_REMARK == 0)
		fw_board_transmit(eeg->board, 0, remark, sizeof(remark) - 1);
}

const struct fw_device fw_openeeg_p2 = {
	.name = "openeeg-p2",
	.variants = variants,
	.state_size = sizeof(struct modulareeg),
	.boot = fw_modulareeg_boot,
	.sample = sample,
};
