/* SPDX-License-Identifier: MIT */

/* The life of a session, and its reader thread. */

#include "session/session.h"

#include "handle/handle.h"
#include "recording/recording.h"
#include "text.h"

/* The longest that the reader goes without a look at the time. */
#define HEARTBEAT 0.25

/* A device started within this long of opening delivers what it was identified by. */
#define GRACE 1.0

int ba_session_new(struct ba_session **out, const char *source, const bioamp_options *options)
{
	struct ba_session *session = calloc(1, sizeof(*session));

	*out = session;
	if (!session)
		return ba_no_memory();

	ba_mutex_init(&session->lock);
	ba_cond_init(&session->news);
	ba_cond_init(&session->work);
	ba_cond_init(&session->drain);
	session->source = ba_text_dup(source);

	return session->source ? ba_options_copy(&session->options, options) : ba_no_memory();
}

void ba_session_free(struct ba_session *session)
{
	if (!session)
		return;

	ba_thread_join(&session->reader);
	ba_recordings_free(session);
	ba_side_close(session);
	ba_transport_close(&session->transport);
	ba_link_free(session->link);
	ba_detector_clear(&session->detector);
	ba_backlog_clear(&session->backlog);
	ba_backlog_clear(&session->prelude.packets);
	ba_options_clear(&session->options);
	ba_options_clear(&session->deferred);
	ba_options_clear(&session->absence.settings);
	free(session->absence.sources[0]);
	free(session->absence.sources[1]);
	ba_flag_close(&session->wake);
	ba_cond_destroy(&session->news);
	ba_cond_destroy(&session->work);
	ba_cond_destroy(&session->drain);
	ba_mutex_destroy(&session->lock);
	free(session->source);
	free(session);
}

void ba_session_poke(struct ba_session *session)
{
	ba_flag_set(&session->wake, true);
	ba_cond_wake(&session->work);
}

int ba_session_trouble(const struct ba_session *session)
{
	if (session->end.status == 0 && session->live && !session->transport)
		return ba_fail(BIOAMP_ERR_DISCONNECTED, "%s is disconnected; plug it in again",
			       session->source);

	return ba_outcome_raise(&session->end);
}

void ba_session_end(struct ba_session *session, int status)
{
	bioamp_link *link = session->link;
	bool cut_short = status == BIOAMP_END && session->input.status == 0;

	if (session->end.status != 0)
		return;

	ba_outcome_keep(&session->end, status);
	session->started = false;

	if (link) {
		if (status == BIOAMP_ERR_DISCONNECTED && !session->absence.away)
			ba_pump_cue(session, BA_CUE_LOST, session->end.message);
		ba_link_stop(link, cut_short ? BA_HORIZON_PAUSE : BA_HORIZON_END);
		ba_marks_finish(&link->timeline);
		ba_timeline_publish(&link->timeline, true);
		if (status == BIOAMP_END && link->fault.status < 0)
			session->end = link->fault;
	}

	ba_side_close(session);
	ba_transport_close(&session->transport);

	ba_handles_notify(session);
	ba_cond_wake(&session->drain);
}

/* Stops the device, if it is still there, and ends the source. */
static void part(struct ba_session *session, int status)
{
	struct ba_outcome reason;

	ba_outcome_keep(&reason, status);
	if (session->live && session->started)
		ba_outcome_keep(&session->parting,
				ba_task_run(session, &(struct ba_task){ .kind = BA_TASK_STOP }));

	ba_session_end(session, ba_outcome_raise(&reason));
}

/* Gives up on a device that has never delivered, or is silent past the end of its duration. */
static int check_silence(const struct ba_session *session, double now)
{
	const bioamp_link *link = session->link;
	double timeout = session->config.timeout + 2 * link->timeline.tracks[0].period;

	if (!session->started || link->timeline.on_demand || !(now - link->heard > timeout))
		return 0;

	if (link->emitted == session->emitted_at_start)
		return ba_fail(BIOAMP_ERR_TIMEOUT,
			       "%s sent no samples within %g s of the start; check its power and "
			       "cable, or raise the option timeout",
			       session->source, session->config.timeout);
	if (now - session->started_at > session->config.duration)
		return ba_fail(BIOAMP_ERR_TIMEOUT,
			       "%s went silent before the end of the duration; check its power and "
			       "cable",
			       session->source);

	return 0;
}

