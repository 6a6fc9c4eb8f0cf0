/* SPDX-License-Identifier: MIT */

#include <inttypes.h>

#include "os.h"
#include "tool.h"

#define TERMINAL_SECONDS 0.2
#define LOG_SECONDS 10.0
/* This many notices are shown at once, and after that one for each NOTICE_SECONDS. */
#define NOTICE_BURST 10
#define NOTICE_SECONDS 5.0

static bool prints_rows_to_terminal(const struct session *session)
{
	for (int i = 0; i < session->output_count; i++) {
		if (path_is_standard(session->outputs[i].path))
			return os_is_terminal(stdout);
	}

	return false;
}

void progress_begin(struct session *session)
{
	struct progress *progress = &session->progress;

	progress->in_place = os_is_terminal(stderr) && !prints_rows_to_terminal(session);
	progress->due = bioamp_now() + (progress->in_place ? TERMINAL_SECONDS : LOG_SECONDS);

	say("Reading %s from %s%s", bioamp_device_protocol(session->device),
	    session->args->operands[0], progress->in_place ? "; Ctrl-C stops." : ".");
}

void progress_update(struct session *session)
{
	struct progress *progress = &session->progress;
	double now = bioamp_now();
	struct tally tally;
	char line[128];

	if (now < progress->due || bioamp_stream_count(session->device) < 1)
		return;
	progress->due = now + (progress->in_place ? TERMINAL_SECONDS : LOG_SECONDS);

	tally = summary_tally(session->device, session->stream);
	snprintf(line, sizeof(line), "%.1f s, %.0f samples, %.0f lost", tally.seconds,
		 tally.samples, tally.lost);
	if (progress->in_place)
		say_in_place("%s", line);
	else
		say("%s", line);
}

static bool may_notify(struct progress *progress)
{
	double now = bioamp_now();

	progress->notice_credit += (now - progress->notice_time) / NOTICE_SECONDS;
	if (progress->notice_credit > NOTICE_BURST || progress->notice_time == 0)
		progress->notice_credit = NOTICE_BURST;
	progress->notice_time = now;

	if (progress->notice_credit < 1) {
		progress->notices_hidden++;
		return false;
	}
	progress->notice_credit--;

	return true;
}

void progress_show_event(struct session *session)
{
	int32_t kind = bioamp_event_kind(session->event);
	const char *text = bioamp_event_text(session->event);

	switch (kind) {
	case BIOAMP_EVENT_ERROR:
		if (may_notify(&session->progress))
			fail(EXIT_FAILURE, "%s", text);
		break;
	case BIOAMP_EVENT_DISCONNECT:
		/* Otherwise it shows as the error that ends the source. */
		if (bioamp_is_started(session->device) == 1 && may_notify(&session->progress))
			say("bioamp: %s; waiting for it", text);
		break;
	case BIOAMP_EVENT_MESSAGE:
	case BIOAMP_EVENT_WARNING:
	case BIOAMP_EVENT_STALL:
	case BIOAMP_EVENT_RECONNECT:
		if (may_notify(&session->progress))
			say("bioamp: %s at sample %" PRId64 "%s%s", bioamp_event_kind_name(kind),
			    bioamp_event_index(session->event), *text ? ": " : "", text);
		break;
	default: /* Gaps show in the figures. */
		break;
	}
}

void progress_end(struct session *session)
{
	if (session->progress.notices_hidden)
		say("bioamp: %ld more notices were not shown; --events FILE keeps them all",
		    session->progress.notices_hidden);
}
