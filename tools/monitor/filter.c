/* SPDX-License-Identifier: MIT */

/*
 * Filters for the eye alone. A key changes them for all that is on the screen, so they run over
 * the history. A derived stream would begin only at the key press, stay for good, and turn up in
 * the recordings; and the library's own filters are not in its public header.
 */

#include <math.h>
#include <string.h>

#include "monitor.h"

#define TAU 6.283185307179586
#define HIGHPASS 1
#define NOTCH_Q 10

static const struct preset {
	const char *name;
	double lowpass;
	double notch;
} presets[] = {
	{ "unfiltered" },
	{ "1-30 Hz", .lowpass = 30 },
	{ "above 1 Hz" },
	{ "notch 50 Hz", .notch = 50 },
	{ "notch 60 Hz", .notch = 60 },
};

/* Adds (high s^2 + low) / (s^2 + s / q + 1), by the bilinear transform. */
static void add_section(struct filter *filter, double frequency, double q, double high, double low)
{
	double k = tan(TAU / 2 * frequency / filter->rate), square = k * k;
	double gain = 1 / (1 + k / q + square), outer = (high + low * square) * gain;

	filter->sections[filter->size++] = (struct section){
		.b = { outer, 2 * (low * square - high) * gain, outer },
		.a = { 1, 2 * (square - 1) * gain, (1 - k / q + square) * gain },
	};
}

static bool fits(const struct preset *preset, double rate)
{
	return fmax(HIGHPASS, fmax(preset->lowpass, preset->notch)) < 0.49 * rate;
}

void filter_choose(struct filter *filter, int preset, double rate)
{
	const int count = ARRAY_SIZE(presets);

	while (preset > 0 && preset < count && !fits(&presets[preset], rate))
		preset++;

	filter->preset = preset % count;
	filter->rate = rate;
	filter->size = 0;
	if (!filter->preset)
		return;

	/* The values of q are Butterworth's, of the second and the fourth order. */
	add_section(filter, HIGHPASS, sqrt(0.5), 1, 0);
	if (presets[preset].lowpass > 0) {
		add_section(filter, presets[preset].lowpass, 0.5 / cos(TAU / 16), 0, 1);
		add_section(filter, presets[preset].lowpass, 0.5 / cos(3 * TAU / 16), 0, 1);
	}
	if (presets[preset].notch > 0)
		add_section(filter, presets[preset].notch, NOTCH_Q, 1, 1);
}

const char *filter_name(const struct filter *filter)
{
	return presets[filter->preset].name;
}

/* Every preset has the high-pass, so taking an offset away changes nothing but the jolt. */
void filter_settle(struct filter *filter, int channel, double value)
{
	filter->offsets[channel] = filter->size ? value : 0;
	memset(filter->states[channel], 0, sizeof(filter->states[channel]));
}

double filter_apply(struct filter *filter, int channel, double value)
{
	value -= filter->offsets[channel];

	for (int i = 0; i < filter->size; i++) {
		const struct section *section = &filter->sections[i];
		double *state = filter->states[channel][i], out = section->b[0] * value + state[0];

		state[0] = section->b[1] * value - section->a[1] * out + state[1];
		state[1] = section->b[2] * value - section->a[2] * out;
		value = out;
	}

	return value;
}
