/* SPDX-License-Identifier: MIT */

/*
 * Annotations. Each states its own onset, so it may lie in any record. They fill the file's room
 * from the front, which leaves all that was ever unused to take a burst at once.
 */

#include "recording/recording.h"
#include "sink/bdf/bdf.h"
#include "text.h"

#define DURATION_FOLLOWS '\x15'
#define TEXT_FOLLOWS '\x14'

/* Enough for the longest text, if each byte becomes a symbol. */
#define ESCAPED_SIZE (3 * BIOAMP_MAX_VALUE + 1)

static char *put_onset(char *at, const struct bdf_file *file, double place)
{
	double onset = fmin(fmax(place + (double)file->fraction / 1e6, -1e8), 1e8);

	*at++ = onset < 0 ? '-' : '+';

	return ba_put_decimal(at, fabs(onset), 7, true);
}

/* Each record begins with its own onset, which must be exact. Returns the size of that. */
static size_t put_clock(char *text, const struct bdf_file *file, int64_t record)
{
	long long micros = record * file->micros + file->fraction;

	ba_text_format(text, BA_NUMBER_SIZE, "+%lld.%06lld%c%c", micros / 1000000, micros % 1000000,
		       TEXT_FOLLOWS, TEXT_FOLLOWS);

	return strlen(text) + 1;
}

/*
 * Control characters become their symbols, from U+2400 on. MNE would take what follows "@@" for a
 * channel, so the second becomes U+FF20.
 */
static void escape(char *to, const char *text)
{
	const char *end = to + ESCAPED_SIZE - 3;

	for (unsigned char before = 0; *text && to < end; before = (unsigned char)*text++) {
		unsigned char byte = (unsigned char)*text;
		unsigned int code = byte < ' ' ? 0x2400U + byte : byte == 0x7F ? 0x2421 : 0;

		if (byte == '@' && before == '@')
			code = 0xFF20;

		if (code) {
			*to++ = (char)(0xE0 | code >> 12);
			*to++ = (char)(0x80 | (code >> 6 & 0x3F));
			*to++ = (char)(0x80 | (code & 0x3F));
		} else {
			*to++ = *text;
		}
	}
	*to = '\0';
}

/* Ends an annotation with as many whole characters as it holds. Returns their size. */
static size_t put_text(char *at, const char *text, size_t most)
{
	size_t size;

	*at++ = TEXT_FOLLOWS;
	ba_text_copy(at, most + 1, text);
	size = strlen(at);
	at[size] = TEXT_FOLLOWS;
	at[size + 1] = '\0';

	return size;
}

static bool enqueue(struct bdf_queue *queue, const char *note)
{
	size_t size = strlen(note) + 1;

	if (size > queue->size - queue->used)
		return false;

	memcpy(queue->bytes + queue->used, note, size);
	queue->used += size;

	return true;
}

void ba_bdf_note(struct bdf *bdf, double place, const char *text)
{
	char escaped[ESCAPED_SIZE], note[BDF_NOTE_SIZE], *at = put_onset(note, &bdf->file, place);

	escape(escaped, text);
	for (const char *rest = escaped; *rest;) {
		rest += put_text(at, rest, BIOAMP_MAX_VALUE);
		if (!enqueue(&bdf->notes, note))
			ba_sink_check(bdf->sink,
				      ba_fail(BIOAMP_ERR_OUTPUT,
					      "it has too many annotations; record as XDF"));
	}

	bdf->file.last_note = fmax(bdf->file.last_note, place);
}

/* Its size does not change as the gap grows. */
static void format_gap(char *note, const struct bdf_file *file, const struct bdf_track *track)
{
	char text[BIOAMP_MAX_VALUE + 1] = "BAD_gap", escaped[ESCAPED_SIZE];
	char *at = put_onset(note, file, track->gap.from);

	if (track != file->tracks)
		ba_text_append(text, sizeof(text), " %s", track->name);
	escape(escaped, text);

	*at++ = DURATION_FOLLOWS;
	ba_text_format(at, BA_NUMBER_SIZE, "%015.6f",
		       fmin(track->gap.to - track->gap.from, 99999999));
	put_text(at + strlen(at), escaped, 200);
}

/* Returns the offset of the annotation in the file, or 0 if there is no room for it yet. */
static uint64_t write_note(struct bdf *bdf, const char *note, char *room)
{
	struct bdf_file *file = &bdf->file;
	size_t size = strlen(note) + 1;
	char clock[BA_NUMBER_SIZE];
	uint64_t offset;

	for (;; file->note_record++, file->note_used = 0) {
		if (file->note_record >= file->written + (room != NULL))
			return 0;
		if (file->note_used == 0)
			file->note_used = put_clock(clock, file, file->note_record);
		if (file->note_used + size <= file->room)
			break;
	}

	offset = bdf_record_offset(file, file->note_record + 1) - file->room + file->note_used;
	if (room && file->note_record == file->written)
		memcpy(room + file->note_used, note, size);
	else
		ba_output_patch(&bdf->sink->output, offset, note, size);
	file->note_used += size;

	return offset;
}

