/* SPDX-License-Identifier: MIT */

#include <math.h>
#include <string.h>

#include "monitor.h"

#define MOST_VALUES 4e6
#define LEAST_RATE 2048 /* Room for a device that is switched to a higher rate. */
#define PAUSE 0.1       /* Seconds. Over a shorter gap the filters run on. */

bool history_init(struct history *history, int channels, double rate)
{
	double wanted = (LONGEST_SPAN + 2) * fmax(rate, LEAST_RATE);
	size_t capacity = (size_t)fmin(wanted, MOST_VALUES / channels);

	history->channels = channels;
	history->capacity = (int64_t)capacity;
	history->samples = calloc(capacity, sizeof(*history->samples));
	history->values = calloc(capacity, (size_t)channels * sizeof(double));
	history->filtered = calloc(capacity, (size_t)channels * sizeof(double));

	return history->samples && history->values && history->filtered;
}

void history_clear(struct history *history)
{
	free(history->samples);
	free(history->values);
	free(history->filtered);
}

static int64_t row_of(const struct history *history, int64_t position)
{
	return position % history->capacity * history->channels;
}

const struct sample *history_sample(const struct history *history, int64_t position)
{
	return &history->samples[position % history->capacity];
}

double history_value(const struct history *history, int64_t position, int channel)
{
	return history->filtered[row_of(history, position) + channel];
}

double history_time(const struct history *history)
{
	return history->end ? history_sample(history, history->end - 1)->time : -INFINITY;
}

int64_t history_since(const struct history *history, double seconds)
{
	int64_t low = history->end > history->capacity ? history->end - history->capacity : 0;
	double time = history_time(history) - seconds;

	for (int64_t high = history->end; low < high;) {
		int64_t middle = (low + high) / 2;

		if (history_sample(history, middle)->time < time)
			low = middle + 1;
		else
			high = middle;
	}

	return low;
}

static bool is_pause(const struct history *history, double seconds)
{
	return seconds > PAUSE + 4 / history->filter.rate;
}

static void filter_row(struct history *history, int64_t position, double previous_time)
{
	bool anew = is_pause(history, history_sample(history, position)->time - previous_time);
	int64_t row = row_of(history, position);

	for (int i = 0; i < history->channels; i++) {
		double value = history->values[row + i];

		if (anew)
			filter_settle(&history->filter, i, value);
		history->filtered[row + i] = filter_apply(&history->filter, i, value);
	}
}

void history_add(struct history *history, const double *values, double time, int64_t index)
{
	double previous_time = history_time(history);
	bool after_gap = index != history->next_index;

	if (!history->end)
		history->origin = time;

	history->samples[history->end % history->capacity] = (struct sample){
		.time = time,
		.follows = !after_gap && !is_pause(history, time - previous_time),
		.after_gap = after_gap,
	};
	memcpy(&history->values[row_of(history, history->end)], values,
	       (size_t)history->channels * sizeof(*values));
	filter_row(history, history->end++, previous_time);
	history->next_index = index + 1;
}

void history_set_filter(struct history *history, int preset, double rate)
{
	double previous_time = -INFINITY;

	filter_choose(&history->filter, preset, rate);
	for (int64_t at = history_since(history, LONGEST_SPAN + 2); at < history->end; at++) {
		filter_row(history, at, previous_time);
		previous_time = history_sample(history, at)->time;
	}
}
