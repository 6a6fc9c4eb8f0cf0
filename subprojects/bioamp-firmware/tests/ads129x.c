/* SPDX-License-Identifier: MIT */

/* The ADS1298/ADS1299 driver against the model, alone and beneath the P2 device. */

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include <bioamp-firmware/device.h>

#include "ads129x-model.h"

#define FAILED INT64_MIN

static struct fw_board bench;
static struct fw_ads129x ads;
static struct fw_ads129x_frame frame;
static double period_ns, due_ns, level;
static uint8_t packet[17];
static unsigned int packets;

/* Microvolts, in a range that every gain holds. */
static const struct fw_input eeg = { .bits = 16, .is_signed = true, .counts_per_mv = 1000 };

static int ramp_uv(unsigned int channel, unsigned int n)
{
	return (int)((7 * n + 13 * channel) % 500) - 250;
}

static double ramp(unsigned int channel, unsigned int n)
{
	return ramp_uv(channel, n) / 1000.0;
}

static double steady(unsigned int channel, unsigned int n)
{
	return level;
}

void fw_board_start_sampling(struct fw_board *board, uint32_t samples, uint32_t seconds)
{
	assert_int_equal(fw_ads129x_set_rate(&ads, samples, seconds), FW_ADS129X_OK);
	period_ns = 1e9 * seconds / samples;
	due_ns = board->now_ns;
	board->conversions = 0;
	fw_ads129x_prime(&ads);
}

bool fw_board_convert(struct fw_board *board, const struct fw_input *input, unsigned int channel,
		      uint32_t n, int64_t *count)
{
	return fw_ads129x_convert(&ads, &frame, input, channel, count);
}

void fw_board_transmit(struct fw_board *board, unsigned int port, const uint8_t *bytes, size_t size)
{
	assert_int_equal(size, sizeof(packet));
	memcpy(packet, bytes, size);
	packets++;
}

bool fw_board_has_ramp(const struct fw_board *board)
{
	return false;
}

unsigned int fw_board_read_pins(const struct fw_board *board)
{
	return 0;
}

static void bring_up(enum model_part part, unsigned int chips)
{
	model_power_on(&bench, part, chips);
	bench.input_mv = ramp;
	assert_int_equal(fw_ads129x_init(&ads, &bench, chips), FW_ADS129X_OK);
}

static void run(enum model_part part, unsigned int chips, uint32_t rate)
{
	bring_up(part, chips);
	fw_board_start_sampling(&bench, rate, 1);
}

/* Whatever else a test does, conversions must start exactly one period apart. */
static void tick(void)
{
	double last_start_ns = bench.start_edge_ns;

	due_ns += period_ns;
	assert_true(bench.now_ns <= due_ns);
	bench.now_ns = due_ns;
	fw_ads129x_latch(&ads, &frame);
	assert_true(bench.now_ns - due_ns <= 1000.0 * FW_ADS129X_LATCH_US * bench.count);
	assert_true(fabs(bench.start_edge_ns - last_start_ns - period_ns) < 1);
}

static int64_t get(const struct fw_input *input, unsigned int channel)
{
	int64_t count;

	return fw_ads129x_convert(&ads, &frame, input, channel, &count) ? count : FAILED;
}

/* The gain of 1 that a channel begins with has steps of half a microvolt. */
static void expect_ramp(unsigned int channel, unsigned int n)
{
	assert_int_equal(get(&eeg, channel), ramp_uv(channel, n));
}

static int64_t settled(const struct fw_input *input, double mv)
{
	bench.input_mv = steady;
	level = mv;
	get(input, 0);
	tick();
	tick();
	return get(input, 0);
}

