/* SPDX-License-Identifier: MIT */

/* The emulators that there are, and their options. */

#include <bioamp-firmware/sim.h>

#include "emulator/rig.h"
#include "param.h"

#define CHANCE .type = BIOAMP_TYPE_NUMBER, .maximum = 1, .default_value = "0"
#define SECONDS(least, most)                                                                       \
	.type = BIOAMP_TYPE_NUMBER, .minimum = (least), .maximum = (most), .unit = "s"

const struct bioamp_param ba_emulator_options[] = {
	{ .key = "duration", SECONDS(0.001, 1e9), .remark = "End after this long" },
	{ .key = "fast", BA_SWITCH, .remark = "Run as fast as the samples are read" },
	{ .key = "signal",
	  .type = BIOAMP_TYPE_CHOICE,
	  .choices = BIOAMP_STRINGS("eeg", "ramp"),
	  .default_value = "eeg",
	  .remark = "Something like EEG, or a ramp that tests can predict" },
	{ .key = "seed",
	  .type = BIOAMP_TYPE_INTEGER,
	  .maximum = UINT32_MAX,
	  .default_value = "1",
	  .remark = "Of the signal and the faults" },
	{ .key = "variant", .remark = "A model of the device; by default the first" },
	{ .key = "lost_bytes", CHANCE, .remark = "The chance that a byte is lost" },
	{ .key = "extra_bytes", CHANCE, .remark = "The chance of a random byte before a byte" },
	{ .key = "flipped_bytes", CHANCE, .remark = "The chance that a byte has one bit wrong" },
	{ .key = "lost_frames", CHANCE, .remark = "The chance that a frame or reply is lost" },
	{ .key = "stall_every", SECONDS(0.01, 86400), .remark = "Stall once in each such period" },
	{ .key = "stall_length",
	  SECONDS(0.001, 3600),
	  .default_value = "0.5",
	  .remark = "How long a stall lasts, before its backlog follows" },
	{ .key = "burst_every", SECONDS(0.001, 10), .remark = "Deliver only at this interval" },
	{ .key = "faults_from",
	  SECONDS(0, 1e9),
	  .default_value = "0",
	  .remark = "Keep the wire sound for this long after power-on" },
	{ .key = "drift",
	  .type = BIOAMP_TYPE_NUMBER,
	  .minimum = -100000,
	  .maximum = 100000,
	  .default_value = "0",
	  .unit = "ppm",
	  .remark = "How much faster the device's clock runs than it should" },
	{ 0 },
};

BIOAMP_API const char *bioamp_emulator_name(int32_t number)
{
	const char *name = fw_sim_device_name((size_t)number);

	return name ? name : ba_fail(NULL, "there is no emulator %d", number);
}

BIOAMP_API const char *bioamp_emulator_variant(const char *name, int32_t variant)
{
	const char *found = fw_sim_variant_name(name, (size_t)variant);

	return found ? found : ba_fail(NULL, "no emulator of that name has a variant %d", variant);
}

BIOAMP_API const bioamp_param *bioamp_emulator_option(int32_t option)
{
	return ba_param_at(ba_emulator_options, option);
}
