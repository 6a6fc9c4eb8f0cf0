/* SPDX-License-Identifier: MIT */

/* Collects what a decoder makes of some bytes, and compares such results. */

#include "support.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define BATCH 256
#define MAX_CHANNELS 256

/* Makes room for `more` samples. */
static void grow_stream(struct decoded_stream *stream, size_t more)
{
	const size_t samples = stream->samples + more;

	stream->counts = resize(stream->counts, samples * stream->channels, sizeof(int64_t));
	stream->values = resize(stream->values, samples * stream->channels, sizeof(double));
	stream->times = resize(stream->times, samples, sizeof(double));
	stream->indices = resize(stream->indices, samples, sizeof(int64_t));
}

/* Returns how many samples there were to read. */
static size_t collect_samples(struct decoded_stream *stream, bioamp_device *decoder, int32_t number)
{
	double scales[MAX_CHANNELS], offsets[MAX_CHANNELS];
	const size_t first = stream->samples;
	int32_t count = bioamp_available(decoder, number);

	snprintf(stream->name, sizeof(stream->name), "%s", bioamp_stream_name(decoder, number));
	stream->rate = bioamp_stream_rate(decoder, number);
	stream->channels = bioamp_channel_count(decoder, number);
	stream->lost = (int64_t)bioamp_stat(decoder, number, BIOAMP_STAT_LOST);
	if (count <= 0)
		return 0;

	grow_stream(stream, count);
	count = bioamp_read_counts(decoder, number, stream->counts + first * stream->channels,
				   stream->times + first, stream->indices + first, scales, offsets,
				   count, 0);
	assert_true(count > 0);

	for (stream->samples = first; stream->samples < first + count; stream->samples++) {
		const size_t row = stream->samples * stream->channels;

		for (size_t i = 0; i < stream->channels; i++)
			stream->values[row + i] = stream->counts[row + i] * scales[i] + offsets[i];
	}

	return count;
}

static void add_event(struct decoded *decoded, const bioamp_event *event)
{
	struct decoded_event *copy;

	if (decoded->event_count % BATCH == 0)
		decoded->events =
			resize(decoded->events, decoded->event_count + BATCH, sizeof(*copy));

	copy = &decoded->events[decoded->event_count++];
	*copy = (struct decoded_event){
		.kind = bioamp_event_kind(event),
		.stream = bioamp_event_stream(event),
		.channel = bioamp_event_channel(event),
		.cause = bioamp_event_cause(event),
		.estimated = bioamp_event_is_estimated(event),
		.index = bioamp_event_index(event),
		.value = bioamp_event_value(event),
		.time = bioamp_event_time(event),
	};
	snprintf(copy->text, sizeof(copy->text), "%s", bioamp_event_text(event));
}

/* Reads until nothing is left. Each read may let the decoder go on with bytes that waited. */
static void collect(struct decoded *decoded, bioamp_device *decoder, bioamp_event *event)
{
	size_t news;

	do {
		news = 0;
		for (; (decoded->status = bioamp_read_event(decoder, event, 0)) > 0; news++)
			add_event(decoded, event);

		decoded->stream_count = bioamp_stream_count(decoder);
		assert_in_range(decoded->stream_count, 0, DECODED_STREAMS);
		for (size_t i = 0; i < decoded->stream_count; i++)
			news += collect_samples(&decoded->streams[i], decoder, (int32_t)i);
	} while (news);
}

struct decoded *decode_in_chunks(const char *options, const struct bytes *bytes, size_t largest,
				 uint64_t seed)
{
	struct decoded *decoded = memset(resize(NULL, 1, sizeof(*decoded)), 0, sizeof(*decoded));
	bioamp_options *parsed = options_from(options);
	bioamp_event *event = bioamp_event_new();
	struct rng rng = { seed };
	bioamp_device *decoder;

	if (bioamp_decoder_open(&decoder, parsed) < 0)
		fail_msg("%s", bioamp_last_error());

	for (size_t at = 0, size; at < bytes->size; at += size) {
		size = largest == SIZE_MAX ? largest : 1 + rng_next(&rng) % largest;
		if (size > bytes->size - at)
			size = bytes->size - at;
		if (bioamp_decoder_feed(decoder, bytes->data + at, (int32_t)size, -1) < 0)
			break;
		collect(decoded, decoder, event);
	}

	/* A failure of either call shows in decoded->status. */
	bioamp_decoder_finish(decoder);
	collect(decoded, decoder, event);
	decoded->skipped = (int64_t)bioamp_stat(decoder, 0, BIOAMP_STAT_BYTES_SKIPPED);
	if (bioamp_device_protocol(decoder))
		snprintf(decoded->protocol, sizeof(decoded->protocol), "%s",
			 bioamp_device_protocol(decoder));

	bioamp_close(decoder);
	bioamp_event_free(event);
	bioamp_options_free(parsed);
	return decoded;
}

struct decoded *decode(const char *options, const struct bytes *bytes)
{
	return decode_in_chunks(options, bytes, SIZE_MAX, 0);
}

