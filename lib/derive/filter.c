/* SPDX-License-Identifier: MIT */

#include "derive/filter.h"

#include <complex.h>

#define PI 3.14159265358979323846

/* Of the Butterworth filters. */
#define ORDER 4
#define NOTCH_Q 30

/* In seconds. Settling anew after each short gap would let the hum through for a while. */
#define LONGEST_BRIDGE 0.1

/* The poles of the analogue prototype in the upper half of the plane, from 0 to ORDER / 2. */
static double complex prototype_pole(int number)
{
	return cexp(I * PI * (2 * number + ORDER + 1) / (2 * ORDER));
}

/* Adds (n[0] s^2 + n[1] s + n[2]) / ((s - pole) (s - conj(pole))), by the bilinear transform. */
static void add_section(struct ba_filter *filter, const double n[3], double complex pole)
{
	double linear = -2 * creal(pole), constant = creal(pole * conj(pole));
	double a0 = 1 + linear + constant;

	filter->sections[filter->section_count++] = (struct ba_section){
		{ (n[0] + n[1] + n[2]) / a0, 2 * (n[2] - n[0]) / a0, (n[0] - n[1] + n[2]) / a0 },
		{ 1, 2 * (constant - 1) / a0, (1 - linear + constant) / a0 },
	};
}

static void add_notch(struct ba_filter *filter, double angle)
{
	double gain = 1 / (1 + tan(angle / NOTCH_Q / 2)), middle = -2 * gain * cos(angle);

	filter->sections[filter->section_count++] =
		(struct ba_section){ { gain, middle, gain }, { 1, middle, 2 * gain - 1 } };
}

static void add_band(struct ba_filter *filter, double low, double high)
{
	const double numerator[] = { 0, high - low, 0 };

	for (int i = 0; i < ORDER / 2; i++) {
		double complex centre = prototype_pole(i) * (high - low) / 2;
		double complex spread = csqrt(centre * centre - low * high);

		add_section(filter, numerator, centre + spread);
		add_section(filter, numerator, centre - spread);
	}
}

static void design(struct ba_filter *filter, const struct ba_recipe *recipe, double rate)
{
	double high = tan(PI * recipe->highpass / rate), low = tan(PI * recipe->lowpass / rate);

	for (int i = 0; i < ORDER / 2 && high > 0; i++)
		add_section(filter, (const double[]){ 1, 0, 0 }, high * prototype_pole(i));
	for (int i = 0; i < ORDER / 2 && low > 0; i++)
		add_section(filter, (const double[]){ 0, 0, low * low }, low * prototype_pole(i));
	if (recipe->notch > 0)
		add_notch(filter, 2 * PI * recipe->notch / rate);
	if (ba_recipe_has_power(recipe))
		add_band(filter, tan(PI * recipe->band[0] / rate),
			 tan(PI * recipe->band[1] / rate));
}

int ba_filter_init(struct ba_filter *filter, const struct ba_recipe *recipe, double rate)
{
	*filter = (struct ba_filter){ .channels = (size_t)recipe->channel_count,
				      .longest_bridge = LONGEST_BRIDGE * rate };
	design(filter, recipe, rate);
	if (ba_recipe_has_power(recipe))
		filter->window = (size_t)fmax(round(recipe->window * rate), 1);

	filter->delays = calloc(filter->channels, sizeof(*filter->delays));
	filter->squares = calloc(filter->channels, (filter->window + 1) * sizeof(double));
	filter->sums = calloc(filter->channels, sizeof(double));

	return filter->delays && filter->squares && filter->sums ? 0 : ba_no_memory();
}

void ba_filter_clear(struct ba_filter *filter)
{
	free(filter->delays);
	free(filter->squares);
	free(filter->sums);
	*filter = (struct ba_filter){ 0 };
}

void ba_filter_settle(struct ba_filter *filter, const double *values)
{
	for (size_t channel = 0; channel < filter->channels; channel++) {
		double in = values[channel];

		for (size_t i = 0; i < filter->section_count; i++) {
			const double *a = filter->sections[i].a, *b = filter->sections[i].b;
			double *delays = filter->delays[channel][i];
			double out = in * (b[0] + b[1] + b[2]) / (a[0] + a[1] + a[2]);

			delays[0] = out - b[0] * in;
			delays[1] = b[2] * in - a[2] * out;
			in = out;
		}
		filter->sums[channel] = 0;
	}

	filter->seen = 0;
}

/* The mean square over the window, or over as much of it as there has been. */
static void take_power(struct ba_filter *filter, double *values)
{
	size_t slot = filter->seen % filter->window, window = filter->window;
	bool full = filter->seen++ >= window;

	for (size_t channel = 0; channel < filter->channels; channel++) {
		double *squares = filter->squares + channel * window, *sum = &filter->sums[channel];

		*sum -= full ? squares[slot] : 0;
		*sum += squares[slot] = values[channel] * values[channel];

		/* Summing afresh once a window keeps a large artefact's rounding from staying. */
		if (slot + 1 == window) {
			*sum = 0;
			for (size_t i = 0; i < window; i++)
				*sum += squares[i];
		}

		values[channel] = fmax(*sum, 0) / (double)BA_MIN(filter->seen, window);
	}
}

void ba_filter_apply(struct ba_filter *filter, double *values)
{
	memcpy(filter->last, values, filter->channels * sizeof(*values));

	for (size_t channel = 0; channel < filter->channels; channel++) {
		for (size_t i = 0; i < filter->section_count; i++) {
			const double *a = filter->sections[i].a, *b = filter->sections[i].b;
			double *delays = filter->delays[channel][i];
			double in = values[channel], out = b[0] * in + delays[0];

			delays[0] = b[1] * in - a[1] * out + delays[1];
			delays[1] = b[2] * in - a[2] * out;
			values[channel] = out;
		}
	}

	if (filter->window > 0)
		take_power(filter, values);
}

bool ba_filter_bridge(struct ba_filter *filter, int64_t missing, const double *values)
{
	double between[BIOAMP_MAX_CHANNELS];

	if ((double)missing > filter->longest_bridge)
		return false;

	for (; missing > 0; missing--) {
		for (size_t i = 0; i < filter->channels; i++)
			between[i] = filter->last[i] +
				     (values[i] - filter->last[i]) / (double)(missing + 1);
		ba_filter_apply(filter, between);
	}

	return true;
}
