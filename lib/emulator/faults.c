/* SPDX-License-Identifier: MIT */

#include "emulator/faults.h"

/* Number `n` of the seed's SplitMix64 sequence, from 0 up to but not including 1. */
static double random_at(uint64_t seed, uint64_t n)
{
	uint64_t bits = seed + (n + 1) * 0x9e3779b97f4a7c15;

	bits = (bits ^ bits >> 30) * 0xbf58476d1ce4e5b9;
	bits = (bits ^ bits >> 27) * 0x94d049bb133111eb;

	return (double)((bits ^ bits >> 31) >> 11) * 0x1p-53;
}

static double draw(struct ba_faults *faults)
{
	return random_at(faults->seed, faults->draws++);
}

static bool happens(struct ba_faults *faults, double chance)
{
	return chance > 0 && draw(faults) < chance;
}

int ba_faults_init(struct ba_faults *faults, const bioamp_options *options)
{
	*faults = (struct ba_faults){
		.lost_bytes = bioamp_options_number(options, "lost_bytes", 0),
		.extra_bytes = bioamp_options_number(options, "extra_bytes", 0),
		.flipped_bytes = bioamp_options_number(options, "flipped_bytes", 0),
		.lost_frames = bioamp_options_number(options, "lost_frames", 0),
		.stall_every = bioamp_options_number(options, "stall_every", 0),
		.stall_length = bioamp_options_number(options, "stall_length", 0),
		.burst_every = bioamp_options_number(options, "burst_every", 0),
		.from = bioamp_options_number(options, "faults_from", 0),
		.seed = (uint64_t)bioamp_options_number(options, "seed", 0),
	};

	if (faults->stall_every > 0 && faults->stall_length >= faults->stall_every)
		return ba_fail(BIOAMP_ERR_ARGUMENT,
			       "stall_length (%g s) must be less than stall_every (%g s)",
			       faults->stall_length, faults->stall_every);

	return 0;
}

size_t ba_faults_damage(struct ba_faults *faults, double time, const uint8_t *frame, size_t size,
			uint8_t *arrived)
{
	size_t count = 0;

	if (time >= faults->from && happens(faults, faults->lost_frames))
		return 0;

	if (time < faults->from ||
	    faults->lost_bytes + faults->extra_bytes + faults->flipped_bytes == 0) {
		memcpy(arrived, frame, size);
		return size;
	}

	for (size_t i = 0; i < size; i++) {
		uint8_t byte = frame[i];

		if (happens(faults, faults->extra_bytes))
			arrived[count++] = (uint8_t)(draw(faults) * 256);
		if (happens(faults, faults->flipped_bytes))
			byte ^= 1U << (int)(draw(faults) * 8);
		if (!happens(faults, faults->lost_bytes))
			arrived[count++] = byte;
	}

	return count;
}

/* Each period holds one stall, at a place that depends on nothing but the period's number. */
static double after_stall(const struct ba_faults *faults, double time)
{
	double period = floor((time - faults->from) / faults->stall_every);
	double place = random_at(~faults->seed, (uint64_t)period);
	double start = faults->from + period * faults->stall_every +
		       place * (faults->stall_every - faults->stall_length);

	return time < start ? time : fmax(time, start + faults->stall_length);
}

double ba_faults_arrival(const struct ba_faults *faults, double time)
{
	if (time < faults->from || isinf(time))
		return time;

	if (faults->stall_every > 0)
		time = after_stall(faults, time);
	if (faults->burst_every > 0)
		time = fmax(time, ceil(time / faults->burst_every) * faults->burst_every);

	return time;
}
