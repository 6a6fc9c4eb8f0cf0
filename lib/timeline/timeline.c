/* SPDX-License-Identifier: MIT */

#include "timeline/timeline.h"

#include "derive/derived.h"
#include "text.h"

/*
 * Detection makes a timeline for every protocol, and few fill their buffers. So these are not
 * zeroed, and take up memory only as they are used.
 */
int ba_timeline_init(struct ba_timeline *timeline, double buffer, double least_rows,
		     double duration)
{
	timeline->main = timeline->tracks;
	timeline->buffer = buffer;
	timeline->least_rows = least_rows;
	timeline->duration = duration;
	timeline->now = NAN;
	timeline->arrived = NAN;
	timeline->newest = -INFINITY;
	ba_clock_init(&timeline->clock);

	timeline->marks.waiting = malloc(BA_MARKS * sizeof(struct ba_mark));
	timeline->log.events = malloc(BA_LOG_CAPACITY * sizeof(struct bioamp_event));

	return timeline->marks.waiting && timeline->log.events ? 0 : ba_no_memory();
}

void ba_timeline_clear(struct ba_timeline *timeline)
{
	free(timeline->marks.waiting);
	free(timeline->log.events);
	for (int32_t i = 0; i < timeline->count; i++) {
		ba_stream_clear(&timeline->tracks[i].stream);
		free(timeline->tracks[i].held_counts);
		ba_derived_free(timeline->tracks[i].derived);
	}
}

static bool is_valid(const struct bioamp_stream_info *info)
{
	return info->name && info->rate >= 1e-4 && info->rate <= 1e9 && info->channels >= 1 &&
	       info->channels <= BIOAMP_MAX_CHANNELS && info->bits >= 1 && info->bits <= 64 &&
	       info->counter_bits >= 0 && info->counter_bits <= 32 &&
	       (info->counter_bits == 0 ||
		(info->counter_step >= 1e-3 && info->counter_step < 1e9));
}

/* Sets a track's rate and counter. If they change, it restarts. */
static void pace(struct ba_track *track, const struct bioamp_stream_info *info)
{
	int64_t mask = ((int64_t)1 << info->counter_bits) - 1;
	double step = mask ? info->counter_step : 1;

	if (mask == track->mask && step == track->step && 1 / info->rate == track->period)
		return;

	ba_track_halt(track);
	ba_stream_set_rate(&track->stream, info->rate);
	track->base_time = ba_track_time(track, track->next_index);
	track->base_index = track->next_index;
	track->period = 1 / info->rate;
	track->mask = mask;
	track->step = step;
}

int ba_timeline_add_track(struct ba_timeline *timeline, const struct bioamp_stream_info *info,
			  double rows)
{
	struct ba_track *track = &timeline->tracks[timeline->count];
	int ret;

	if (timeline->count == BIOAMP_MAX_STREAMS)
		return ba_fail(BIOAMP_ERR_PROTOCOL, "the device has more than %d streams",
			       BIOAMP_MAX_STREAMS);

	ret = ba_stream_init(&track->stream, info, rows);
	if (ret < 0)
		return ret;

	track->held_counts =
		malloc((size_t)info->channels * BA_TRACK_HOLD * BIOAMP_MAX_EMIT * sizeof(int64_t));
	if (!track->held_counts) {
		ba_stream_clear(&track->stream);
		return ba_no_memory();
	}

	track->timeline = timeline;
	track->number = timeline->count;
	track->base_time = fmax(timeline->newest, 0);
	pace(track, info);

	return timeline->count++;
}

/* Up to a quarter of a ring may be unpublished, but seldom more than a second. */
static double rows_at(const struct ba_timeline *timeline, double rate)
{
	return fmax((timeline->buffer + 1) * rate, timeline->least_rows);
}

void ba_timeline_fit_ring(struct ba_timeline *timeline, struct ba_stream *stream)
{
	char text[BIOAMP_MAX_VALUE];

	if (ba_stream_reserve(stream, rows_at(timeline, ba_stream_rate(stream))) == 0)
		return;

	ba_text_format(text, sizeof(text), "out of memory: the buffer of %s holds only %.3g s",
		       stream->name, (double)stream->capacity / ba_stream_rate(stream));
	ba_timeline_note(timeline, BIOAMP_EVENT_WARNING, text);
}

