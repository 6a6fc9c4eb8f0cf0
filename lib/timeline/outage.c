/* SPDX-License-Identifier: MIT */

/*
 * A short counter cannot show how often it turned during an outage; arrival times can. But the
 * first samples after a stall are just as late, with none lost. The two differ in what follows:
 * a backlog catches up, and after an outage the samples stay late by whole turns. So late samples
 * stay unpublished until the delay has stopped shrinking.
 */

#include "timeline/timeline.h"

#define LEAST_DELAY 0.1
#define SHRINKING 0.05
#define STEADY_FOR 0.5
#define LONGEST_WAIT 3.0
#define LONGEST_TURN 3600.0

static double host_turn(const struct ba_timeline *timeline)
{
	return ba_track_turn(timeline->main) * timeline->clock.line.slope;
}

/* The gap that most likely hides the turns: a lossy link has short ones all along. */
static struct bioamp_event *suspect_gap(struct ba_timeline *timeline, int32_t stream)
{
	const struct ba_delay *delay = &timeline->delay;
	double period = timeline->tracks[stream].period;
	struct bioamp_event *longest = NULL;

	for (uint64_t at = timeline->log.head; at < timeline->log.tail; at++) {
		struct bioamp_event *event = ba_log_at(&timeline->log, at);

		if (event->kind == BIOAMP_EVENT_GAP && event->stream == stream &&
		    event->time > delay->from - period / 2 &&
		    event->time < delay->until + period / 2 &&
		    (!longest || event->value > longest->value))
			longest = event;
	}

	return longest;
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
		struct bioamp_event *gap = suspect_gap(timeline, i);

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
	for (int32_t i = 0; i < timeline->count; i++) {
		struct bioamp_event *gap = suspect_gap(timeline, i);

		if (!gap && i == timeline->main->number)
			gap = open_gap(timeline->main, time);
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

/* The delay in the device's seconds. */
static double least_delay(const struct ba_timeline *timeline)
{
	return timeline->delay.least / timeline->clock.line.slope;
}

/* The seconds in the whole turns that explain the delay; 0 if none do. */
static double fitting_turns(const struct ba_timeline *timeline, const struct bioamp_event *gap)
{
	const struct ba_track *track = timeline->main;
	double late = least_delay(timeline), turn = ba_track_turn(track);
	double seconds = turn > 0 ? round(late / turn) * turn : 0;
	/* Every reboot ends at 0 and few outages do, so those must fit the turns closely. */
	double tolerance =
		gap && ends_at_zero(track, gap) ? 0.006 + 0.0005 * late : 0.03 + 0.01 * late;

	return fabs(late - seconds) <= fmin(tolerance, turn / 4) ? seconds : 0;
}

/* Moves the unpublished samples to where they belong. */
static void settle(struct ba_timeline *timeline)
{
	const struct ba_track *track = timeline->main;
	const struct bioamp_event *gap = suspect_gap(timeline, timeline->main->number);
	double late = least_delay(timeline), turn = ba_track_turn(track);
	double seconds = fitting_turns(timeline, gap);
	double time = gap ? gap->time : ba_stream_row(&track->stream, track->stream.head)->time;

	timeline->delay.suspected = false;
	if (track->stream.head == track->stream.tail)
		return;

	time = fmax(time - track->period / 2, timeline->delay.from + track->period / 2);
	if (turn == 0) {
		insert(timeline, time, floor(late / track->period) * track->period, true);
	} else if (seconds > 0) {
		insert(timeline, time, seconds, false);
	} else {
		/* No number of turns explains the delay: the device's clock did not run on. */
		if (!gap || ends_at_zero(track, gap))
			restart_at(timeline, time);
		else
			insert(timeline, time, floor(late / turn + 0.25) * turn, true);
		ba_timeline_break(timeline, time);
	}
}

/* Whether the waiting samples came faster than they were taken. */
static bool is_catching_up(const struct ba_timeline *timeline)
{
	const struct ba_track *track = timeline->main;
	double taken = (double)(track->stream.tail - track->stream.head) * track->period;

	return taken * timeline->clock.line.slope >
	       timeline->arrived - timeline->delay.began + LEAST_DELAY;
}

void ba_outage_conclude(struct ba_timeline *timeline)
{
	const struct bioamp_event *gap = suspect_gap(timeline, timeline->main->number);
	/* A long burst comes as fast as a backlog, but seldom fills a quarter of the ring. */
	bool after_outage = gap && !timeline->full &&
			    (fitting_turns(timeline, gap) > 0 || ends_at_zero(timeline->main, gap));

	if (is_catching_up(timeline) && !after_outage)
		timeline->delay.suspected = false;
	else
		settle(timeline);
}

/* The delay has grown again. If an outage explains what it was, that one is settled by itself. */
static void settle_earlier(struct ba_timeline *timeline)
{
	struct ba_delay *delay = &timeline->delay;
	const struct bioamp_event *gap;
	double seconds;

	delay->until = fmin(delay->until, delay->newest);
	gap = suspect_gap(timeline, timeline->main->number);
	seconds = gap ? fitting_turns(timeline, gap) : 0;
	if (seconds == 0)
		return;

	settle(timeline);
	timeline->newest += seconds;
	delay->from = delay->newest + seconds;
}

static double lateness(const struct ba_timeline *timeline)
{
	return timeline->arrived - ba_clock_time(&timeline->clock, timeline->newest);
}

bool ba_outage_is_suspected(struct ba_timeline *timeline)
{
	struct ba_delay *delay = &timeline->delay;
	double turn = host_turn(timeline), telling = fmax(turn / 2, LEAST_DELAY), late, age;

	if (!delay->suspected) {
		delay->from = -INFINITY;
		delay->began = timeline->arrived;
	} else if (lateness(timeline) > delay->least + telling) {
		settle_earlier(timeline);
	}

	late = lateness(timeline);
	if (!ba_clock_is_steady(&timeline->clock) || turn > LONGEST_TURN || late < telling) {
		delay->suspected = false;
		return false;
	}

	if (!delay->suspected || late < delay->then - SHRINKING) {
		delay->suspected = true;
		delay->since = timeline->arrived;
		delay->then = delay->least = late;
		delay->until = timeline->newest + STEADY_FOR / 2;
	}
	delay->least = fmin(delay->least, late);
	delay->newest = timeline->newest;

	age = timeline->arrived - delay->since;
	if (age >= LONGEST_WAIT || (age >= STEADY_FOR && late < delay->least + LEAST_DELAY))
		settle(timeline);

	return delay->suspected;
}
