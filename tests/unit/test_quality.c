/* SPDX-License-Identifier: MIT */

#include <math.h>

#include "toy.h"

#define TAU 6.283185307179586

typedef double signal_at(double seconds);

/* Feeds the samples before `end`, less those from `gap` to before `resume`. */
static bioamp_device *decoder_with_gap(signal_at *signal, int end, int gap, int resume)
{
	bioamp_device *decoder = toy_decoder("bits=32");
	struct bytes bytes = { 0 };

	for (int n = 0; n < end; n++) {
		if (n < gap || n >= resume)
			toy_frame(&bytes, (uint32_t)n,
				  (int32_t)lround(signal((double)n / TOY_RATE)), 0);
	}
	toy_feed(decoder, &bytes, -1);
	assert_int_equal(bioamp_decoder_finish(decoder), 0);

	return decoder;
}

static double figure_of(signal_at *signal, int32_t kind)
{
	bioamp_device *decoder = decoder_with_gap(signal, 2 * TOY_RATE, 0, 0);
	double value = bioamp_channel_stat(decoder, 0, 0, kind);

	bioamp_close(decoder);

	return value;
}

static double wave(double rms, double frequency, double seconds)
{
	return rms * sqrt(2) * sin(TAU * frequency * seconds + 1);
}

static double mixture(double t)
{
	return 1e9 + wave(3000, 50, t) + wave(4000, 60, t) + wave(12000, 10, t);
}

static double drifting(double t)
{
	return 1e9 + 1e7 * t + wave(1000, 50.1, t);
}

static double goes_flat(double t)
{
	return t < 1 ? wave(1000, 10, t) : 77;
}

static double at_the_top(double t)
{
	return INT32_MAX - 3 + wave(1, 10, t);
}

static double a_fifth_at_the_bottom(double t)
{
	return t >= 1.8 ? INT32_MIN : wave(1000, 7, t);
}

static double twelve_bits_clipped(double t)
{
	return fmin(fmax(2048 + 4096 * sin(TAU * 3 * t), 0), 4095);
}

static double slow_and_whole(double t)
{
	return 2048 + 520 * sin(TAU * t);
}

static void test_sines_are_told_apart(void **state)
{
	(void)state;
	assert_near(figure_of(mixture, BIOAMP_CHANNEL_RMS), 13000, 1);
	assert_near(figure_of(mixture, BIOAMP_CHANNEL_HUM_50), 3000, 3);
	assert_near(figure_of(mixture, BIOAMP_CHANNEL_HUM_60), 4000, 3);
}

static void test_hum_is_right_despite_drift_and_a_gap(void **state)
{
	bioamp_device *decoder = decoder_with_gap(drifting, 500, 351, 388);

	(void)state;
	assert_near(bioamp_stat(decoder, 0, BIOAMP_STAT_LOST), 37, 0);
	assert_near(bioamp_channel_stat(decoder, 0, 0, BIOAMP_CHANNEL_HUM_50), 1000, 20);
	assert_near(bioamp_channel_stat(decoder, 0, 0, BIOAMP_CHANNEL_HUM_60), 0, 100);
	bioamp_close(decoder);
}

static void test_the_second_ends_where_a_file_is_read(void **state)
{
	bioamp_device *decoder = decoder_with_gap(goes_flat, 500, 0, 0);

	(void)state;
	assert_int_equal(bioamp_read(decoder, 0, NULL, NULL, NULL, 499, 0), 499);
	assert_near(bioamp_channel_stat(decoder, 0, 0, BIOAMP_CHANNEL_FLAT), 0, 0);
	assert_int_equal(bioamp_read(decoder, 0, NULL, NULL, NULL, 1, 0), 1);
	assert_near(bioamp_channel_stat(decoder, 0, 0, BIOAMP_CHANNEL_FLAT), 1, 0);
	assert_near(bioamp_channel_stat(decoder, 0, 0, BIOAMP_CHANNEL_RMS), 0, 0);
	bioamp_close(decoder);
}

static void test_rails(void **state)
{
	(void)state;
	assert_near(figure_of(at_the_top, BIOAMP_CHANNEL_RAILED), 1, 0);
	assert_near(figure_of(a_fifth_at_the_bottom, BIOAMP_CHANNEL_RAILED), 0.2, 1e-9);
	assert_near(figure_of(twelve_bits_clipped, BIOAMP_CHANNEL_RAILED), 2.0 / 3, 0.01);
	assert_near(figure_of(slow_and_whole, BIOAMP_CHANNEL_RAILED), 0, 0);
	assert_near(figure_of(goes_flat, BIOAMP_CHANNEL_RAILED), 0, 0);
}

static void assert_unknown(double value, const char *words)
{
	assert_true(isnan(value));
	assert_says(bioamp_last_error(), words);
}

static void test_a_derived_stream_has_values_but_no_rails(void **state)
{
	bioamp_device *decoder = decoder_with_gap(mixture, 1000, 0, 0);
	bioamp_options *notch = options_from("notch=50"),
		       *slow = options_from("power=8-12 rate=20");

	(void)state;
	assert_int_equal(bioamp_derive(decoder, 0, "clean", notch), 2);
	assert_int_equal(bioamp_derive(decoder, 0, "slow", slow), 3);
	assert_near(bioamp_channel_stat(decoder, 2, 0, BIOAMP_CHANNEL_HUM_50), 0, 30);
	assert_near(bioamp_channel_stat(decoder, 2, 0, BIOAMP_CHANNEL_HUM_60), 4000, 200);
	assert_unknown(bioamp_channel_stat(decoder, 2, 0, BIOAMP_CHANNEL_RAILED), "its source");
	assert_unknown(bioamp_channel_stat(decoder, 3, 0, BIOAMP_CHANNEL_HUM_50), "cannot show");
	bioamp_options_free(notch);
	bioamp_options_free(slow);
	bioamp_close(decoder);
}

static void test_what_cannot_be_known_is_refused(void **state)
{
	bioamp_device *decoder = decoder_with_gap(mixture, 1000, 500, 950);

	(void)state;
	assert_unknown(bioamp_channel_stat(decoder, 0, 0, BIOAMP_CHANNEL_RMS), "too few");
	assert_unknown(bioamp_channel_stat(decoder, 0, 1, BIOAMP_CHANNEL_RMS), "valid: 0 to 0");
	assert_unknown(bioamp_channel_stat(decoder, 0, 0, 5), "no figure 5");
	assert_unknown(bioamp_channel_stat(decoder, 9, 0, BIOAMP_CHANNEL_RMS), "stream");
	assert_true(isnan(bioamp_channel_stat(NULL, 0, 0, BIOAMP_CHANNEL_RMS)));
	bioamp_close(decoder);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(test_sines_are_told_apart),
		cmocka_unit_test(test_hum_is_right_despite_drift_and_a_gap),
		cmocka_unit_test(test_the_second_ends_where_a_file_is_read),
		cmocka_unit_test(test_rails),
		cmocka_unit_test(test_a_derived_stream_has_values_but_no_rails),
		cmocka_unit_test(test_what_cannot_be_known_is_refused),
	};

	return cmocka_run_group_tests(tests, toy_register, NULL);
}
