/* SPDX-License-Identifier: MIT */

/* Places each batch by its counter, or by the bytes skipped where there is none. */

#include "timeline/counter.h"

void ba_track_place(struct ba_track *track, const struct ba_batch *batch, int64_t counter)
{
	ba_track_write(track, batch);
	track->counter = counter;
	track->expected = counter_after(track, counter, batch->samples);

	if (batch->mark && batch->mark[0])
		ba_track_mark_written(track, batch->mark);
}

void ba_track_place_by_bytes(struct ba_track *track, const struct ba_batch *batch)
{
	int64_t lost = llround(samples_skipped(track, batch) / batch->samples) * batch->samples;

	ba_track_skip(track, BA_MAX(lost, track->owed), BIOAMP_CAUSE_DAMAGED, lost > track->owed);
	track->owed = 0;
	ba_track_place(track, batch, batch->counter);
}

void ba_track_place_by_counter(struct ba_track *track, const struct ba_batch *batch)
{
	double lost = (double)distance(track, batch->counter) / track->step;
	double turn = (double)(track->mask + 1) / track->step;
	double unexplained = samples_skipped(track, batch) - lost;
	double turns = fmax(round(unexplained / turn), 0);

	/* A long stretch of damage hides whole turns, if its length is just right for that. */
	if (fabs(unexplained - turns * turn) > 2 * batch->samples + turns * turn / 100)
		turns = 0;

	track->standing = false;
	ba_track_skip(track, llround(lost + turns * turn),
		      batch->skipped != track->skipped ? BIOAMP_CAUSE_DAMAGED : BIOAMP_CAUSE_LOST,
		      turns > 0 || fabs(lost - round(lost)) > 1e-6);
	ba_track_place(track, batch, batch->counter);
}

/* A sparse sample takes its time from the main stream, and is missing where that one is. */
static void push_sparse(struct ba_track *track, const struct ba_batch *batch)
{
	const struct ba_track *host = track->timeline->main;
	double time = ba_track_time(host, host->next_index - 1);
	double due = ba_track_time(track, track->next_index);
	uint64_t missing = (uint64_t)host->next_index - host->stream.tail;

	if (!host->running || host->held_count > 0) {
		track->owed += batch->samples;
		return;
	}

	if ((track->running || track->resuming) && !track->restarted &&
	    (track->owed || missing != track->host_missing))
		ba_track_skip(track, BA_MAX(track->owed, llround((time - due) / track->period)),
			      track->resuming ? BIOAMP_CAUSE_DISCONNECT : BIOAMP_CAUSE_LOST, true);

	track->host_missing = missing;
	track->resuming = false;
	track->owed = 0;
	track->running = true;
	track->base_index = track->next_index;
	track->base_time = time;
	ba_track_write(track, batch);
}

/* Learns the bytes that a sample takes, from two batches with no damage between them. */
static void measure_stride(struct ba_track *track, const struct ba_batch *batch)
{
	const struct ba_tally *tally = &track->timeline->tally;

	if (!track->running)
		track->stride = (double)tally->frame_size / batch->samples;
	else if (batch->bytes > 0 && tally->calm < BA_CALM && batch->skipped == track->skipped &&
		 !track->held_count)
		track->stride = (double)batch->bytes / batch->samples;

	track->framed = tally->framed;
}

static void push_odd(struct ba_track *track, const struct ba_batch *batch)
{
	track->timeline->tally.calm = 0;
	if (!track->running) {
		track->owed = 0;
		ba_track_begin(track, batch);
		ba_track_place(track, batch, batch->counter);
		return;
	}

	if (track->held_count > 0) {
		if (!ba_track_settle(track, batch)) {
			ba_track_hold(track, batch);
			return;
		}
		track->held_count = 0;
	}

	if (!track->mask || (track->standing && batch->counter == track->counter))
		ba_track_place_by_bytes(track, batch);
	else if (batch->counter == track->expected)
		ba_track_place_by_counter(track, batch);
	else
		ba_track_hold(track, batch);
}

void ba_track_push(struct ba_track *track, int64_t counter, const int64_t *counts, int32_t samples)
{
	const struct ba_batch batch = {
		.counter = counter & track->mask,
		.counts = counts,
		.samples = samples,
		.epoch = track->stream.epoch,
		.skipped = track->timeline->tally.skipped,
		.bytes = track->timeline->tally.framed - track->framed,
	};

	if (!track->running)
		ba_timeline_fit_ring(track->timeline, &track->stream);

	track->stream.epoch_used = true;
	if (track->stream.sparse) {
		push_sparse(track, &batch);
		return;
	}

	measure_stride(track, &batch);
	if (batch.counter == track->expected && batch.skipped == track->skipped && track->running &&
	    !track->held_count && !track->standing && !track->owed)
		ba_track_place(track, &batch, batch.counter);
	else
		push_odd(track, &batch);
}
