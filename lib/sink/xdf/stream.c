/* SPDX-License-Identifier: MIT */

#include "sink/xdf/stream.h"

#include <time.h>

#include "sink/xdf/xml.h"

/* Seconds between a stream's clock offsets. */
#define OFFSET_INTERVAL 5

/* The end of the year 9999. */
#define LAST_DATE 253402300799.0

static char *open_info(struct ba_xdf_file *file, enum ba_xdf_tag tag, uint32_t id, int32_t channels)
{
	size_t size = BA_XDF_INFO_SIZE + (size_t)channels * BA_XDF_CHANNEL_SIZE;

	return ba_put_text(ba_xdf_open(file->output, tag, id, size),
			   "<?xml version=\"1.0\"?><info>");
}

static void close_info(struct ba_xdf_file *file, char *at)
{
	ba_xdf_close(file->output, ba_put_text(at, "</info>"));
}

static char *put_date(char *at, double wall)
{
	time_t seconds = wall >= 0 && wall <= LAST_DATE ? (time_t)wall : -1;
	char text[BA_NUMBER_SIZE];
	struct tm date;

	if (seconds < 0 || !gmtime_r(&seconds, &date) ||
	    strftime(text, sizeof(text), "%Y-%m-%dT%H:%M:%S+0000", &date) == 0)
		return at;

	return ba_xml_put_text(at, "datetime", text);
}

void ba_xdf_file_begin(struct ba_xdf_file *file, double time)
{
	double zero = bioamp_wall_time(file->device, 0);
	char *at = open_info(file, BA_XDF_FILE_HEADER, 0, 0);

	at = put_date(ba_xml_put_text(at, "version", "1.0"), zero + time);
	if (!isnan(zero))
		at = ba_xml_put_number(at, "unix_time_at_zero", zero);

	close_info(file, at);
}

/* With the factors of the block, if there is one. */
static char *put_channels(char *at, const struct ba_meta *meta, const struct ba_block *block)
{
	at = ba_put_text(at, "<channels>");

	for (int32_t i = 0; i < meta->channels; i++) {
		at = ba_xml_put_text(ba_put_text(at, "<channel>"), "label", meta->labels[i]);
		at = ba_xml_put_text(at, "type", meta->channel_type);
		if (meta->unit)
			at = ba_xml_put_text(at, "unit", meta->unit);
		if (block && !meta->filters) {
			at = ba_xml_put_number(at, "count_scale", block->scales[i]);
			at = ba_xml_put_number(at, "count_offset", block->offsets[i]);
		}
		at = ba_put_text(at, "</channel>");
	}

	return ba_put_text(at, "</channels>");
}

static char *put_acquisition(char *at, const struct ba_xdf_file *file, const struct ba_meta *meta,
			     const struct ba_block *block)
{
	at = ba_put_text(at, "<acquisition>");
	at = ba_xml_put_text(at, "protocol", bioamp_device_protocol(file->device));
	at = ba_xml_put_text(at, "software", "libbioamp " BA_VERSION);
	if (meta->filters)
		at = ba_xml_put_text(at, "filters", meta->filters);
	if (block && !meta->filters) {
		at = ba_xml_put_number(at, "precision", meta->bits);
		at = ba_xml_put_text(at, "signed", meta->is_signed ? "true" : "false");
	}
	if (block)
		at = ba_xml_put_number(at, "first_index", (double)block->indices[0]);

	return ba_put_text(at, "</acquisition>");
}

void ba_xdf_stream_begin(struct ba_xdf_file *file, struct ba_xdf_stream *stream,
			 const struct ba_meta *meta, const char *format, double rate,
			 const struct ba_block *block)
{
	char *at;

	*stream = (struct ba_xdf_stream){ .id = ++file->streams, .offset_due = -INFINITY };

	at = open_info(file, BA_XDF_STREAM_HEADER, stream->id, meta->channels);
	at = ba_xml_put_text(at, "name", meta->name);
	at = ba_xml_put_text(at, "type", meta->type);
	at = ba_xml_put_number(at, "channel_count", meta->channels);
	at = ba_xml_put_number(at, "nominal_srate", meta->irregular ? 0 : rate);
	at = ba_xml_put_text(at, "channel_format", format);
	at = ba_xml_put_number(at, "created_at", block ? block->times[0] : 0);

	at = put_channels(ba_put_text(at, "<desc>"), meta, block);
	at = put_acquisition(at, file, meta, block);
	/* Or readers would space the samples evenly, closing the gaps and moving all the others. */
	at = ba_put_text(at, "<synchronization><can_drop_samples>true</can_drop_samples>"
			     "</synchronization></desc>");

	close_info(file, at);
}

/* The times are on the recording's clock already, so the offset is 0. */
static void write_offset(struct ba_xdf_file *file, struct ba_xdf_stream *stream, double time)
{
	char *at = ba_xdf_open(file->output, BA_XDF_CLOCK_OFFSET, stream->id, 2 * sizeof(double));

	ba_xdf_close(file->output, ba_xdf_put_double(ba_xdf_put_double(at, time), 0));
	stream->offset_due = time + OFFSET_INTERVAL;
}

char *ba_xdf_stream_add(struct ba_xdf_file *file, struct ba_xdf_stream *stream, const double *times,
			int32_t count, size_t size)
{
	size_t room = BA_XDF_LENGTH_SIZE + (size_t)count * (BA_XDF_STAMP_SIZE + size);
	double first = times[0], last = times[count - 1];

	/* Never at an earlier time, which readers take for a reset of the clock. */
	if (first >= stream->offset_due)
		write_offset(file, stream, first);

	stream->earliest = stream->samples ? fmin(stream->earliest, first) : first;
	stream->latest = stream->samples ? fmax(stream->latest, last) : last;
	stream->samples += (uint64_t)count;

	return ba_xdf_put_length(ba_xdf_open(file->output, BA_XDF_SAMPLES, stream->id, room),
				 (size_t)count);
}

void ba_xdf_stream_end(struct ba_xdf_file *file, struct ba_xdf_stream *stream)
{
	char *at;

	if (!stream->id)
		return;

	at = open_info(file, BA_XDF_STREAM_FOOTER, stream->id, 0);
	at = ba_xml_put_number(at, "first_timestamp", stream->earliest);
	at = ba_xml_put_number(at, "last_timestamp", stream->latest);
	at = ba_xml_put_number(at, "sample_count", (double)stream->samples);
	close_info(file, at);

	stream->id = 0;
}
