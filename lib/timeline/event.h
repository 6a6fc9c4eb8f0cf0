/* SPDX-License-Identifier: MIT */

/* Events, and the ring that holds a device's latest. */

#ifndef BA_EVENT_H
#define BA_EVENT_H

#include "common.h"

#define BA_LOG_CAPACITY 4096

struct bioamp_event {
	enum bioamp_event_code kind;
	enum bioamp_cause cause;
	int32_t stream;
	int32_t channel;
	bool estimated;
	/* It belongs to the row at `position` (a gap: the one after it), and shares its fate. */
	bool bound;
	uint64_t position;
	int64_t index;
	int64_t value;
	double time;
	char text[BIOAMP_MAX_VALUE + 1];
};

/* Positions count the events ever added. Those from `head` to `tail` are not yet published. */
struct ba_log {
	uint64_t floor; /* No event before it is valid. */
	uint64_t head;
	uint64_t tail;
	struct bioamp_event *events; /* Room for BA_LOG_CAPACITY. */
};

static inline struct bioamp_event *ba_log_at(struct ba_log *log, uint64_t position)
{
	return &log->events[position % BA_LOG_CAPACITY];
}

/* Adds a blank event, for the caller to fill. */
struct bioamp_event *ba_log_add(struct ba_log *log, enum bioamp_event_code kind);

/* Takes back the unpublished events of a stream's rows from `position` on. */
void ba_log_rewind(struct ba_log *log, int32_t stream, uint64_t position);

#endif /* BA_EVENT_H */
