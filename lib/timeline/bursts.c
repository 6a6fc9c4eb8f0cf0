/* SPDX-License-Identifier: MIT */

/* Measures how unevenly samples arrive. */

#include "timeline/timeline.h"

/* A kernel hands over a long burst in several reads. */
#define SAME_BURST 0.0005

void ba_bursts_observe(struct ba_timeline *timeline)
{
	const struct ba_track *track = timeline->main;
	struct ba_bursts *bursts = &timeline->bursts;
	double length = bursts->length;

	if (timeline->arrived - bursts->arrived > SAME_BURST) {
		if (length > 0) {
			bursts->count++;
			bursts->delays += bursts->delay;
			bursts->squared_delays += bursts->delay * bursts->delay;
			bursts->lengths += length;
			bursts->squared_lengths += length * length;
		}
		bursts->length = 0;
	}

	if (track->stream.tail > bursts->position)
		bursts->length += (double)(track->stream.tail - bursts->position) * track->period;
	bursts->position = track->stream.tail;
	bursts->arrived = timeline->arrived;
	bursts->delay = timeline->arrived - ba_clock_time(&timeline->clock, timeline->newest);
}

double ba_bursts_jitter(const struct ba_bursts *bursts)
{
	double count = fmax(bursts->count, 1), mean = bursts->delays / count;

	return sqrt(fmax(bursts->squared_delays / count - mean * mean, 0));
}

/* The mean over the samples, so that many small reads do not hide a few long waits. */
double ba_bursts_length(const struct ba_bursts *bursts)
{
	return bursts->count > 0 ? bursts->squared_lengths / bursts->lengths : 0;
}
