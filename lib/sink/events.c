/* SPDX-License-Identifier: MIT */

#include "sink/events.h"

void ba_event_row_fill(struct ba_event_row *row, const struct ba_sink *sink,
		       const struct bioamp_event *event)
{
	*ba_put_signed(row->index, event->index) = '\0';
	*ba_put_signed(row->value, event->value) = '\0';

	row->texts[0] = bioamp_event_kind_name((int32_t)event->kind);
	row->texts[1] = event->stream < 0 ? "" : bioamp_stream_name(sink->device, event->stream);
	row->texts[2] = row->index;
	row->texts[3] = row->value;
	row->texts[4] = event->text;
}

void ba_gap_finder_init(struct ba_gap_finder *finder, const struct ba_sink *sink, int32_t stream)
{
	*finder = (struct ba_gap_finder){ stream, sink->device->cursors[stream].next_index, NAN };
}

/* That of the first missing sample. Over a long gap, the nominal rate is too far from the true. */
static double time_of_gap(double before, double after, double missing, double rate)
{
	return isnan(before) ? after - missing / rate : before + (after - before) / (missing + 1);
}

bool ba_gap_finder_take(struct ba_gap_finder *finder, const struct ba_block *block, int32_t n,
			struct bioamp_event *gap)
{
	int64_t missing = block->indices[n] - finder->next_index;

	if (missing > 0)
		*gap = (struct bioamp_event){
			.kind = BIOAMP_EVENT_GAP,
			.stream = finder->stream,
			.index = finder->next_index,
			.value = missing,
			.time = time_of_gap(finder->last_time, block->times[n], (double)missing,
					    block->rate),
		};

	finder->next_index = block->indices[n] + 1;
	finder->last_time = block->times[n];

	return missing > 0;
}
