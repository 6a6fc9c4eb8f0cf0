/* SPDX-License-Identifier: MIT */

#include "handle/handle.h"

static int32_t stream_count(const struct ba_session *session)
{
	return session->link ? session->link->timeline.count : 0;
}

static struct ba_stream *stream_at(const struct ba_session *session, int32_t stream)
{
	return &session->link->timeline.tracks[stream].stream;
}

static void find_origin(bioamp_device *device)
{
	const struct ba_stream *stream;
	uint64_t position;

	if (!isnan(device->origin) || stream_count(device->session) == 0)
		return;

	stream = stream_at(device->session, 0);
	position = BA_MAX(device->first, ba_stream_oldest(stream));
	if (position < stream->head)
		device->origin = ba_stream_row(stream, position)->time;
}

bioamp_device *ba_handle_new(struct ba_session *session, struct ba_recording *recording)
{
	bioamp_device *device = calloc(1, sizeof(*device));

	if (!device)
		return NULL;

	/* Before the first start, even what was decoded to identify a file is still to come. */
	if (session->ever_started && session->link) {
		for (int32_t i = 0; i < stream_count(session); i++) {
			device->cursors[i].position = stream_at(session, i)->head;
			device->cursors[i].next_index = stream_at(session, i)->next_index;
		}
		device->cursors[BA_EVENTS].position = session->link->timeline.log.head;
	}

	device->session = session;
	device->recording = recording;
	device->origin = NAN;
	device->first = device->cursors[0].position;
	device->next = session->handles;
	session->handles = device;
	find_origin(device);

	return device;
}

void ba_handle_free(bioamp_device *device)
{
	bioamp_device **at = &device->session->handles;

	while (*at != device)
		at = &(*at)->next;
	*at = device->next;

	ba_cond_wake(&device->session->work);
	ba_flag_close(&device->readable);
	ba_spool_clear(&device->spool);
	free(device);
}

struct ba_session *ba_handle_enter(bioamp_device *device)
{
	if (!device) {
		ba_set_error("the device is NULL");
		return NULL;
	}

	ba_mutex_lock(&device->session->lock);
	device->calls++;

	return device->session;
}

int ba_handle_leave(bioamp_device *device, int ret)
{
	struct ba_session *session = device->session;

	if (--device->calls == 0 && device->closing)
		ba_cond_wake(&session->news);
	ba_mutex_unlock(&session->lock);

	return ret;
}

struct ba_stream *ba_handle_stream(const bioamp_device *device, int32_t stream)
{
	int32_t count = stream_count(device->session);

	if (stream >= 0 && stream < count)
		return stream_at(device->session, stream);

	ba_set_error("there is no stream %d; the device has %d", stream, count);

	return NULL;
}

uint64_t ba_handle_unread(const bioamp_device *device, int cursor)
{
	const struct ba_session *session = device->session;
	uint64_t position = device->cursors[cursor].position;
	const struct ba_stream *stream;

	if (cursor == BA_EVENTS && session->link)
		return session->link->timeline.log.head - position +
		       (uint64_t)device->overrun_count + (device->missed_events > 0);
	if (cursor >= stream_count(session))
		return 0;

	stream = stream_at(session, cursor);
	position = BA_MAX(position, ba_stream_oldest(stream));

	return stream->head - BA_MIN(position, stream->head);
}

bool ba_handle_is_behind(const bioamp_device *device)
{
	const struct ba_session *session = device->session;
	const struct ba_cursor *cursors = device->cursors;

	for (int32_t i = 0; i < stream_count(session); i++) {
		if (cursors[i].interest != BA_INTEREST_NONE &&
		    ba_stream_is_filling(stream_at(session, i), cursors[i].position))
			return true;
	}

	if (ba_spool_is_filling(&device->spool))
		return true;

	return cursors[BA_EVENTS].interest != BA_INTEREST_NONE &&
	       ba_handle_unread(device, BA_EVENTS) >= BA_LOG_CAPACITY / 2;
}

/* A handle that waits for more cannot make room meanwhile, so it is not waited for. */
static bool is_starving(const bioamp_device *device)
{
	for (int i = 0; i <= BA_EVENTS; i++) {
		if (device->cursors[i].waiters > 0 && ba_handle_unread(device, i) == 0)
			return true;
	}

	return device->idle_waiters > 0;
}

bool ba_handles_hold_back(const struct ba_session *session)
{
	for (const bioamp_device *device = session->handles; device; device = device->next) {
		if (session->closing && !device->recording)
			continue;
		if (ba_handle_is_behind(device) && !is_starving(device))
			return true;
	}

	return false;
}

static bool is_readable(const bioamp_device *device)
{
	bool choosy = false, chosen = false, any = false;

	for (int i = 0; i <= BA_EVENTS; i++) {
		bool shown = device->cursors[i].interest == BA_INTEREST_SHOWN;
		bool unread = ba_handle_unread(device, i) > 0;

		choosy |= shown;
		chosen |= shown && unread;
		any |= unread;

		/* A source may be waiting to learn that this one is of no interest. */
		chosen |= device->cursors[i].interest == BA_INTEREST_UNKNOWN && unread &&
			  device->session->patient && ba_handle_is_behind(device);
	}

	return device->session->end.status < 0 ||
	       (device->session->ever_started && (choosy ? chosen : any));
}

void ba_handle_has_read(bioamp_device *device)
{
	if (device->readable.open)
		ba_flag_set(&device->readable, is_readable(device));

	/* A decoder has no thread: whoever waits for it does its work. */
	if (device->session->patient)
		ba_cond_wake(device->session->kind ? &device->session->work
						   : &device->session->news);
}

/*
 * Waking a thread costs more than decoding a packet, so a read sleeps until it can be filled or
 * has to make room. A patient source has to know at once which handles are starving.
 */
static bool is_worth_waking(const bioamp_device *device, int cursor)
{
	uint64_t unread = ba_handle_unread(device, cursor);

	return unread > 0 && (unread >= device->cursors[cursor].lacking ||
			      device->session->patient || ba_handle_is_behind(device));
}

bool ba_handles_update(struct ba_session *session)
{
	bool awaited = session->end.status < 0 || !session->started;

	for (bioamp_device *device = session->handles; device; device = device->next) {
		find_origin(device);
		if (device->readable.open)
			ba_flag_set(&device->readable, is_readable(device));
		if (device->recording && ba_handle_is_behind(device))
			ba_cond_wake(&session->drain);
		awaited |= device->is_eager;

		for (int i = 0; i <= BA_EVENTS && device->calls > 0 && !awaited; i++)
			awaited = device->cursors[i].waiters > 0 && is_worth_waking(device, i);
	}

	return awaited;
}

void ba_handles_notify(struct ba_session *session)
{
	if (ba_handles_update(session))
		ba_cond_wake(&session->news);
}
