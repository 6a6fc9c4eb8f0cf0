/* SPDX-License-Identifier: MIT */

/*
 * One odd counter never moves the timeline. A batch whose counter is not the expected one is held
 * until later ones show whether frames were lost, the counter was damaged, stands, or restarted.
 */

#include "text.h"
#include "timeline/counter.h"

/* A wide counter that goes back, or further ahead than this, has restarted. */
#define LONGEST_GAP 86400.0

/* Without arrival times, a short counter that jumps further than this to 0 has restarted. */
#define LONGEST_GAP_TO_ZERO 32
/* With them, it has if the jump claims this much more time than has passed. */
#define TIME_TO_SPARE 0.15

/* The device's seconds that a batch's counter says were lost. */
static double claimed_loss(const struct ba_track *track, const struct ba_batch *batch)
{
	return (double)distance(track, batch->counter) / track->step * track->period;
}

/* Whether arrival times show that so much time has indeed passed. */
static bool had_time_to_lose(const struct ba_track *track, const struct ba_batch *batch)
{
	const struct ba_timeline *timeline = track->timeline;
	double taken = ba_track_time(track, track->next_index) + claimed_loss(track, batch);

	return ba_clock_is_steady(&timeline->clock) &&
	       ba_clock_time(&timeline->clock, taken) <= timeline->now + TIME_TO_SPARE;
}

static bool is_restart(const struct ba_track *track, const struct ba_batch *batch)
{
	int64_t jump = distance(track, batch->counter), frame = advance(track, batch->samples);

	if (jump == 0 || track->restarted)
		return track->restarted;
	if (track->mask >= BA_WIDE_MASK)
		return jump > track->mask / 2 || claimed_loss(track, batch) > LONGEST_GAP;
	if (batch->counter >= frame || track != track->timeline->main)
		return false;
	if (ba_clock_is_steady(&track->timeline->clock))
		return !had_time_to_lose(track, batch);

	return (double)jump / (double)frame >
	       LONGEST_GAP_TO_ZERO + samples_skipped(track, batch) / batch->samples;
}

/* Gives up a held batch. The gap that it leaves is reported, and so is its mark. */
static void discard(struct ba_track *track, const struct ba_batch *batch)
{
	uint64_t usual = (uint64_t)llround(track->stride * batch->samples);
	struct bioamp_event *event;

	/* Either may be too much, by a reply that came between two samples. */
	if (track == track->timeline->main)
		track->timeline->discarded += BA_MIN(batch->bytes, usual);
	if (!batch->mark[0])
		return;

	event = ba_timeline_note(track->timeline, BIOAMP_EVENT_MARK, batch->mark);
	event->estimated = true;
}

/* Whether a timestamp lies whole batches on from the expected one. */
static bool is_on_beat(const struct ba_track *track, int64_t counter, int32_t samples)
{
	return distance(track, counter) % BA_MAX(advance(track, samples), 1) == 0;
}

/* Places those of the first `count` held batches that lie in order before `counter`. */
static void settle_before(struct ba_track *track, int count, int64_t counter)
{
	for (int i = 0; i < count; i++) {
		const struct ba_batch *batch = &track->held[i];
		bool stray = is_on_beat(track, counter, batch->samples) &&
			     !is_on_beat(track, batch->counter, batch->samples);

		if (!stray && distance(track, batch->counter) + advance(track, batch->samples) <=
				      distance(track, counter))
			ba_track_place_by_counter(track, batch);
		else
			discard(track, batch);
	}
}

/* The held batches fill the room before `batch` exactly, so only their counters were wrong. */
static bool settle_in_place(struct ba_track *track, const struct ba_batch *batch)
{
	int64_t samples = 0, stood = track->counter;
	bool stands = track->standing && batch->counter == stood;

	for (int i = 0; i < track->held_count; i++)
		samples += track->held[i].samples;
	if (!stands && batch->counter != counter_after(track, track->expected, samples))
		return false;

	if (batch->skipped == track->skipped) {
		for (int i = 0; i < track->held_count; i++)
			ba_track_place(track, &track->held[i], stands ? stood : track->expected);
	} else {
		settle_before(track, track->held_count, stands ? track->expected : batch->counter);
	}

	return true;
}

