/* SPDX-License-Identifier: MIT */

/* Streams as XDF, with one more for the marks and one for the other events. */

#include "sink/events.h"
#include "sink/xdf/stream.h"
#include "text.h"

/* A double tells the values of counts apart up to this width, with room for an offset. */
#define EXACT_BITS 48

/* Seconds between boundary chunks. */
#define BOUNDARY_INTERVAL 10

/* A stream of the device. XDF has one rate a stream, so each new rate begins a new part. */
struct source {
	struct ba_meta meta; /* Blank until the stream is known. */
	struct ba_xdf_stream values;
	struct ba_xdf_stream counts; /* Only where they are too wide for the values. */
	int parts;
	double rate;
	struct ba_gap_finder gaps;
};

struct xdf {
	struct source sources[BIOAMP_MAX_STREAMS];
	struct ba_xdf_stream marks;
	struct ba_xdf_stream events;
	double boundary_due;
	struct ba_xdf_file file;
};

static int xdf_prepare(struct ba_sink *sink, const bioamp_options *options)
{
	struct xdf *xdf = sink->state;
	int ret = ba_sink_choose_streams(sink, options);

	xdf->file.device = sink->device;
	xdf->file.output = &sink->output;
	xdf->boundary_due = -INFINITY;

	/* The labels are those of now, even for a stream that stays silent for a while. */
	for (int32_t i = 0; i < bioamp_stream_count(sink->device); i++) {
		ba_meta_describe(&xdf->sources[i].meta, sink, i);
		ba_gap_finder_init(&xdf->sources[i].gaps, sink, i);
	}

	return ret;
}

static void xdf_begin(struct ba_sink *sink)
{
	ba_output_write(&sink->output, "XDF:", 4);
}

/* The headers wait for the first thing to write, which brings the date. */
static void need_headers(struct ba_sink *sink, double time)
{
	struct xdf *xdf = sink->state;

	if (xdf->file.streams > 0)
		return;

	ba_xdf_file_begin(&xdf->file, isnan(sink->origin) ? time : sink->origin);
	ba_xdf_stream_begin(&xdf->file, &xdf->marks, &ba_meta_marks, "string", 0, NULL);
	ba_xdf_stream_begin(&xdf->file, &xdf->events, &ba_meta_events, "string", 0, NULL);
}

static void write_texts(struct xdf *xdf, struct ba_xdf_stream *stream, double time,
			const char *const *texts, size_t count)
{
	char *at = ba_xdf_stream_add(&xdf->file, stream, &time, 1,
				     count * (BA_XDF_LENGTH_SIZE + BIOAMP_MAX_VALUE));

	at = ba_xdf_put_stamp(at, time);
	for (size_t i = 0; i < count; i++)
		at = ba_xdf_put_string(at, texts[i]);

	ba_xdf_close(xdf->file.output, at);
}

static void write_event(struct ba_sink *sink, const struct bioamp_event *event)
{
	struct xdf *xdf = sink->state;
	struct ba_event_row row;

	ba_event_row_fill(&row, sink, event);

	/* What happened before the first sample is placed at it. */
	write_texts(xdf, &xdf->events, fmax(event->time, sink->origin), row.texts,
		    BA_EVENT_COLUMNS);
}

static void xdf_event(struct ba_sink *sink, const struct bioamp_event *event)
{
	struct xdf *xdf = sink->state;
	const char *text = event->text;

	need_headers(sink, event->time);

	if (event->kind == BIOAMP_EVENT_MARK)
		write_texts(xdf, &xdf->marks, event->time, &text, 1);
	else if (!ba_event_is_stream_gap(event))
		write_event(sink, event);
}

static void end_part(struct xdf *xdf, struct source *source)
{
	ba_xdf_stream_end(&xdf->file, &source->values);
	ba_xdf_stream_end(&xdf->file, &source->counts);
}

static void begin_part(struct xdf *xdf, struct source *source, double rate,
		       const struct ba_block *block)
{
	struct ba_meta meta = source->meta;
	char name[2 * BA_NAME_SIZE];

	end_part(xdf, source);
	source->rate = rate;

	ba_text_copy(name, sizeof(name), meta.name);
	if (++source->parts > 1)
		ba_text_append(name, sizeof(name), " part %d", source->parts);
	meta.name = name;
	ba_xdf_stream_begin(&xdf->file, &source->values, &meta, "double64", rate, block);

	if (meta.bits <= EXACT_BITS || meta.filters)
		return;

	ba_text_append(name, sizeof(name), " counts");
	meta.type = "Counts";
	meta.unit = "counts";
	ba_xdf_stream_begin(&xdf->file, &source->counts, &meta, "int64", rate, block);
}