void decoded_free(struct decoded *decoded)
{
	for (size_t i = 0; i < DECODED_STREAMS; i++) {
		free(decoded->streams[i].counts);
		free(decoded->streams[i].values);
		free(decoded->streams[i].times);
		free(decoded->streams[i].indices);
	}

	free(decoded->events);
	free(decoded);
}

size_t decoded_count_events(const struct decoded *decoded, int32_t kind)
{
	size_t count = 0;

	for (size_t i = 0; i < decoded->event_count; i++)
		count += decoded->events[i].kind == kind;

	return count;
}

const struct decoded_event *decoded_event(const struct decoded *decoded, int32_t kind,
					  size_t number)
{
	for (size_t i = 0; i < decoded->event_count; i++) {
		if (decoded->events[i].kind == kind && number-- == 0)
			return &decoded->events[i];
	}

	fail_msg("there are too few %s events", bioamp_event_kind_name(kind));
	abort();
}

void assert_row(const struct decoded_stream *stream, size_t sample, const int64_t *counts,
		size_t channels)
{
	assert_int_equal(stream->channels, channels);
	assert_true(sample < stream->samples);

	for (size_t i = 0; i < channels; i++) {
		const int64_t count = stream->counts[sample * channels + i];

		if (count != counts[i])
			fail_msg("%s, sample %zu, channel %zu is %" PRId64 ", not %" PRId64,
				 stream->name, sample, i, count, counts[i]);
	}
}

void assert_near(double value, double expected, double tolerance)
{
	if (!(fabs(value - expected) <= tolerance))
		fail_msg("%.17g is not within %g of %.17g", value, tolerance, expected);
}

static void assert_same_stream(const struct decoded_stream *one, const struct decoded_stream *other)
{
	const size_t cells = one->samples * one->channels;

	assert_string_equal(one->name, other->name);
	assert_int_equal(one->channels, other->channels);
	assert_int_equal(one->samples, other->samples);
	assert_int_equal(one->lost, other->lost);
	assert_memory_equal(one->indices, other->indices, one->samples * sizeof(int64_t));
	assert_memory_equal(one->times, other->times, one->samples * sizeof(double));
	assert_memory_equal(one->counts, other->counts, cells * sizeof(int64_t));
	assert_memory_equal(one->values, other->values, cells * sizeof(double));
}

static void assert_same_event(const struct decoded_event *one, const struct decoded_event *other)
{
	assert_int_equal(one->kind, other->kind);
	assert_int_equal(one->stream, other->stream);
	assert_int_equal(one->channel, other->channel);
	assert_int_equal(one->cause, other->cause);
	assert_int_equal(one->estimated, other->estimated);
	assert_int_equal(one->index, other->index);
	assert_int_equal(one->value, other->value);
	assert_near(one->time, other->time, 0);
	assert_string_equal(one->text, other->text);
}

void assert_same_decoded(const struct decoded *one, const struct decoded *other)
{
	assert_string_equal(one->protocol, other->protocol);
	assert_int_equal(one->status, other->status);
	assert_int_equal(one->skipped, other->skipped);

	assert_int_equal(one->stream_count, other->stream_count);
	for (size_t i = 0; i < one->stream_count; i++)
		assert_same_stream(&one->streams[i], &other->streams[i]);

	assert_int_equal(one->event_count, other->event_count);
	for (size_t i = 0; i < one->event_count; i++)
		assert_same_event(&one->events[i], &other->events[i]);
}

static void assert_losses_are_counted(const struct decoded_stream *stream)
{
	int64_t missing = 0;

	for (size_t i = 1; i < stream->samples; i++) {
		assert_true(stream->indices[i] > stream->indices[i - 1]);
		assert_true(stream->times[i] > stream->times[i - 1]);
		missing += stream->indices[i] - stream->indices[i - 1] - 1;
	}

	assert_int_equal(stream->lost, missing);
}

static void assert_chunkings_agree(const char *options, const struct bytes *bytes, uint64_t seed)
{
	static const size_t largest[] = { 1, 7, 64, 1500 };
	struct decoded *whole = decode(options, bytes);

	assert_true(whole->streams[0].samples > 0);
	for (size_t i = 0; i < whole->stream_count; i++)
		assert_losses_are_counted(&whole->streams[i]);

	for (size_t i = 0; i < ARRAY_SIZE(largest); i++) {
		struct decoded *chunked = decode_in_chunks(options, bytes, largest[i], seed);

		assert_same_decoded(whole, chunked);
		decoded_free(chunked);
	}

	decoded_free(whole);
}

void assert_chunking_is_invisible(const char *options, const struct bytes *bytes)
{
	/* Seed 0 leaves the bytes as they are. */
	for (int seed = 0; seed < 12; seed++) {
		struct bytes copy = { 0 };
		struct rng rng = { seed };

		bytes_add(&copy, bytes->data, bytes->size);
		bytes_damage(&copy, &rng, 4 * seed);
		assert_chunkings_agree(options, &copy, seed);
		bytes_free(&copy);
	}
}