/* The last held batch is borne out by `batch`, which counts on from it or stands with it. */
static void settle_jump(struct ba_track *track, const struct ba_batch *batch)
{
	const struct ba_batch *last = &track->held[track->held_count - 1];
	bool stands = batch->counter == last->counter;
	bool stood = last->counter == track->counter && (stands || !had_time_to_lose(track, last));

	if (stood || stands || is_restart(track, last)) {
		settle_before(track, track->held_count - 1, track->expected);
		if (stood) {
			ba_track_place_by_bytes(track, last);
		} else {
			ba_track_begin(track, last);
			ba_track_place(track, last, last->counter);
		}
	} else {
		settle_before(track, track->held_count - 1, last->counter);
		ba_track_place_by_counter(track, last);
	}

	track->standing = stands;
}

static bool bears_out(const struct ba_track *track, const struct ba_batch *before,
		      const struct ba_batch *batch)
{
	return batch->counter == before->counter ||
	       batch->counter == counter_after(track, before->counter, before->samples);
}

/*
 * Whether two batches that agree would make a restart that damage can mimic: one flipped bit
 * makes a counter equal its neighbour's, and two numbers can lose the same digit.
 */
static bool needs_third(const struct ba_track *track, const struct ba_batch *last,
			const struct ba_batch *batch)
{
	return (batch->counter == last->counter && last->counter != track->counter) ||
	       (track->mask >= BA_WIDE_MASK && is_restart(track, last));
}

static bool settle_by_third(struct ba_track *track)
{
	const struct ba_batch *last = &track->held[track->held_count - 1];

	if (track->held_count < 2 || !bears_out(track, last - 1, last))
		return false;

	track->held_count--;
	settle_jump(track, last);
	if (track->standing)
		ba_track_place_by_bytes(track, last);
	else
		ba_track_place_by_counter(track, last);

	return true;
}

bool ba_track_settle(struct ba_track *track, const struct ba_batch *batch)
{
	const struct ba_batch *last = &track->held[track->held_count - 1];

	if (settle_in_place(track, batch))
		return true;

	if (bears_out(track, last, batch) && needs_third(track, last, batch))
		return settle_by_third(track);

	if (bears_out(track, last, batch))
		settle_jump(track, batch);
	else if (batch->counter == track->expected)
		settle_before(track, track->held_count, batch->counter);
	else
		return false;

	return true;
}

/* No two counters in a row agree. If at least all rise, every other frame is being lost. */
static void settle_crowd(struct ba_track *track, const struct ba_batch *batch)
{
	int64_t reach = distance(track, batch->counter);
	bool rising = reach <= track->mask / 2 && claimed_loss(track, batch) < LONGEST_GAP;

	for (int i = track->held_count - 1; i >= 0; i--) {
		rising = rising && distance(track, track->held[i].counter) < reach;
		reach = distance(track, track->held[i].counter);
	}

	settle_before(track, track->held_count, rising ? batch->counter : track->expected);
	track->held_count = 0;
}

void ba_track_hold(struct ba_track *track, const struct ba_batch *batch)
{
	size_t channels = (size_t)track->stream.channels;
	int64_t *counts = track->held_counts;
	struct ba_batch *held;

	if (track->held_count == BA_TRACK_HOLD)
		settle_crowd(track, batch);

	for (int i = 0; i < track->held_count; i++)
		counts += (size_t)track->held[i].samples * channels;

	held = &track->held[track->held_count];
	*held = *batch;
	held->counts =
		memcpy(counts, batch->counts, (size_t)batch->samples * channels * sizeof(*counts));
	held->mark = track->marks[track->held_count++];
	held->mark[0] = '\0';
}

void ba_track_mark(struct ba_track *track, const char *text)
{
	if (track->held_count > 0)
		ba_text_copy(track->held[track->held_count - 1].mark, sizeof(track->marks[0]),
			     text);
	else if (track->running)
		ba_track_mark_written(track, text);
}

void ba_track_halt(struct ba_track *track)
{
	for (int i = 0; i < track->held_count; i++) {
		const struct ba_batch *batch = &track->held[i];

		if (batch->counter == track->counter && batch->skipped == track->skipped)
			ba_track_place(track, batch, batch->counter);
		else
			discard(track, batch);
	}

	track->held_count = 0;
	track->running = false;
	track->timeline->tally.calm = 0;
}
