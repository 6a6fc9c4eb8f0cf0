/* SPDX-License-Identifier: MIT */

/* Lab Streaming Layer: an outlet for each stream, one for the marks, and one for other events. */

#include "recording/recording.h"
#include "sink/events.h"
#include "sink/lsl/outlet.h"
#include "text.h"

/* Closing an outlet discards what is unsent, and liblsl cannot tell when nothing is. */
#define LINGER_SECONDS 0.25

enum {
	MARKS = BIOAMP_MAX_STREAMS,
	EVENTS,
	OUTLETS
};

struct lsl {
	struct ba_lsl_origin origin;
	struct ba_lsl_outlet outlets[OUTLETS];
	struct ba_gap_finder gaps[BIOAMP_MAX_STREAMS];
	bool has_sent[BIOAMP_MAX_STREAMS];
	double clock_offset;
};

static void note_push(struct ba_sink *sink, int32_t error)
{
	if (error < 0)
		ba_sink_check(sink,
			      ba_fail(BIOAMP_ERR_OUTPUT, "liblsl fails with error %d", error));
}

static void open_stream(struct ba_sink *sink, int32_t stream, double rate)
{
	struct lsl *lsl = sink->state;
	struct ba_lsl_outlet *outlet = &lsl->outlets[stream];

	if (!outlet->meta.name)
		ba_meta_describe(&outlet->meta, sink, stream);
	outlet->format = BA_LSL_DOUBLE;
	outlet->rate = rate;
	ba_sink_check(sink, ba_lsl_outlet_open(&lsl->origin, outlet));
}

static void open_texts(struct ba_sink *sink, int number, const struct ba_meta *meta)
{
	struct lsl *lsl = sink->state;

	lsl->outlets[number] = (struct ba_lsl_outlet){ .meta = *meta, .format = BA_LSL_STRING };
	ba_sink_check(sink, ba_lsl_outlet_open(&lsl->origin, &lsl->outlets[number]));
}

/* A stream that is new gets its outlet even while it is silent. */
static void open_streams(struct ba_sink *sink)
{
	struct lsl *lsl = sink->state;
	int32_t count = bioamp_stream_count(sink->device);

	for (int32_t i = 0; i < count && !ba_sink_has_failed(sink); i++) {
		if (sink->wants[i] && !lsl->outlets[i].handle)
			open_stream(sink, i, bioamp_stream_rate(sink->device, i));
	}
}

static void open_all(void *argument)
{
	struct ba_sink *sink = argument;

	open_streams(sink);
	open_texts(sink, MARKS, &ba_meta_marks);
	open_texts(sink, EVENTS, &ba_meta_events);

	/* Closing takes a while, and `clear` would do it with the lock held. */
	if (ba_sink_has_failed(sink))
		sink->format->end(sink);
}

static int lsl_prepare(struct ba_sink *sink, const bioamp_options *options)
{
	struct lsl *lsl = sink->state;
	struct ba_thread opener = { 0 };
	int ret = ba_sink_choose_streams(sink, options);

	if (ret == 0)
		ret = ba_lsl_origin_init(&lsl->origin, sink->device, options);
	if (ret < 0)
		return ret;

	for (int32_t i = 0; i < BIOAMP_MAX_STREAMS; i++)
		ba_gap_finder_init(&lsl->gaps[i], sink, i);

	/* The threads that liblsl starts inherit from this one that they get no signals. */
	ret = ba_thread_start(&opener, open_all, sink);
	ba_thread_join(&opener);

	return ret < 0 ? ret : ba_outcome_raise(&sink->failure);
}

static void push_texts(struct ba_sink *sink, int outlet, const char *const *texts, double time)
{
	struct lsl *lsl = sink->state;

	ba_liblsl_follow_clock(&lsl->origin.liblsl, &lsl->clock_offset);
	note_push(sink, lsl->origin.liblsl.push_sample_strtp(lsl->outlets[outlet].handle, texts,
							     time + lsl->clock_offset, true));
}