static void every_sample_once_at_any_rate(void **state)
{
	static const struct {
		uint32_t chips, rate, data_rate[2];
	} cases[] = {
		{ 1, 1, { 500, 250 } },     { 1, 250, { 2000, 2000 } },  { 1, 256, { 2000, 2000 } },
		{ 1, 512, { 4000, 4000 } }, { 1, 1024, { 8000, 8000 } }, { 3, 512, { 8000, 8000 } },
		{ 4, 250, { 2000, 2000 } }, { 4, 500, { 8000, 8000 } },
	};

	for (size_t i = 0; i < 4 * (sizeof(cases) / sizeof(cases[0])); i++) {
		enum model_part part = i % 2 ? ADS1299 : ADS1298;
		unsigned int chips = cases[i / 4].chips;

		model_power_on(&bench, part, chips);
		bench.input_mv = ramp;
		bench.clock_hz = 2048000 * 0.95;
		bench.sclk_hz = i & 2 ? 15e6 : 2e6;
		assert_int_equal(fw_ads129x_init(&ads, &bench, chips), FW_ADS129X_OK);
		fw_board_start_sampling(&bench, cases[i / 4].rate, 1);
		assert_int_equal(model_data_rate(&bench.chips[chips - 1]),
				 cases[i / 4].data_rate[part]);
		for (unsigned int n = 0; n < 100; n++) {
			tick();
			for (unsigned int channel = 0; channel < 8 * chips; channel++)
				expect_ramp(channel, n);
		}
		assert_int_equal(get(&eeg, 8 * chips), FAILED);
	}
}

static void a_new_start_drops_the_old_conversion(void **state)
{
	run(ADS1299, 1, 250);
	tick();
	fw_board_start_sampling(&bench, 2048, 3);
	tick();
	expect_ramp(3, 0);
}

static void too_fast_is_refused(void **state)
{
	run(ADS1299, 4, 250);
	assert_int_equal(fw_ads129x_set_rate(&ads, 1024, 1), FW_ADS129X_TOO_FAST);
	assert_int_equal(fw_ads129x_set_rate(&ads, UINT32_MAX, 1), FW_ADS129X_TOO_FAST);
	bench.now_ns += period_ns;
	fw_ads129x_latch(&ads, &frame);
	assert_int_equal(get(&eeg, 0), FAILED);
}

static void the_ads1298_keeps_its_24_bits(void **state)
{
	run(ADS1299, 2, 1024);
	assert_int_equal(model_data_rate(&bench.chips[0]), 16000);
	run(ADS1299, 4, 512);
	assert_int_equal(model_data_rate(&bench.chips[0]), 8000);
	run(ADS1298, 4, 500);
	assert_int_equal(model_data_rate(&bench.chips[0]), 8000);
	assert_int_equal(fw_ads129x_set_rate(&ads, 512, 1), FW_ADS129X_TOO_FAST);
	run(ADS1298, 2, 250);
	assert_int_equal(fw_ads129x_set_rate(&ads, 1024, 1), FW_ADS129X_TOO_FAST);
}

static void expect_refusal(unsigned int chips, enum fw_ads129x_status status)
{
	assert_int_equal(fw_ads129x_init(&ads, &bench, chips), status);
	assert_int_equal(fw_ads129x_set_rate(&ads, 250, 1), FW_ADS129X_MISSING);
	fw_ads129x_prime(&ads);
	fw_ads129x_latch(&ads, &frame);
	assert_int_equal(get(&eeg, 0), FAILED);
	assert_int_equal(bench.conversions, 0);
}

static void missing_chips_are_refused(void **state)
{
	for (unsigned int i = 0; i < 8; i++) {
		model_power_on(&bench, ADS1299, i / 2);
		bench.idle_miso = i % 2 ? 0xff : 0;
		expect_refusal(4, FW_ADS129X_MISSING);
	}
	expect_refusal(0, FW_ADS129X_BAD_COUNT);
	expect_refusal(5, FW_ADS129X_BAD_COUNT);
}

