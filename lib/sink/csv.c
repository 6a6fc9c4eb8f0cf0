/* SPDX-License-Identifier: MIT */

/* One stream as text: a header, then a row for each delivered sample. */

#include "sink/sink.h"

/* A value shows its count to this many digits beyond the scale's first. */
#define EXTRA_DIGITS 6

struct csv {
	int32_t stream;
	int32_t channels;
	bool is_signed;
	bool raw;
	double origin;
};

static int csv_prepare(struct ba_sink *sink, const bioamp_options *options)
{
	const char *name = bioamp_options_get(options, "stream");
	struct csv *csv = sink->state;

	csv->stream = name ? bioamp_stream_find(sink->device, name) : 0;
	if (csv->stream < 0)
		return csv->stream;

	csv->channels = bioamp_channel_count(sink->device, csv->stream);
	csv->is_signed = bioamp_channel_is_signed(sink->device, csv->stream, 0) == 1;
	csv->raw = ba_options_on(options, "raw");
	csv->origin = NAN;
	sink->wants[csv->stream] = true;

	return 0;
}

/* A spreadsheet would run a cell that begins like a formula, unless an apostrophe comes first. */
static char *put_label(char *at, const char *label)
{
	bool quoted = strpbrk(label, ",;\"\r\n\t") != NULL;

	if (quoted)
		*at++ = '"';
	if (label[0] && strchr("=+-@\t\r", label[0]))
		*at++ = '\'';

	for (; *label; label++) {
		if (*label == '"')
			*at++ = '"';
		*at++ = *label;
	}

	if (quoted)
		*at++ = '"';

	return at;
}

static void csv_begin(struct ba_sink *sink)
{
	const struct csv *csv = sink->state;
	char *at = ba_output_reserve(&sink->output, BA_OUTPUT_SIZE);

	at = ba_put_text(at, "index,time");
	for (int32_t i = 0; i < csv->channels; i++) {
		*at++ = ',';
		at = put_label(at, bioamp_channel_label(sink->device, csv->stream, i));
	}
	*at++ = '\n';

	ba_output_commit(&sink->output, at);
}

/* -1 where the value is the count itself, which may be too wide for a double. */
static int decimals_for(const struct csv *csv, double scale, double offset)
{
	if (csv->raw || (scale == 1 && offset == 0))
		return -1;

	return (int)fmin(fmax(EXTRA_DIGITS - floor(log10(fabs(scale))), 0), 99);
}

static char *put_value(char *at, const struct csv *csv, int64_t count, double scale, double offset,
		       int decimals)
{
	if (decimals >= 0)
		return ba_put_decimal(
			at,
			(csv->is_signed ? (double)count : (double)(uint64_t)count) * scale + offset,
			decimals, true);

	return csv->is_signed ? ba_put_signed(at, count) : ba_put_unsigned(at, (uint64_t)count);
}

static void csv_samples(struct ba_sink *sink, int32_t stream, const struct ba_block *block)
{
	struct csv *csv = sink->state;
	const int32_t channels = csv->channels;
	const double *value = csv->raw ? NULL : block->values;
	const int64_t *count = block->counts;
	int decimals[BIOAMP_MAX_CHANNELS];

	(void)stream;
	if (isnan(csv->origin))
		csv->origin = isnan(sink->origin) ? block->times[0] : sink->origin;
	for (int32_t i = 0; i < channels; i++)
		decimals[i] = decimals_for(csv, block->scales[i], block->offsets[i]);

	for (int32_t n = 0; n < block->size; n++) {
		char *at =
			ba_output_reserve(&sink->output, (size_t)(channels + 2) * BA_NUMBER_SIZE);

		at = ba_put_signed(at, block->indices[n]);
		*at++ = ',';
		at = ba_put_decimal(at, block->times[n] - csv->origin, 6, false);
		for (int32_t i = 0; i < channels; i++) {
			*at++ = ',';
			if (value)
				at = ba_put_decimal(at, *value++, BA_MAX(decimals[i], EXTRA_DIGITS),
						    true);
			else
				at = put_value(at, csv, *count++, block->scales[i],
					       block->offsets[i], decimals[i]);
		}
		*at++ = '\n';

		ba_output_commit(&sink->output, at);
	}
}

const struct ba_sink_format ba_sink_csv = {
	.name = "csv",
	.state_size = sizeof(struct csv),
	.prepare = csv_prepare,
	.begin = csv_begin,
	.samples = csv_samples,
};
