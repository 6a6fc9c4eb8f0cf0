/* SPDX-License-Identifier: MIT */

/* The public calls that set a mark. */

#include "handle/handle.h"

static double time_read_in(const bioamp_device *device, const struct ba_track *track)
{
	const struct ba_stream *stream = &track->stream;
	uint64_t read = device->cursors[track->number].position;
	uint64_t position = BA_MAX(read, ba_stream_oldest(stream) + 1) - 1;

	return position < stream->head ? ba_stream_row(stream, position)->time : 0;
}

/* Where there is no present: the time of the last sample of the main signal that was read. */
static double time_read(const bioamp_device *device)
{
	const struct ba_timeline *timeline = &device->session->link->timeline;
	bool gone_on = device->cursors[timeline->main->number].position > 0;

	return time_read_in(device, gone_on ? timeline->main : &timeline->tracks[0]);
}

/* A file has ended long before its consumer has read all of it. */
static bool is_running(const bioamp_device *device)
{
	const struct ba_session *session = device->session;

	if (!session->link || session->link->timeline.count == 0)
		return false;

	return session->started ||
	       (!session->live && session->ever_started && session->end.status == BIOAMP_END &&
		(ba_handle_unread(device, 0) > 0 ||
		 ba_handle_unread(device, session->link->timeline.main->number) > 0));
}

static int check(const bioamp_device *device, const char *text, double time)
{
	const struct ba_session *session = device->session;

	if (strlen(text) > BIOAMP_MAX_VALUE)
		return ba_fail(BIOAMP_ERR_ARGUMENT, "a mark takes up to %d bytes, not %zu",
			       BIOAMP_MAX_VALUE, strlen(text));
	if (!(fabs(time) < 1e9))
		return ba_fail(BIOAMP_ERR_ARGUMENT,
			       "the time of a mark is on the clock of the samples, unlike %g",
			       time);
	if (session->end.status < BIOAMP_END)
		return ba_outcome_raise(&session->end);
	if (!is_running(device))
		return ba_fail(BIOAMP_ERR_STATE,
			       "%s is not measuring, so there is no sample to mark",
			       session->source);

	return 0;
}

static int mark(bioamp_device *device, const char *text, double time, bool present)
{
	struct ba_session *session;
	int ret;

	if (!text)
		return ba_null_argument();

	session = ba_handle_enter(device);
	if (!session)
		return BIOAMP_ERR_ARGUMENT;

	ret = check(device, text, time);
	if (ret == 0) {
		ba_pump_insert(session, BA_CUE_MARK,
			       present && !session->real_time ? time_read(device) : time, text);
		if (session->end.status < 0) {
			ba_marks_finish(&session->link->timeline);
			ba_timeline_publish(&session->link->timeline, true);
		}
		ba_handles_notify(session);
	}

	return ba_handle_leave(device, ret);
}

BIOAMP_API int32_t bioamp_mark(bioamp_device *device, const char *text)
{
	/* Before the lock, which the reader may hold. */
	return mark(device, text, ba_os_now(), true);
}

BIOAMP_API int32_t bioamp_mark_at(bioamp_device *device, const char *text, double time)
{
	return mark(device, text, time, false);
}
