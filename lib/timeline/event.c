/* SPDX-License-Identifier: MIT */

#include "timeline/event.h"

struct bioamp_event *ba_log_add(struct ba_log *log, enum bioamp_event_code kind)
{
	struct bioamp_event *event = ba_log_at(log, log->tail++);

	if (log->tail - log->floor > BA_LOG_CAPACITY)
		log->floor++;
	log->head = BA_MAX(log->head, log->floor);

	memset(event, 0, offsetof(struct bioamp_event, text) + 1);
	event->kind = kind;
	event->channel = -1;

	return event;
}

void ba_log_rewind(struct ba_log *log, int32_t stream, uint64_t position)
{
	uint64_t kept = log->head;

	for (uint64_t at = log->head; at < log->tail; at++) {
		const struct bioamp_event *event = ba_log_at(log, at);

		if (event->bound && event->stream == stream && event->position >= position)
			continue;
		if (kept != at)
			*ba_log_at(log, kept) = *event;
		kept++;
	}

	log->tail = kept;
}

BIOAMP_API bioamp_event *bioamp_event_new(void)
{
	bioamp_event *event = calloc(1, sizeof(*event));

	if (!event)
		(void)ba_no_memory();

	return event;
}

BIOAMP_API void bioamp_event_free(bioamp_event *event)
{
	free(event);
}

BIOAMP_API int32_t bioamp_event_kind(const bioamp_event *event)
{
	return event ? (int32_t)event->kind : ba_null_argument();
}

BIOAMP_API int32_t bioamp_event_stream(const bioamp_event *event)
{
	return event ? event->stream : ba_null_argument();
}

BIOAMP_API int32_t bioamp_event_channel(const bioamp_event *event)
{
	return event ? event->channel : ba_null_argument();
}

BIOAMP_API int64_t bioamp_event_index(const bioamp_event *event)
{
	return event ? event->index : ba_null_argument();
}

BIOAMP_API double bioamp_event_time(const bioamp_event *event)
{
	return event ? event->time : NAN;
}

BIOAMP_API int64_t bioamp_event_value(const bioamp_event *event)
{
	return event ? event->value : ba_null_argument();
}

BIOAMP_API int32_t bioamp_event_cause(const bioamp_event *event)
{
	return event ? (int32_t)event->cause : ba_null_argument();
}

BIOAMP_API int32_t bioamp_event_is_estimated(const bioamp_event *event)
{
	return event ? event->estimated : ba_null_argument();
}

BIOAMP_API const char *bioamp_event_text(const bioamp_event *event)
{
	return event ? event->text : NULL;
}

static const char *pick(const char *const *names, size_t count, int32_t number)
{
	return number >= 0 && (size_t)number < count ? names[number] : "unknown";
}

BIOAMP_API const char *bioamp_event_kind_name(int32_t kind)
{
	static const char *const names[] = { "gap",        "mark",      "edge",   "setting",
					     "message",    "warning",   "error",  "stall",
					     "disconnect", "reconnect", "restart" };

	return pick(names, BA_COUNT(names), kind);
}

BIOAMP_API const char *bioamp_cause_name(int32_t cause)
{
	static const char *const names[] = { "none", "lost", "damaged", "overrun", "disconnect" };

	return pick(names, BA_COUNT(names), cause);
}

BIOAMP_API const char *bioamp_kind_name(int32_t kind)
{
	static const char *const names[] = { "other",     "eeg", "aux",  "digital",
					     "impedance", "dc",  "accel" };

	return pick(names, BA_COUNT(names), kind);
}
