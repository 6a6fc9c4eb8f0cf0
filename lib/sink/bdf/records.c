/* SPDX-License-Identifier: MIT */

/* Puts samples in their slots, pads between them, and writes the records. */

#include "sink/bdf/bdf.h"

/* Times that jump by this much more than the indices are a pause, even without an event. */
#define PAUSE 0.1
#define RATE_TOLERANCE 0.05

/* A sparse stream has a gap once this many of its periods have passed. */
#define SPARSE_PERIODS 3

/* How far a sample's time may be from its slot while the clock's fit settles. */
#define SLACK 0.03

static uint8_t *open_record(const struct bdf_file *file, int64_t record)
{
	return file->records + (size_t)(record % BDF_OPEN_RECORDS) * file->record_size;
}

/* Parts have the sign of the count, so that they never cancel each other. */
static int64_t digital_of(const struct bdf_track *track, const struct bdf_channel *channel,
			  int part)
{
	int64_t count = (int64_t)((uint64_t)channel->held - (uint64_t)channel->zero);
	bool negative = count < 0 && (track->is_signed || channel->zero != 0);
	uint64_t size = negative ? -(uint64_t)count : (uint64_t)count;

	if (track->parts == 1)
		return count - track->bias;

	size = (size >> (part * BDF_PART_BITS)) & ((1U << BDF_PART_BITS) - 1);

	return negative ? -(int64_t)size : (int64_t)size;
}

/* Stores the track's latest counts. Those that come too late for their record go to the file. */
static void store(struct bdf *bdf, const struct bdf_track *track, int64_t slot)
{
	const struct bdf_file *file = &bdf->file;
	int64_t record = slot / track->slots;
	size_t at = track->start + (size_t)(slot % track->slots) * BDF_SAMPLE_SIZE;
	uint8_t *open = record < file->written ? NULL : open_record(file, record);

	for (int32_t i = 0; i < track->channel_count; i++) {
		for (int part = 0; part < track->parts; part++) {
			uint32_t value = (uint32_t)digital_of(track, &track->channels[i], part);
			const uint8_t bytes[] = { (uint8_t)value, (uint8_t)(value >> 8),
						  (uint8_t)(value >> 16) };

			if (open)
				memcpy(open + at, bytes, sizeof(bytes));
			else
				ba_output_patch(&bdf->sink->output,
						bdf_record_offset(file, record) + at, bytes,
						sizeof(bytes));
			at += (size_t)track->slots * BDF_SAMPLE_SIZE;
		}
	}
}

/* A gap is noted from its beginning, so the note does not depend on when records are written. */
static void hold(struct bdf *bdf, struct bdf_track *track, int64_t end)
{
	ba_bdf_note_gap(bdf, track, track->covers, end);
	for (; track->filled < end; track->filled++)
		store(bdf, track, track->filled);
}

/*
 * Annotations go first, so that padding is never there without one. The count follows the record
 * at once, with no sync between them, as the two disagree until then.
 */
static void write_record(struct bdf *bdf)
{
	struct bdf_file *file = &bdf->file;
	struct ba_output *output = &bdf->sink->output;
	uint64_t offset = bdf_record_offset(file, file->written);
	uint8_t *record = open_record(file, file->written);

	for (int32_t i = 0; i < file->track_count; i++)
		hold(bdf, &file->tracks[i], (file->written + 1) * file->tracks[i].slots);

	ba_bdf_write_notes(bdf, (char *)record + file->record_size - file->room);
	ba_output_patch(output, offset, record, file->record_size);
	if (output->error) {
		ba_file_resize(output->fd, offset);
		return;
	}

	file->written++;
	ba_bdf_write_count(bdf);
	if (output->error)
		ba_file_resize(output->fd, offset);
}

static bool has_paused(const struct bdf *bdf, const struct bdf_track *track, int64_t index,
		       double time)
{
	double expected = (double)(index - track->last_index) / track->rate;
	double jump = time - track->last_time - expected;

	return jump > PAUSE + RATE_TOLERANCE * expected ||
	       (jump > 0.5 / track->rate && ba_bdf_has_restarted(bdf, track->last_time, time));
}

