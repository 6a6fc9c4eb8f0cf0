/* SPDX-License-Identifier: MIT */

/* Copies samples and events out of the rings, and notices what was overwritten unread. */

#include "handle/handle.h"
#include "recording/recording.h"

void ba_cursor_add_overrun(bioamp_device *device, const struct ba_overrun *overrun)
{
	if (device->overrun_count < BA_OVERRUNS)
		device->overruns[device->overrun_count++] = *overrun;
	else
		device->missed_events++;

	ba_cond_wake(&device->session->news);
}

static void catch_up(bioamp_device *device, int32_t number, const struct ba_stream *stream)
{
	struct ba_cursor *cursor = &device->cursors[number];
	uint64_t oldest = ba_stream_oldest(stream);
	const struct ba_row *row = ba_stream_row(stream, oldest);
	struct ba_overrun overrun = { number, cursor->next_index };

	if (cursor->position >= oldest || oldest >= stream->head)
		return;

	overrun.length = row->index - cursor->next_index;
	overrun.time =
		row->time - (double)overrun.length / ba_stream_epoch(stream, row->epoch)->rate;
	if (device->recording)
		ba_recording_overrun(device->recording, &overrun, oldest - cursor->position);
	else
		ba_cursor_add_overrun(device, &overrun);

	cursor->position = oldest;
	cursor->next_index = row->index;
}

static void describe(const struct ba_stream *stream, uint64_t number, struct ba_block *block)
{
	const struct ba_epoch *epoch = ba_stream_epoch(stream, number);
	size_t size = (size_t)stream->channels * sizeof(double);

	block->epoch = number;
	block->rate = epoch->rate;
	if (block->scales)
		memcpy(block->scales, epoch->factors, size);
	if (block->offsets)
		memcpy(block->offsets, epoch->factors + stream->channels, size);
}

static void copy_row(const struct ba_stream *stream, uint64_t position, struct ba_block *block)
{
	const struct ba_row *row = ba_stream_row(stream, position);
	size_t channels = (size_t)stream->channels, at = (size_t)block->size++;

	if (block->times)
		block->times[at] = row->time;
	if (block->indices)
		block->indices[at] = row->index;
	if (block->counts)
		ba_stream_get_counts(stream, position, block->counts + at * channels);
	if (block->values)
		ba_stream_values(stream, position, block->values + at * channels);
}

bool ba_cursor_take(bioamp_device *device, int32_t number, struct ba_block *block)
{
	const struct ba_stream *stream = ba_handle_stream(device, number);
	struct ba_cursor *cursor = &device->cursors[number];

	catch_up(device, number, stream);
	if (cursor->position < ba_stream_oldest(stream))
		return block->size < block->capacity;

	for (; cursor->position < stream->head && block->size < block->capacity;
	     cursor->position++) {
		const struct ba_row *row = ba_stream_row(stream, cursor->position);

		if (block->one_scale && block->size == 0)
			describe(stream, row->epoch, block);
		if (block->one_scale && row->epoch != block->epoch)
			return false;

		copy_row(stream, cursor->position, block);
		cursor->next_index = row->index + 1;
	}

	return block->size < block->capacity;
}

static void give_overrun(const struct ba_overrun *overrun, struct bioamp_event *event)
{
	*event = (struct bioamp_event){
		.kind = BIOAMP_EVENT_GAP,
		.cause = BIOAMP_CAUSE_OVERRUN,
		.stream = overrun->stream,
		.channel = -1,
		.index = overrun->index,
		.value = overrun->length,
		.time = overrun->time,
	};
}

/* That of the next event. If what was missed were overruns, there may be none. */
static double time_after_missed(const bioamp_device *device, struct ba_log *log)
{
	const struct ba_stream *stream = ba_handle_stream(device, 0);
	uint64_t position = device->cursors[BA_EVENTS].position;

	return position < log->head ? ba_log_at(log, position)->time
				    : ba_stream_row(stream, stream->head - 1)->time;
}

bool ba_cursor_take_event(bioamp_device *device, struct bioamp_event *event)
{
	struct ba_cursor *cursor = &device->cursors[BA_EVENTS];
	struct ba_log *log;

	if (ba_handle_unread(device, BA_EVENTS) == 0)
		return false;

	log = &device->session->link->timeline.log;
	if (cursor->position < log->floor) {
		device->missed_events += log->floor - cursor->position;
		cursor->position = log->floor;
	}

	if (device->overrun_count > 0) {
		give_overrun(&device->overruns[0], event);
		memmove(device->overruns, device->overruns + 1,
			(size_t)--device->overrun_count * sizeof(device->overruns[0]));
	} else if (device->missed_events > 0) {
		give_overrun(&(struct ba_overrun){ -1, 0, (int64_t)device->missed_events,
						   time_after_missed(device, log) },
			     event);
		device->missed_events = 0;
	} else {
		*event = *ba_log_at(log, cursor->position++);
	}

	return true;
}
