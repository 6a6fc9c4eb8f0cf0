/* SPDX-License-Identifier: MIT */

#include <math.h>

#include <bioamp-firmware/signal.h>

#include "rig.h"

#define RATE 256
#define SECONDS 120
#define TURN 6.283185307179586

/* A count is a nanovolt. */
static const struct fw_input electrode = { FW_SOURCE_ELECTRODE, 24, true, RATE, 1000000 };

static double microvolts(uint32_t n, uint32_t seed)
{
	return (double)fw_signal_lifelike(&electrode, 0, n, seed) / 1000;
}

/* The squared amplitude at one frequency in one second, through a Hann window. */
static double power(unsigned int hz, uint32_t second, uint32_t seed)
{
	double re = 0, im = 0;

	for (uint32_t i = 0; i < RATE; i++) {
		double x = microvolts(second * RATE + i, seed) * (1 - cos(TURN * i / RATE));

		re += x * cos(TURN * hz * i / RATE) * 2 / RATE;
		im += x * sin(TURN * hz * i / RATE) * 2 / RATE;
	}
	return re * re + im * im;
}

static double mean_power(unsigned int hz, uint32_t seed)
{
	double sum = 0;

	for (uint32_t second = 0; second < SECONDS; second++)
		sum += power(hz, second, seed);
	return sum / SECONDS;
}

static void ramp_has_known_values(void **state)
{
	assert_int_equal(fw_signal_ramp(&(struct fw_input){ .bits = 10 }, 5, 1000), 161);
	assert_int_equal(fw_signal_ramp(&(struct fw_input){ .bits = 16 }, 1, 1), 38);
	assert_int_equal(fw_signal_ramp(&(struct fw_input){ .bits = 17 }, 1, 1), 69636);
	assert_int_equal(fw_signal_ramp(&(struct fw_input){ .bits = 32 }, 0, 1000000), 4099000000);
	assert_int_equal(fw_signal_ramp(&electrode, 2, 3), 143371 - 8388608);
	assert_int_equal(fw_signal_ramp(&(struct fw_input){ .bits = 32, .is_signed = true }, 0, 0),
			 INT32_MIN);
}

static void spectrum_is_1_over_f_with_alpha_and_hum(void **state)
{
	for (uint32_t seed = 0; seed < 3; seed++) {
		/* Exactly 1/f would give 10. */
		assert_in_range(mean_power(3, seed) / mean_power(30, seed), 6, 16);
		assert_true(mean_power(10, seed) > 8 * mean_power(6, seed));
		assert_true(mean_power(50, seed) > 8 * mean_power(45, seed));
	}
}

static void alpha_comes_and_goes(void **state)
{
	unsigned int strong = 0, absent = 0;

	for (uint32_t second = 0; second < SECONDS; second++) {
		double amplitude = sqrt(power(10, second, 1));

		strong += amplitude > 20;
		absent += amplitude < 5;
	}
	assert_true(strong > SECONDS / 8);
	assert_true(absent > SECONDS / 8);
}

static void size_is_plausible(void **state)
{
	double squares = 0;

	for (uint32_t n = 0; n < SECONDS * RATE; n++) {
		assert_true(fabs(microvolts(n, 1)) < 125);
		squares += pow(microvolts(n, 1), 2);
	}
	assert_in_range(sqrt(squares / (SECONDS * RATE)), 10, 30);
}

static void seeds_and_channels_differ(void **state)
{
	int64_t count = fw_signal_lifelike(&electrode, 0, 99, 1);

	assert_int_not_equal(count, fw_signal_lifelike(&electrode, 1, 99, 1));
	assert_int_not_equal(count, fw_signal_lifelike(&electrode, 0, 99, 2));
}

static void large_signal_clips(void **state)
{
	const struct fw_input narrow = { FW_SOURCE_SENSOR, 8, false, RATE, 1000 };
	bool seen[256] = { false };

	for (uint32_t n = 0; n < 20 * RATE; n++) {
		int64_t count = fw_signal_lifelike(&narrow, 0, n, 1);

		assert_in_range(count, 0, 255);
		seen[count] = true;
	}
	assert_true(seen[0] && seen[255]);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(ramp_has_known_values),
		cmocka_unit_test(spectrum_is_1_over_f_with_alpha_and_hum),
		cmocka_unit_test(alpha_comes_and_goes),
		cmocka_unit_test(size_is_plausible),
		cmocka_unit_test(seeds_and_channels_differ),
		cmocka_unit_test(large_signal_clips),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
