/* SPDX-License-Identifier: MIT */

#include <inttypes.h>
#include <math.h>
#include <stdarg.h>
#include <string.h>

#include "../os.h"
#include "monitor.h"

#define QUALITY_SECONDS 0.5
#define RAILED_SHARE 0.01
/* For each frame, so that keys are heard while a source floods. */
#define MOST_SAMPLES 32768
#define MOST_EVENTS 4096

int watch_begin(struct watch *watch, struct session *session)
{
	const struct args *args = session->args;
	bioamp_device *device = session->device;
	int32_t channels = bioamp_channel_count(device, session->stream);
	double rate = bioamp_stream_rate(device, session->stream);
	bool is_eeg = bioamp_channel_kind(device, session->stream, 0) == BIOAMP_KIND_EEG;

	if (channels < 0)
		return session_check(session, channels);
	if (channels > MAX_CHANNELS || !history_init(&watch->history, channels, rate))
		return fail(EXIT_FAILURE, "there is no memory for %d traces", channels);

	watch->session = session;
	watch->input = args->stream ? bioamp_stream_find(device, args->stream) : 0;
	watch->paced = os_file_find(args->operands[0], stdin).kind == OS_FILE_REGULAR;
	watch->began = watch->heard = bioamp_now();
	watch->input_time = -INFINITY;

	/* Whoever has asked for filters wants to see just those. */
	history_set_filter(&watch->history,
			   is_eeg && !*bioamp_stream_filters(device, session->stream), rate);

	return 0;
}

void watch_note(struct watch *watch, double time, bool is_fault, const char *format, ...)
{
	struct notice *notice = &watch->notices[watch->notice_count++ % NOTICES];
	va_list values;

	notice->time = time;
	notice->is_fault = is_fault;
	va_start(values, format);
	vsnprintf(notice->text, sizeof(notice->text), format, values);
	va_end(values);
}

static bool is_ahead(const struct watch *watch)
{
	return watch->paced &&
	       history_time(&watch->history) - watch->history.origin > bioamp_now() - watch->began;
}

static void take_samples(struct watch *watch)
{
	const struct session *session = watch->session;
	struct history *history = &watch->history;
	double rate = bioamp_stream_rate(session->device, session->stream);
	double values[MAX_CHANNELS], time;
	int32_t status = 1;
	int64_t index;

	if (rate != history->filter.rate)
		history_set_filter(history, history->filter.preset, rate);

	for (int i = 0; i < MOST_SAMPLES && status > 0 && !is_ahead(watch); i++) {
		status = bioamp_read(session->device, session->stream, values, &time, &index, 1, 0);
		if (status > 0) {
			history_add(history, values, time, index);
			watch->heard = bioamp_now();
		}
	}

	if (status < 0 && !watch->end) {
		watch->end = status;
		watch->quality_due = 0;
		snprintf(watch->reason, sizeof(watch->reason), "%s",
			 status == BIOAMP_END ? "the source has ended" : bioamp_last_error());
	}
}

/* The figures of a file are those of where it has been read. */
static void follow_input(struct watch *watch)
{
	const struct session *session = watch->session;

	while (watch->input != session->stream &&
	       watch->input_time < history_time(&watch->history)) {
		if (bioamp_read(session->device, watch->input, NULL, &watch->input_time, NULL, 1,
				0) < 1)
			break;
	}
}

static void note_event(struct watch *watch, const bioamp_event *event)
{
	int32_t kind = bioamp_event_kind(event), stream = bioamp_event_stream(event);
	const char *name = bioamp_event_kind_name(kind), *text = bioamp_event_text(event);
	double time = bioamp_event_time(event);
	int64_t value = bioamp_event_value(event);
	bool is_fault = kind == BIOAMP_EVENT_WARNING || kind == BIOAMP_EVENT_ERROR ||
			kind == BIOAMP_EVENT_STALL || kind == BIOAMP_EVENT_DISCONNECT;

	if (kind == BIOAMP_EVENT_MARK)
		watch->marks[watch->mark_count++ % MARKS] = time;

	if (kind == BIOAMP_EVENT_EDGE)
		watch_note(watch, time, false, "%-10s %s is %" PRId64, name, text, value);
	else if (kind != BIOAMP_EVENT_GAP)
		watch_note(watch, time, is_fault, "%-10s %s", name, text);
	else if (stream != watch->session->stream)
		return; /* One loss is a gap in every stream. */
	else if (bioamp_event_cause(event) == BIOAMP_CAUSE_OVERRUN)
		watch_note(watch, time, false, "%-10s %" PRId64 " samples, on this screen only",
			   "skip", value);
	else
		watch_note(watch, time, true, "%-10s %s%" PRId64 " sample%s %s", name,
			   bioamp_event_is_estimated(event) ? "about " : "", value,
			   value == 1 ? "" : "s", bioamp_cause_name(bioamp_event_cause(event)));
}

static void take_events(struct watch *watch)
{
	const struct session *session = watch->session;

	for (int i = 0; i < MOST_EVENTS; i++) {
		if (!watch->event_waits &&
		    bioamp_read_event(session->device, session->event, 0) < 1)
			return;

		watch->event_waits =
			watch->paced && bioamp_available(session->device, session->stream) > 0 &&
			bioamp_event_time(session->event) > history_time(&watch->history);
		if (watch->event_waits)
			return;
		note_event(watch, session->event);
	}
}

/* A derived stream keeps the labels of the channels that it is made of. */
static int32_t input_channel(const struct watch *watch, int32_t channel)
{
	bioamp_device *device = watch->session->device;
	const char *label = bioamp_channel_label(device, watch->session->stream, channel);

	for (int32_t i = 0; watch->input != watch->session->stream &&
			    i < bioamp_channel_count(device, watch->input);
	     i++) {
		if (strcmp(bioamp_channel_label(device, watch->input, i), label) == 0)
			return i;
	}

	return channel;
}

static struct quality measure(bioamp_device *device, int32_t stream, int32_t channel)
{
	return (struct quality){
		.rms = bioamp_channel_stat(device, stream, channel, BIOAMP_CHANNEL_RMS),
		.hum_50 = bioamp_channel_stat(device, stream, channel, BIOAMP_CHANNEL_HUM_50),
		.hum_60 = bioamp_channel_stat(device, stream, channel, BIOAMP_CHANNEL_HUM_60),
		.flat = bioamp_channel_stat(device, stream, channel, BIOAMP_CHANNEL_FLAT) == 1,
		.railed = bioamp_channel_stat(device, stream, channel, BIOAMP_CHANNEL_RAILED) >=
			  RAILED_SHARE,
	};
}

void watch_update(struct watch *watch)
{
	take_samples(watch);
	follow_input(watch);
	take_events(watch);

	if (bioamp_now() < watch->quality_due)
		return;

	watch->quality_due = bioamp_now() + QUALITY_SECONDS;
	for (int32_t i = 0; i < watch->history.channels; i++)
		watch->qualities[i] =
			measure(watch->session->device, watch->input, input_channel(watch, i));
}
