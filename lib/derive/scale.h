/* SPDX-License-Identifier: MIT */

/* The counts of a derived stream, for those who cannot take its values as they are. */

#ifndef BA_SCALE_H
#define BA_SCALE_H

#include "derive/recipe.h"

/* The width of its signed counts, which no value can exceed. */
int32_t ba_scale_bits(const struct ba_recipe *recipe, const struct ba_stream *source);

/* What one count of a channel is worth during an epoch of the source. */
double ba_scale_of(const struct ba_recipe *recipe, const struct ba_stream *source, uint64_t epoch,
		   int32_t channel);

#endif /* BA_SCALE_H */
