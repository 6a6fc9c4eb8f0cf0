/* SPDX-License-Identifier: MIT */

/* The resampler of a build without libsoxr, which can never be made. */

#include "derive/resampler.h"

int ba_resampler_new(struct ba_resampler **out, int32_t channels, double from, double to,
		     ba_resampled *deliver, void *context)
{
	(void)channels, (void)from, (void)deliver, (void)context;
	*out = NULL;

	return ba_fail(BIOAMP_ERR_ARGUMENT,
		       "cannot resample to %g Hz: this build lacks the feature 'soxr'", to);
}

void ba_resampler_free(struct ba_resampler *resampler)
{
	(void)resampler;
}

void ba_resampler_put(struct ba_resampler *resampler, int64_t position, const double *values)
{
	(void)resampler, (void)position, (void)values;
}

void ba_resampler_want(struct ba_resampler *resampler, const struct ba_wish *wish)
{
	(void)resampler, (void)wish;
}

void ba_resampler_drain(struct ba_resampler *resampler)
{
	(void)resampler;
}
