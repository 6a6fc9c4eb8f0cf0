/* SPDX-License-Identifier: MIT */

#include "track.h"

#include "text.h"
#include "timeline.h"

struct bioamp_event *ba_track_event(struct ba_track *track, enum bioamp_event_kind kind,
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
	event->cause = cause;
	event->estimated = estimated;
	track->next_index += samples;
}

static void find_edges(struct ba_track *track, const int64_t *before, const struct ba_row *row)
{
	const struct ba_stream *stream = &track->stream;

	for (int32_t i = 0; i < stream->channels; i++) {
		struct bioamp_event *event;

		if (row->counts[i] == before[i])
			continue;

		event = ba_track_event(track, BIOAMP_EVENT_EDGE, stream->tail, row->index);
		event->channel = i;
		event->value = row->counts[i];
		event->estimated = ba_stream_row(stream, stream->tail - 1)->index + 1 < row->index;
		ba_text_copy(event->text, sizeof(event->text), stream->labels[i]);
	}
}

void ba_track_write(struct ba_track *track, const struct ba_batch *batch)
{
	struct ba_stream *stream = &track->stream;
	const int64_t *counts = batch->counts;
	const int32_t channels = stream->channels;

	for (int32_t n = 0; n < batch->samples; n++, counts += channels) {
		const int64_t *before = ba_stream_row(stream, stream->tail - 1)->counts;
		struct ba_row *row = ba_stream_row(stream, stream->tail);
		int64_t changes = 0;

		row->index = track->next_index++;
		row->time = ba_track_time(track, row->index);
		row->epoch = batch->epoch;

		if (stream->kind != BIOAMP_KIND_DIGITAL) {
			for (int32_t i = 0; i < channels; i++)
				row->counts[i] = counts[i];
		} else {
			for (int32_t i = 0; i < channels; i++) {
				changes |= counts[i] ^ before[i];
				row->counts[i] = counts[i];
			}
			if (changes && row->index > 0)
				find_edges(track, before, row);
		}

		stream->tail++;
	}

	track->samples = batch->samples;
	track->skipped = batch->skipped;
	track->restarted = false;
	if (stream->tail - stream->head >= stream->capacity / 4)
		track->timeline->full = true;
}
