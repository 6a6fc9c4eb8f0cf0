/* SPDX-License-Identifier: MIT */

/* The events as JSON Lines. */

#include "sink/sink.h"

/* A text and a name in which every byte is escaped, and the rest. */
#define LINE_SIZE (6 * (BIOAMP_MAX_VALUE + BA_NAME_SIZE) + 512)

static int jsonl_prepare(struct ba_sink *sink, const bioamp_options *options)
{
	(void)options;
	sink->wants[BA_EVENTS] = true;

	return 0;
}

static char *put_string(char *at, const char *text)
{
	static const char digits[] = "0123456789abcdef";

	*at++ = '"';
	for (; *text; text++) {
		uint8_t byte = (uint8_t)*text;

		if (byte < ' ' || byte == 0x7f) {
			at = ba_put_text(at, "\\u00");
			*at++ = digits[byte >> 4];
			*at++ = digits[byte & 15];
			continue;
		}

		if (byte == '"' || byte == '\\')
			*at++ = '\\';
		*at++ = *text;
	}
	*at++ = '"';

	return at;
}

static char *put_details(char *at, const struct bioamp_event *event)
{
	if (event->kind == BIOAMP_EVENT_GAP) {
		at = ba_put_signed(ba_put_text(at, ", \"length\": "), event->value);
		at = put_string(ba_put_text(at, ", \"cause\": "),
				bioamp_cause_name((int32_t)event->cause));
	} else if (event->kind == BIOAMP_EVENT_EDGE) {
		at = put_string(ba_put_text(at, ", \"channel\": "), event->text);
		at = ba_put_signed(ba_put_text(at, ", \"level\": "), event->value);
	} else if (event->text[0] || event->kind == BIOAMP_EVENT_MARK) {
		at = put_string(ba_put_text(at, ", \"text\": "), event->text);
	}

	if (event->kind == BIOAMP_EVENT_GAP || event->estimated)
		at = ba_put_text(ba_put_text(at, ", \"estimated\": "),
				 event->estimated ? "true" : "false");

	return at;
}

static void jsonl_event(struct ba_sink *sink, const struct bioamp_event *event)
{
	const char *stream = bioamp_stream_name(sink->device, event->stream);
	char *at = ba_output_reserve(&sink->output, LINE_SIZE);

	at = put_string(ba_put_text(at, "{\"kind\": "),
			bioamp_event_kind_name((int32_t)event->kind));
	at = ba_put_text(at, ", \"stream\": ");
	at = stream ? put_string(at, stream) : ba_put_text(at, "null");
	at = ba_put_signed(ba_put_text(at, ", \"index\": "), event->index);

	/* What happened before the first sample is placed at it. */
	at = ba_put_decimal(ba_put_text(at, ", \"time\": "), fmax(event->time - sink->origin, 0), 6,
			    false);
	at = ba_put_text(put_details(at, event), "}\n");

	ba_output_commit(&sink->output, at);
}

const struct ba_sink_format ba_sink_jsonl = {
	.name = "jsonl",
	.prepare = jsonl_prepare,
	.event = jsonl_event,
};
