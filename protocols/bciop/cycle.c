/* SPDX-License-Identifier: MIT */

/*
 * Gathers samples into rows. In a cycle each channel has one turn, with one sample or a burst. It
 * is handed on only when all have as many as the first, and at the same times.
 */

#include "bciop.h"

#include <string.h>

/* After so many cycles in a row that do not fit, it is the channels that have changed. */
#define MOST_MISFITS 32

void bioamp_bciop_emit(bioamp_link *link, struct bciop *device, uint32_t stamp,
		       const int64_t *counts, int32_t rows)
{
	bool counted = device->stamp_bits && !device->on_demand;

	bioamp_link_emit(link, device->stream, counted ? (int64_t)stamp : BIOAMP_NO_COUNTER, counts,
			 rows);
	device->cycle.misfits = 0;
	device->got_row = true;

	if (device->awaited == BCIOP_DATA)
		bioamp_link_answer(link);
	/* There may be more, and waiting for the timer would let the device's buffer fill. */
	if (device->polling && device->cycle.depth <= 1)
		bioamp_bciop_poll(link, device);
}

static void clear(struct bciop *device)
{
	struct bciop_cycle *cycle = &device->cycle;

	memset(cycle->filled, 0, device->layout.channels * sizeof(cycle->filled[0]));
	cycle->depth = cycle->total = 0;
	cycle->spoilt = false;
}

/* Gives up what there is of a cycle. */
void bioamp_bciop_end_cycle(bioamp_link *link, struct bciop *device)
{
	struct bciop_cycle *cycle = &device->cycle;

	if (!cycle->total && !cycle->spoilt)
		return;

	bioamp_link_lose(link, device->stream,
			 (int32_t)(cycle->depth ? cycle->depth : cycle->usual_depth));
	clear(device);
}

static void deliver(bioamp_link *link, struct bciop *device)
{
	struct bciop_cycle *cycle = &device->cycle;

	for (size_t row = 0; row < cycle->depth; row++)
		bioamp_bciop_emit(link, device, cycle->stamps[row],
				  cycle->counts + row * device->layout.channels, 1);

	cycle->usual_depth = cycle->depth;
	clear(device);
}

/* Behind a multiplexer, a channel lags the first by up to a period. */
static bool belongs_to(const struct bciop *device, size_t row, uint32_t stamp)
{
	uint64_t mask = ((uint64_t)1 << device->stamp_bits) - 1;

	return row < device->cycle.depth &&
	       (!mask || ((stamp - device->cycle.stamps[row]) & mask) < device->format.divider);
}

static void note_misfit(bioamp_link *link, struct bciop *device)
{
	if (++device->cycle.misfits < MOST_MISFITS)
		return;

	if (device->fixed_layout)
		bioamp_link_abort(link,
				  "the device does not send all of channels 0 to %zu in turn; "
				  "check the option channels",
				  device->layout.channels - 1);

	clear(device);
	device->cycle.misfits = 0;
	device->layout.channels = 0;
}

static void leave_out(bioamp_link *link, struct bciop *device, const struct bciop_sample *sample)
{
	if (device->fixed_layout)
		return;

	if (!device->warned)
		bioamp_link_notify(link, BIOAMP_EVENT_WARNING,
				   "channel %d is left out, as the stream began without it; the "
				   "option channels sets how many there are",
				   sample->channel);
	device->warned = true;
	if (sample->leads_packet && device->cycle.total == 0 && device->layout.channels == 1)
		note_misfit(link, device);
}

/* Without its leader, a cycle is over when the channel that first strayed has its next turn. */
static void spoil(bioamp_link *link, struct bciop *device, const struct bciop_sample *sample,
		  bool begins_turn)
{
	struct bciop_cycle *cycle = &device->cycle;

	if (cycle->spoilt && sample->channel == cycle->stray && begins_turn) {
		bioamp_bciop_end_cycle(link, device);
		note_misfit(link, device);
	}

	if (!cycle->spoilt)
		cycle->stray = sample->channel;
	cycle->spoilt = device->layout.channels > 0;
}

static void store(bioamp_link *link, struct bciop *device, const struct bciop_sample *sample)
{
	struct bciop_cycle *cycle = &device->cycle;
	size_t channels = device->layout.channels, column = device->layout.column[sample->channel];

	if (cycle->depth * channels > BCIOP_MAX_CYCLE) {
		bioamp_link_abort(link, "a cycle through the channels has more than %d samples",
				  BCIOP_MAX_CYCLE);
		return;
	}

	cycle->counts[cycle->filled[column]++ * channels + column] = sample->count;
	if (++cycle->total == cycle->depth * channels)
		deliver(link, device);
}

void bioamp_bciop_place(bioamp_link *link, struct bciop *device, const struct bciop_sample *sample)
{
	const struct bciop_layout *layout = &device->layout;
	struct bciop_cycle *cycle = &device->cycle;
	bool begins_turn = sample->leads_packet || sample->channel != cycle->latest;
	size_t row = cycle->filled[layout->column[sample->channel]];
	bool leads = sample->channel == layout->leader;

	cycle->latest = sample->channel;
	if (leads && begins_turn && (cycle->total || cycle->spoilt)) {
		bioamp_bciop_end_cycle(link, device);
		note_misfit(link, device);
	}
	if (layout->channels == 0)
		return;

	if (!layout->present[sample->channel]) {
		leave_out(link, device, sample);
	} else if (leads) {
		cycle->stamps[cycle->depth++] = sample->stamp;
		store(link, device, sample);
	} else if (!cycle->spoilt && belongs_to(device, row, sample->stamp)) {
		store(link, device, sample);
	} else {
		spoil(link, device, sample, begins_turn);
	}
}