static void write_gap(struct bdf *bdf, struct bdf_track *track, char *room)
{
	char note[BDF_NOTE_SIZE];

	if (!track->gap.changed)
		return;

	format_gap(note, &bdf->file, track);
	if (track->gap.offset)
		ba_output_patch(&bdf->sink->output, track->gap.offset, note, strlen(note));
	else
		track->gap.offset = write_note(bdf, note, room);
	track->gap.changed = track->gap.offset == 0;
}

/* Returns false if the annotation of a track's latest gap has nowhere to go. */
static bool settle_gap(struct bdf *bdf, struct bdf_track *track)
{
	char note[BDF_NOTE_SIZE];

	write_gap(bdf, track, NULL);
	if (!track->gap.changed)
		return true;

	format_gap(note, &bdf->file, track);

	return enqueue(&bdf->gaps, note);
}

static bool covers(const struct bdf_gap *gap, double from, double to)
{
	return from > gap->from - 1e-7 && to < gap->to + 1e-7;
}

void ba_bdf_note_gap(struct bdf *bdf, struct bdf_track *track, int64_t from, int64_t to)
{
	const struct bdf_file *file = &bdf->file;
	double start, end;

	if (from >= to)
		return;

	start = bdf_place_of_slot(file, track, from);
	end = bdf_place_of_slot(file, track, to);
	if (covers(&track->gap, start, end) || covers(&file->tracks[0].gap, start, end))
		return;

	/* Gaps that come faster than there is room for them are joined. */
	if (start > track->gap.to && settle_gap(bdf, track))
		track->gap = (struct bdf_gap){ .from = start };
	track->gap.to = end;
	track->gap.changed = true;
}

static double place_of_event(struct bdf_file *file, const struct bioamp_event *event)
{
	const struct bdf_track *track = ba_bdf_track_of(file, event->stream);
	double place = bdf_place_of_time(file, event->time);

	if (!track || !track->anchored || track->sparse || event->index < track->anchor_index)
		return isnan(place) ? 0 : place;

	return bdf_place_of_slot(file, track, 1) *
	       ((double)track->anchor_slot +
		round((double)(event->index - track->anchor_index) * track->step));
}

/* Edges give way to marks, as the signals show them too. */
static void note_edge(struct bdf *bdf, double place, const struct bioamp_event *event)
{
	const char *dropped = ba_bdf_track_of(&bdf->file, event->stream)
				      ? "edges come too fast to annotate them all in BDF; the "
					"digital signals have every one"
				      : "edges come too fast to annotate them all in BDF; record "
					"their stream too";
	char text[BIOAMP_MAX_VALUE + 1];

	if (bdf->notes.used < bdf->notes.size / 8) {
		ba_text_format(text, sizeof(text), "%s=%lld", event->text, (long long)event->value);
		ba_bdf_note(bdf, place, text);
	} else if (!bdf->drops_edges) {
		bdf->drops_edges = true;
		ba_bdf_note(bdf, place, dropped);
		ba_recording_warn(bdf->sink->device->recording, dropped);
	}
}

void ba_bdf_note_event(struct bdf *bdf, const struct bioamp_event *event)
{
	double place = place_of_event(&bdf->file, event);

	/* A stand-in that has a mark must not be overwritten. */
	bdf->file.stand_in = false;

	if (event->kind == BIOAMP_EVENT_EDGE)
		note_edge(bdf, place, event);
	else if (event->kind == BIOAMP_EVENT_MARK)
		ba_bdf_note(bdf, place, event->text[0] ? event->text : "mark");
	else
		ba_bdf_note(bdf, fmax(place, 0), "Marks and edges before this may be missing");
}

static void write_queue(struct bdf *bdf, struct bdf_queue *queue, char *room)
{
	size_t done = 0;

	while (done < queue->used && write_note(bdf, queue->bytes + done, room))
		done += strlen(queue->bytes + done) + 1;

	queue->used -= done;
	memmove(queue->bytes, queue->bytes + done, queue->used);
}

void ba_bdf_write_notes(struct bdf *bdf, char *room)
{
	struct bdf_file *file = &bdf->file;

	if (room) {
		memset(room, 0, file->room);
		put_clock(room, file, file->written);
	}

	for (int32_t i = 0; i < file->track_count; i++)
		write_gap(bdf, &file->tracks[i], room);
	write_queue(bdf, &bdf->gaps, room);
	write_queue(bdf, &bdf->notes, room);
}

bool ba_bdf_notes_wait(const struct bdf *bdf)
{
	for (int32_t i = 0; i < bdf->file.track_count; i++) {
		if (bdf->file.tracks[i].gap.changed)
			return true;
	}

	return bdf->gaps.used > 0 || bdf->notes.used > 0;
}
