/* SPDX-License-Identifier: MIT */

/* The promises that hold whatever the bytes are. */

#include "fuzz.h"

/* The samples asked for in one read. */
#define BLOCK 24

static void mix(uint64_t *digest, uint64_t word)
{
	*digest = (*digest ^ *digest >> 29 ^ word) * 0x9e3779b97f4a7c15 + 1;
}

static uint64_t bits_of(double number)
{
	uint64_t bits;

	memcpy(&bits, &number, sizeof(bits));

	return bits;
}

static void take_sample(struct audit_stream *stream, const int64_t *counts, int64_t index,
			double time)
{
	require(index >= stream->next_index);
	require(isfinite(time));
	require(stream->delivered == 0 || time > stream->time);

	stream->delivered++;
	stream->next_index = index + 1;
	stream->time = time;

	mix(&stream->digest, (uint64_t)index);
	mix(&stream->digest, bits_of(time));
	for (int32_t i = 0; i < stream->channels; i++)
		mix(&stream->digest, (uint64_t)counts[i]);
}

static bool read_block(struct audit_stream *stream, bioamp_device *device, int32_t number)
{
	static double scales[BIOAMP_MAX_CHANNELS], offsets[BIOAMP_MAX_CHANNELS], times[BLOCK];
	static int64_t counts[BLOCK * BIOAMP_MAX_CHANNELS], indices[BLOCK];
	int32_t count, channels;
	uint64_t scaling = 0;

	count = bioamp_read_counts(device, number, counts, times, indices, scales, offsets, BLOCK,
				   0);
	if (count < 1)
		return false;

	channels = bioamp_channel_count(device, number);
	require(stream->delivered == 0 || channels == stream->channels);
	stream->channels = channels;

	for (int32_t i = 0; i < channels; i++) {
		mix(&scaling, bits_of(scales[i]));
		mix(&scaling, bits_of(offsets[i]));
	}

	/* Sample by sample, so that the digest does not depend on where blocks end. */
	for (ptrdiff_t i = 0; i < count; i++) {
		take_sample(stream, &counts[i * channels], indices[i], times[i]);
		mix(&stream->digest, scaling);
	}
	memcpy(stream->counts, &counts[(ptrdiff_t)(count - 1) * channels],
	       (size_t)channels * sizeof(*counts));

	return true;
}

static void count_gap(struct audit *audit, const bioamp_event *event)
{
	int32_t number = bioamp_event_stream(event);
	int64_t length = bioamp_event_value(event);
	struct audit_stream *stream;

	require(length > 0 && number < BIOAMP_MAX_STREAMS);
	if (number < 0) {
		audit->missed_events = true;
		return;
	}

	stream = &audit->streams[number];
	stream->in_gaps += length;
	stream->gaps_end = BA_MAX(stream->gaps_end, bioamp_event_index(event) + length);
	if (bioamp_event_cause(event) == BIOAMP_CAUSE_OVERRUN)
		stream->overrun += length;
}

static bool read_event(struct audit *audit, bioamp_device *device)
{
	struct bioamp_event event;

	audit->status = bioamp_read_event(device, &event, 0);
	if (audit->status < 1)
		return false;

	const int64_t facts[] = { bioamp_event_kind(&event),  bioamp_event_stream(&event),
				  bioamp_event_index(&event), bioamp_event_value(&event),
				  bioamp_event_cause(&event), bioamp_event_channel(&event) };

	for (size_t i = 0; i < BA_COUNT(facts); i++)
		mix(&audit->events, (uint64_t)facts[i]);
	for (const char *text = bioamp_event_text(&event); *text; text++)
		mix(&audit->events, (uint8_t)*text);
	if (bioamp_event_kind(&event) == BIOAMP_EVENT_GAP)
		count_gap(audit, &event);

	return true;
}

bool audit_read(struct audit *audit, bioamp_device *device)
{
	bool news;

	/* Each read may let a decoder go on with bytes that waited. */
	do {
		news = false;
		while (read_event(audit, device))
			news = true;
		for (int32_t i = 0; i < bioamp_stream_count(device); i++) {
			while (read_block(&audit->streams[i], device, i))
				news = true;
		}
	} while (news);

	return audit->status == 0;
}

static void check_sums(const struct audit *audit, bioamp_device *device, int32_t number)
{
	const struct audit_stream *stream = &audit->streams[number];
	double samples = bioamp_stat(device, number, BIOAMP_STAT_SAMPLES);
	double lost = bioamp_stat(device, number, BIOAMP_STAT_LOST);
	/* An outage is reported in a slow stream even if the input ends before its next sample. */
	int64_t end = BA_MAX(stream->next_index, stream->gaps_end);

	require(audit->missed_events || stream->delivered + stream->in_gaps == end);
	require(stream->overrun > 0 || samples == (double)stream->delivered);
	require(stream->overrun > 0 || lost == (double)stream->next_index - samples);
}

void audit_close(struct audit *audit, bioamp_device *device)
{
	bioamp_shutdown(device);
	require(!audit_read(audit, device));
	require(audit->status != BIOAMP_ERR_RESOURCE);

	for (int32_t i = 0; i < bioamp_stream_count(device); i++)
		check_sums(audit, device, i);

	audit->protocol = bioamp_device_protocol(device);
	audit->skipped = (int64_t)bioamp_stat(device, 0, BIOAMP_STAT_BYTES_SKIPPED);
	require(audit->skipped <= bioamp_stat(device, 0, BIOAMP_STAT_BYTES));

	memory_close(&audit->memory, device);
}

void require_same(const struct audit *one, const struct audit *other)
{
	require(one->protocol == other->protocol);
	require(one->status == other->status);

	for (size_t i = 0; i < BIOAMP_MAX_STREAMS; i++) {
		require(one->streams[i].delivered == other->streams[i].delivered);
		require(one->streams[i].digest == other->streams[i].digest);
	}

	require(one->events == other->events);
	require(one->status != BIOAMP_END || one->skipped == other->skipped);
}