static int64_t slot_of(struct bdf *bdf, struct bdf_track *track, int64_t index, double time)
{
	const struct bdf_file *file = &bdf->file;

	if (!track->anchored || track->sparse || has_paused(bdf, track, index, time)) {
		double slot = bdf_place_of_time(file, time) / bdf_place_of_slot(file, track, 1);

		track->anchor_slot = llround(fmax(slot, (double)track->after));
		track->anchor_index = index;
		track->anchored = true;
	}

	return track->anchor_slot + llround((double)(index - track->anchor_index) * track->step);
}

/* Pads up to a slot, and writes as many records as it takes to open that slot's. */
static void reach(struct bdf *bdf, struct bdf_track *track, int64_t slot)
{
	struct bdf_file *file = &bdf->file;
	int64_t skipped = (slot - track->filled) / track->slots;

	if (skipped > 0)
		bdf->allowance =
			fmax(bdf->allowance - (double)skipped * (double)file->record_size, 0);

	ba_bdf_note_gap(bdf, track, track->covers, slot);
	while (slot / track->slots >= file->written + BDF_OPEN_RECORDS &&
	       !ba_sink_has_failed(bdf->sink))
		write_record(bdf);
	if (!ba_sink_has_failed(bdf->sink))
		hold(bdf, track, slot);
}

void ba_bdf_put_samples(struct bdf *bdf, struct bdf_track *track, const struct ba_block *block)
{
	int64_t span = (int64_t)ceil(track->step * (track->sparse ? SPARSE_PERIODS : 1));
	struct bdf_file *file = &bdf->file;
	const int64_t *counts = block->counts;

	for (int32_t n = 0; n < block->size; n++) {
		int64_t slot = slot_of(bdf, track, block->indices[n], block->times[n]);

		reach(bdf, track, slot);
		if (ba_sink_has_failed(bdf->sink))
			return;

		for (int32_t i = 0; i < track->channel_count; i++)
			track->channels[i].held = *counts++;
		store(bdf, track, slot);

		track->after = slot + 1;
		track->covers = slot + span;
		track->filled = BA_MAX(track->filled, track->after);
		track->last_index = block->indices[n];
		track->last_time = block->times[n];
		bdf->allowance += (double)track->channel_count * BDF_SAMPLE_SIZE;

		/* Another stream keeps the time while the lead is silent. */
		if (track == file->tracks || track->last_time > file->known_time + BDF_LAG) {
			file->known_time = track->last_time;
			file->known_place = bdf_place_of_slot(file, track, slot);
		}
	}
}

static bool is_complete(const struct bdf_file *file, double time)
{
	double end = (double)(file->written + 1) * file->duration;
	bool all = true, any = false;

	for (int32_t i = 0; i < file->track_count; i++) {
		const struct bdf_track *track = &file->tracks[i];
		int64_t slots = (file->written + 1) * track->slots;

		any |= track->filled >= slots;
		all &= track->filled >= slots || track->covers > slots;
	}

	return any && (all || bdf_place_of_time(file, time) > end + SLACK);
}

void ba_bdf_write_records(struct bdf *bdf, double time)
{
	while (!ba_sink_has_failed(bdf->sink) && is_complete(&bdf->file, time))
		write_record(bdf);
	if (!ba_sink_has_failed(bdf->sink))
		ba_bdf_write_notes(bdf, NULL);
}

static bool has_more(const struct bdf *bdf)
{
	const struct bdf_file *file = &bdf->file;

	for (int32_t i = 0; i < file->track_count; i++) {
		if (file->tracks[i].filled > file->written * file->tracks[i].slots)
			return true;
	}

	return file->written == 0 || ba_bdf_notes_wait(bdf);
}

void ba_bdf_finish_records(struct bdf *bdf)
{
	struct bdf_file *file = &bdf->file;
	double noted;

	if (ba_sink_has_failed(bdf->sink))
		return;

	/* Readers drop annotations beyond the end, such as the marks made during a last stall. */
	noted = file->last_note / file->duration;
	if ((noted - (double)file->written) * (double)file->record_size > bdf->allowance)
		noted = 0;

	ba_bdf_write_notes(bdf, NULL);
	while (!ba_sink_has_failed(bdf->sink) && (has_more(bdf) || (double)file->written <= noted))
		write_record(bdf);
}
