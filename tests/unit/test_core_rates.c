/* SPDX-License-Identifier: MIT */

/* The rate of a sample that is read long after the stream's rate has changed. */

#include <bioamp/protocol.h>
#include <math.h>
#include <string.h>

#include "support.h"

static int32_t add_stream(bioamp_link *link, double rate)
{
	const struct bioamp_stream_info info = { "eeg", rate, .channels = 1, .bits = 8 };

	return bioamp_link_add_stream(link, &info);
}

static int32_t setup(bioamp_link *link, void *state, const bioamp_options *options)
{
	(void)state, (void)options;

	return add_stream(link, 1);
}

/* Every byte is a frame, whose one sample is taken at that many hertz. */
static enum bioamp_scan scan(const void *state, const uint8_t *bytes, size_t size,
			     struct bioamp_frame *frame)
{
	(void)state, (void)bytes, (void)size;
	frame->size = 1;
	frame->evidence = BIOAMP_PROOF;
	frame->sealed = true;

	return BIOAMP_SCAN_FRAME;
}

static void emit(bioamp_link *link, void *state, const uint8_t *bytes,
		 const struct bioamp_frame *frame)
{
	const int64_t count = bytes[0];

	(void)state, (void)frame;
	bioamp_link_emit(link, add_stream(link, bytes[0]), BIOAMP_NO_COUNTER, &count, 1);
}

static const struct bioamp_protocol hertz = {
	.size = sizeof(hertz),
	.version = BIOAMP_PROTOCOL_VERSION,
	.name = "hertz",
	.setup = setup,
	.scan = scan,
	.decode = emit,
};

static bioamp_device *decode_all(const uint8_t *rates, int32_t count)
{
	bioamp_options *options = options_from("protocol=hertz");
	bioamp_device *decoder;

	assert_int_equal(bioamp_decoder_open(&decoder, options), 0);
	bioamp_options_free(options);
	assert_int_equal(bioamp_decoder_feed(decoder, rates, count, -1), 0);
	assert_int_equal(bioamp_decoder_finish(decoder), 0);
	assert_int_equal(bioamp_read(decoder, 0, NULL, NULL, NULL, count, -1), count);

	return decoder;
}

static void each_sample_keeps_its_rate(void **state)
{
	static const uint8_t rates[] = { 100, 100, 100, 200, 100, 100, 50, 50 };
	static const int64_t ends[] = { 3, 3, 3, 4, 6, 6, BIOAMP_END, BIOAMP_END };
	bioamp_device *decoder = decode_all(rates, sizeof(rates));

	(void)state;
	for (int i = 0; i < (int)sizeof(rates); i++) {
		assert_true(bioamp_stream_rate_at(decoder, 0, i) == rates[i]);
		assert_int_equal(bioamp_stream_rate_end(decoder, 0, i), ends[i]);
	}
	assert_true(bioamp_stream_rate(decoder, 0) == 50);

	assert_true(isnan(bioamp_stream_rate_at(decoder, 0, 8)));
	assert_string_equal(bioamp_last_error(), "eeg has had no index 8");
	assert_int_equal(bioamp_stream_rate_end(decoder, 0, -1), BIOAMP_ERR_ARGUMENT);
	assert_int_equal(bioamp_stream_rate_end(decoder, 1, 0), BIOAMP_ERR_ARGUMENT);
	bioamp_close(decoder);
}

static void a_forgotten_rate_is_not_guessed(void **state)
{
	uint8_t rates[130];
	bioamp_device *decoder;

	(void)state;
	for (size_t i = 0; i < sizeof(rates); i++)
		rates[i] = (uint8_t)(i + 10);
	decoder = decode_all(rates, sizeof(rates));

	assert_true(isnan(bioamp_stream_rate_at(decoder, 0, 1)));
	assert_non_null(strstr(bioamp_last_error(), "changed over 127 times"));
	for (int i = 2; i < (int)sizeof(rates); i++)
		assert_true(bioamp_stream_rate_at(decoder, 0, i) == rates[i]);
	bioamp_close(decoder);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(each_sample_keeps_its_rate),
		cmocka_unit_test(a_forgotten_rate_is_not_guessed),
	};

	return bioamp_protocol_register(&hertz) < 0 || cmocka_run_group_tests(tests, NULL, NULL);
}
