/* SPDX-License-Identifier: MIT */

/* A session without a transport or a thread. Whoever feeds it or reads from it does the work. */

#include "handle/handle.h"

#define BACKLOG_LIMIT ((size_t)256 << 20)

bool ba_decoder_advance(struct ba_session *session)
{
	bool advanced = false;

	if (session->kind || !session->link)
		return false;

	for (; session->end.status == 0; advanced = true) {
		if (session->link->fault.status < 0)
			ba_session_end(session, ba_outcome_raise(&session->link->fault));
		else if (session->link->timeline.finished)
			ba_session_end(session, BIOAMP_END);
		else if (session->started && (ba_pump_has_work(session) || session->input.status) &&
			 !ba_handles_hold_back(session))
			ba_pump_step(session, 0);
		else
			break;
	}

	return advanced;
}

static int prepare(struct ba_session *session)
{
	int ret = ba_config_read(&session->config, &session->options, NULL);

	session->patient = session->started = session->ever_started = true;
	session->past.wall_offset = ba_os_wall_offset();
	if (ret < 0)
		return ret;

	/* The user vouches for the bytes, so not even the first frame is held back. */
	if (session->config.protocol)
		return ba_pump_adopt(session, session->config.protocol);

	return ba_detector_init(&session->detector, &session->config, &session->options);
}

BIOAMP_API int32_t bioamp_decoder_open(bioamp_device **decoder, const bioamp_options *options)
{
	return ba_device_open(decoder, "the decoder's input", options, prepare);
}

static int check_open(const struct ba_session *session)
{
	if (session->kind)
		return ba_fail(BIOAMP_ERR_ARGUMENT, "%s is not a decoder", session->source);
	if (session->input.status == BIOAMP_END && session->end.status >= BIOAMP_END)
		return ba_fail(BIOAMP_ERR_STATE, "the decoder's input has ended");

	return ba_outcome_raise(&session->end);
}

static int check_feed(const struct ba_session *session, int32_t size, double time)
{
	if (size < 0 || isinf(time))
		return ba_fail(BIOAMP_ERR_ARGUMENT, "cannot feed %d bytes at the time %g", size,
			       time);
	if (session->fed && !isnan(time) != session->past.timed)
		return ba_fail(BIOAMP_ERR_ARGUMENT, "give the arrival time always or never");
	if (session->backlog.weight + (size_t)size > BACKLOG_LIMIT)
		return ba_fail(BIOAMP_ERR_STATE,
			       "a decoder holds at most %zu MiB; feed less, and read in between",
			       BACKLOG_LIMIT >> 20);

	return check_open(session);
}

static int feed(struct ba_session *session, const uint8_t *bytes, size_t size, double time)
{
	struct ba_packet packet = { .time = time, .bytes = bytes };
	int ret = 0;

	session->fed = true;
	session->past.timed = session->real_time = !isnan(time);

	for (; size > 0 && session->end.status == 0; size -= packet.size) {
		packet.bytes += packet.size;
		packet.size = BA_MIN(size, BA_PACKET_MAX);
		ret = ba_pump_take(session, &packet);
		if (ret < 0)
			ba_pump_finish(session, ret);
		ba_decoder_advance(session);
	}

	ba_handles_notify(session);

	return session->end.status < BIOAMP_END ? ba_outcome_raise(&session->end) : 0;
}

BIOAMP_API int32_t bioamp_decoder_feed(bioamp_device *decoder, const uint8_t *bytes, int32_t size,
				       double arrival)
{
	double time = arrival >= 0 ? arrival : NAN;
	struct ba_session *session;
	int ret;

	if (!bytes && size != 0)
		return ba_null_argument();

	session = ba_handle_enter(decoder);
	if (!session)
		return BIOAMP_ERR_ARGUMENT;

	ret = check_feed(session, size, time);

	return ba_handle_leave(decoder, ret < 0 ? ret : feed(session, bytes, (size_t)size, time));
}

BIOAMP_API int32_t bioamp_decoder_finish(bioamp_device *decoder)
{
	struct ba_session *session = ba_handle_enter(decoder);
	int ret;

	if (!session)
		return BIOAMP_ERR_ARGUMENT;

	ret = check_open(session);
	if (ret == 0) {
		ba_pump_finish(session, BIOAMP_END);
		ba_decoder_advance(session);
		ret = ba_outcome_raise(&session->end);
	}

	return ba_handle_leave(decoder, ret == BIOAMP_END ? 0 : ret);
}
