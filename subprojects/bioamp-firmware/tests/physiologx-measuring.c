/* SPDX-License-Identifier: MIT */

#include "physiologx-host.h"

#define BE16(value) (value) >> 8, (value) % 256

enum {
	AUDIO_BIT = 1,
	LIGHT_BIT = 2,
	TTL1_BIT = 4,
	TTL2_BIT = 8
};

static void steady_tone(uint16_t ms, uint16_t hz)
{
	command(TONE, BYTES(BE16(ms), BE16(hz), BE16(1), BE16(0), BE16(0), BE16(0)));
}

static void steady_light(uint16_t ms)
{
	command(LIGHT, BYTES(BE16(ms), BE16(0), BE16(0), 9, BE16(1), BE16(0), 200));
}

/* The status of the last sample in the next 4 ms. */
static uint8_t status(void)
{
	rig_discard(0);
	rig_wait(4 * MS);
	return packet()[35];
}

static unsigned int samples_with(uint8_t bits)
{
	unsigned int count = 0;

	while (rig_pending(0)) {
		const uint8_t *bytes = packet();

		for (int i = 32; i < 36; i++)
			count += bytes[i] == bits;
	}
	return count;
}

static void expect_ramp(uint32_t number)
{
	static const uint8_t channels[] = { 0, 1, 2, 0, 1, 0, 1, 3, 0, 1 };
	static const uint8_t slots[] = { 0, 0, 0, 1, 1, 2, 2, 0, 3, 3 };
	const uint8_t *bytes = packet();

	assert_int_equal(bytes[1], number % 256);
	for (int i = 0; i < 10; i++) {
		uint32_t n = channels[i] < 2 ? 4 * number + slots[i] : number;

		assert_int_equal(big_endian(bytes + 2 + 3 * i, 3),
				 (4099 * n + 65537 * channels[i] + 0x800000) % 0x1000000);
	}
}

static void spec_2_3_28_streams_from_start_to_stop(void **state)
{
	for (int run = 0; run < 2; run++) {
		rig_wait(SECOND);
		assert_int_equal(rig_pending(0), 0);
		assert_int_equal(rig.bench->led, FW_LED_GREEN);
		start();
		assert_int_equal(rig.bench->led, FW_LED_ORANGE);
		rig_wait(5 * SECOND + 2 * MS);
		command(STOP, NULL, 0);
		for (uint32_t number = 0; number < 5 * 256; number++)
			expect_ramp(number);
		expect_ok();
	}
}

static void spec_8_9_10_11_lights_are_independent(void **state)
{
	start();
	command(LIGHT, BYTES(BE16(700), BE16(10), BE16(20), 50, BE16(300), BE16(5), 255));
	for (int ms = 0; ms < 800; ms++) {
		assert_int_equal(rig.bench->light[FW_LEFT], ms < 700 && ms % 30 < 10 ? 50 : 0);
		assert_int_equal(rig.bench->light[FW_RIGHT], ms < 700 && ms % 305 < 300 ? 255 : 0);
		rig_wait(MS);
	}
}

static void spec_15_16_17_19_tones_are_independent(void **state)
{
	start();
	command(TONE, BYTES(BE16(700), BE16(440), BE16(10), BE16(20), BE16(300), BE16(5)));
	for (int ms = 0; ms < 800; ms++) {
		assert_int_equal(rig.bench->tone_hz[FW_LEFT], ms < 700 && ms % 30 < 10 ? 440 : 0);
		assert_int_equal(rig.bench->tone_hz[FW_RIGHT],
				 ms < 700 && ms % 305 < 300 ? 440 : 0);
		rig_wait(MS);
	}
}

static void spec_10_11_17_zero_means_off(void **state)
{
	start();
	steady_light(1000);
	assert_int_equal(rig.bench->light[FW_LEFT], 0);
	assert_int_equal(rig.bench->light[FW_RIGHT], 200);
	steady_light(0);
	assert_int_equal(rig.bench->light[FW_RIGHT], 0);
	steady_tone(1000, 440);
	assert_int_equal(rig.bench->tone_hz[FW_RIGHT], 0);
	command(TONE, BYTES(BE16(1000), BE16(440), 0, 0, 0, 0, 0, 0, 0, 0));
	assert_int_equal(status(), 0);
}