static void attend_live(struct ba_session *session)
{
	bioamp_link *link = session->link;
	double now = ba_transport_now(session->transport), interval = link->dialogue.interval;
	double deadline = now + HEARTBEAT;
	int ret;

	if (link->timeline.gate == BA_GATE_TENTATIVE && now > session->opened_at + GRACE)
		ba_pump_cue(session, BA_CUE_FORGET, NULL);

	if (interval > 0) {
		if (now >= session->timer_due) {
			session->timer_due =
				fmax(session->timer_due + interval, now + interval / 2);
			link->protocol->timer(link, link->state);
		}
		deadline = fmin(deadline, session->timer_due);
	}

	ba_pump_step(session, deadline);

	/* By the time before the read, so that a backlog left by our own delay is no silence. */
	ret = ba_pump_has_work(session) || !session->transport ? 0 : check_silence(session, now);
	if (ret < 0)
		part(session, ret);
}

static void await_return(struct ba_session *session)
{
	double limit = session->config.duration + session->config.timeout;

	ba_link_tick(session->link, ba_os_now());
	if (session->started && ba_os_now() - session->started_at > limit)
		part(session, ba_fail(BIOAMP_ERR_DISCONNECTED,
				      "%s did not come back before the end of the duration",
				      session->source));
	else
		ba_reconnect_try(session);
}

static void finish_task(struct ba_session *session, int status)
{
	ba_outcome_keep(&session->task->outcome, status);
	session->task->done = true;
	session->task = NULL;
	ba_cond_wake(&session->news);
	ba_handles_notify(session);
}

static void read_source(void *argument)
{
	struct ba_session *session = argument;
	const bioamp_link *link = session->link;

	ba_mutex_lock(&session->lock);

	while (session->end.status == 0) {
		if (session->task)
			finish_task(session, ba_task_run(session, session->task));
		else if (link->fault.status < 0)
			part(session, ba_outcome_raise(&link->fault));
		else if (session->closing || (link->timeline.finished && !session->runs_out))
			part(session, BIOAMP_END);
		else if (session->absence.away)
			await_return(session);
		else if (session->patient && (!session->started || ba_handles_hold_back(session)))
			ba_cond_wait(&session->work, &session->lock, INFINITY);
		else if (session->live)
			attend_live(session);
		else
			ba_pump_step(session, INFINITY);
	}

	if (session->task)
		finish_task(session, ba_task_run(session, session->task));

	ba_mutex_unlock(&session->lock);
}

int ba_session_start_reader(struct ba_session *session)
{
	return ba_thread_start(&session->reader, read_source, session);
}

static bool is_recording(const struct ba_session *session)
{
	for (const bioamp_device *device = session->handles; device; device = device->next) {
		if (device->recording)
			return true;
	}

	return false;
}

/* What a decoder was fed has arrived, so its recordings must have it. */
static void drain_decoder(struct ba_session *session)
{
	while (session->end.status == 0 && session->started && is_recording(session) &&
	       (ba_pump_has_work(session) || session->input.status < 0)) {
		if (!ba_decoder_advance(session))
			ba_cond_wait(&session->news, &session->lock, INFINITY);
	}
}

int ba_session_shutdown(struct ba_session *session)
{
	int ret;

	session->closing = true;
	ba_session_poke(session);
	if (!session->reader.joinable) {
		drain_decoder(session);
		ba_session_end(session, BIOAMP_END);
	}
	while (session->end.status == 0)
		ba_cond_wait(&session->news, &session->lock, INFINITY);

	ret = ba_recordings_finish(session);
	if (ret == 0 && session->parting.status != session->end.status)
		ret = ba_outcome_raise(&session->parting);

	return ret;
}
