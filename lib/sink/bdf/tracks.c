/* SPDX-License-Identifier: MIT */

/* Describes the streams of a file by their first samples, and tells when that no longer holds. */

#include "sink/bdf/bdf.h"

/* A stream that begins within this many seconds of the first is in the same file. */
#define TOGETHER 1.0

/* So many of the first rows show how wide the counts are. */
#define SURVEYED_ROWS 1024

struct bdf_track *ba_bdf_track_of(struct bdf_file *file, int32_t stream)
{
	for (int32_t i = 0; i < file->track_count; i++) {
		if (file->tracks[i].stream == stream)
			return &file->tracks[i];
	}

	return NULL;
}

static const struct ba_stream *stream_of(const struct bdf *bdf, int32_t number)
{
	return &bdf->sink->device->session->link->timeline.tracks[number].stream;
}

/* A derived stream can come seconds after its source, too late to share records with it. */
bool ba_bdf_takes(const struct bdf *bdf, int32_t stream)
{
	return bdf->sink->alone ? stream == bdf->sink->lead : !stream_of(bdf, stream)->real;
}

const struct ba_row *ba_bdf_peek(const struct bdf *bdf, int32_t stream, uint64_t number)
{
	const struct ba_stream *ring = stream_of(bdf, stream);
	uint64_t position = bdf->sink->device->cursors[stream].position;

	position = BA_MAX(position, ba_stream_oldest(ring)) + number;

	return position < ring->head && ba_bdf_takes(bdf, stream) ? ba_stream_row(ring, position)
								  : NULL;
}

/* Those of a derived stream have to be worked out, into `room`. */
static const int64_t *counts_of(const struct ba_stream *stream, const struct ba_row *row,
				int64_t *room)
{
	uint64_t position = (uint64_t)(row - stream->rows);

	if (!stream->real)
		return ba_stream_counts(stream, position);

	ba_stream_get_counts(stream, position, room);

	return room;
}

/* The signals that each of a row's channels needs. */
static int parts_for(const struct bdf *bdf, const struct bdf_track *track, const struct ba_row *row)
{
	int64_t room[BIOAMP_MAX_CHANNELS];
	const int64_t *counts = counts_of(stream_of(bdf, track->stream), row, room);
	const int64_t two_parts = INT64_C(1) << BDF_TWO_PARTS;
	int parts = 1;

	for (int32_t i = 0; i < track->channel_count; i++) {
		int64_t count = counts[i];

		if (count >= two_parts || count <= -two_parts || (count < 0 && !track->is_signed))
			return BDF_MAX_PARTS;
		if (count < track->least || count > track->most)
			parts = 2;
	}

	return parts;
}

/*
 * Wide words often carry narrow counts, so a biopotential stays one signal for as long as it can.
 * So does a derived stream, unless it may be a power. Anything else is split from the outset, lest
 * a counter end the file.
 */
static void choose_parts(struct bdf *bdf, struct bdf_track *track, const struct ba_stream *stream)
{
	bool narrow = stream->kind == BIOAMP_KIND_EEG ||
		      (stream->real && stream->kind != BIOAMP_KIND_OTHER);
	int32_t bits = BA_MIN(track->bits, 24);
	int *parts = &bdf->least_parts[track->stream];
	const struct ba_row *row;

	track->least = track->is_signed ? -(INT64_C(1) << (bits - 1)) : 0;
	track->most = track->least + (INT64_C(1) << bits) - 1;
	track->bias = BA_MAX(track->most - BDF_DIGITAL_MAX, 0);

	*parts = BA_MAX(*parts, track->bits > 24 && !narrow ? 2 : 1);
	for (uint64_t i = 0; i < SURVEYED_ROWS && (row = ba_bdf_peek(bdf, track->stream, i)); i++) {
		int needed = parts_for(bdf, track, row);

		*parts = BA_MAX(*parts, needed);
	}

	track->parts = *parts > 1 && track->bits > BDF_TWO_PARTS ? BDF_MAX_PARTS : *parts;
}