static void spec_11_19_longest_program_ends(void **state)
{
	start();
	steady_tone(65535, 440);
	for (int ms = 0; ms < 65535; ms++) {
		assert_int_equal(rig.bench->tone_hz[FW_LEFT], 440);
		rig_wait(MS);
		rig_discard(0);
	}
	assert_int_equal(rig.bench->tone_hz[FW_LEFT], 0);
}

static void spec_12_13_21_22_feedback_lasts_the_program(void **state)
{
	start();
	command(LIGHT, BYTES(BE16(250), BE16(10), BE16(10), 1, BE16(0), BE16(0), 0));
	rig_wait(SECOND);
	assert_int_equal(samples_with(LIGHT_BIT), 256);
	steady_tone(500, 440);
	rig_wait(SECOND);
	assert_int_equal(samples_with(AUDIO_BIT), 512);
}

static void spec_14_23_light_and_tone_displace_each_other(void **state)
{
	start();
	steady_tone(1000, 440);
	steady_light(0);
	assert_int_equal(status(), AUDIO_BIT);
	steady_light(1000);
	assert_int_equal(rig.bench->tone_hz[FW_LEFT], 0);
	assert_int_equal(status(), LIGHT_BIT);
	steady_tone(1000, 440);
	assert_int_equal(rig.bench->light[FW_RIGHT], 0);
	assert_int_equal(status(), AUDIO_BIT);
	command(STOP, NULL, 0);
	assert_int_equal(rig.bench->tone_hz[FW_LEFT], 0);
}

static void spec_18_tones_are_from_200_to_10000_hz(void **state)
{
	start();
	steady_tone(100, 200);
	steady_tone(100, 199);
	assert_int_equal(rig.bench->tone_hz[FW_LEFT], 200);
	steady_tone(100, 10000);
	steady_tone(100, 10001);
	assert_int_equal(rig.bench->tone_hz[FW_LEFT], 10000);
}

static void spec_24_25_26_27_32_ttl_lines(void **state)
{
	start();
	steady_light(1000);
	command(IO, BYTES(0x02));
	assert_int_equal(status(), LIGHT_BIT | TTL1_BIT);
	command(IO, BYTES(0x01));
	steady_tone(1000, 440);
	assert_int_equal(status(), AUDIO_BIT | TTL2_BIT);
	command(IO, BYTES(0x13));
	assert_int_equal(status(), AUDIO_BIT | TTL1_BIT);
	rig.bench->driven = 3;
	command(IO, BYTES(0x10));
	assert_int_equal(status(), AUDIO_BIT | TTL2_BIT);
	command(IO, BYTES(0x20));
	assert_int_equal(status(), AUDIO_BIT | TTL1_BIT);
}

static void spec_29_31_each_instant_has_its_channels_and_status(void **state)
{
	static const uint32_t selected[] = { 0x000102, 0x0001, 0x000103, 0x0001 };

	start();
	for (unsigned int i = 0; i < 4; i++) {
		rig.bench->selections = 0xff;
		rig.bench->driven = i;
		rig_wait(MS);
		assert_int_equal(rig.bench->selections,
				 (i % 2 ? 0xff0000 : 0xff000000) | selected[i]);
	}
	assert_int_equal(big_endian(packet() + 32, 4), 0x0004080c);
}

static void spec_28_30_unready_converter_leaves_a_gap(void **state)
{
	start();
	rig_wait(4 * MS);
	rig.bench->converter_stuck = true;
	rig_wait(MS);
	rig.bench->converter_stuck = false;
	rig_wait(7 * MS);
	expect_ramp(0);
	expect_ramp(2);
	assert_int_equal(rig.bench->led, FW_LED_RED);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		TEST(spec_2_3_28_streams_from_start_to_stop),
		TEST(spec_8_9_10_11_lights_are_independent),
		TEST(spec_15_16_17_19_tones_are_independent),
		TEST(spec_10_11_17_zero_means_off),
		TEST(spec_11_19_longest_program_ends),
		TEST(spec_12_13_21_22_feedback_lasts_the_program),
		TEST(spec_14_23_light_and_tone_displace_each_other),
		TEST(spec_18_tones_are_from_200_to_10000_hz),
		TEST(spec_24_25_26_27_32_ttl_lines),
		TEST(spec_29_31_each_instant_has_its_channels_and_status),
		TEST(spec_28_30_unready_converter_leaves_a_gap),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
