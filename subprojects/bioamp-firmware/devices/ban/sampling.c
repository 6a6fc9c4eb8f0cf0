/* SPDX-License-Identifier: MIT */

/* The data packets. Each is filled a row at a time, and sent when it is full. */

#include "ban.h"

#define TICKS_PER_SECOND 65536
#define FIRST_TIMESTAMP 4096
#define SLOW_HZ 64
#define EEG_ROWS 16
#define DC_ROWS 18
#define ACCEL_ROWS 32
#define ROW_SIZE ((size_t)16)

#define STALE_PACKETS 2
#define STALE_TICKS 0x9a000000

/* Also the bit in `spoilt`, once divided by 16. */
enum id {
	ID_EEG = 0x00,
	ID_ACCEL = 0x10,
	ID_DC = 0x20
};

static const struct fw_input slow = {
	.source = FW_SOURCE_SENSOR,
	.bits = 16,
	.is_signed = true,
	.rate_hz = SLOW_HZ,
	.counts_per_mv = 20,
};

/* Begins a measurement anew, or ends it, as Run says. */
void fw_ban_run(struct ban *ban)
{
	ban->samples = 0;
	ban->spoilt = 0;
	if (ban->chosen[BAN_RUN])
		fw_board_start_sampling(ban->board, fw_ban_number(ban, BAN_RATE), 1);
	else
		fw_board_stop_sampling(ban->board);
}

static void put_le(uint8_t *bytes, uint32_t value, size_t size)
{
	for (size_t i = 0; i < size; i++)
		bytes[i] = (uint8_t)(value >> 8 * i);
}

static uint32_t convert(struct ban *ban, enum id id, const struct fw_input *input,
			unsigned int channel, uint32_t n)
{
	int64_t count = 0;

	if (!fw_board_convert(ban->board, input, channel, n, &count))
		ban->spoilt |= 1U << id / 16;
	return (uint32_t)count;
}

/* A packet with a failed conversion is left out, and the timestamps show the host a gap. */
static void send(struct ban *ban, enum id id, uint8_t *packet, size_t size, uint32_t ticks)
{
	packet[BAN_HEADER_SIZE] = 'd';
	put_le(packet + BAN_HEADER_SIZE + 1, FIRST_TIMESTAMP + ticks, 4);
	packet[BAN_DATA_HEADER_SIZE - 1] = (uint8_t)id;
	if (!(ban->spoilt & 1U << id / 16))
		fw_ban_transmit(ban, packet, size);
	ban->spoilt &= ~(1U << id / 16);
}

/* A block's rows are EEG, impedance, EEG, EEG, EEG. */
static void sample_eeg(struct ban *ban, uint32_t n, uint16_t rate)
{
	uint8_t *block = ban->eeg + BAN_DATA_HEADER_SIZE + 5 * ROW_SIZE * (n % EEG_ROWS / 4);
	uint8_t *row = block + (n % 4 ? n % 4 + 1 : 0) * ROW_SIZE;
	struct fw_input input = { .source = FW_SOURCE_ELECTRODE, .bits = 12, .rate_hz = rate };

	for (unsigned int channel = 0; channel < BAN_CHANNELS; channel++, row += 2) {
		input.counts_per_mv = 2 * (int32_t)fw_ban_number(ban, BAN_GAIN + channel);
		put_le(row, convert(ban, ID_EEG, &input, channel, n), 2);
	}
	if (n % 4)
		return;

	input.source = FW_SOURCE_SENSOR;
	input.bits = 8;
	input.rate_hz = rate / 4;
	input.counts_per_mv = 1;
	for (unsigned int channel = 0; channel < ROW_SIZE; channel++)
		row[channel] = (uint8_t)convert(ban, ID_EEG, &input, channel, n / 4);
}

static void sample_slow(struct ban *ban, enum id id, uint8_t *packet, size_t channels,
			uint32_t rows, uint32_t n)
{
	uint8_t *at = packet + BAN_DATA_HEADER_SIZE + 2 * channels * (n % rows);

	for (unsigned int channel = 0; channel < channels; channel++, at += 2)
		put_le(at, convert(ban, id, &slow, channel, n), 2);
	if (n % rows == rows - 1 && (id != ID_ACCEL || ban->chosen[BAN_ACCEL] == 0))
		send(ban, id, packet, (size_t)(at - packet),
		     (n + 1 - rows) * (TICKS_PER_SECOND / SLOW_HZ));
}

void fw_ban_sample(void *state)
{
	struct ban *ban = state;
	const uint32_t rate = fw_ban_number(ban, BAN_RATE), n = ban->samples++;
	const uint32_t stale = ban->variant == BAN_STALE ? STALE_PACKETS * EEG_ROWS : 0;
	const uint32_t every = rate / SLOW_HZ;

	sample_eeg(ban, n, (uint16_t)rate);
	if (n % EEG_ROWS == EEG_ROWS - 1)
		send(ban, ID_EEG, ban->eeg, sizeof(ban->eeg),
		     (n + 1 - EEG_ROWS - stale) * (TICKS_PER_SECOND / rate) +
			     (n < stale ? STALE_TICKS : 0));

	if (n < stale || !every || n % every)
		return;

	sample_slow(ban, ID_DC, ban->dc, BAN_CHANNELS + 1, DC_ROWS, (n - stale) / every);
	/* No board has an accelerometer, and the DC inputs must not pass for one. */
	if (!fw_board_has_converters(ban->board))
		sample_slow(ban, ID_ACCEL, ban->accel, 3, ACCEL_ROWS, (n - stale) / every);
}
