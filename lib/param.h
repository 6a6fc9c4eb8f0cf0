/* SPDX-License-Identifier: MIT */

#ifndef BA_PARAM_H
#define BA_PARAM_H

#include "common.h"

/* The fields of an option that is off unless it is given. */
#define BA_SWITCH                                                                                  \
	.type = BIOAMP_TYPE_CHOICE, .choices = BIOAMP_STRINGS("on", "off"), .default_value = "off"

/* Checks a value, and writes it in its plain spelling. */
int ba_param_check(const struct bioamp_param *param, const char *value,
		   char checked[BIOAMP_TEXT_SIZE]);

/* These take a list that ends with a NULL key, or NULL. */
const struct bioamp_param *ba_param_find(const struct bioamp_param *params, const char *key);
const struct bioamp_param *ba_param_at(const struct bioamp_param *params, int32_t number);
void ba_param_list(const struct bioamp_param *params, char *text, size_t size);

#endif /* BA_PARAM_H */
