/* SPDX-License-Identifier: MIT */

/* What the user asks of a derived stream, checked against its source. */

#ifndef BA_RECIPE_H
#define BA_RECIPE_H

#include "timeline/stream.h"

/* Frequencies are in Hz, and 0 where that step is not wanted. */
struct ba_recipe {
	int32_t channels[BIOAMP_MAX_CHANNELS];
	int32_t channel_count;
	int32_t references[BIOAMP_MAX_CHANNELS];
	int32_t reference_count;
	double highpass;
	double lowpass;
	double notch;
	double band[2];
	double window;
	double rate;
};

int ba_recipe_read(struct ba_recipe *recipe, const struct ba_stream *source,
		   const bioamp_options *options);

/* Whether it can be done to a source at this rate. */
int ba_recipe_check(const struct ba_recipe *recipe, double rate);

void ba_recipe_describe(const struct ba_recipe *recipe, const struct ba_stream *source, char *text,
			size_t size);

static inline bool ba_recipe_has_power(const struct ba_recipe *recipe)
{
	return recipe->band[1] > 0;
}

#endif /* BA_RECIPE_H */
