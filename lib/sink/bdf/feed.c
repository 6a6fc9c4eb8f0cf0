/* SPDX-License-Identifier: MIT */

/*
 * Reads the streams in the order of their times, and each event after its sample. What has to wait
 * for a slower stream stays in its ring, so the sink needs no buffer for it.
 */

#include "sink/bdf/bdf.h"

/* Another stream's first sample after a restart may come this much before the event's. */
#define RESTART_SPREAD 0.05

#define SAME_TIME 1e-7

static struct ba_timeline *timeline_of(const struct bdf *bdf)
{
	return &bdf->sink->device->session->link->timeline;
}

static struct ba_mutex *lock_of(const struct bdf *bdf)
{
	return &bdf->sink->device->session->lock;
}

bool ba_bdf_has_restarted(const struct bdf *bdf, double from, double to)
{
	bool found = false;
	struct ba_log *log;

	ba_mutex_lock(lock_of(bdf));
	log = &timeline_of(bdf)->log;
	for (uint64_t at = log->head; at > log->floor && !found; at--) {
		const struct bioamp_event *event = ba_log_at(log, at - 1);

		found = event->kind == BIOAMP_EVENT_RESTART && event->time > from &&
			event->time <= to + RESTART_SPREAD;
	}
	ba_mutex_unlock(lock_of(bdf));

	return found;
}

static double newest_of(const struct bdf *bdf, int32_t number)
{
	const struct ba_stream *stream = &timeline_of(bdf)->tracks[number].stream;

	return stream->head > ba_stream_oldest(stream)
		       ? ba_stream_row(stream, stream->head - 1)->time
		       : -INFINITY;
}

/* The time up to which every stream has arrived, or is given up on. */
static double horizon_of(const struct bdf *bdf)
{
	double horizon = bdf->newest;

	for (int32_t i = 0; i < bdf->file.track_count; i++) {
		const struct bdf_track *track = &bdf->file.tracks[i];

		if (!track->sparse)
			horizon = fmin(horizon, newest_of(bdf, track->stream) + 1 / track->rate);
	}

	return fmax(horizon, bdf->newest - BDF_LAG);
}

static bool is_noted(const struct bioamp_event *event)
{
	return event->kind == BIOAMP_EVENT_MARK || event->kind == BIOAMP_EVENT_EDGE;
}

static bool has_event_due(const struct bdf *bdf, bool pressed)
{
	const bioamp_device *device = bdf->sink->device;
	struct ba_log *log = &timeline_of(bdf)->log;
	const struct bioamp_event *event;
	const struct ba_row *row;

	if (ba_handle_unread(device, BA_EVENTS) == 0)
		return false;

	event = ba_log_at(log, BA_MAX(device->cursors[BA_EVENTS].position, log->floor));
	if (!is_noted(event))
		return true;
	if (bdf->file.stand_in)
		return pressed;

	/* The stream may be far behind the one that the event is of. */
	if (!ba_bdf_takes(bdf, event->stream)) {
		row = ba_bdf_peek(bdf, bdf->sink->lead, 0);

		return pressed || event->time < (row ? row->time : bdf->newest);
	}

	/* A mark that was placed by the clock, beyond the samples, has none to wait for. */
	row = ba_bdf_peek(bdf, event->stream, 0);

	return pressed || !row || event->index < row->index;
}

static bool pull_events(struct bdf *bdf, bool pressed)
{
	bioamp_device *device = bdf->sink->device;
	struct bioamp_event event;
	bool any = false;

	for (uint64_t left = ba_handle_unread(device, BA_EVENTS);
	     left > 0 && has_event_due(bdf, pressed); left--) {
		/* Finishing a file makes the room that its annotations lack. */
		if (bdf->notes.used > bdf->notes.size / 4 * 3 && !bdf->file.stand_in)
			ba_bdf_next_file(bdf, "there are too many marks");
		if (ba_sink_has_failed(bdf->sink) || !ba_cursor_take_event(device, &event))
			break;

		if (is_noted(&event) || event.stream < 0)
			ba_bdf_note_event(bdf, &event);
		any = true;
	}

	return any;
}

/* The stream with the earliest unread sample, or -1. */
static int32_t earliest(const struct bdf *bdf, double *time)
{
	int32_t found = -1;

	*time = INFINITY;
	for (int32_t i = 0; i < timeline_of(bdf)->count; i++) {
		const struct ba_row *row = ba_bdf_peek(bdf, i, 0);

		if (row && row->time < *time) {
			*time = row->time;
			found = i;
		}
	}

	return found;
}

