/* SPDX-License-Identifier: MIT */

#include "sink/sink.h"

void ba_sink_check(struct ba_sink *sink, int status)
{
	if (status < 0 && !ba_sink_has_failed(sink))
		ba_outcome_keep(&sink->failure, status);
}

int ba_sink_choose_streams(struct ba_sink *sink, const bioamp_options *options)
{
	const char *name = bioamp_options_get(options, "stream");

	sink->alone = name != NULL;
	sink->lead = name ? bioamp_stream_find(sink->device, name) : 0;
	if (sink->lead < 0)
		return sink->lead;

	for (int i = 0; i <= BA_EVENTS; i++)
		sink->wants[i] = !sink->alone || i == sink->lead || i == BA_EVENTS;

	return 0;
}