static void ids_are_checked(void **state)
{
	/* ADS1294, ADS1296, ADS1198, ADS1299-4, ADS1299-6, and an ADS1298 among ADS1299s. */
	static const uint8_t ids[] = { 0x90, 0x91, 0xb6, 0x3c, 0x3d, 0x92 };

	for (size_t i = 0; i < sizeof(ids); i++) {
		model_power_on(&bench, ADS1299, 2);
		bench.chips[ids[i] == 0x92].id = ids[i];
		expect_refusal(2, FW_ADS129X_WRONG_ID);
	}
	model_power_on(&bench, ADS1298, 1);
	bench.chips[0].id = 0xd2; /* ADS1298R */
	assert_int_equal(fw_ads129x_init(&ads, &bench, 1), FW_ADS129X_OK);
}

static void registers_are_read_back(void **state)
{
	static const uint8_t addresses[] = { 0x01, 0x02, 0x03, 0x05, 0x0c, 0x17 };

	for (size_t i = 0; i < sizeof(addresses); i++) {
		model_power_on(&bench, ADS1298, 4);
		bench.chips[3].stuck_low[addresses[i]] = 0xff;
		expect_refusal(4, FW_ADS129X_READ_BACK);
	}
}

static void a_fault_fails_only_its_chip_and_samples(void **state)
{
	bool *faults[] = { &bench.chips[1].start_cut, &bench.chips[1].ready_stuck,
			   &bench.chips[1].bad_status };

	for (size_t i = 0; i < 3; i++) {
		run(ADS1299, 2, 250);
		*faults[i] = true;
		tick();
		tick();
		expect_ramp(0, 1);
		assert_int_equal(get(&eeg, 8), FAILED);
		*faults[i] = false;
		tick();
		tick();
		expect_ramp(8, 3);
	}
}

static void an_unfinished_conversion_fails(void **state)
{
	run(ADS1298, 1, 512);
	tick();
	bench.chips[0].done_ns += period_ns;
	tick();
	assert_int_equal(get(&eeg, 0), FAILED);
	tick();
	expect_ramp(0, 2);
}

static void changed_registers_fail(void **state)
{
	run(ADS1299, 1, 250);
	bench.chips[0].registers[0x05] = 0x60;
	tick();
	assert_int_equal(get(&eeg, 0), FAILED);
	tick();
	expect_ramp(0, 1);

	model_reset_chip(&bench.chips[0]);
	tick();
	assert_int_equal(get(&eeg, 0), FAILED);
	assert_int_equal(fw_ads129x_set_rate(&ads, 250, 1), FW_ADS129X_READ_BACK);
}

static void a_gain_changes_without_a_wrong_sample(void **state)
{
	static const uint8_t asked[] = { 1, 2, 3, 4, 6, 8, 12, 24, 0 };
	static const uint8_t given[][9] = {
		[ADS1298] = { 1, 2, 3, 4, 6, 8, 12, 12, 12 },
		[ADS1299] = { 1, 2, 2, 4, 6, 8, 12, 24, 24 },
	};
	struct fw_input input = eeg;

	for (enum model_part part = ADS1298; part <= ADS1299; part++) {
		run(part, 4, 250);
		tick();
		for (unsigned int n = 0; n < sizeof(asked); n++) {
			input.gain = asked[n];
			assert_int_equal(get(&input, 29), ramp_uv(29, n));
			tick();
			assert_int_equal(model_gain(&bench.chips[3], 5), given[part][n]);
			assert_int_equal(model_gain(&bench.chips[3], 4), 1);
		}
	}
}

static void a_new_source_fails_for_two_samples(void **state)
{
	struct fw_input input = eeg;

	for (enum model_part part = ADS1298; part <= ADS1299; part++) {
		run(part, 1, 250);
		tick();
		input.source = FW_SOURCE_TEST;
		for (unsigned int n = 0; n < 2; n++, tick())
			assert_int_equal(get(&input, 0), FAILED);
		assert_int_equal(llabs(get(&input, 0)), part == ADS1298 ? 1000 : 1875);
		expect_ramp(1, 2);

		input.source = FW_SOURCE_SHORTED;
		assert_int_equal(settled(&input, 5), 0);
		input.source = FW_SOURCE_SENSOR;
		assert_int_equal(settled(&input, 5), 5000);
	}
}

