/* SPDX-License-Identifier: MIT */

/* A stream that is computed from the published rows of another. */

#ifndef BA_DERIVED_H
#define BA_DERIVED_H

#include "timeline/timeline.h"

/* As bioamp_derive(), beginning with the source's row at `position`. */
int ba_derived_add(struct ba_timeline *timeline, int32_t source, uint64_t position,
		   const char *name, const bioamp_options *options);
void ba_derived_free(struct ba_derived *derived);

/* Takes in the source's new rows. With `halted`, none will follow on from them. */
void ba_derived_advance(struct ba_derived *derived, bool halted);

#endif /* BA_DERIVED_H */
