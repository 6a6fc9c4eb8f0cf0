/* SPDX-License-Identifier: MIT */

/* Where a stream goes on when its counter cannot tell. */

#include "timeline/timeline.h"

/* Streams whose counters say they are further apart than this have seen different restarts. */
#define MAX_SKEW 10.0

/* How much shorter and longer than its arrival suggests the true length of a gap may be. */
#define MOST_DELAY 0.1
#define MOST_HASTE 0.02
#define MOST_DRIFT 1e-4
#define WIDE_SLACK 2.0

/* When a batch with this counter was taken, going by another stream; NAN if none can tell. */
static double time_by_others(const struct ba_track *track, int64_t counter)
{
	const struct ba_timeline *timeline = track->timeline;

	for (int32_t i = 0; i < timeline->count; i++) {
		const struct ba_track *other = &timeline->tracks[i];
		int64_t half = track->mask / 2 + 1, apart;
		double time, skew;

		if (other == track || !other->running || other->restarted || other->stream.sparse)
			continue;

		time = ba_track_time(other, other->next_index - other->samples);
		if (!track->mask || track->mask != other->mask)
			return time;

		apart = ((counter - other->counter + half) & track->mask) - half;
		skew = (double)apart / other->step * other->period;
		if (fabs(skew) < MAX_SKEW)
			return time + skew;
	}

	return NAN;
}

/* The samples lost while the link was down: by the clock, or by a counter that agrees with it. */
static int64_t estimate_loss(const struct ba_track *track, const struct ba_batch *batch)
{
	const struct ba_timeline *timeline = track->timeline;
	double due = ba_track_time(track, track->next_index + batch->samples - 1);
	double spacing = track->period * timeline->clock.line.slope;
	double lost = (timeline->now - ba_clock_time(&timeline->clock, due)) / spacing;
	double turn = (double)(track->mask + 1) / track->step;
	double counted = (double)((batch->counter - track->expected) & track->mask) / track->step;
	/* A wide counter that has restarted is nowhere near, so it needs to agree less closely. */
	double slack = (track->mask >= BA_WIDE_MASK ? WIDE_SLACK : 0) + lost * spacing * MOST_DRIFT;
	double least = lost - (MOST_DELAY + slack) / spacing,
	       most = lost + (MOST_HASTE + slack) / spacing;

	counted += turn * fmax(floor((most - counted) / turn), 0);
	if (track->mask && counted >= least && counted <= most)
		return llround(counted);

	return llround(fmax(lost / batch->samples, 1)) * batch->samples;
}

static void resume(struct ba_track *track, const struct ba_batch *batch, double time)
{
	double own = ba_track_time(track, track->next_index);

	ba_track_skip(track,
		      isnan(time) ? estimate_loss(track, batch)
				  : llround((time - own) / track->period),
		      BIOAMP_CAUSE_DISCONNECT, true);

	track->base_time = ba_track_time(track, track->next_index);
	if (isnan(time))
		ba_timeline_break(track->timeline, track->base_time - track->period / 2);
	else if (time > own - track->period / 2)
		track->base_time = time;
}

static void restart(struct ba_track *track)
{
	struct ba_timeline *timeline = track->timeline;

	ba_track_event(track, BIOAMP_EVENT_RESTART, track->stream.tail, track->next_index);
	track->base_time = ba_track_time(track, track->next_index);
	ba_timeline_break(timeline, track->base_time - track->period / 2);

	for (int32_t i = 0; i < timeline->count; i++)
		timeline->tracks[i].restarted = i != track->number && timeline->tracks[i].running;
}

static void start(struct ba_track *track, double time)
{
	struct ba_timeline *timeline = track->timeline;

	track->base_time = isnan(time) ? ba_track_time(track, 0) : time;

	/* Nothing tells how long the device paused while its channels changed. */
	if (isnan(time) && track == timeline->main && track->number > 0)
		ba_timeline_break(timeline, track->base_time - track->period / 2);
}

void ba_track_begin(struct ba_track *track, const struct ba_batch *batch)
{
	double own = ba_track_time(track, track->next_index);
	double time = time_by_others(track, batch->counter);

	if (track->next_index == 0)
		start(track, time);
	else if (track->resuming && !isnan(track->timeline->now))
		resume(track, batch, time);
	else if (track != track->timeline->main)
		track->base_time = time > own - track->period / 2 ? time : own;
	else
		restart(track);

	track->base_index = track->next_index;
	track->running = true;
	track->standing = false;
	track->resuming = false;
}
