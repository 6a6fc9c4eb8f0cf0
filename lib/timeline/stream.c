/* SPDX-License-Identifier: MIT */

#include "timeline/stream.h"

#include "text.h"

#define MAX_RING_BYTES ((double)(1 << 30))

/* Each is kept until the end, and a capture may bring any number. */
#define MAX_LABELS 4096

static const char *unit_of(const struct bioamp_stream_info *info)
{
	return info->unit ? info->unit : "counts";
}

struct ba_label {
	struct ba_label *next;
	char text[BA_NAME_SIZE];
};

int ba_stream_set_label(struct ba_stream *stream, int32_t channel, const char *label)
{
	struct ba_label wanted = { 0 }, **name = &stream->names;
	int count = 0;

	ba_text_copy(wanted.text, sizeof(wanted.text), label);
	for (; *name && strcmp((*name)->text, wanted.text) != 0; count++)
		name = &(*name)->next;

	if (count == MAX_LABELS)
		return ba_fail(BIOAMP_ERR_ARGUMENT,
			       "%s has had %d different labels, and takes no more", stream->name,
			       MAX_LABELS);
	if (!*name) {
		*name = malloc(sizeof(**name));
		if (!*name)
			return ba_no_memory();
		**name = wanted;
	}
	stream->labels[channel] = (*name)->text;

	return 0;
}

static int describe(struct ba_stream *stream, const struct bioamp_stream_info *info)
{
	char numbered[BA_NAME_SIZE];
	int ret = 0;

	ba_text_copy(stream->name, BA_NAME_SIZE, info->name);
	ba_text_copy(stream->unit, BA_NAME_SIZE, unit_of(info));
	memset(stream->epochs, 0, stream->epoch_size);
	ba_stream_set_rate(stream, info->rate);
	ba_stream_set_scales(stream, info);

	for (int32_t i = 0; i < info->channels && ret == 0; i++) {
		ba_text_format(numbered, sizeof(numbered), "CH%d", i + 1);
		ret = ba_stream_set_label(stream, i, info->labels ? info->labels[i] : numbered);
	}

	return ret;
}

int ba_stream_reserve(struct ba_stream *stream, double rows)
{
	size_t counts_size = (size_t)stream->channels * sizeof(int64_t);
	uint64_t capacity = 1;
	struct ba_stream old;

	rows = fmin(rows, MAX_RING_BYTES / 2 / (double)(sizeof(struct ba_row) + counts_size));
	while ((double)capacity < rows)
		capacity *= 2;
	if (capacity <= stream->capacity)
		return 0;

	old = *stream;
	stream->rows = calloc((size_t)capacity, sizeof(struct ba_row));
	stream->counts = calloc((size_t)capacity, counts_size);
	if (!stream->rows || !stream->counts) {
		free(stream->rows);
		free(stream->counts);
		*stream = old;
		return ba_no_memory();
	}

	stream->capacity = capacity;
	stream->floor = ba_stream_oldest(&old);
	for (uint64_t at = stream->floor; at < stream->tail; at++) {
		*ba_stream_row(stream, at) = *ba_stream_row(&old, at);
		memcpy(ba_stream_counts(stream, at), ba_stream_counts(&old, at), counts_size);
	}
	free(old.rows);
	free(old.counts);

	return 0;
}

int ba_stream_init(struct ba_stream *stream, const struct bioamp_stream_info *info, double rows)
{
	size_t channels = (size_t)info->channels;

	*stream = (struct ba_stream){
		.channels = info->channels,
		.kind = info->kind,
		.bits = info->bits,
		.is_signed = info->is_signed,
		.sparse = info->sparse,
		.epoch_size = sizeof(struct ba_epoch) + 2 * channels * sizeof(double),
		.last_time = -INFINITY,
	};

	stream->labels = calloc(channels, sizeof(*stream->labels));
	stream->epochs = malloc(BA_EPOCHS * stream->epoch_size);
	if (!stream->labels || !stream->epochs || ba_stream_reserve(stream, rows) < 0 ||
	    describe(stream, info) < 0) {
		ba_stream_clear(stream);
		return ba_no_memory();
	}

	return 0;
}

void ba_stream_clear(struct ba_stream *stream)
{
	while (stream->names) {
		struct ba_label *name = stream->names;

		stream->names = name->next;
		free(name);
	}

	free(stream->labels);
	free(stream->rows);
	free(stream->counts);
	free(stream->epochs);
	*stream = (struct ba_stream){ 0 };
}

