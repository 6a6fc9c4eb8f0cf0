/* SPDX-License-Identifier: MIT */

/* A recording's thread: round after round, from its handle to its sink and the disk. */

#include "recording/writer.h"

/* How often a recording writes, and how often it makes sure that the disk has it. */
#define WRITE_INTERVAL 0.1
#define SYNC_INTERVAL 0.3

static void write_events(struct ba_session *session, struct ba_sink *sink)
{
	struct bioamp_event event;

	for (uint64_t left = ba_handle_unread(sink->device, BA_EVENTS);
	     left > 0 && ba_cursor_take_event(sink->device, &event); left--) {
		sink->origin = sink->device->origin;
		ba_mutex_unlock(&session->lock);
		sink->format->event(sink, &event);
		ba_mutex_lock(&session->lock);
	}
}

static void write_samples(struct ba_session *session, struct ba_writer *writer, int32_t stream)
{
	struct ba_sink *sink = &writer->sink;
	uint64_t left = ba_handle_unread(sink->device, stream);

	while (left > 0 && !ba_sink_has_failed(sink)) {
		const struct ba_stream *from = ba_handle_stream(sink->device, stream);
		struct ba_block block = {
			.values = from->real || sink->format->is_live ? writer->values : NULL,
			.counts = writer->counts,
			.times = writer->times,
			.indices = writer->indices,
			.one_scale = true,
			.scales = writer->scales,
			.offsets = writer->offsets,
			.capacity = BA_MIN(BLOCK_COUNTS / from->channels, BLOCK_SAMPLES),
		};

		ba_cursor_take(sink->device, stream, &block);
		if (block.size == 0)
			break;

		left -= BA_MIN(left, (uint64_t)block.size);
		sink->origin = sink->device->origin;
		ba_mutex_unlock(&session->lock);
		sink->format->samples(sink, stream, &block);
		ba_mutex_lock(&session->lock);
	}
}

static void write_packets(struct ba_recording *recording)
{
	struct ba_session *session = recording->session;
	struct ba_sink *sink = &recording->writer->sink;
	struct ba_spool *spool = &sink->device->spool;

	for (uint64_t end = spool->written; spool->read < end;) {
		const uint8_t *bytes;
		size_t size = ba_spool_peek(spool, &bytes);

		ba_mutex_unlock(&session->lock);
		ba_output_write(&sink->output, bytes, size);
		ba_mutex_lock(&session->lock);
		spool->read += size;
	}

	if (spool->dropped > 0)
		ba_recording_warn_of_overrun(recording);
}

/* Hands the sink what has been published so far. */
static void write_all(struct ba_recording *recording, bool last)
{
	struct ba_session *session = recording->session;
	struct ba_writer *writer = recording->writer;
	struct ba_sink *sink = &writer->sink;

	if (sink->wants_packets)
		write_packets(recording);
	if (sink->format->pull)
		sink->format->pull(sink, last);
	else if (sink->wants[BA_EVENTS])
		write_events(session, sink);
	for (int32_t i = 0; i < session->link->timeline.count; i++) {
		if (sink->wants[i] && !sink->format->pull)
			write_samples(session, writer, i);
	}

	ba_handle_has_read(sink->device);
	ba_decoder_advance(session);
}

/* Gets a round's work to the file, and now and then to the disk. Returns whether that ends it. */
static bool finish_round(struct ba_sink *sink, bool last, bool sync)
{
	if (sink->format->flush && !last && !ba_sink_has_failed(sink))
		sink->format->flush(sink);
	ba_output_flush(&sink->output);

	last |= ba_sink_has_failed(sink);
	if (last && sink->format->end)
		sink->format->end(sink);
	if (sync)
		ba_output_sync(&sink->output);

	last |= ba_sink_has_failed(sink);
	if (last && !sink->format->is_live)
		ba_output_close(&sink->output);

	return last;
}

/* Consumers may yet connect before the start, and are to get the first sample too. */
static bool is_held(const struct ba_sink *sink)
{
	return sink->format->is_live && !sink->device->session->ever_started;
}

static bool has_news(const struct ba_sink *sink)
{
	for (int i = 0; i <= BA_EVENTS && !is_held(sink); i++) {
		if (sink->wants[i] && ba_handle_unread(sink->device, i) > 0)
			return true;
	}

	return false;
}

static void await_round(const struct ba_recording *recording, double due)
{
	struct ba_session *session = recording->session;
	const struct ba_sink *sink = &recording->writer->sink;

	if (sink->format->is_live) {
		while (!ba_recording_is_over(recording) && !has_news(sink) && ba_os_now() < due)
			ba_cond_wait(&session->news, &session->lock, due);
	} else if (!ba_recording_is_over(recording) && !ba_handle_is_behind(sink->device)) {
		ba_cond_wait(&session->drain, &session->lock, due);
	}
}

void ba_writer_run(void *argument)
{
	struct ba_recording *recording = argument;
	struct ba_session *session = recording->session;
	struct ba_sink *sink = &recording->writer->sink;
	double sync_due = 0;
	bool last = false;

	if (sink->format->begin)
		sink->format->begin(sink);

	ba_mutex_lock(&session->lock);

	while (!last) {
		double now = ba_os_now();
		bool sync;

		last = ba_recording_is_over(recording);
		if (!is_held(sink))
			write_all(recording, last);
		sink->origin = sink->device->origin;

		/* What a file decodes to can be made again, and need not wait for the disk. */
		sync = (session->real_time || strcmp(session->source, "-") == 0) &&
		       (last || now >= sync_due);
		sync_due = sync ? now + SYNC_INTERVAL : sync_due;

		ba_mutex_unlock(&session->lock);
		last = finish_round(sink, last, sync);
		ba_mutex_lock(&session->lock);

		if (!last)
			await_round(recording, now + WRITE_INTERVAL);
	}

	ba_recording_conclude(recording);
	ba_mutex_unlock(&session->lock);
}
