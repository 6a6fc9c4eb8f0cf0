/* SPDX-License-Identifier: MIT */

/*
 * The parts of the BDF+ sink. A file is a header and records of equal length. Each record has so
 * many slots for each signal, and room for annotations. A place is a time in the file: seconds
 * from its first slot, at the nominal rates.
 */

#ifndef BA_BDF_H
#define BA_BDF_H

#include "sink/sink.h"

#define BDF_SAMPLE_SIZE 3
#define BDF_DIGITAL_MIN (-8388608)
#define BDF_DIGITAL_MAX 8388607
#define BDF_MAX_RECORDS 99999999

/* A count that is split has parts of this width, which leaves their ranges free to be chosen. */
#define BDF_PART_BITS 22
#define BDF_MAX_PARTS 3
#define BDF_TWO_PARTS 43 /* The bits that two hold, with one to spare for an offset. */

/* The records being filled. A block spans less than one, so streams stay well within them. */
#define BDF_OPEN_RECORDS 4
#define BDF_LEAST_DURATION 0.1

/* Streams may arrive this far apart. */
#define BDF_LAG 0.55

/* An annotation with the longest text, and what a record needs to hold it. */
#define BDF_NOTE_SIZE 288
#define BDF_LEAST_ROOM 312

#define BDF_BLOCK_COUNTS 4096
#define BDF_BLOCK_SAMPLES 512

/* Two points of the line from digital to physical values, as the header states them. */
struct bdf_range {
	int32_t digital[2];
	char physical[2][BA_NUMBER_SIZE];
	const char *unit;
};

struct bdf_channel {
	const char *label;
	double scale;
	double offset;
	int64_t zero; /* What is taken off a count before it is split. */
	int64_t held; /* The latest count. */
	struct bdf_range ranges[BDF_MAX_PARTS];
};

/* A stream's latest padding. Its annotation is written at once, and grows with it. */
struct bdf_gap {
	double from;
	double to;
	uint64_t offset; /* Of its annotation in the file; 0 until it has one. */
	bool changed;
};

/* A stream in the present file. */
struct bdf_track {
	int32_t stream;
	const char *name;
	const char *unit;
	const char *prefilter;
	struct bdf_channel *channels;
	int32_t channel_count;
	int32_t bits;
	bool is_signed;
	bool sparse;
	double rate;
	uint64_t epoch;

	int parts;     /* Signals for each channel. */
	int64_t least; /* The counts that one signal holds. */
	int64_t most;
	int64_t bias;  /* What is taken off them. */
	int64_t slots; /* In a record. */
	double step;   /* Slots for each sample. Above 1, samples are held. */
	size_t start;  /* Of its signals in a record. */

	/* Indices count slots from the anchor on. */
	bool anchored;
	int64_t anchor_index;
	int64_t anchor_slot;
	int64_t last_index;
	double last_time;
	int64_t after;  /* The slot after the latest sample. */
	int64_t covers; /* The slot up to which holding that sample is no gap. */
	int64_t filled;
	struct bdf_gap gap;
};

/* Annotations that wait for room, each ending in a NUL. */
struct bdf_queue {
	char *bytes;
	size_t size;
	size_t used;
};

struct bdf_file {
	struct bdf_track tracks[BIOAMP_MAX_STREAMS]; /* The first leads: it sets the grid. */
	int32_t track_count;
	int32_t signals; /* Without that of the annotations. */
	int64_t micros;  /* The duration of a record. */
	double duration;
	int64_t fraction; /* Microseconds from the header's start time to the first slot. */
	size_t header_size;
	size_t record_size;
	size_t room; /* For annotations, at the end of each record. */
	uint8_t *records;
	int64_t written;

	/* A recent sample, by which times become places. */
	double known_time;
	double known_place;

	/* Where the next annotation goes. All later room is empty. */
	int64_t note_record;
	size_t note_used;
	double last_note;

	bool stand_in; /* It only keeps the file valid until there are samples. */
};

