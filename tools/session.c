/* SPDX-License-Identifier: MIT */

#include <math.h>

#include "os.h"
#include "tool.h"

#define TICK_MS 100
#define LINGER_SECONDS 1

static void note_failure(struct session *session, int code, const char *message)
{
	if (session->code)
		return;

	session->code = code;
	snprintf(session->error, sizeof(session->error), "%s", message);
}

static void take_event(struct session *session)
{
	progress_show_event(session);

	/* A measuring device may have no other way to refuse what it was just told. */
	if (session->lingers && bioamp_event_kind(session->event) == BIOAMP_EVENT_ERROR)
		note_failure(session, EXIT_FAILURE, bioamp_event_text(session->event));
}

int session_check(struct session *session, int32_t status)
{
	int code = check(status);

	if (code)
		note_failure(session, code, bioamp_last_error());

	return code;
}

int session_open(struct session *session, const struct args *args)
{
	*session = (struct session){ .args = args, .code = paths_check(args) };
	if (!session->code && args->marks && path_is_standard(args->operands[0]))
		session->code =
			fail(EXIT_USAGE, "standard input is the source, and cannot bring --marks");
	if (session->code)
		return session->code;

	session->marks.open = args->marks;
	session->event = bioamp_event_new();
	if (!session->event)
		return session_check(session, BIOAMP_ERR_RESOURCE);

	if (session_check(session,
			  bioamp_open(&session->device, args->operands[0], args->options)) ||
	    derive_stream(session))
		return session->code;

	/* Until here there was nothing to finish, so Ctrl-C could end a wait at once. */
	os_catch_stop();

	return outputs_begin(session);
}

int session_start(struct session *session)
{
	if (session->started)
		return 0;
	if (session_check(session, bioamp_start(session->device)))
		return session->code;

	session->started = true;

	return 0;
}

/* A line must be stamped when it comes, so with --marks it is the events that wait. */
static int32_t await_event(struct session *session)
{
	int32_t status;

	if (!session->marks.open)
		return bioamp_read_event(session->device, session->event, TICK_MS);

	status = bioamp_read_event(session->device, session->event, 0);
	if (status >= 0)
		marks_take(session, status ? 0 : TICK_MS);

	return status;
}

void session_run(struct session *session, double seconds)
{
	double end = bioamp_now() + seconds, tick = 0;

	progress_begin(session);
	while (!os_stop_requested()) {
		int32_t status = await_event(session);
		double now = bioamp_now();

		if (status == BIOAMP_END || session_check(session, status))
			break;
		if (status)
			take_event(session);

		/* A file can bring millions of events a second. */
		if (status && now < tick)
			continue;
		tick = now + TICK_MS / 1000.0;

		if (!outputs_watch(session) || now >= end)
			break;
		progress_update(session);
	}
}

void session_linger(struct session *session)
{
	bool timed = bioamp_options_get(session->args->options, "duration");

	if (session->code || (!session->started && !session->output_count && !timed))
		return;
	if (session_start(session))
		return;

	session->lingers = true;
	if (!timed)
		say("Measuring for %d s; --duration changes that.", LINGER_SECONDS);
	session_run(session, timed ? INFINITY : LINGER_SECONDS);
}

static void finish(struct session *session)
{
	session_check(session, bioamp_shutdown(session->device));
	outputs_watch(session);

	while (bioamp_read_event(session->device, session->event, 0) > 0)
		take_event(session);
	progress_end(session);

	if (session->started)
		summary_print(session);
}

int session_close(struct session *session)
{
	if (session->device) {
		finish(session);
		/* A wrong call that measured nothing has nothing to sum up. */
		if (session->args->summary && (session->started || session->code != EXIT_USAGE) &&
		    summary_write(session) && !session->code)
			session->code = EXIT_FAILURE;
	}
	bioamp_close(session->device);
	bioamp_event_free(session->event);

	return session->code;
}
