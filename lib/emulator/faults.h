/* SPDX-License-Identifier: MIT */

/* What a bad wire does to bytes and to their timing. It follows from the seed alone. */

#ifndef BA_FAULTS_H
#define BA_FAULTS_H

#include "common.h"

/* The fields up to `from` are the options of the same names. */
struct ba_faults {
	double lost_bytes;
	double extra_bytes;
	double flipped_bytes;
	double lost_frames;
	double stall_every;
	double stall_length;
	double burst_every;
	double from;
	uint64_t seed;
	uint64_t draws;
};

int ba_faults_init(struct ba_faults *faults, const bioamp_options *options);

/* Copies a frame sent at `time` as it arrives, and returns its new size: at most twice the old. */
size_t ba_faults_damage(struct ba_faults *faults, double time, const uint8_t *frame, size_t size,
			uint8_t *arrived);

/* When bytes sent at `time` arrive. They never overtake others. */
double ba_faults_arrival(const struct ba_faults *faults, double time);

#endif /* BA_FAULTS_H */
