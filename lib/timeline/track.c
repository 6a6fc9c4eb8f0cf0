/* SPDX-License-Identifier: MIT */

#include "timeline/track.h"

#include "text.h"
#include "timeline/timeline.h"

#define STRETCH 32

struct bioamp_event *ba_track_event(struct ba_track *track, enum bioamp_event_code kind,
				    uint64_t position, int64_t index)
{
	struct bioamp_event *event = ba_timeline_add(track->timeline, kind);

	event->stream = track->number;
	event->bound = true;
	event->position = position;
	event->index = index;
	event->time = ba_track_time(track, index);

	return event;
}

void ba_track_mark_written(struct ba_track *track, const char *text)
{
	struct bioamp_event *event = ba_track_event(track, BIOAMP_EVENT_MARK,
						    track->stream.tail - (uint64_t)track->samples,
						    track->next_index - track->samples);

	ba_text_copy(event->text, sizeof(event->text), text);
}

void ba_track_skip(struct ba_track *track, int64_t samples, enum bioamp_cause cause, bool estimated)
{
	struct bioamp_event *event;

	if (samples <= 0)
		return;

	event = ba_track_event(track, BIOAMP_EVENT_GAP, track->stream.tail, track->next_index);
	event->value = samples;
	event->cause = track->cause = cause;
	event->estimated = track->estimated = estimated;
	track->next_index += samples;
}

static void add_edge(struct ba_track *track, uint64_t position, int32_t channel)
{
	const struct ba_stream *stream = &track->stream;
	int64_t index = ba_stream_row(stream, position)->index;
	struct bioamp_event *event = ba_track_event(track, BIOAMP_EVENT_EDGE, position, index);

	event->channel = channel;
	event->value = ba_stream_counts(stream, position)[channel];
	event->estimated = ba_stream_row(stream, position - 1)->index + 1 < index;
	ba_text_copy(event->text, sizeof(event->text), stream->labels[channel]);
}

/*
 * Lines seldom move, so a stretch of rows is first compared as a whole with those one row before.
 */
static void find_edges(struct ba_track *track, uint64_t first, size_t rows)
{
	const int64_t *before = ba_stream_counts(&track->stream, first - 1);
	const int64_t *after = ba_stream_counts(&track->stream, first);
	const size_t channels = (size_t)track->stream.channels;

	if (memcmp(before, after, rows * channels * sizeof(*after)) == 0)
		return;

	for (size_t i = 0; i < rows * channels; i++) {
		if (after[i] != before[i])
			add_edge(track, first + i / channels, (int32_t)(i % channels));
	}
}

/* The row before the first may lie at the other end of the ring. */
static void watch_lines(struct ba_track *track, uint64_t first, size_t rows)
{
	if (first > 0)
		find_edges(track, first, 1);
	for (size_t n = 1; n < rows; n += STRETCH)
		find_edges(track, first + n, BA_MIN(rows - n, STRETCH));
}

/* Adds rows that do not reach past the end of the ring. */
static inline void append(struct ba_track *track, const int64_t *counts, size_t rows,
			  uint64_t epoch)
{
	struct ba_stream *stream = &track->stream;
	const uint64_t first = stream->tail;
	struct ba_row *restrict row = ba_stream_row(stream, first);
	const int64_t end = track->next_index + (int64_t)rows;

	for (int64_t index = track->next_index; index < end; index++)
		*row++ = (struct ba_row){ index, ba_track_time(track, index), epoch };
	memcpy(ba_stream_counts(stream, first), counts,
	       rows * (size_t)stream->channels * sizeof(*counts));

	track->next_index = end;
	stream->tail += rows;
	if (stream->kind == BIOAMP_KIND_DIGITAL)
		watch_lines(track, first, rows);
}

void ba_track_write(struct ba_track *track, const struct ba_batch *batch)
{
	struct ba_stream *stream = &track->stream;
	const int64_t *counts = batch->counts;

	for (size_t left = (size_t)batch->samples, rows; left > 0; left -= rows) {
		rows = BA_MIN(left,
			      (size_t)(stream->capacity - (stream->tail & (stream->capacity - 1))));
		append(track, counts, rows, batch->epoch);
		counts += rows * (size_t)stream->channels;
	}

	track->samples = batch->samples;
	track->skipped = batch->skipped;
	track->restarted = false;
	if (stream->tail - stream->head >= stream->capacity / 4)
		track->timeline->full = true;
}
