/* SPDX-License-Identifier: MIT */

/* A stream's description, and the ring that holds its latest samples. */

#ifndef BA_STREAM_H
#define BA_STREAM_H

#include "timeline/rates.h"

#define BA_NAME_SIZE 64
#define BA_EPOCHS 256

/* Times rise by at least what a CSV shows. */
#define BA_LEAST_STEP 1.001e-6

/* One sample, less its counts. Until it is published, `time` is in the device's own seconds. */
struct ba_row {
	int64_t index;
	double time;
	uint64_t epoch;
};

/* The rate, scales and offsets that hold for a stretch of samples. */
struct ba_epoch {
	double rate;
	double factors[]; /* A scale for each channel, then an offset for each. */
};

/* Positions count the rows ever written. Those from `head` to `tail` are not yet published. */
struct ba_stream {
	char name[BA_NAME_SIZE];
	char unit[BA_NAME_SIZE];
	const char **labels;
	struct ba_label *names; /* Every label that it has had, as users keep pointers to them. */
	int32_t channels;
	enum bioamp_kind kind;
	int32_t bits;
	bool is_signed;
	bool sparse;
	bool real; /* It is derived, and its ring holds values as doubles in place of counts. */
	char filters[BIOAMP_MAX_VALUE + 1];

	struct ba_row *rows;
	int64_t *counts;
	uint64_t capacity; /* A power of two. */
	uint64_t floor;    /* No row before it is valid. */
	uint64_t head;
	uint64_t tail;

	uint8_t *epochs;
	size_t epoch_size;
	uint64_t epoch;
	bool epoch_used;

	/* Of the published rows. */
	int64_t next_index;
	double last_time;
	uint64_t gaps;
	struct ba_rates rates;
};

/* Makes a stream whose ring holds at least `rows`. */
int ba_stream_init(struct ba_stream *stream, const struct bioamp_stream_info *info, double rows);
void ba_stream_clear(struct ba_stream *stream);

/* Lets the ring hold at least `rows`, and keeps those that it has, even if this fails. */
int ba_stream_reserve(struct ba_stream *stream, double rows);

/* Whether samples as described could go on in this stream. */
bool ba_stream_fits(const struct ba_stream *stream, const struct bioamp_stream_info *info);

int ba_stream_set_label(struct ba_stream *stream, int32_t channel, const char *label);

/* These hold from the next sample emitted. */
void ba_stream_set_rate(struct ba_stream *stream, double rate);
void ba_stream_set_scales(struct ba_stream *stream, const struct bioamp_stream_info *info);
void ba_stream_set_scale(struct ba_stream *stream, int32_t channel, double scale, double offset);

/* Shows the consumers all that is written, which is at least a row. */
void ba_stream_publish(struct ba_stream *stream);

/* Takes back the unpublished rows from `position` on. */
void ba_stream_rewind(struct ba_stream *stream, uint64_t position);

/* Whether a consumer at this position has half of the ring yet to read. */
bool ba_stream_is_filling(const struct ba_stream *stream, uint64_t position);

static inline struct ba_row *ba_stream_row(const struct ba_stream *stream, uint64_t position)
{
	return &stream->rows[position & (stream->capacity - 1)];
}

static inline int64_t *ba_stream_counts(const struct ba_stream *stream, uint64_t position)
{
	return &stream->counts[(position & (stream->capacity - 1)) * (uint64_t)stream->channels];
}

static inline struct ba_epoch *ba_stream_epoch(const struct ba_stream *stream, uint64_t epoch)
{
	return (void *)(stream->epochs + epoch % BA_EPOCHS * stream->epoch_size);
}

static inline double ba_stream_rate(const struct ba_stream *stream)
{
	return ba_stream_epoch(stream, stream->epoch)->rate;
}

/* The position of the oldest row that the ring still holds. */
static inline uint64_t ba_stream_oldest(const struct ba_stream *stream)
{
	return BA_MAX(stream->floor, stream->tail - BA_MIN(stream->tail, stream->capacity));
}

/* Copies out a row's physical values, or its counts. */
void ba_stream_values(const struct ba_stream *stream, uint64_t position, double *values);
void ba_stream_get_counts(const struct ba_stream *stream, uint64_t position, int64_t *counts);

#endif /* BA_STREAM_H */
