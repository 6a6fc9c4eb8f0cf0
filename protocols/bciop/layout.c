/* SPDX-License-Identifier: MIT */

/*
 * No packet lists the channels. They are those that come before any has its second turn, which
 * holds wherever in a cycle the input begins. The samples wait until then, so none is lost.
 */

#include "bciop.h"

#include <stdio.h>
#include <string.h>

/* Adds the stream, or brings it up to date, as soon as enough is known. */
void bioamp_bciop_describe(bioamp_link *link, struct bciop *device)
{
	const struct bciop_format *format = &device->format;
	char names[BCIOP_CHANNELS][sizeof("CH255")];
	const char *labels[BCIOP_CHANNELS + 1] = { NULL };
	const struct bioamp_stream_info info = {
		.name = "eeg",
		.rate = format->rate,
		.channels = (int32_t)device->layout.channels,
		.labels = labels,
		.kind = BIOAMP_KIND_EEG,
		.unit = device->scale != 0 ? "uV" : NULL,
		.scale = device->scale,
		.bits = 8 * (int32_t)format->width,
		.is_signed = format->is_signed,
		/* The time between single shots is no loss. */
		.counter_bits = device->on_demand ? 0 : (int32_t)device->stamp_bits,
		.counter_step = format->divider,
	};

	if (!info.channels || !device->heard_data ||
	    bioamp_bciop_missing_option(format, BCIOP_DATA))
		return;

	for (int32_t i = 0; i < info.channels; i++) {
		snprintf(names[i], sizeof(names[i]), "CH%d", device->layout.number[i]);
		labels[i] = names[i];
	}

	device->stream = bioamp_link_add_stream(link, &info);
}

void bioamp_bciop_set_layout(struct bciop_layout *layout, const bool *present, uint8_t leader)
{
	*layout = (struct bciop_layout){ .leader = leader };

	for (size_t channel = 0; channel < BCIOP_CHANNELS; channel++) {
		if (!present[channel])
			continue;

		layout->present[channel] = true;
		layout->column[channel] = (uint8_t)layout->channels;
		layout->number[layout->channels++] = (uint8_t)channel;
	}
}

/* A cycle begins where a timestamp that channels share changes, or else at the lowest channel. */
static uint8_t find_leader(const struct bciop *device)
{
	const struct bciop_sample *samples = device->survey.samples;
	uint8_t lowest = samples[0].channel, after_change = lowest;
	size_t changes = 0;

	for (size_t i = 1; i < device->survey.count; i++) {
		if (samples[i].channel < lowest)
			lowest = samples[i].channel;
		if (samples[i].stamp != samples[i - 1].stamp) {
			after_change = samples[i].channel;
			changes++;
		}
	}

	if (changes == 0)
		return device->stamp_bits ? samples[0].channel : lowest;

	return changes == 1 && device->survey.count > 2 ? after_change : lowest;
}

void bioamp_bciop_end_survey(bioamp_link *link, struct bciop *device)
{
	struct bciop_survey *survey = &device->survey;
	size_t count = survey->count;

	if (count == 0)
		return;

	bioamp_bciop_set_layout(&device->layout, survey->seen, find_leader(device));
	bioamp_bciop_describe(link, device);
	memset(survey->seen, 0, sizeof(survey->seen));
	survey->count = 0;

	for (size_t i = 0; i < count; i++)
		bioamp_bciop_place(link, device, &survey->samples[i]);
}

void bioamp_bciop_survey(bioamp_link *link, struct bciop *device, const struct bciop_sample *sample)
{
	struct bciop_survey *survey = &device->survey;

	if (survey->seen[sample->channel] &&
	    (sample->leads_packet ||
	     sample->channel != survey->samples[survey->count - 1].channel)) {
		bioamp_bciop_end_survey(link, device);
		bioamp_bciop_place(link, device, sample);
	} else if (survey->count == BCIOP_MAX_CYCLE) {
		bioamp_link_abort(link, "a cycle through the channels has more than %d samples",
				  BCIOP_MAX_CYCLE);
	} else {
		survey->seen[sample->channel] = true;
		survey->samples[survey->count++] = *sample;
	}
}
