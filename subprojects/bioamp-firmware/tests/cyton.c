/* SPDX-License-Identifier: MIT */

#include "rig.h"

static void type(const char *command)
{
	fw_sim_receive(rig.sim, 0, (const uint8_t *)command, strlen(command));
}

static void expect_reply(const char *command, const char *reply)
{
	type(command);
	assert_int_equal(rig_pending(0), strlen(reply));
	assert_memory_equal(rig_take(0, strlen(reply)), reply, strlen(reply));
}

static const uint8_t *expect_ramp(uint8_t counter, uint32_t n, uint32_t first)
{
	const uint8_t *packet = rig_take(0, 33);

	assert_int_equal(big_endian(packet, 2), 0xa000 | counter);
	for (uint32_t i = 0; i < 8; i++)
		assert_int_equal(big_endian(packet + 2 + 3 * i, 3),
				 (4099 * n + 65537 * (first + i) + 0x800000) & 0xffffff);
	return packet;
}

static void it_streams_between_b_and_s(void **state)
{
	rig_open("cyton", NULL, true);
	rig_wait(SECOND);
	expect_reply("b", "");
	rig_wait(2 * SECOND);
	for (uint32_t n = 0; n < 500; n++) {
		const uint8_t *packet = expect_ramp(n, n, 0);

		assert_int_equal(big_endian(packet + 28, 2), n % 10 == 1 ? 0x8025 + n / 10 : 0);
		assert_int_equal(packet[32], 0xc0);
	}
	type("s");
	rig_wait(SECOND);
	assert_int_equal(rig_pending(0), 0);
}

static void the_daisy_has_the_even_packets(void **state)
{
	rig_open("cyton", "daisy", true);
	type("b");
	rig_wait(2 * SECOND);
	rig_take(0, 33);
	for (uint32_t n = 0; n < 249; n++) {
		expect_ramp(2 * n + 1, n, 0);
		expect_ramp(2 * n + 2, n, 8);
	}
}

static void commands_are_confirmed_or_refused(void **state)
{
	rig_open("cyton", "daisy", true);
	expect_reply("xW020110X", "Success: Channel set for 10$$$");
	expect_reply("z410Z", "Success: Lead off set for 4$$$");
	expect_reply("x102000X", "Failure: too few chars$$$");
	expect_reply("x1020000V", "Failure: 9th char not X$$$");
	expect_reply("/2", "Success: analog$$$");
	expect_reply("/9", "Failure: invalid board mode value$$$");
	expect_reply("x1", "");
	rig_wait(SECOND);
	assert_memory_equal(rig_take(0, 7), "Timeout", 7);
}

static void old_firmware_obeys_in_silence(void **state)
{
	rig_open("cyton", "v1", false);
	expect_reply("x2010110X-b", "");
	rig_wait(4 * MS);
	assert_int_equal(big_endian(rig_take(0, 5) + 2, 3), 24 * 3495);
	assert_int_equal(big_endian(rig_take(0, 28), 3), 2 * 3495);
}

static void a_change_while_streaming_restarts_the_counter(void **state)
{
	rig_open("cyton", "streaming", true);
	rig_wait(SECOND);
	rig_discard(0);
	expect_reply("x1000110X", "");
	rig_wait(4 * MS);
	expect_ramp(0, 0, 0);
}

static void a_failed_analog_input_leaves_a_gap(void **state)
{
	for (unsigned int stamped = 0; stamped < 2; stamped++) {
		rig_open("cyton", NULL, true);
		type(stamped ? "/2<b" : "/2b");
		rig_discard(0);
		rig.bench->sensors_stuck = true;
		rig_wait(12 * MS);
		assert_int_equal(rig_pending(0), 0);
		rig.bench->sensors_stuck = false;
		rig_wait(4 * MS);
		assert_int_equal(expect_ramp(3, 3, 0)[32], stamped ? 0xc6 : 0xc1);
	}
}

static void converters_come_with_no_accelerometer(void **state)
{
	rig_open("cyton", NULL, false);
	rig.bench->has_converters = true;
	type("b");
	rig_wait(SECOND);
	for (unsigned int n = 0; n < 250; n++)
		assert_memory_equal(rig_take(0, 33) + 26, "\0\0\0\0\0\0\xc0", 7);
}

static void converters_measure_the_test_and_shorted_inputs(void **state)
{
	rig_open("cyton", NULL, false);
	rig.bench->has_converters = true;
	type("x2065110Xx3061110Xb");
	rig_wait(4 * MS);
	assert_int_equal(rig.bench->selections, 0x0001020304050607);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(it_streams_between_b_and_s),
		cmocka_unit_test(the_daisy_has_the_even_packets),
		cmocka_unit_test(commands_are_confirmed_or_refused),
		cmocka_unit_test(old_firmware_obeys_in_silence),
		cmocka_unit_test(a_change_while_streaming_restarts_the_counter),
		cmocka_unit_test(a_failed_analog_input_leaves_a_gap),
		cmocka_unit_test(converters_come_with_no_accelerometer),
		cmocka_unit_test(converters_measure_the_test_and_shorted_inputs),
	};

	return cmocka_run_group_tests(tests, NULL, rig_close);
}
