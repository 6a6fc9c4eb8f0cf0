/* SPDX-License-Identifier: MIT */

/* The life of a recording, from its file's creation to its outcome. */

#include "recording/writer.h"
#include "text.h"

static bool logs_events(const struct ba_recording *recording)
{
	return recording->writer && recording->writer->sink.format == &ba_sink_jsonl;
}

/* Tells the users, at once even if the source has ended. */
static void announce(struct ba_session *session, enum bioamp_event_code kind, const char *text)
{
	ba_timeline_note(&session->link->timeline, kind, text);
	ba_timeline_publish(&session->link->timeline, false);
	ba_handles_notify(session);
}

void ba_recording_warn(struct ba_recording *recording, const char *text)
{
	announce(recording->session, BIOAMP_EVENT_WARNING, text);
}

void ba_recording_warn_of_overrun(struct ba_recording *recording)
{
	char text[BIOAMP_MAX_VALUE];

	ba_text_format(
		text, sizeof(text),
		"%.100s cannot keep up and has an overrun gap; write to something faster, or "
		"raise the option buffer",
		recording->path);
	if (!recording->warned)
		announce(recording->session, BIOAMP_EVENT_WARNING, text);
	recording->warned = true;
}

void ba_recording_overrun(struct ba_recording *recording, const struct ba_overrun *overrun,
			  uint64_t samples)
{
	struct ba_session *session = recording->session;

	ba_recording_warn_of_overrun(recording);
	recording->missed[overrun->stream] += samples;

	for (int32_t i = 0; i < session->recording_count; i++) {
		if (logs_events(session->recordings[i]))
			ba_cursor_add_overrun(session->recordings[i]->writer->sink.device, overrun);
	}
}

uint64_t ba_recordings_missed(const struct ba_session *session, int32_t stream)
{
	uint64_t most = 0;

	for (int32_t i = 0; i < session->recording_count; i++)
		most = BA_MAX(most, session->recordings[i]->missed[stream]);

	return most;
}

bool ba_recording_is_over(const struct ba_recording *recording)
{
	const struct ba_session *session = recording->session;

	/* An event log stays to tell of what the other recordings miss, or fail at. */
	for (int32_t i = 0; i < session->recording_count && logs_events(recording); i++) {
		if (session->recordings[i]->writer && !logs_events(session->recordings[i]))
			return recording->stopping;
	}

	return recording->stopping || session->end.status < 0;
}

static void free_writer(struct ba_recording *recording)
{
	struct ba_sink *sink = recording->writer ? &recording->writer->sink : NULL;

	if (!sink)
		return;

	if (sink->state && sink->format->clear)
		sink->format->clear(sink);
	if (sink->device)
		ba_handle_free(sink->device);
	free(sink->state);
	free(recording->writer);
	recording->writer = NULL;
}

void ba_recording_conclude(struct ba_recording *recording)
{
	const struct ba_sink *sink = &recording->writer->sink;
	struct ba_session *session = recording->session;
	int status = BIOAMP_END;

	if (sink->output.error)
		status = ba_fail(BIOAMP_ERR_OUTPUT,
				 "cannot write %s: %s; it is incomplete, so free some space or "
				 "record elsewhere",
				 recording->path, ba_os_reason(sink->output.error));
	else if (sink->failure.status < 0)
		status = ba_fail(sink->failure.status == BIOAMP_ERR_RESOURCE ? BIOAMP_ERR_RESOURCE
									     : BIOAMP_ERR_OUTPUT,
				 "%s ends early: %s", recording->path, sink->failure.message);

	ba_outcome_keep(&recording->outcome, status);
	free_writer(recording);

	if (status != BIOAMP_END)
		announce(session, BIOAMP_EVENT_ERROR, recording->outcome.message);
	ba_cond_wake(&session->news);
	ba_cond_wake(&session->drain);
}

static void free_recording(struct ba_recording *recording)
{
	ba_thread_join(&recording->thread);
	free_writer(recording);
	free(recording->path);
	free(recording);
}

void ba_recordings_free(struct ba_session *session)
{
	for (int32_t i = 0; i < session->recording_count; i++)
		free_recording(session->recordings[i]);
	free(session->recordings);
}

