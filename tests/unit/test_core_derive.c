/* SPDX-License-Identifier: MIT */

/* Derived streams where the sanitizers see them. The Python tests compare them with SciPy. */

#include <math.h>

#include "toy.h"

#define MOST 8000

static double values[MOST], times[MOST];
static int64_t indices[MOST];

static int32_t derive(bioamp_device *device, int32_t stream, const char *name, const char *text)
{
	bioamp_options *options = options_from(text);
	int32_t ret = bioamp_derive(device, stream, name, options);

	bioamp_options_free(options);

	return ret;
}

/* Its values are its indices, and those from 1000 to 1099 are lost. */
static bioamp_device *ramp_with(const char *recipe)
{
	bioamp_device *decoder = toy_decoder("bits=16");
	struct bytes bytes = { 0 };

	toy_frames(&bytes, 0, 10);
	toy_feed(decoder, &bytes, -1);
	assert_int_equal(derive(decoder, 0, "derived", recipe), 2);
	toy_frames(&bytes, 10, 1000);
	toy_frames(&bytes, 1100, 2000);
	toy_feed(decoder, &bytes, -1);
	assert_int_equal(bioamp_decoder_finish(decoder), 0);

	return decoder;
}

static void test_resampling_keeps_times_and_gaps(void **state)
{
	static const char *const recipes[] = { "rate=100", "rate=1000" };
	static const int32_t rates[] = { 100, 1000 };

	(void)state;
	for (size_t i = 0; i < ARRAY_SIZE(rates); i++) {
		bioamp_device *decoder = ramp_with(recipes[i]);
		int32_t count = bioamp_read(decoder, 2, values, times, indices, MOST, 0);
		int32_t gap = 4 * rates[i];

		assert_int_equal(count, rates[i] * 76 / 10);
		assert_int_equal(indices[gap] - indices[gap - 1], rates[i] * 4 / 10 + 1);
		for (int32_t n = 0; n < count; n++)
			assert_near(values[n], times[n] * TOY_RATE, 1);
		bioamp_close(decoder);
	}
}

static void test_a_ramp_has_no_power_once_filtered(void **state)
{
	bioamp_device *decoder = ramp_with("highpass=2 lowpass=40 notch=50 power=8-12 rate=10");

	(void)state;
	assert_int_equal(bioamp_read(decoder, 2, values, NULL, NULL, MOST, 0), 76);
	assert_true(values[2] > 1e-4);
	assert_near(values[75], 0, 1e-6);
	assert_string_equal(bioamp_stream_filters(decoder, 2),
			    "HP:2Hz LP:40Hz N:50Hz POWER:8-12Hz/1s RATE:250>10Hz");
	bioamp_close(decoder);
}

static void test_counts_of_wide_words_and_lines_are_kept(void **state)
{
	static const int32_t sent[] = { INT32_MIN, 1, 256, INT32_MAX };
	bioamp_device *decoder = toy_decoder("");
	struct bytes bytes = { 0 };
	int64_t counts[ARRAY_SIZE(sent)];

	(void)state;
	for (uint32_t n = 0; n < ARRAY_SIZE(sent); n++)
		toy_frame(&bytes, n, sent[n], 0);
	toy_feed(decoder, &bytes, -1);
	assert_int_equal(derive(decoder, 0, "copy", ""), 2);
	assert_int_equal(derive(decoder, 2, "chained", ""), 3);
	assert_int_equal(derive(decoder, 1, "lines", "channels=1"), 4);
	assert_int_equal(bioamp_decoder_finish(decoder), 0);

	for (int32_t stream = 2; stream <= 4; stream++) {
		assert_int_equal(
			bioamp_read_counts(decoder, stream, counts, NULL, NULL, NULL, NULL, 4, 0),
			4);
		for (size_t n = 0; n < ARRAY_SIZE(sent); n++)
			assert_int_equal(counts[n], stream == 4 ? n >= 2 : sent[n]);
	}
	bioamp_close(decoder);
}

static void test_a_refusal_adds_no_stream(void **state)
{
	bioamp_device *decoder = ramp_with("");

	(void)state;
	assert_fails(derive(decoder, 0, "a", "rate=9000"), BIOAMP_ERR_ARGUMENT, "0.25 to 8000");
	assert_fails(derive(decoder, 0, "a", "channels=1-9"), BIOAMP_ERR_ARGUMENT, "1 to 1");
	assert_fails(derive(decoder, 1, "a", "notch=50"), BIOAMP_ERR_ARGUMENT, "only its channels");
	assert_fails(derive(decoder, 3, "a", ""), BIOAMP_ERR_ARGUMENT, "no stream 3");
	assert_fails(derive(decoder, 0, "marks", ""), BIOAMP_ERR_ARGUMENT, "another name");
	assert_fails(derive(decoder, 0, "events", ""), BIOAMP_ERR_ARGUMENT, "another name");
	assert_int_equal(bioamp_stream_count(decoder), 3);
	bioamp_close(decoder);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(test_resampling_keeps_times_and_gaps),
		cmocka_unit_test(test_a_ramp_has_no_power_once_filtered),
		cmocka_unit_test(test_counts_of_wide_words_and_lines_are_kept),
		cmocka_unit_test(test_a_refusal_adds_no_stream),
	};

	return cmocka_run_group_tests(tests, toy_register, NULL);
}
