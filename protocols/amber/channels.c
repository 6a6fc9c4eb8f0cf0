/* SPDX-License-Identifier: MIT */

/* What is known of each channel: its gain, and what its input is connected to. */

#include "amber.h"

#include <math.h>
#include <stdio.h>

#define CHIP_CHANNELS 8
#define CHIP_REGISTERS 24

/* The ADS1299's CHnSET registers. */
#define CH1SET 5
#define POWER_DOWN 0x80
#define GAIN_CODE(value) ((value) >> 4 & 7)
#define INPUT_CODE(value) ((value)&7)
#define RESERVED_GAIN (-1)

static const int gains[] = { 1, 2, 4, 6, 8, 12, 24, RESERVED_GAIN };
static const char *const inputs[] = { "on",          "shorted", "bias",       "supply",
				      "temperature", "test",    "bias_drive", "bias_drive" };

static void learn_gain(bioamp_link *link, const struct amber *device, int channel, int gain)
{
	char key[24];

	snprintf(key, sizeof(key), "gain/%d", channel + 1);
	if (gain != RESERVED_GAIN) {
		bioamp_link_scale(link, device->eeg, channel, AMBER_UV_PER_COUNT / gain, 0);
		bioamp_link_update(link, key, "%d", gain);
	} else if (bioamp_link_value(link, key)[0]) {
		bioamp_link_scale(link, device->eeg, channel, NAN, 0);
		bioamp_link_update(link, key, "%s", "");
		bioamp_link_notify(link, BIOAMP_EVENT_WARNING,
				   "channel %d has a reserved gain code and so no scale; set %s",
				   channel + 1, key);
	}
}

void bioamp_amber_learn(bioamp_link *link, const struct amber *device, int channel, int gain,
			const char *input)
{
	char key[24];

	if (gain)
		learn_gain(link, device, channel, gain);
	if (input) {
		snprintf(key, sizeof(key), "input/%d", channel + 1);
		bioamp_link_update(link, key, "%s", input);
	}
}

void bioamp_amber_learn_all(bioamp_link *link, const struct amber *device, int gain,
			    const char *input)
{
	for (int channel = 0; channel < AMBER_CHANNELS; channel++)
		bioamp_amber_learn(link, device, channel, gain, input);
}

/* The channel that a register configures, or -1. */
static int channel_of(int address)
{
	int within = address % CHIP_REGISTERS - CH1SET;

	if (address >= AMBER_REGISTERS || within < 0 || within >= CHIP_CHANNELS)
		return -1;

	return address / CHIP_REGISTERS * CHIP_CHANNELS + within;
}

void bioamp_amber_learn_register(bioamp_link *link, const struct amber *device, int address,
				 int value)
{
	if (channel_of(address) >= 0)
		bioamp_amber_learn(link, device, channel_of(address), gains[GAIN_CODE(value)],
				   value & POWER_DOWN ? "off" : inputs[INPUT_CODE(value)]);
}

bool bioamp_amber_is_reserved_gain(int address, int value)
{
	return channel_of(address) >= 0 && gains[GAIN_CODE(value)] == RESERVED_GAIN;
}
