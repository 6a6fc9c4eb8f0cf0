/* SPDX-License-Identifier: MIT */

/* The nominal rates that a stream has had, which outlast the samples in its ring. */

#ifndef BA_RATES_H
#define BA_RATES_H

#include "common.h"

#define BA_RATES 128

/* A rate, from an index up to that of the next stretch. */
struct ba_stretch {
	int64_t index;
	double rate;
};

struct ba_rates {
	struct ba_stretch stretches[BA_RATES]; /* The latest ones, the oldest first. */
	int count;
};

/* Notes a sample's rate. Indices must rise. */
void ba_rates_note(struct ba_rates *rates, int64_t index, double rate);

/* The number of the stretch that holds an index, or -1 if that is forgotten or there is none. */
int ba_rates_find(const struct ba_rates *rates, int64_t index);

#endif /* BA_RATES_H */
