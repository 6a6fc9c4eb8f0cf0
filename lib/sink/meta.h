/* SPDX-License-Identifier: MIT */

/* How a stream is described in the terms that XDF and Lab Streaming Layer share. */

#ifndef BA_META_H
#define BA_META_H

#include "sink/sink.h"

struct ba_meta {
	const char *name;
	const char *type;
	const char *channel_type;
	const char *unit;
	const char *filters; /* NULL unless it is derived. */
	int32_t channels;
	int32_t bits;
	bool is_signed;
	bool irregular; /* Its nominal rate is to be given as 0. */
	const char *labels[BIOAMP_MAX_CHANNELS];
};

/* The two streams of text that go with the samples. */
extern const struct ba_meta ba_meta_marks;
extern const struct ba_meta ba_meta_events;

/* The stream must exist. The texts live as long as the device. Call it without the lock. */
void ba_meta_describe(struct ba_meta *meta, const struct ba_sink *sink, int32_t stream);

#endif /* BA_META_H */