/* Without a `row`, the stream is described as it is now. */
static int add_track(struct bdf *bdf, int32_t number, const struct ba_row *row)
{
	const struct ba_stream *stream = stream_of(bdf, number);
	const struct ba_epoch *epoch = ba_stream_epoch(stream, row ? row->epoch : stream->epoch);
	struct bdf_track *track = &bdf->file.tracks[bdf->file.track_count++];
	int64_t room[BIOAMP_MAX_CHANNELS];
	const int64_t *counts = row ? counts_of(stream, row, room) : NULL;

	*track = (struct bdf_track){
		.stream = number,
		.name = stream->name,
		.unit = stream->unit,
		.prefilter = stream->filters,
		.channels = calloc((size_t)stream->channels, sizeof(*track->channels)),
		.channel_count = stream->channels,
		.bits = stream->bits,
		.is_signed = stream->is_signed,
		.sparse = stream->sparse,
		.rate = epoch->rate,
		.epoch = row ? row->epoch : UINT64_MAX,
		.last_time = row ? row->time : NAN,
	};
	if (!track->channels)
		return ba_no_memory();

	for (int32_t i = 0; i < stream->channels; i++) {
		if (!bdf->labels[number][i])
			bdf->labels[number][i] = stream->labels[i];

		track->channels[i].label = bdf->labels[number][i];
		track->channels[i].scale = epoch->factors[i];
		track->channels[i].offset = epoch->factors[stream->channels + i];
		track->channels[i].held = counts ? counts[i] : 0;
	}
	choose_parts(bdf, track, stream);

	return 0;
}

int ba_bdf_choose_tracks(struct bdf *bdf, bool stand_in)
{
	int32_t count = stand_in ? 0 : bdf->sink->device->session->link->timeline.count;
	double first = INFINITY;
	int ret = 0;

	for (int32_t i = 0; i < count; i++) {
		const struct ba_row *row = ba_bdf_peek(bdf, i, 0);

		first = row ? fmin(first, row->time) : first;
	}

	for (int32_t i = 0; i < count && ret == 0; i++) {
		const struct ba_row *row = ba_bdf_peek(bdf, i, 0);

		/* That a slow stream has sent nothing yet does not show it to be silent. */
		bool slow = bdf->file.track_count > 0 && ba_bdf_takes(bdf, i) &&
			    ba_stream_rate(stream_of(bdf, i)) * BDF_LAG < 2;

		if (slow || (row && row->time <= first + TOGETHER))
			ret = add_track(bdf, i, row);
	}

	bdf->file.stand_in = bdf->file.track_count == 0;

	return bdf->file.stand_in ? add_track(bdf, bdf->sink->lead, NULL) : ret;
}

static bool is_same(double a, double b)
{
	return a == b || (isnan(a) && isnan(b));
}

static const char *change_in(const struct bdf_track *track, const struct ba_epoch *epoch)
{
	for (int32_t i = 0; i < track->channel_count; i++) {
		if (!is_same(track->channels[i].scale, epoch->factors[i]) ||
		    !is_same(track->channels[i].offset, epoch->factors[track->channel_count + i]))
			return "a scale has changed";
	}

	return track->rate == epoch->rate ? NULL : "a rate has changed";
}

const char *ba_bdf_misfit(struct bdf *bdf, int32_t stream, const struct ba_row *row)
{
	struct bdf_file *file = &bdf->file;
	struct bdf_track *track = ba_bdf_track_of(file, stream);
	double record = bdf_place_of_time(file, row->time) / file->duration;
	double ahead = (row->time - file->known_time) / file->duration - BDF_OPEN_RECORDS;

	if (!track || isnan(file->known_time))
		return "a stream has begun";

	if (row->epoch != track->epoch) {
		const char *change =
			change_in(track, ba_stream_epoch(stream_of(bdf, stream), row->epoch));

		if (change)
			return change;
		track->epoch = row->epoch;
	}

	if (parts_for(bdf, track, row) > track->parts)
		return "the counts have become too wide";
	if (ahead * (double)file->record_size > fmax(bdf->allowance, 0))
		return "a gap is too long to fill";

	return record > 0.99 * BDF_MAX_RECORDS ? "the file is full" : NULL;
}
