/* SPDX-License-Identifier: MIT */

/* The datapump: gathers four sampling instants into a packet. */

#include "bytes.h"
#include "physiologx.h"

#define RATE_HZ 1024
#define SAMPLES_PER_PACKET 4
#define HEADER 0xaa
#define STATUS_AT 32
#define CHECKSUM_AT 36

enum channel {
	EXG_A,
	EXG_B,
	AUX_C,
	AUX_D
};

static const struct fw_input exg = {
	.source = FW_SOURCE_ELECTRODE,
	.bits = 24,
	.is_signed = true,
	.rate_hz = RATE_HZ,
	.counts_per_mv = -84425,
};

static const struct fw_input aux = {
	.source = FW_SOURCE_SENSOR,
	.bits = 24,
	.is_signed = true,
	.rate_hz = RATE_HZ / SAMPLES_PER_PACKET,
	.counts_per_mv = -4096,
};

/* Spec.3 */
void fw_pl4_datapump_start(struct pl4 *pl4)
{
	pl4->measuring = true;
	pl4->samples = 0;
	fw_board_start_sampling(pl4->board, RATE_HZ, 1);
}

void fw_pl4_datapump_stop(struct pl4 *pl4)
{
	fw_board_stop_sampling(pl4->board);
	pl4->measuring = false;
}

/* Spec.29, Spec.30 */
static void convert(struct pl4 *pl4, const struct fw_input *input, enum channel channel, uint32_t n)
{
	int64_t count = 0;

	if (!fw_board_convert(pl4->board, input, channel, n, &count)) {
		pl4->packet_spoilt = true;
		pl4->system_error = true;
	}
	pl4->packet_end = fw_put_be(pl4->packet_end, (uint32_t)count, 3);
}

/* Spec.27, Spec.32. A program is active for its whole duration, pauses included. */
static uint8_t status(const struct pl4 *pl4)
{
	unsigned int pins = fw_board_read_pins(pl4->board);

	return (pl4->program.stimulus == PL4_TONE ? 0x01 : 0) |
	       (pl4->program.stimulus == PL4_LIGHT ? 0x02 : 0) |
	       (pins & 1U << PL4_TTL1 ? 0x04 : 0) | (pins & 1U << PL4_TTL2 ? 0x08 : 0);
}

static void begin_packet(struct pl4 *pl4, uint32_t number)
{
	pl4->packet[0] = HEADER;
	pl4->packet[1] = (uint8_t)number;
	pl4->packet_end = pl4->packet + 2;
	pl4->packet_spoilt = false;
}

static void send_packet(struct pl4 *pl4)
{
	/* Better a gap, which the counter reveals, than a made-up sample. */
	if (pl4->packet_spoilt)
		return;
	pl4->packet[CHECKSUM_AT] = (uint8_t)(0U - fw_sum(pl4->packet, CHECKSUM_AT));
	fw_board_transmit(pl4->board, 0, pl4->packet, PL4_PACKET_SIZE);
}

void fw_pl4_datapump_sample(struct pl4 *pl4)
{
	uint32_t n = pl4->samples++;
	uint32_t packet = n / SAMPLES_PER_PACKET;
	uint32_t slot = n % SAMPLES_PER_PACKET;

	if (slot == 0)
		begin_packet(pl4, packet);

	convert(pl4, &exg, EXG_A, n);
	convert(pl4, &exg, EXG_B, n);
	if (slot == 0)
		convert(pl4, &aux, AUX_C, packet);
	if (slot == 2)
		convert(pl4, &aux, AUX_D, packet);
	pl4->packet[STATUS_AT + slot] = status(pl4); /* Spec.31 */

	if (slot == SAMPLES_PER_PACKET - 1)
		send_packet(pl4);
}