/* Recordings may be started from several threads at once, and each of those has a handle. */
static int make_room(struct ba_session *session)
{
	size_t count = (size_t)session->recording_count + 1;
	struct ba_recording **all;

	for (const bioamp_device *device = session->handles; device; device = device->next)
		count++;

	all = realloc(session->recordings, count * sizeof(void *));
	if (!all)
		return ba_no_memory();
	session->recordings = all;

	return 0;
}

/* Makes all that can fail without touching the file. */
static int prepare(struct ba_recording *recording, const struct ba_sink_format *format,
		   const bioamp_options *options)
{
	struct ba_session *session = recording->session;
	struct ba_sink *sink;
	int ret;

	recording->writer = calloc(1, sizeof(*recording->writer));
	if (!recording->path || !recording->writer)
		return ba_no_memory();

	sink = &recording->writer->sink;
	sink->format = format;
	sink->path = recording->path;
	sink->state = calloc(1, BA_MAX(format->state_size, 1));
	sink->device = ba_handle_new(session, recording);
	if (!sink->state || !sink->device)
		return ba_no_memory();

	ba_mutex_unlock(&session->lock);
	ret = format->prepare(sink, options);
	ba_mutex_lock(&session->lock);

	if (ret == 0 && sink->wants_packets)
		ret = ba_tape_open(session, &sink->device->spool);

	return ret < 0 ? ret : make_room(session);
}

/* The thread runs only once it is known whether there is a file. */
static void run(void *argument)
{
	struct ba_recording *recording = argument;
	struct ba_session *session = recording->session;

	ba_mutex_lock(&session->lock);
	while (!recording->decided)
		ba_cond_wait(&session->drain, &session->lock, INFINITY);
	ba_mutex_unlock(&session->lock);

	if (recording->writer->sink.output.fd >= 0)
		ba_writer_run(recording);
}

/* The file comes last, so that no failure leaves an empty one or destroys an old one. */
static int launch(struct ba_recording *recording, bool force)
{
	struct ba_session *session = recording->session;
	struct ba_sink *sink = &recording->writer->sink;
	int ret = ba_thread_start(&recording->thread, run, recording);

	if (ret < 0)
		return ret;

	ba_mutex_unlock(&session->lock);
	if (!sink->format->is_live)
		ret = sink->output.fd = ba_file_create(recording->path, force);
	ba_mutex_lock(&session->lock);

	recording->decided = true;
	ba_cond_wake(&session->drain);
	if (ret < 0) {
		ba_mutex_unlock(&session->lock);
		ba_thread_join(&recording->thread);
		ba_mutex_lock(&session->lock);
		return ret;
	}

	sink->device->is_eager = sink->format->is_live;
	for (int i = 0; i <= BA_EVENTS; i++)
		sink->device->cursors[i].interest =
			sink->wants[i] ? BA_INTEREST_SHOWN : BA_INTEREST_NONE;
	session->recordings[session->recording_count] = recording;

	return session->recording_count++;
}

int ba_recording_start(struct ba_session *session, const char *path,
		       const struct ba_sink_format *format, const bioamp_options *options)
{
	struct ba_recording *recording = calloc(1, sizeof(*recording));
	int ret;

	if (!recording)
		return ba_no_memory();

	recording->session = session;
	recording->path = ba_text_dup(path);
	ret = prepare(recording, format, options);
	if (ret == 0)
		ret = launch(recording, ba_options_on(options, "force"));
	if (ret < 0)
		free_recording(recording);

	return ret;
}

int ba_recording_status(const struct ba_recording *recording)
{
	return ba_outcome_raise(&recording->outcome);
}

static int await_end(struct ba_recording *recording)
{
	struct ba_session *session = recording->session;

	while (recording->outcome.status == 0)
		ba_cond_wait(&session->news, &session->lock, INFINITY);

	/* It has let go of the lock for the last time. */
	ba_thread_join(&recording->thread);

	return recording->outcome.status == BIOAMP_END ? 0 : ba_recording_status(recording);
}

int ba_recording_stop(struct ba_recording *recording)
{
	recording->stopping = true;
	ba_cond_wake(&recording->session->drain);
	ba_cond_wake(&recording->session->news);

	return await_end(recording);
}

int ba_recordings_finish(struct ba_session *session)
{
	struct ba_recording *failed = NULL;

	for (int32_t i = 0; i < session->recording_count; i++) {
		if (await_end(session->recordings[i]) < 0 && !failed)
			failed = session->recordings[i];
	}

	return failed ? ba_recording_status(failed) : 0;
}
