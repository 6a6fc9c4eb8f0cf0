/* SPDX-License-Identifier: MIT */

/* Gives each frame of one stream its place: from counters to indices, gaps and restarts. */

#ifndef BA_TRACK_H
#define BA_TRACK_H

#include "timeline/stream.h"

#define BA_TRACK_HOLD 4

/* Counters from this width on never turn unnoticed. */
#define BA_WIDE_MASK 0xfffff

struct ba_derived;
struct ba_timeline;

/* The samples of one bioamp_link_emit(). */
struct ba_batch {
	int64_t counter;
	const int64_t *counts;
	int32_t samples;
	uint64_t epoch;
	uint64_t skipped; /* The bytes skipped before it, in all. */
	uint64_t bytes;   /* Of the frames since the batch before, replies included. */
	char *mark;       /* Room for its mark if it is held; otherwise NULL. */
};

struct ba_track {
	struct ba_timeline *timeline;
	struct ba_stream stream;
	int32_t number;
	struct ba_derived *derived; /* If set, that writes the stream, and no counter places it. */
	enum bioamp_cause cause;    /* Of its latest gap. */
	bool estimated;

	int64_t mask; /* Of the counter; 0 if there is none. */
	double step;
	bool running;   /* The last batch tells what to expect of the next. */
	bool standing;  /* The counter does not move. */
	bool restarted; /* The main stream has seen a restart that this one has yet to meet. */
	bool resuming;  /* The link was down since the last batch. */
	bool stale;     /* Its scales are from before that. */
	int64_t expected;
	int64_t owed; /* Samples known to be missing before the next batch. */

	/* Of the last batch placed. */
	int64_t counter;
	int32_t samples;
	uint64_t skipped;
	uint64_t framed;
	double stride; /* Bytes a sample. */
	/* For a sparse stream: the samples that the main one had lost by then. */
	uint64_t host_missing;

	/* The sample at `base_index` was taken at `base_time`, in the device's seconds. */
	int64_t next_index;
	int64_t base_index;
	double base_time;
	double period;

	/* Batches with odd counters, which wait for later ones to bear them out. */
	struct ba_batch held[BA_TRACK_HOLD];
	char marks[BA_TRACK_HOLD][BIOAMP_MAX_VALUE + 1];
	int64_t *held_counts;
	int held_count;
};

static inline double ba_track_time(const struct ba_track *track, int64_t index)
{
	return track->base_time + (double)(index - track->base_index) * track->period;
}

/* The device's seconds in one turn of the counter; 0 if it cannot show a loss. */
static inline double ba_track_turn(const struct ba_track *track)
{
	if (!track->mask || track->standing)
		return 0;

	return (double)(track->mask + 1) / track->step * track->period;
}

/* counter.c: where a batch belongs. */

void ba_track_push(struct ba_track *track, int64_t counter, const int64_t *counts, int32_t samples);

/* held.c: batches whose place is in doubt. */

/* Marks the latest batch, held or written. */
void ba_track_mark(struct ba_track *track, const char *text);

/* Settles what is held, as no batch will follow on from it. */
void ba_track_halt(struct ba_track *track);

/* begin.c */

/* Prepares for a batch whose counter owes nothing to the last: after a start or a reconnection. */
void ba_track_begin(struct ba_track *track, const struct ba_batch *batch);

/* track.c: putting it there. */

void ba_track_write(struct ba_track *track, const struct ba_batch *batch);
void ba_track_skip(struct ba_track *track, int64_t samples, enum bioamp_cause cause,
		   bool estimated);

/* Adds an event of the row at `position`, with the index and time of the sample at `index`. */
struct bioamp_event *ba_track_event(struct ba_track *track, enum bioamp_event_code kind,
				    uint64_t position, int64_t index);

/* Marks the first sample of the last batch written. */
void ba_track_mark_written(struct ba_track *track, const char *text);

#endif /* BA_TRACK_H */