bool ba_stream_fits(const struct ba_stream *stream, const struct bioamp_stream_info *info)
{
	return stream->channels == info->channels && stream->bits == info->bits &&
	       stream->is_signed == info->is_signed && strcmp(stream->unit, unit_of(info)) == 0;
}

/* The newest epoch, made anew if samples refer to it. The rows of the one it replaces go. */
static struct ba_epoch *open_epoch(struct ba_stream *stream)
{
	const struct ba_epoch *used = ba_stream_epoch(stream, stream->epoch);

	if (stream->epoch_used) {
		stream->epoch_used = false;
		memcpy(ba_stream_epoch(stream, ++stream->epoch), used, stream->epoch_size);

		stream->floor = ba_stream_oldest(stream);
		while (stream->floor < stream->tail &&
		       ba_stream_row(stream, stream->floor)->epoch + BA_EPOCHS <= stream->epoch)
			stream->floor++;
	}

	return ba_stream_epoch(stream, stream->epoch);
}

void ba_stream_set_rate(struct ba_stream *stream, double rate)
{
	if (rate != ba_stream_rate(stream))
		open_epoch(stream)->rate = rate;
}

void ba_stream_set_scale(struct ba_stream *stream, int32_t channel, double scale, double offset)
{
	struct ba_epoch *epoch = ba_stream_epoch(stream, stream->epoch);

	if (epoch->factors[channel] == scale &&
	    epoch->factors[stream->channels + channel] == offset)
		return;

	epoch = open_epoch(stream);
	epoch->factors[channel] = scale;
	epoch->factors[stream->channels + channel] = offset;
}

void ba_stream_set_scales(struct ba_stream *stream, const struct bioamp_stream_info *info)
{
	for (int32_t i = 0; i < stream->channels; i++)
		ba_stream_set_scale(stream, i, info->scale != 0 ? info->scale : 1, info->offset);
}

void ba_stream_publish(struct ba_stream *stream)
{
	const struct ba_row *last = ba_stream_row(stream, stream->tail - 1), *row;

	/* From the last epoch's first row on, the rate stays. */
	do {
		row = ba_stream_row(stream, stream->head++);
		ba_rates_note(&stream->rates, row->index,
			      ba_stream_epoch(stream, row->epoch)->rate);
	} while (row->epoch != last->epoch);

	stream->head = stream->tail;
	stream->next_index = last->index + 1;
}

void ba_stream_rewind(struct ba_stream *stream, uint64_t position)
{
	stream->floor = BA_MIN(ba_stream_oldest(stream), position);
	stream->tail = position;
}

bool ba_stream_is_filling(const struct ba_stream *stream, uint64_t position)
{
	if (position >= stream->head)
		return false;

	return position < ba_stream_oldest(stream) ||
	       stream->tail - position >= stream->capacity / 2 ||
	       stream->epoch - ba_stream_row(stream, position)->epoch >= BA_EPOCHS / 2;
}

static const double *scales_at(const struct ba_stream *stream, uint64_t position)
{
	return ba_stream_epoch(stream, ba_stream_row(stream, position)->epoch)->factors;
}

void ba_stream_values(const struct ba_stream *stream, uint64_t position, double *values)
{
	const double *scales = scales_at(stream, position), *offsets = scales + stream->channels;
	const int64_t *counts = ba_stream_counts(stream, position);

	if (stream->real) {
		memcpy(values, counts, (size_t)stream->channels * sizeof(*values));
	} else if (stream->is_signed) {
		for (int32_t i = 0; i < stream->channels; i++)
			values[i] = (double)counts[i] * scales[i] + offsets[i];
	} else {
		for (int32_t i = 0; i < stream->channels; i++)
			values[i] = (double)(uint64_t)counts[i] * scales[i] + offsets[i];
	}
}

void ba_stream_get_counts(const struct ba_stream *stream, uint64_t position, int64_t *counts)
{
	memcpy(counts, ba_stream_counts(stream, position),
	       (size_t)stream->channels * sizeof(*counts));

	for (int32_t i = 0; stream->real && i < stream->channels; i++) {
		double most = ldexp(1, stream->bits - 1) - 1, value;

		memcpy(&value, &counts[i], sizeof(value));
		counts[i] =
			llround(fmax(fmin(value / scales_at(stream, position)[i], most), -most));
	}
}
