/* SPDX-License-Identifier: MIT */

#include "rig.h"

static void expect_ramp(uint32_t n, uint8_t counter)
{
	const uint8_t *bytes = rig_take(0, 17);

	assert_int_equal(big_endian(bytes, 4), 0xa55a0200 | counter);
	for (uint32_t channel = 0; channel < 6; channel++)
		assert_int_equal(big_endian(bytes + 4 + 2 * channel, 2), (n + 37 * channel) % 1024);
	assert_int_equal(bytes[16], n / 256 % 16);
}

static void modulareeg_streams_from_power_on(void **state)
{
	rig_open("openeeg-p2", NULL, true);
	assert_int_equal(fw_sim_baud(rig.sim, 0), 57600);
	fw_sim_receive(rig.sim, 0, (const uint8_t *)"ignored", 7);
	rig_wait(20 * SECOND);
	for (uint32_t n = 0; n < 20 * 256; n++)
		expect_ramp(n, n % 256);
	assert_int_equal(rig_pending(0), 0);
}

static void olimex_ends_lines(void **state)
{
	rig_open("openeeg-p2", "olimex", true);
	assert_int_equal(fw_sim_baud(rig.sim, 0), 115200);
	rig_wait(SECOND);
	for (uint32_t n = 0; n < 256; n++) {
		expect_ramp(n, n);
		assert_memory_equal(rig_take(0, 2), "\r\n", 2);
	}
}

static void chatty_holds_its_counter_and_prints(void **state)
{
	rig_open("openeeg-p2", "chatty", true);
	rig_wait(4 * SECOND);
	for (uint32_t n = 0; n < 4 * 256; n++) {
		expect_ramp(n, n < 256 ? 0 : n % 256);
		if (n % 300 == 299)
			assert_memory_equal(rig_take(0, 12), "Battery OK\r\n", 12);
	}
}

static void switches_follow_the_pins(void **state)
{
	rig_open("openeeg-p2", NULL, false);
	rig.bench->driven = 0xf5;
	rig_wait(4 * MS);
	assert_int_equal(rig_take(0, 17)[16], 5);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(modulareeg_streams_from_power_on),
		cmocka_unit_test(olimex_ends_lines),
		cmocka_unit_test(chatty_holds_its_counter_and_prints),
		cmocka_unit_test(switches_follow_the_pins),
	};

	return cmocka_run_group_tests(tests, NULL, rig_close);
}
