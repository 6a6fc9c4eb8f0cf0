/* SPDX-License-Identifier: MIT */

#include "modulareeg.h"

#define MID_SCALE 512

const struct bioamp_param bioamp_modulareeg_options[] = {
	{
		.key = "scale",
		.type = BIOAMP_TYPE_NUMBER,
		.minimum = 1e-6,
		.maximum = 1e6,
		.default_value = "0.5",
		.unit = "uV",
		.remark = "The size of one count, which depends on the board's gain trimmer",
	},
	{
		.key = "sample_rate",
		.type = BIOAMP_TYPE_NUMBER,
		.minimum = 1,
		.maximum = 10000,
		.default_value = "256",
		.unit = "Hz",
		.remark = "The nominal rate: a ModularEEG runs at 257.14, Olimex sketches at 250 "
			  "or 125",
	},
	{ NULL },
};

int32_t bioamp_modulareeg_add_streams(bioamp_link *link, struct modulareeg *board,
				      const bioamp_options *options,
				      const struct modulareeg_layout *layout)
{
	const double rate = bioamp_options_number(options, "sample_rate", 0);
	const double scale = bioamp_options_number(options, "scale", 0);
	const struct bioamp_stream_info eeg = {
		.name = "eeg",
		.rate = rate,
		.channels = layout->channels,
		.kind = BIOAMP_KIND_EEG,
		.unit = "uV",
		.scale = scale,
		.offset = -MID_SCALE * scale,
		.bits = 10,
		.counter_bits = layout->counter_bits,
		.counter_step = 1,
	};
	const struct bioamp_stream_info status = {
		.name = "status",
		.rate = rate / layout->packets_per_status,
		.channels = MODULAREEG_SWITCHES,
		.labels = BIOAMP_STRINGS("SW0", "SW1", "SW2", "SW3"),
		.kind = BIOAMP_KIND_DIGITAL,
		.bits = 1,
		.counter_bits = layout->counter_bits,
		.counter_step = layout->packets_per_status,
	};

	board->eeg = bioamp_link_add_stream(link, &eeg);
	if (board->eeg < 0)
		return board->eeg;

	board->status = bioamp_link_add_stream(link, &status);
	return board->status < 0 ? board->status : 0;
}
