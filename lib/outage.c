/* SPDX-License-Identifier: MIT */

/*
 * A short counter cannot show how often it turned during an outage; arrival times can. But the
 * first samples after a stall are just as late, with none lost. The two differ in what follows:
 * a backlog catches up, and after an outage the samples stay late by whole turns. So late samples
 * stay unpublished until the delay has stopped shrinking.
 */

#include "timeline.h"

#define LEAST_DELAY 0.1
#define SHRINKING 0.05
#define STEADY_FOR 0.5
#define LONGEST_WAIT 3.0
#define LONGEST_TURN 3600.0

static double host_turn(const struct ba_timeline *timeline)
{
	return ba_track_turn(&timeline->tracks[0]) * timeline->clock.line.slope;
}

bool ba_outage_is_suspected(struct ba_timeline *timeline)
{
	struct ba_delay *delay = &timeline->delay;
	double late = timeline->arrived - ba_clock_time(&timeline->clock, timeline->newest);
	double turn = host_turn(timeline), age;

	if (!ba_clock_is_steady(&timeline->clock) || turn > LONGEST_TURN ||
	    late < fmax(turn / 2, LEAST_DELAY)) {
		delay->suspected = false;
		return false;
	}

	if (!delay->suspected || late < delay->then - SHRINKING)
		*delay = (struct ba_delay){ true, timeline->arrived, late, late };
	delay->least = fmin(delay->least, late);

	age = timeline->arrived - delay->since;
	if (age >= LONGEST_WAIT || (age >= STEADY_FOR && late < delay->least + LEAST_DELAY))
		ba_outage_settle(timeline);

	return delay->suspected;
}

static struct bioamp_event *first_gap(struct ba_timeline *timeline, int32_t stream)
{
	for (uint64_t at = timeline->log.head; at < timeline->log.tail; at++) {
		struct bioamp_event *event = ba_log_at(&timeline->log, at);

		if (event->kind == BIOAMP_EVENT_GAP && event->stream == stream)
			return event;
	}

	return NULL;
}

/* Opens an empty gap before the first unpublished row from a device time on. */
static struct bioamp_event *open_gap(struct ba_track *track, double time)
{
	const struct ba_stream *stream = &track->stream;
	uint64_t at = stream->head;
	struct bioamp_event *gap;

	while (at < stream->tail && ba_stream_row(stream, at)->time < time)
		at++;

	gap = ba_track_event(track, BIOAMP_EVENT_GAP, at,
			     at < stream->tail ? ba_stream_row(stream, at)->index
					       : track->next_index);
	gap->cause = BIOAMP_CAUSE_LOST;
	gap->estimated = true;

	return gap;
}

/* Lengthens a gap, or shortens it, and moves all that follows. */
static void stretch(struct ba_track *track, struct bioamp_event *gap, int64_t samples)
{
	struct ba_log *log = &track->timeline->log;
	double seconds = (double)samples * track->period;

	for (uint64_t at = gap->position; at < track->stream.tail; at++) {
		ba_stream_row(&track->stream, at)->index += samples;
		ba_stream_row(&track->stream, at)->time += seconds;
	}

	for (uint64_t at = log->head; at < log->tail; at++) {
		struct bioamp_event *event = ba_log_at(log, at);

		if (event == gap || event->stream != track->number ||
		    event->position < gap->position)
			continue;

		event->index += samples;
		event->time += event->bound ? seconds : 0;
	}

	gap->value += samples;
	track->next_index += samples;
}

/* Makes the gap at a device time longer by `seconds` in every stream. */
static void insert(struct ba_timeline *timeline, double time, double seconds, bool estimated)
{
	for (int32_t i = 0; i < timeline->count; i++) {
		struct ba_track *track = &timeline->tracks[i];
		int64_t samples = llround(seconds / track->period);
		struct bioamp_event *gap = first_gap(timeline, i);

		if (!track->running || samples == 0)
			continue;

		if (!gap)
			gap = open_gap(track, time);
		gap->estimated |= estimated;
		stretch(track, gap, samples);
	}
}

/* The device paused at this time and began anew, so the jump of its counter was no loss. */
static void restart_at(struct ba_timeline *timeline, double time)
{
	struct bioamp_event *gap;

	if (!first_gap(timeline, 0))
		open_gap(&timeline->tracks[0], time);

	for (int32_t i = 0; i < timeline->count; i++) {
		gap = first_gap(timeline, i);
		if (!gap)
			continue;

		stretch(&timeline->tracks[i], gap, -gap->value);
		gap->kind = BIOAMP_EVENT_RESTART;
		gap->cause = BIOAMP_CAUSE_NONE;
		gap->estimated = false;
	}
}

/* Whether the counter of the row after a gap was 0. */
static bool ends_at_zero(const struct ba_track *track, const struct bioamp_event *gap)
{
	int64_t since = track->next_index - gap->index - gap->value;

	return ((track->expected - llround((double)since * track->step)) & track->mask) == 0;
}

void ba_outage_settle(struct ba_timeline *timeline)
{
	const struct ba_track *track = &timeline->tracks[0];
	const struct bioamp_event *gap = first_gap(timeline, 0);
	double late = timeline->delay.least / timeline->clock.line.slope;
	double turn = ba_track_turn(track), turns = turn > 0 ? round(late / turn) : 0;
	double time = gap ? gap->time : ba_stream_row(&track->stream, track->stream.head)->time;
	/* Every reboot ends at 0 and few outages do, so those must fit the turns closely. */
	bool at_zero = gap && ends_at_zero(track, gap);
	double tolerance = at_zero ? 0.006 + 0.0005 * late : 0.03 + 0.01 * late;

	timeline->delay.suspected = false;
	if (track->stream.head == track->stream.tail)
		return;

	time -= track->period / 2;
	if (turn == 0) {
		insert(timeline, time, floor(late / track->period) * track->period, true);
	} else if (fabs(late - turns * turn) <= fmin(tolerance, turn / 4)) {
		insert(timeline, time, turns * turn, false);
	} else {
		/* No number of turns explains the delay: the device's clock did not run on. */
		if (!gap || at_zero)
			restart_at(timeline, time);
		else
			insert(timeline, time, floor(late / turn + 0.25) * turn, true);
		ba_timeline_break(timeline, time);
	}
}