/* Why the file cannot hold one of the samples at this time, or NULL. */
static const char *misfit_at(struct bdf *bdf, double time)
{
	const char *reason = NULL;

	for (int32_t i = 0; i < timeline_of(bdf)->count && !reason; i++) {
		const struct ba_row *row = ba_bdf_peek(bdf, i, 0);

		if (row && row->time <= time + SAME_TIME)
			reason = ba_bdf_misfit(bdf, i, row);
	}

	return reason;
}

/*
 * A block overtakes neither an earlier stream, nor a sample that will end the file. It ends at a
 * gap, so that the other streams meet theirs while the lead's of the same time is its latest.
 */
static int32_t block_size(struct bdf *bdf, const struct bdf_track *track, double time,
			  double horizon)
{
	int32_t most = BA_MIN(BDF_BLOCK_COUNTS / track->channel_count, BDF_BLOCK_SAMPLES), size;
	double until = time + BDF_LEAST_DURATION;
	int64_t first = ba_bdf_peek(bdf, track->stream, 0)->index;
	const struct ba_row *row;

	for (int32_t i = 0; i < timeline_of(bdf)->count; i++) {
		row = ba_bdf_peek(bdf, i, 0);
		if (row && (i < track->stream || ba_bdf_misfit(bdf, i, row)))
			until = fmin(until, row->time - SAME_TIME);
	}

	for (size = 1; size < most; size++) {
		row = ba_bdf_peek(bdf, track->stream, (uint64_t)size);
		if (!row || row->index != first + size || row->time >= until ||
		    row->time > horizon || ba_bdf_misfit(bdf, track->stream, row))
			break;
	}

	return size;
}

static void pull_block(struct bdf *bdf, struct bdf_track *track, double time, double horizon)
{
	struct ba_block block = {
		.counts = bdf->counts,
		.times = bdf->times,
		.indices = bdf->indices,
		.capacity = block_size(bdf, track, time, horizon),
	};

	ba_cursor_take(bdf->sink->device, track->stream, &block);
	ba_mutex_unlock(lock_of(bdf));
	ba_bdf_put_samples(bdf, track, &block);
	ba_mutex_lock(lock_of(bdf));
}

/* With `all`, nothing waits for streams that may yet come. Returns whether it read anything. */
static bool pull_samples(struct bdf *bdf, bool all)
{
	bool any = pull_events(bdf, false);

	while (!ba_sink_has_failed(bdf->sink)) {
		double time, horizon = all ? bdf->newest : horizon_of(bdf);
		int32_t stream = earliest(bdf, &time);
		const char *reason;

		if (stream < 0 || time > horizon)
			break;

		/* A header has to wait until every stream has had its turn. */
		reason = misfit_at(bdf, time);
		if (reason && !all && time + BDF_LAG > bdf->newest)
			break;

		if (reason)
			ba_bdf_next_file(bdf, reason);
		else
			pull_block(bdf, ba_bdf_track_of(&bdf->file, stream), time, horizon);
		pull_events(bdf, false);
		any = true;
	}

	return any;
}

/* Notes the newest sample. Returns whether a live source has sent none for a while. */
static bool has_stalled(struct bdf *bdf)
{
	double before = bdf->newest, now = ba_os_now();

	for (int32_t i = 0; i < timeline_of(bdf)->count; i++) {
		if (ba_bdf_takes(bdf, i))
			bdf->newest = fmax(bdf->newest, newest_of(bdf, i));
	}
	if (bdf->newest > before)
		bdf->arrived = now;

	return bdf->sink->device->session->real_time && now - bdf->arrived > BDF_LAG;
}

void ba_bdf_pull(struct ba_sink *sink, bool last)
{
	struct bdf *bdf = sink->state;
	bool stalled = has_stalled(bdf);
	double time;

	/* Streams may be derived at any time, and a source must not wait for those to be read. */
	for (int32_t i = 0; i < timeline_of(bdf)->count; i++) {
		if (!ba_bdf_takes(bdf, i))
			sink->device->cursors[i].interest = BA_INTEREST_NONE;
	}

	/* A source that waits for its consumers sends no more while a ring is filling. */
	if (!pull_samples(bdf, last || stalled) && ba_handle_is_behind(sink->device) &&
	    !pull_samples(bdf, true))
		pull_events(bdf, true);
	if (last)
		pull_events(bdf, true);

	earliest(bdf, &time);
	time = fmin(time, horizon_of(bdf));

	ba_mutex_unlock(lock_of(bdf));
	ba_bdf_write_records(bdf, time);
	ba_mutex_lock(lock_of(bdf));
}
