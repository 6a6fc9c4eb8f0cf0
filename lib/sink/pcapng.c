/* SPDX-License-Identifier: MIT */

/* A capture. Its blocks are made as the packets pass, so the recording only has to write them. */

#include "sink/sink.h"

static int pcapng_prepare(struct ba_sink *sink, const bioamp_options *options)
{
	(void)options;
	sink->wants_packets = true;

	return 0;
}

const struct ba_sink_format ba_sink_pcapng = { .name = "pcapng", .prepare = pcapng_prepare };
