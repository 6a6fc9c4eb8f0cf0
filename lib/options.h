/* SPDX-License-Identifier: MIT */

#ifndef BA_OPTIONS_H
#define BA_OPTIONS_H

#include "common.h"

struct ba_option {
	char *key;
	char *value;
};

/* In the order in which the keys were first set. */
struct bioamp_options {
	struct ba_option *items;
	size_t count;
};

/* Frees what a set holds, and leaves it empty. */
void ba_options_clear(bioamp_options *options);

/* Adds all of `from`, which may be NULL. */
int ba_options_copy(bioamp_options *options, const bioamp_options *from);

/* Adds the checked value or the default of each of `params`. Other keys are passed over. */
int ba_options_select(bioamp_options *options, const bioamp_options *from,
		      const struct bioamp_param *params);

/* Like ba_options_select(), but any other key is an error about the `noun`, such as "option". */
int ba_options_select_all(bioamp_options *options, const bioamp_options *from,
			  const struct bioamp_param *params, const char *noun);

static inline bool ba_options_on(const bioamp_options *options, const char *key)
{
	return bioamp_options_is(options, key, "on");
}

#endif /* BA_OPTIONS_H */
