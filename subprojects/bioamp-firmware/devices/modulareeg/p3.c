/* SPDX-License-Identifier: MIT */

/* P3 packets, which carry the ID and the switches a byte at a time. */

#include "modulareeg.h"

#define MAX_PACKET 11

enum variant {
	SIX,
	FOUR,
	TWO,
	ANONYMOUS
};

static const struct fw_variant variants[] = {
	[SIX] = { .name = "6ch", .baud = { 57600 } },
	[FOUR] = { .name = "4ch", .baud = { 57600 } },
	[TWO] = { .name = "2ch", .baud = { 57600 } },
	[ANONYMOUS] = { .name = "anonymous", .baud = { 57600 } },
	{ .name = NULL },
};

static const uint8_t channels[] = { [SIX] = 6, [FOUR] = 4, [TWO] = 2, [ANONYMOUS] = 6 };

static uint8_t read_aux(const struct modulareeg *eeg, uint32_t n)
{
	static const uint8_t id[] = "mEEGv1.0";

	if (n % 8 == 0 && eeg->variant != ANONYMOUS)
		return id[n / 8 % sizeof(id)];

	return n % 8 == 4 ? fw_modulareeg_read_switches(eeg, n) : 0;
}

static void sample(void *state)
{
	struct modulareeg *eeg = state;
	const uint32_t n = eeg->packets++;
	const uint8_t aux = read_aux(eeg, n);
	uint8_t packet[MAX_PACKET];
	size_t size = 0;

	packet[size++] = (uint8_t)(n % 64 << 1 | aux >> 7);
	packet[size++] = aux & 0x7f;
	for (unsigned int channel = 0; channel < channels[eeg->variant]; channel += 2) {
		int64_t even, odd;

		if (!fw_modulareeg_convert(eeg, channel, n, &even) ||
		    !fw_modulareeg_convert(eeg, channel + 1, n, &odd))
			return;
		packet[size++] = even & 0x7f;
		packet[size++] = odd & 0x7f;
		packet[size++] = (uint8_t)(even >> 7 << 4 | odd >> 7);
	}
	packet[size - 1] |= 0x80;
	fw_board_transmit(eeg->board, 0, packet, size);
}

const struct fw_device fw_openeeg_p3 = {
	.name = "openeeg-p3",
	.variants = variants,
	.state_size = sizeof(struct modulareeg),
	.boot = fw_modulareeg_boot,
	.sample = sample,
};