static void write_rows(struct xdf *xdf, struct source *source, const struct ba_block *block,
		       bool raw)
{
	const struct ba_meta *meta = &source->meta;
	const int64_t *count = block->counts;
	char *at = ba_xdf_stream_add(&xdf->file, raw ? &source->counts : &source->values,
				     block->times, block->size, (size_t)meta->channels * 8);

	for (int32_t n = 0; n < block->size; n++) {
		at = ba_xdf_put_stamp(at, block->times[n]);
		for (int32_t i = 0; i < meta->channels; i++, count++) {
			double number = meta->is_signed ? (double)*count : (double)(uint64_t)*count;

			if (raw)
				at = ba_xdf_put_integer(at, (uint64_t)*count, 8);
			else if (block->values)
				at = ba_xdf_put_double(at, block->values[count - block->counts]);
			else
				at = ba_xdf_put_double(at, number * block->scales[i] +
								   block->offsets[i]);
		}
	}

	ba_xdf_close(xdf->file.output, at);
}

/* A chunk spans less than a second, which is all that a cut through it costs. */
static int32_t rows_for_chunk(const struct ba_block *block, int32_t from, int32_t channels)
{
	int32_t most =
		BA_MIN(block->size - from, BA_OUTPUT_SIZE / (BA_XDF_STAMP_SIZE + 8 * channels));
	int32_t rows = 1;

	while (rows < most && block->times[from + rows] - block->times[from] < 1)
		rows++;

	return rows;
}

static void write_chunk(struct xdf *xdf, struct source *source, const struct ba_block *block)
{
	if (block->times[0] >= xdf->boundary_due) {
		ba_xdf_boundary(xdf->file.output);
		xdf->boundary_due = block->times[0] + BOUNDARY_INTERVAL;
	}

	write_rows(xdf, source, block, false);
	if (source->counts.id)
		write_rows(xdf, source, block, true);
}

static void xdf_samples(struct ba_sink *sink, int32_t stream, const struct ba_block *block)
{
	struct xdf *xdf = sink->state;
	struct source *source = &xdf->sources[stream];
	struct ba_block piece = *block;
	struct bioamp_event gap;

	need_headers(sink, block->times[0]);
	if (!source->meta.name)
		ba_meta_describe(&source->meta, sink, stream);

	for (int32_t n = 0; n < block->size; n++) {
		if (ba_gap_finder_take(&source->gaps, block, n, &gap))
			write_event(sink, &gap);
	}
	if (!source->parts || (block->rate != source->rate && !source->meta.irregular))
		begin_part(xdf, source, block->rate, block);

	for (int32_t from = 0; from < block->size; from += piece.size) {
		piece.size = rows_for_chunk(block, from, source->meta.channels);
		piece.times = block->times + from;
		piece.counts = block->counts + (size_t)from * (size_t)source->meta.channels;
		piece.values =
			block->values ? block->values + (piece.counts - block->counts) : NULL;
		write_chunk(xdf, source, &piece);
	}
}

static void xdf_end(struct ba_sink *sink)
{
	struct xdf *xdf = sink->state;
	struct source *lead = &xdf->sources[sink->lead];

	need_headers(sink, NAN);
	/* Other streams without a sample are left out, but programs count on the main one. */
	if (!lead->parts)
		begin_part(xdf, lead, bioamp_stream_rate(sink->device, sink->lead), NULL);

	ba_xdf_boundary(xdf->file.output);
	for (int i = 0; i < BIOAMP_MAX_STREAMS; i++)
		end_part(xdf, &xdf->sources[i]);
	ba_xdf_stream_end(&xdf->file, &xdf->marks);
	ba_xdf_stream_end(&xdf->file, &xdf->events);
}

const struct ba_sink_format ba_sink_xdf = {
	.name = "xdf",
	.state_size = sizeof(struct xdf),
	.prepare = xdf_prepare,
	.begin = xdf_begin,
	.samples = xdf_samples,
	.event = xdf_event,
	.end = xdf_end,
};
