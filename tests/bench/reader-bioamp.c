/* SPDX-License-Identifier: MIT */

#include "reader.h"

/* In seconds at 250 Hz: the 450,000 samples that BrainFlow keeps by default. */
#define FLOOD_BUFFER "1800"

static bioamp_device *device;
static double times[MOST_SAMPLES];

static void library_open(const char *port, const struct habit *habit)
{
	bioamp_options *options = bioamp_options_new();

	must(bioamp_options_set(options, "protocol", "cyton"));
	if (habit->flood)
		must(bioamp_options_set(options, "buffer", FLOOD_BUFFER));
	must(bioamp_open(&device, port, options));
	must(bioamp_start(device));
	bioamp_options_free(options);
}

static int32_t library_read(struct samples *samples, const struct habit *habit)
{
	samples->has_indices = true;

	return must(bioamp_read(device, 0, (double *)samples->values, times, samples->indices,
				habit->block, PATIENCE_MS));
}

static void library_close(void)
{
	must(bioamp_close(device));
}

const struct reader reader_bioamp = { "libbioamp", library_open, library_read, library_close };
