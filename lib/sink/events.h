/* SPDX-License-Identifier: MIT */

/* Events as XDF and Lab Streaming Layer have them. */

#ifndef BA_SINK_EVENTS_H
#define BA_SINK_EVENTS_H

#include "sink/sink.h"

#define BA_EVENT_COLUMNS 5

/* A sample of ba_meta_events. Its texts point into the row itself, and into the event. */
struct ba_event_row {
	const char *texts[BA_EVENT_COLUMNS];
	char index[BA_NUMBER_SIZE];
	char value[BA_NUMBER_SIZE];
};

void ba_event_row_fill(struct ba_event_row *row, const struct ba_sink *sink,
		       const struct bioamp_event *event);

/* A sink passes these over, and finds the gaps in the indices, which also show its overruns. */
static inline bool ba_event_is_stream_gap(const struct bioamp_event *event)
{
	return event->kind == BIOAMP_EVENT_GAP && event->stream >= 0;
}

struct ba_gap_finder {
	int32_t stream;
	int64_t next_index;
	double last_time; /* NAN before the first sample. */
};

/* For `prepare`. The stream need not exist yet. */
void ba_gap_finder_init(struct ba_gap_finder *finder, const struct ba_sink *sink, int32_t stream);

/* Takes each sample in turn. Returns true, and fills `gap`, if there is one before it. */
bool ba_gap_finder_take(struct ba_gap_finder *finder, const struct ba_block *block, int32_t n,
			struct bioamp_event *gap);

#endif /* BA_SINK_EVENTS_H */
