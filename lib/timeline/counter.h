/* SPDX-License-Identifier: MIT */

/* What counter.c and held.c share. */

#ifndef BA_COUNTER_H
#define BA_COUNTER_H

#include "timeline/timeline.h"

static inline int64_t advance(const struct ba_track *track, int64_t samples)
{
	return (int64_t)((double)samples * track->step + 0.5);
}

static inline int64_t counter_after(const struct ba_track *track, int64_t counter, int64_t samples)
{
	return (counter + advance(track, samples)) & track->mask;
}

/* How far a counter is beyond the expected one. */
static inline int64_t distance(const struct ba_track *track, int64_t counter)
{
	return (counter - track->expected) & track->mask;
}

/* The samples that the bytes skipped before a batch could have held. */
static inline double samples_skipped(const struct ba_track *track, const struct ba_batch *batch)
{
	return (double)(batch->skipped - track->skipped) / track->stride;
}

/* counter.c */

/* Writes a batch as the next in line, as if its counter were `counter`. */
void ba_track_place(struct ba_track *track, const struct ba_batch *batch, int64_t counter);

/* Places a batch whose counter is believed, after the gap that it shows. */
void ba_track_place_by_counter(struct ba_track *track, const struct ba_batch *batch);

/* Where no counter shows the loss, the bytes skipped must. */
void ba_track_place_by_bytes(struct ba_track *track, const struct ba_batch *batch);

/* held.c */

void ba_track_hold(struct ba_track *track, const struct ba_batch *batch);

/* Places or gives up the held batches. Returns false if this one decides nothing. */
bool ba_track_settle(struct ba_track *track, const struct ba_batch *batch);

#endif /* BA_COUNTER_H */
