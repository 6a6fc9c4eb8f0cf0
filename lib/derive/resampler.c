/* SPDX-License-Identifier: MIT */

#include "derive/resampler.h"

#include <soxr.h>

/* 16 bits are 96 dB. The wide transition and small blocks keep the delay down. */
#define PRECISION 16
#define PASSBAND 0.8
#define LOG2_BLOCK 8

/* How far to look for padding that puts a new stretch on the outputs' grid. */
#define ALIGNMENTS 4096

struct ba_resampler {
	soxr_t soxr;
	size_t channels;
	double ratio;
	ba_resampled *deliver;
	void *context;

	int64_t delay;  /* The most inputs that it holds back. */
	int64_t inputs; /* Counted over all stretches and their padding, */
	int64_t outputs;
	int64_t shift; /* and from there to the numbers of the wishes. */
	bool running;
	int64_t position;

	struct ba_wish *wishes;
	size_t capacity;
	uint64_t granted;
	uint64_t wished;

	double last[BIOAMP_MAX_CHANNELS];
	/* An electrode's offset goes round the filter, whose ripple would make a tone of it. */
	double offsets[BIOAMP_MAX_CHANNELS];
};

/* Inputs go in one at a time, so that the result cannot depend on how they arrived. */
static void feed(struct ba_resampler *resampler, const double *values)
{
	double in[BIOAMP_MAX_CHANNELS], out[BIOAMP_MAX_CHANNELS];
	size_t size = 1, done = 1;

	for (size_t i = 0; i < resampler->channels; i++)
		in[i] = values[i] - resampler->offsets[i];

	for (resampler->inputs++; done > 0; size = 0) {
		const struct ba_wish *wish = NULL;

		if (soxr_process(resampler->soxr, in, size, NULL, out, 1, &done) || done == 0)
			return;

		if (resampler->granted < resampler->wished)
			wish = &resampler->wishes[resampler->granted % resampler->capacity];
		if (wish && wish->number <= resampler->outputs + resampler->shift) {
			for (size_t i = 0; i < resampler->channels; i++)
				out[i] += resampler->offsets[i];
			resampler->granted++;
			resampler->deliver(resampler->context, wish, out);
		}
		resampler->outputs++;
	}
}

/* Runs silence through it, which also makes libsoxr allocate all that it will need. */
static void measure_delay(struct ba_resampler *resampler)
{
	for (int blocks = 0; blocks < 8;) {
		int64_t before = resampler->outputs;
		double held = (double)resampler->inputs - (double)before * resampler->ratio;

		resampler->delay = BA_MAX(resampler->delay, (int64_t)held + 2);
		feed(resampler, resampler->last);
		blocks += resampler->outputs > before;
	}
}

int ba_resampler_new(struct ba_resampler **out, int32_t channels, double from, double to,
		     ba_resampled *deliver, void *context)
{
	soxr_io_spec_t io = soxr_io_spec(SOXR_FLOAT64_I, SOXR_FLOAT64_I);
	soxr_quality_spec_t quality =
		soxr_quality_spec(SOXR_HQ, SOXR_DOUBLE_PRECISION | SOXR_HI_PREC_CLOCK);
	soxr_runtime_spec_t runtime = soxr_runtime_spec(1);
	struct ba_resampler *resampler = calloc(1, sizeof(*resampler));
	soxr_error_t error = NULL;

	*out = resampler;
	if (!resampler)
		return ba_no_memory();

	quality.precision = PRECISION;
	quality.passband_end = PASSBAND;
	runtime.log2_min_dft_size = runtime.log2_large_dft_size = LOG2_BLOCK;

	*resampler = (struct ba_resampler){
		soxr_create(from, to, (unsigned int)channels, &error, &io, &quality, &runtime),
		(size_t)channels,
		from / to,
		deliver,
		context,
	};
	if (error)
		return ba_fail(BIOAMP_ERR_RESOURCE, "cannot resample from %g to %g Hz: %s", from,
			       to, error);

	measure_delay(resampler);
	resampler->capacity = (size_t)(2 * (double)(resampler->delay + 1) / resampler->ratio) + 64;
	resampler->wishes = calloc(resampler->capacity, sizeof(*resampler->wishes));

	return resampler->wishes ? 0 : ba_no_memory();
}

void ba_resampler_free(struct ba_resampler *resampler)
{
	if (!resampler)
		return;

	if (resampler->soxr)
		soxr_delete(resampler->soxr);
	free(resampler->wishes);
	free(resampler);
}

void ba_resampler_want(struct ba_resampler *resampler, const struct ba_wish *wish)
{
	if (resampler->wished - resampler->granted < resampler->capacity)
		resampler->wishes[resampler->wished++ % resampler->capacity] = *wish;
}

void ba_resampler_drain(struct ba_resampler *resampler)
{
	while (resampler->granted < resampler->wished)
		feed(resampler, resampler->last);
	resampler->running = false;
}

/* Pads until the old stretch has died away, and the outputs fall where they should. */
static void begin_stretch(struct ba_resampler *resampler, int64_t position, const double *values)
{
	int64_t least = resampler->inputs + resampler->delay, start = least;
	double best = INFINITY;

	for (int64_t at = least; at < least + ALIGNMENTS && best > 1e-6; at++) {
		double miss = fabs(remainder((double)(position - at), resampler->ratio));

		if (miss < best) {
			best = miss;
			start = at;
		}
	}

	memcpy(resampler->offsets, values, resampler->channels * sizeof(*values));
	while (resampler->inputs < start)
		feed(resampler, values);
	resampler->shift = llround((double)(position - start) / resampler->ratio);
	resampler->running = true;
}

static void bridge(struct ba_resampler *resampler, int64_t steps, const double *values)
{
	double between[BIOAMP_MAX_CHANNELS];

	for (int64_t step = 1; step < steps; step++) {
		for (size_t i = 0; i < resampler->channels; i++)
			between[i] = resampler->last[i] + (values[i] - resampler->last[i]) *
								  (double)step / (double)steps;
		feed(resampler, between);
	}
}

void ba_resampler_put(struct ba_resampler *resampler, int64_t position, const double *values)
{
	if (resampler->running && position - resampler->position > resampler->delay)
		ba_resampler_drain(resampler);

	if (resampler->running)
		bridge(resampler, position - resampler->position, values);
	else
		begin_stretch(resampler, position, values);

	feed(resampler, values);
	resampler->position = position;
	memcpy(resampler->last, values, resampler->channels * sizeof(*values));
}
