/* SPDX-License-Identifier: MIT */

/* The recursive filters and the band power of a recipe, one sample at a time. */

#ifndef BA_FILTER_H
#define BA_FILTER_H

#include "derive/recipe.h"

/* Two each for the high-pass and the low-pass, one for the notch, and four for the band. */
#define BA_SECTIONS 9

struct ba_section {
	double b[3];
	double a[3];
};

/* Zeroed, it is absent. */
struct ba_filter {
	struct ba_section sections[BA_SECTIONS];
	size_t section_count;
	size_t channels;
	double longest_bridge;
	double last[BIOAMP_MAX_CHANNELS]; /* The latest input. */
	double (*delays)[BA_SECTIONS][2];

	/* For the power: the latest squares of each channel, and their sums. */
	size_t window;
	size_t seen;
	double *squares;
	double *sums;
};

int ba_filter_init(struct ba_filter *filter, const struct ba_recipe *recipe, double rate);
void ba_filter_clear(struct ba_filter *filter);

/* Makes it as if each channel had always had this value. */
void ba_filter_settle(struct ba_filter *filter, const double *values);

/* Runs a straight line over missing samples, up to these values. Returns false if too many. */
bool ba_filter_bridge(struct ba_filter *filter, int64_t missing, const double *values);

void ba_filter_apply(struct ba_filter *filter, double *values);

#endif /* BA_FILTER_H */