static void counts_are_scaled_and_clipped(void **state)
{
	static const struct {
		struct fw_input input;
		double mv;
		int64_t count;
	} cases[] = {
		{ { .bits = 10, .counts_per_mv = 2000 }, -0.1, 312 },
		{ { .bits = 10, .counts_per_mv = 2000 }, -0.3, 0 },
		{ { .bits = 10, .counts_per_mv = 2000 }, 0.3, 1023 },
		{ { .bits = 24, .is_signed = true, .counts_per_mv = -4096 }, 1875, -7680000 },
		{ { .bits = 24, .is_signed = true, .counts_per_mv = -84425 }, 9000, -8388608 },
		{ { .bits = 24, .is_signed = true, .counts_per_mv = 44739 }, 9000, 8388607 },
		{ { .bits = 24, .is_signed = true, .counts_per_mv = 44739 }, -9000, -8388608 },
		{ { .bits = 32, .counts_per_mv = 10000000 }, 140.625, 3553733648 },
		{ { .bits = 32, .counts_per_mv = INT32_MIN, .gain = 1 }, -2000, UINT32_MAX },
		/* The device could show 9 V, but the chip has only seen its rail. */
		{ { .bits = 16, .is_signed = true, .counts_per_mv = 1 }, 9000, FAILED },
	};

	for (enum model_part part = ADS1298; part <= ADS1299; part++) {
		run(part, 1, 250);
		tick();
		for (size_t i = 0; i < sizeof(cases) / sizeof(cases[0]); i++) {
			int64_t count = settled(&cases[i].input, cases[i].mv);

			/* 1875 mV falls between the ADS1299's codes, which are 1.1 counts apart. */
			if (cases[i].mv == 1875)
				assert_true(count != FAILED && llabs(count - cases[i].count) <= 1);
			else
				assert_int_equal(count, cases[i].count);
		}
	}
}

static void p2_sends_the_inputs_and_shows_a_gap(void **state)
{
	void *p2 = test_calloc(1, fw_openeeg_p2.state_size);

	bring_up(ADS1299, 1);
	fw_openeeg_p2.boot(p2, &bench, 0);
	for (unsigned int n = 0; n < 512; n++) {
		bench.chips[0].bad_status = n == 300;
		tick();
		fw_openeeg_p2.sample(p2);
		assert_int_equal(packets, n + (n < 300));
		if (n == 300)
			continue;
		assert_int_equal(packet[3], n % 256);
		/* The first two have a gain of 1, whose steps are a little over one count. */
		for (unsigned int i = 0; i < 6; i++)
			assert_true(abs((packet[4 + 2 * i] << 8 | packet[5 + 2 * i]) - 512 -
					2 * ramp_uv(i, n)) <= (n < 2));
	}
	test_free(p2);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(every_sample_once_at_any_rate),
		cmocka_unit_test(a_new_start_drops_the_old_conversion),
		cmocka_unit_test(too_fast_is_refused),
		cmocka_unit_test(the_ads1298_keeps_its_24_bits),
		cmocka_unit_test(missing_chips_are_refused),
		cmocka_unit_test(ids_are_checked),
		cmocka_unit_test(registers_are_read_back),
		cmocka_unit_test(a_fault_fails_only_its_chip_and_samples),
		cmocka_unit_test(an_unfinished_conversion_fails),
		cmocka_unit_test(changed_registers_fail),
		cmocka_unit_test(a_gain_changes_without_a_wrong_sample),
		cmocka_unit_test(a_new_source_fails_for_two_samples),
		cmocka_unit_test(counts_are_scaled_and_clipped),
		cmocka_unit_test(p2_sends_the_inputs_and_shows_a_gap),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
