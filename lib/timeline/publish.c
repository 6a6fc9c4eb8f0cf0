/* SPDX-License-Identifier: MIT */

/* Gives written samples and events their times, and shows them to the consumers. */

#include "derive/derived.h"
#include "text.h"
#include "timeline/timeline.h"

/* A rate this far from the nominal one, over this many seconds, deserves a warning. */
#define RATE_TOLERANCE 0.01
#define RATE_KNOWN_AFTER 2.0

#define CATCHING_UP 1.0

double ba_timeline_pace(const struct ba_timeline *timeline)
{
	return timeline->clock.span >= 0.25 && !timeline->on_demand ? 1 / timeline->clock.line.slope
								    : 0;
}

static double newest_written(const struct ba_timeline *timeline)
{
	double newest = -INFINITY;

	for (int32_t i = 0; i < timeline->count; i++) {
		const struct ba_track *track = &timeline->tracks[i];

		/* The main stream is the one that sets the clock, for as long as it runs. */
		if (track->stream.tail > track->stream.head &&
		    (track == timeline->main || !timeline->main->running))
			newest = fmax(newest, ba_track_time(track, track->next_index - 1));
	}

	return newest;
}

static void check_rate(struct ba_timeline *timeline)
{
	double pace = ba_timeline_pace(timeline);
	double rate = ba_stream_rate(&timeline->main->stream);
	char text[BIOAMP_MAX_VALUE];

	if (timeline->warned || timeline->clock.span < RATE_KNOWN_AFTER || pace == 0 ||
	    fabs(pace - 1) < RATE_TOLERANCE + 0.02 / timeline->clock.span)
		return;

	ba_text_format(
		text, sizeof(text),
		"the device runs at %.1f Hz, far from its nominal %g Hz; times follow the "
		"measured rate, and sample_rate, where a protocol has it, sets the nominal one",
		pace * rate, rate);
	ba_timeline_note(timeline, BIOAMP_EVENT_WARNING, text);
	timeline->warned = true;
}

/* Fits the clock to what has just arrived. Returns false if that has to stay unpublished. */
static bool follow_arrival(struct ba_timeline *timeline, bool last)
{
	double newest = newest_written(timeline);
	bool fresh = newest > timeline->newest;

	if (fresh) {
		if (timeline->on_demand)
			ba_timeline_break(timeline, -INFINITY);
		timeline->newest = newest;
		timeline->arrived = timeline->now;
	}

	if (fresh ? ba_outage_is_suspected(timeline) : timeline->delay.suspected) {
		if (!last && !timeline->full)
			return false;

		ba_outage_conclude(timeline);
		fresh = true;
	}

	if (fresh) {
		timeline->newest = newest_written(timeline);
		ba_clock_observe(&timeline->clock, timeline->newest, timeline->arrived);
		ba_bursts_observe(timeline);
		check_rate(timeline);
	}

	return true;
}

/* The device time from which samples are beyond the duration. */
static double end_of(const struct ba_timeline *timeline)
{
	return timeline->duration - timeline->main->period / 2;
}

/* Slower streams come in packets of their own, and are given a while to catch up. */
static bool has_reached_end(const struct ba_timeline *timeline)
{
	const struct ba_track *tracks = timeline->tracks;
	double beyond =
		ba_track_time(timeline->main, timeline->main->next_index) - end_of(timeline);

	for (int32_t i = 1; i < timeline->count && beyond >= 0 && beyond < CATCHING_UP; i++) {
		if (tracks[i].running && !tracks[i].stream.sparse &&
		    ba_track_time(&tracks[i], tracks[i].next_index) < end_of(timeline))
			return false;
	}

	return beyond >= 0;
}

/* Takes back what lies beyond the duration. A gap across its end is reported up to there. */
static void cut_to_duration(struct ba_timeline *timeline, struct ba_track *track)
{
	struct ba_stream *stream = &track->stream;
	double end = end_of(timeline);
	uint64_t tail = stream->tail;

	while (tail > stream->head && ba_stream_row(stream, tail - 1)->time >= end)
		tail--;
	if (tail == stream->tail)
		return;

	for (uint64_t at = timeline->log.head; at < timeline->log.tail; at++) {
		struct bioamp_event *event = ba_log_at(&timeline->log, at);

		if (event->kind == BIOAMP_EVENT_GAP && event->stream == track->number &&
		    event->position == tail && event->time < end) {
			event->value = (int64_t)ceil((end - event->time) / track->period);
			event->bound = false;
			if (!isnan(timeline->now))
				event->time = ba_clock_time(&timeline->clock, event->time);
		}
	}

	ba_stream_rewind(stream, tail);
	ba_log_rewind(&timeline->log, track->number, tail);
}

/* After the fit has stepped back, samples close up to half their spacing until they meet it. */
static void stamp_rows(const struct ba_clock *clock, struct ba_track *track)
{
	struct ba_stream *stream = &track->stream;
	double spacing = stream->sparse ? 0 : track->period * clock->line.slope;
	double step = fmax(spacing / 2, BA_LEAST_STEP);

	for (uint64_t at = stream->head; at < stream->tail; at++) {
		struct ba_row *row = ba_stream_row(stream, at);
		double time = ba_clock_time(clock, row->time);

		row->time = stream->last_time = BA_MAX(time, stream->last_time + step);
	}
}

static void publish_rows(struct ba_timeline *timeline, struct ba_track *track)
{
	struct ba_stream *stream = &track->stream;

	stream->head = BA_MAX(stream->head, ba_stream_oldest(stream));
	if (isfinite(timeline->duration))
		cut_to_duration(timeline, track);
	if (stream->head == stream->tail)
		return;

	if (!isnan(timeline->now))
		stamp_rows(&timeline->clock, track);

	ba_stream_publish(stream);
}

static void publish_events(struct ba_timeline *timeline)
{
	struct ba_log *log = &timeline->log;

	for (; log->head < log->tail; log->head++) {
		struct bioamp_event *event = ba_log_at(log, log->head);
		struct ba_stream *stream = &timeline->tracks[event->stream].stream;

		if (!event->bound)
			continue;

		if (event->kind == BIOAMP_EVENT_GAP) {
			stream->gaps++;
			if (!isnan(timeline->now))
				event->time = ba_clock_time(&timeline->clock, event->time);
		} else {
			event->time = ba_stream_row(stream, event->position)->time;
		}
	}
}

static bool has_rows_waiting(const struct ba_timeline *timeline)
{
	for (int32_t i = 0; i < timeline->count; i++) {
		if (timeline->tracks[i].stream.tail > timeline->tracks[i].stream.head)
			return true;
	}

	return false;
}

void ba_timeline_publish(struct ba_timeline *timeline, bool last)
{
	if (timeline->gate == BA_GATE_TENTATIVE && timeline->full)
		ba_timeline_gate(timeline, BA_GATE_SHUT);

	if (!isnan(timeline->now) && !follow_arrival(timeline, last))
		return;
	if (timeline->gate == BA_GATE_TENTATIVE && has_rows_waiting(timeline))
		return;

	for (int32_t i = 0; i < timeline->count; i++) {
		if (timeline->tracks[i].derived)
			ba_derived_advance(timeline->tracks[i].derived,
					   timeline->gate == BA_GATE_SHUT);
		else
			publish_rows(timeline, &timeline->tracks[i]);
	}
	if (timeline->marks.count > 0)
		ba_marks_place(timeline, -INFINITY);
	publish_events(timeline);

	timeline->full = false;
	timeline->finished |= has_reached_end(timeline);
	if (timeline->finished)
		timeline->gate = BA_GATE_SHUT;
}
