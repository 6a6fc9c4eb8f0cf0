/* SPDX-License-Identifier: MIT */

/* Samples all channels into a ring, from which they are sent at once, in bursts or on request. */

#include "bciop.h"

static uint32_t greatest_common_divisor(uint32_t a, uint32_t b)
{
	while (b) {
		uint32_t rest = a % b;

		a = b;
		b = rest;
	}
	return a;
}

static void start_timer(struct bciop *amp)
{
	uint32_t period_ns = amp->quant_ns * amp->divider;
	uint32_t common = greatest_common_divisor(BCIOP_NS_PER_SECOND, period_ns);

	fw_board_start_sampling(amp->board, BCIOP_NS_PER_SECOND / common, period_ns / common);
}

/* Stops, and sends an unfinished burst: what was sampled is not withheld. */
static void halt(struct bciop *amp, enum bciop_status status)
{
	fw_board_stop_sampling(amp->board);
	if (!amp->profile->polled)
		fw_bciop_send_all(amp);
	amp->status = status;
}

void fw_bciop_set_status(struct bciop *amp, enum bciop_status status)
{
	/* A host that has missed the answer may well ask again. */
	if (status == amp->status && status != BCIOP_NOT_RUNNING)
		return;

	halt(amp, status);

	/* Single shots count on, so that each has a timestamp of its own. */
	if (status != BCIOP_SINGLE_SHOT)
		amp->rows = 0;
	for (unsigned int channel = 0; channel < amp->profile->channels; channel++)
		amp->sent[channel] = amp->rows;

	if (status != BCIOP_NOT_RUNNING)
		start_timer(amp);
}

static bool convert(struct bciop *amp, uint32_t *row)
{
	static const int32_t counts_per_mv[] = { 500, 10000, 40000, 10000000 };
	const struct bciop_profile *profile = amp->profile;
	unsigned int octets = profile->width < 4 ? profile->width : 4;
	const struct fw_input input = {
		.source = FW_SOURCE_ELECTRODE,
		.bits = (uint8_t)(8 * octets),
		.is_signed = profile->is_signed,
		.rate_hz = (uint16_t)(BCIOP_NS_PER_SECOND / (amp->quant_ns * amp->divider)),
		.counts_per_mv = counts_per_mv[octets - 1],
	};

	for (unsigned int channel = 0; channel < profile->channels; channel++) {
		int64_t count;

		if (!fw_board_convert(amp->board, &input, channel, amp->rows, &count))
			return false;
		row[channel] = (uint32_t)count;
	}
	return true;
}

/* The oldest row gives way, and the host is told once. The timestamps show it how many went. */
static void make_room(struct bciop *amp)
{
	bool full = false;

	for (unsigned int channel = 0; channel < amp->profile->channels; channel++) {
		if (amp->rows - amp->sent[channel] == BCIOP_BUFFER_ROWS) {
			amp->sent[channel]++;
			full = true;
		}
	}

	if (full && !amp->overflowing)
		fw_bciop_send_error(amp, BCIOP_BUFFER_FULL);
	amp->overflowing = full;
}

static void end(struct bciop *amp, enum bciop_status status)
{
	halt(amp, status);
	fw_bciop_send(amp, BCIOP_ACQUISITION_STATUS, status, 1);
}

void fw_bciop_sample(void *state)
{
	struct bciop *amp = state;

	make_room(amp);

	/* Going on would hide the hole from a host that gets no timestamps. */
	if (!convert(amp, amp->buffer[amp->rows % BCIOP_BUFFER_ROWS])) {
		fw_bciop_send_error(amp, BCIOP_ADC_SILENT);
		end(amp, BCIOP_FAULTY);
		return;
	}
	amp->rows++;

	if (amp->status == BCIOP_SINGLE_SHOT)
		end(amp, BCIOP_NOT_RUNNING);
	else if (!amp->profile->polled && amp->rows - amp->sent[0] >= amp->profile->burst)
		fw_bciop_send_all(amp);
}
