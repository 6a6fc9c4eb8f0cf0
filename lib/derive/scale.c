/* SPDX-License-Identifier: MIT */

/*
 * Filters can take a value far beyond the source's range, but seldom do. So the scale is one at
 * which the likely values fit the 24 bits of a BDF signal, and further bits hold the rest.
 */

#include "derive/scale.h"

#define SIGNAL_BITS 24
#define MOST_BITS 63

/* No signal at all comes out of one filter, or the resampler, more than 2^this times as large. */
#define STEP_GROWTH 2

static int count_steps(const struct ba_recipe *recipe)
{
	return (recipe->highpass > 0) + (recipe->lowpass > 0) + (recipe->notch > 0) +
	       (recipe->rate > 0 || ba_recipe_has_power(recipe));
}

/* In bits, like the next. */
static int worst_growth(const struct ba_recipe *recipe)
{
	int growth = (recipe->reference_count > 0) + STEP_GROWTH * count_steps(recipe);

	return ba_recipe_has_power(recipe) ? 2 * growth : growth;
}

/* That of a step from rail to rail: a high-pass lets its whole height through, and all ring. */
static int likely_growth(const struct ba_recipe *recipe)
{
	return (recipe->reference_count > 0) + (recipe->highpass > 0) + (count_steps(recipe) > 0);
}

int32_t ba_scale_bits(const struct ba_recipe *recipe, const struct ba_stream *source)
{
	int bits = source->bits + !source->is_signed;

	if (source->kind == BIOAMP_KIND_DIGITAL)
		return 2;

	/* Wide words often carry narrow counts, so they keep their resolution. */
	if (ba_recipe_has_power(recipe))
		bits = 2 * BA_MAX(bits, SIGNAL_BITS);
	else if (source->bits <= SIGNAL_BITS)
		bits = SIGNAL_BITS - likely_growth(recipe);

	/* One more, as the largest value may have either sign. */
	return BA_MIN(bits + worst_growth(recipe) + 1, MOST_BITS);
}

/* The largest size that a value of the source can have. */
static double reach_of(const struct ba_stream *source, uint64_t epoch, int32_t channel)
{
	const double *factors = ba_stream_epoch(source, epoch)->factors;
	double span = ldexp(factors[channel], source->bits);
	double first = factors[source->channels + channel] - (source->is_signed ? span / 2 : 0);

	return fmax(fabs(first), fabs(first + span));
}

double ba_scale_of(const struct ba_recipe *recipe, const struct ba_stream *source, uint64_t epoch,
		   int32_t channel)
{
	double reach = reach_of(source, epoch, recipe->channels[channel]);

	if (source->kind == BIOAMP_KIND_DIGITAL)
		return 1;

	for (int32_t i = 0; i < recipe->reference_count; i++)
		reach = fmax(reach, reach_of(source, epoch, recipe->references[i]));
	if (ba_recipe_has_power(recipe))
		reach *= reach;

	return ldexp(reach, worst_growth(recipe) + 2 - ba_scale_bits(recipe, source));
}
