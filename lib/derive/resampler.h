/* SPDX-License-Identifier: MIT */

/*
 * Changes the rate of stretches of samples, on libsoxr. Output k lies at k * ratio in the input,
 * with the filter's delay taken out. Each stretch is padded with its first and last value.
 */

#ifndef BA_RESAMPLER_H
#define BA_RESAMPLER_H

#include "common.h"

struct ba_resampler;

/* An output that is wanted, on its way through the filter. */
struct ba_wish {
	int64_t number;
	double time;
};

typedef void ba_resampled(void *context, const struct ba_wish *wish, const double *values);

int ba_resampler_new(struct ba_resampler **out, int32_t channels, double from, double to,
		     ba_resampled *deliver, void *context);
void ba_resampler_free(struct ba_resampler *resampler);

/*
 * Takes the input at a position. A short jump is bridged by a straight line; after a long one, or
 * ba_resampler_drain(), a new stretch begins.
 */
void ba_resampler_put(struct ba_resampler *resampler, int64_t position, const double *values);

/* Asks for an output that lies at or just after the latest input. The others are passed over. */
void ba_resampler_want(struct ba_resampler *resampler, const struct ba_wish *wish);

/* Ends the stretch, and delivers all that is wanted. */
void ba_resampler_drain(struct ba_resampler *resampler);

#endif /* BA_RESAMPLER_H */