static int find_or_add(struct ba_timeline *timeline, const struct bioamp_stream_info *info)
{
	struct bioamp_stream_info named = *info;
	char name[BA_NAME_SIZE], text[BIOAMP_MAX_VALUE];
	int version = 1;

	if (!is_valid(info) || (info->sparse && timeline->count == 0))
		return ba_fail(BIOAMP_ERR_PROTOCOL,
			       "a stream of %d channels of %d bits at %g Hz is beyond the limits",
			       info->channels, info->bits, info->rate);

	/* Numbered names were given in rising order, so one pass meets them all. */
	ba_text_copy(name, sizeof(name), info->name);
	for (int32_t i = 0; i < timeline->count; i++) {
		struct ba_track *track = &timeline->tracks[i];

		if (strcmp(track->stream.name, name) != 0)
			continue;
		if (ba_stream_fits(&track->stream, info) && !track->derived) {
			if (track->stale)
				ba_stream_set_scales(&track->stream, info);
			track->stale = false;
			pace(track, info);
			return i;
		}

		ba_track_halt(track);
		ba_text_format(name, sizeof(name), "%.50s-%d", info->name, ++version);
	}

	if (version > 1) {
		ba_text_format(text, sizeof(text),
			       "the channels of %s have changed; it goes on as the stream %s",
			       info->name, name);
		ba_timeline_note(timeline, BIOAMP_EVENT_WARNING, text);
	}

	named.name = name;

	return ba_timeline_add_track(timeline, &named, rows_at(timeline, info->rate));
}

/* The stream goes on from where the main one has stopped, and sets the clock in its stead. */
static void take_over(struct ba_timeline *timeline, struct ba_track *track)
{
	ba_track_halt(timeline->main);
	track->base_time = ba_track_time(timeline->main, timeline->main->next_index);
	track->base_index = track->next_index;
	timeline->main = track;
	timeline->bursts.position = track->stream.tail;
}

int ba_timeline_add_stream(struct ba_timeline *timeline, const struct bioamp_stream_info *info)
{
	int number = find_or_add(timeline, info);

	if (number >= 0 && number != timeline->main->number && !info->sparse &&
	    strcmp(info->name, timeline->tracks[0].stream.name) == 0)
		take_over(timeline, &timeline->tracks[number]);

	return number;
}

struct bioamp_event *ba_timeline_add(struct ba_timeline *timeline, enum bioamp_event_code kind)
{
	if (timeline->log.tail - timeline->log.head >= BA_LOG_CAPACITY / 4)
		timeline->full = true;

	return ba_log_add(&timeline->log, kind);
}

struct bioamp_event *ba_timeline_note(struct ba_timeline *timeline, enum bioamp_event_code kind,
				      const char *text)
{
	struct bioamp_event *event = ba_timeline_add(timeline, kind);
	const struct ba_track *track = &timeline->tracks[0];

	event->position = track->stream.tail;
	event->index = track->next_index;
	event->time = isnan(timeline->now)
			      ? ba_track_time(timeline->main, timeline->main->next_index)
			      : timeline->now;
	ba_text_copy(event->text, sizeof(event->text), text);

	return event;
}

void ba_timeline_break(struct ba_timeline *timeline, double device)
{
	ba_clock_break(&timeline->clock, device);
	timeline->delay.suspected = false;
}

void ba_timeline_halt(struct ba_timeline *timeline)
{
	for (int32_t i = 0; i < timeline->count; i++)
		ba_track_halt(&timeline->tracks[i]);
}

/* Goes back to before the first sample, as none has been published. */
static void forget(struct ba_timeline *timeline)
{
	for (int32_t i = 0; i < timeline->count; i++) {
		struct ba_track *track = &timeline->tracks[i];

		ba_stream_rewind(&track->stream, 0);
		ba_log_rewind(&timeline->log, i, 0);
		track->running = false;
		track->held_count = 0;
		track->next_index = track->base_index = 0;
		track->base_time = 0;
	}

	for (uint64_t at = timeline->log.head; at < timeline->log.tail; at++)
		ba_log_at(&timeline->log, at)->index = 0;

	timeline->newest = -INFINITY;
	timeline->delay.suspected = false;
	timeline->bursts = (struct ba_bursts){ 0 };
	ba_clock_init(&timeline->clock);
}

void ba_timeline_gate(struct ba_timeline *timeline, enum ba_gate gate)
{
	if (gate == BA_GATE_SHUT && timeline->gate == BA_GATE_TENTATIVE) {
		forget(timeline);
	} else if (gate == BA_GATE_SHUT && timeline->gate == BA_GATE_OPEN) {
		ba_timeline_halt(timeline);
		ba_timeline_publish(timeline, true);
	}

	timeline->gate = gate;
	timeline->tally.calm = 0;
}
