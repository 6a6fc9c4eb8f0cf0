/* SPDX-License-Identifier: MIT */

/* The part of liblsl's C interface that is used here. Few systems package it, so it is loaded. */

#ifndef BA_LSL_LIBRARY_H
#define BA_LSL_LIBRARY_H

#include "common.h"

enum ba_lsl_format {
	BA_LSL_DOUBLE = 2,
	BA_LSL_STRING = 3,
};

/* Each is the function of that name with "lsl_" before it. */
struct ba_liblsl {
	double (*local_clock)(void);
	void *(*create_streaminfo)(const char *name, const char *type, int32_t channels,
				   double rate, enum ba_lsl_format format, const char *source_id);
	void (*destroy_streaminfo)(void *info);
	void *(*get_desc)(void *info);
	void *(*append_child)(void *element, const char *name);
	void *(*append_child_value)(void *element, const char *name, const char *value);
	void *(*create_outlet)(void *info, int32_t chunk_size, int32_t max_buffered);
	void (*destroy_outlet)(void *outlet);
	void *(*get_info)(void *outlet);
	char *(*get_xml)(void *info);
	void (*destroy_string)(char *text);
	int32_t (*have_consumers)(void *outlet);
	int32_t (*push_sample_dtp)(void *outlet, const double *values, double time, int32_t send);
	int32_t (*push_sample_strtp)(void *outlet, const char *const *texts, double time,
				     int32_t send);
};

/* Loads the file at `path`, or without one looks for the library. It is never unloaded. */
int ba_liblsl_load(struct ba_liblsl *liblsl, const char *path);

/* Corrects `offset`, which is LSL's clock less ours, if the clocks show it to be wrong. */
void ba_liblsl_follow_clock(const struct ba_liblsl *liblsl, double *offset);

#endif /* BA_LSL_LIBRARY_H */