struct bdf {
	struct ba_sink *sink;
	struct bdf_file file;
	bool force;
	int number;       /* In the name of the present file. */
	double allowance; /* The bytes that long gaps may still take. */
	const char *labels[BIOAMP_MAX_STREAMS][BIOAMP_MAX_CHANNELS];
	int least_parts[BIOAMP_MAX_STREAMS];
	bool drops_edges;
	struct bdf_queue gaps;
	struct bdf_queue notes;

	double newest;  /* The time of the newest sample published, */
	double arrived; /* and when it was first seen. */
	int64_t counts[BDF_BLOCK_COUNTS];
	double times[BDF_BLOCK_SAMPLES];
	int64_t indices[BDF_BLOCK_SAMPLES];
};

static inline double bdf_place_of_time(const struct bdf_file *file, double time)
{
	return file->known_place + (time - file->known_time);
}

static inline double bdf_place_of_slot(const struct bdf_file *file, const struct bdf_track *track,
				       int64_t slot)
{
	return (double)slot * file->duration / (double)track->slots;
}

static inline uint64_t bdf_record_offset(const struct bdf_file *file, int64_t record)
{
	return file->header_size + (uint64_t)record * file->record_size;
}

/* bdf.c */

/* Finishes the file and begins one for the samples that wait. The caller holds the lock. */
void ba_bdf_next_file(struct bdf *bdf, const char *reason);

/* feed.c */

void ba_bdf_pull(struct ba_sink *sink, bool last);

/* Whether sampling began anew between two times. Takes the lock. */
bool ba_bdf_has_restarted(const struct bdf *bdf, double from, double to);

/* tracks.c. The caller holds the lock, but for ba_bdf_track_of(). */

struct bdf_track *ba_bdf_track_of(struct bdf_file *file, int32_t stream);

/* Whether a stream belongs in this recording. */
bool ba_bdf_takes(const struct bdf *bdf, int32_t stream);

/* A stream's unread row by number, or NULL. */
const struct ba_row *ba_bdf_peek(const struct bdf *bdf, int32_t stream, uint64_t number);

/* Makes tracks for the streams that have samples waiting, or else a stand-in for the lead. */
int ba_bdf_choose_tracks(struct bdf *bdf, bool stand_in);

/* Why the file cannot hold a row, or NULL if it can. */
const char *ba_bdf_misfit(struct bdf *bdf, int32_t stream, const struct ba_row *row);

/* layout.c */

/* Gives the tracks their ranges and slots, and the file its records. */
int ba_bdf_lay_out(struct bdf_file *file);

/* range.c */

/*
 * Finds a range that holds the digital values from `least` to `most`. Returns whether it is as
 * close to digital * scale + offset as 8 characters can be relied on to get.
 */
bool ba_bdf_fit_range(struct bdf_range *range, int32_t least, int32_t most, double scale,
		      double offset);

/* header.c */

/* `start` is in seconds since 1970, or NAN. */
int ba_bdf_write_header(struct bdf *bdf, double start);
void ba_bdf_write_count(struct bdf *bdf);

/* records.c */

void ba_bdf_put_samples(struct bdf *bdf, struct bdf_track *track, const struct ba_block *block);

/* Writes the records that are complete, given that every sample before `time` has been put. */
void ba_bdf_write_records(struct bdf *bdf, double time);

/* Writes all that is left, with padding. */
void ba_bdf_finish_records(struct bdf *bdf);

/* notes.c */

void ba_bdf_note(struct bdf *bdf, double place, const char *text);
void ba_bdf_note_gap(struct bdf *bdf, struct bdf_track *track, int64_t from, int64_t to);
void ba_bdf_note_event(struct bdf *bdf, const struct bioamp_event *event);

/* Puts waiting annotations in the written records and, unless NULL, in the next one's `room`. */
void ba_bdf_write_notes(struct bdf *bdf, char *room);
bool ba_bdf_notes_wait(const struct bdf *bdf);

#endif /* BA_BDF_H */