static void push_event(struct ba_sink *sink, const struct bioamp_event *event)
{
	struct ba_event_row row;

	ba_event_row_fill(&row, sink, event);
	push_texts(sink, EVENTS, row.texts, event->time);
}

static void lsl_event(struct ba_sink *sink, const struct bioamp_event *event)
{
	const char *text = event->text;

	if (event->kind == BIOAMP_EVENT_MARK)
		push_texts(sink, MARKS, &text, event->time);
	else if (!ba_event_is_stream_gap(event))
		push_event(sink, event);
}

static void close_outlets(struct lsl *lsl, int first, int count)
{
	bool is_read = false, was_stuck = false;

	for (int i = first; i < first + count; i++)
		is_read |= ba_lsl_outlet_is_read(&lsl->origin, &lsl->outlets[i]);
	if (is_read)
		ba_os_wait(-1, NULL, ba_os_now() + LINGER_SECONDS);

	/* liblsl 1.17 can crash if an outlet goes during a write, so make those fail first. */
	for (int i = first; i < first + count; i++)
		was_stuck |= ba_lsl_outlet_drop_stuck(&lsl->origin, &lsl->outlets[i]);
	if (was_stuck)
		ba_os_wait(-1, NULL, ba_os_now() + 2 * LINGER_SECONDS);

	for (int i = first; i < first + count; i++)
		ba_lsl_outlet_close(&lsl->origin, &lsl->outlets[i]);
}

/* An outlet has one rate for life. */
static void change_rate(struct ba_sink *sink, int32_t stream, double rate)
{
	struct lsl *lsl = sink->state;
	struct ba_lsl_outlet *outlet = &lsl->outlets[stream];
	bool was_read = ba_lsl_outlet_is_read(&lsl->origin, outlet);
	char text[BIOAMP_MAX_VALUE];

	close_outlets(lsl, stream, 1);
	outlet->rate_changed = lsl->has_sent[stream] || was_read;
	open_stream(sink, stream, rate);
	if (!outlet->rate_changed)
		return;

	ba_text_format(text, sizeof(text),
		       "%s now runs at %g Hz and has a new LSL outlet; connect its consumers again",
		       outlet->meta.name, rate);
	ba_handle_enter(sink->device);
	ba_recording_warn(sink->device->recording, text);
	ba_handle_leave(sink->device, 0);
}

static void lsl_samples(struct ba_sink *sink, int32_t stream, const struct ba_block *block)
{
	struct lsl *lsl = sink->state;
	struct ba_lsl_outlet *outlet = &lsl->outlets[stream];
	const struct ba_liblsl *liblsl = &lsl->origin.liblsl;
	struct bioamp_event gap;

	if (!outlet->handle)
		open_stream(sink, stream, block->rate);
	else if (block->rate != outlet->rate && !outlet->meta.irregular)
		change_rate(sink, stream, block->rate);

	ba_liblsl_follow_clock(liblsl, &lsl->clock_offset);
	for (int32_t n = 0; n < block->size && !ba_sink_has_failed(sink); n++) {
		const double *row = block->values + (size_t)n * (size_t)outlet->meta.channels;

		if (ba_gap_finder_take(&lsl->gaps[stream], block, n, &gap))
			push_event(sink, &gap);
		note_push(sink, liblsl->push_sample_dtp(outlet->handle, row,
							block->times[n] + lsl->clock_offset,
							n == block->size - 1));
	}
	lsl->has_sent[stream] = true;
}

static void lsl_end(struct ba_sink *sink)
{
	close_outlets(sink->state, 0, OUTLETS);
}

const struct ba_sink_format ba_sink_lsl = {
	.name = "lsl",
	.state_size = sizeof(struct lsl),
	.is_live = true,
	.prepare = lsl_prepare,
	.samples = lsl_samples,
	.event = lsl_event,
	.flush = open_streams,
	.end = lsl_end,
	.clear = lsl_end,
};
