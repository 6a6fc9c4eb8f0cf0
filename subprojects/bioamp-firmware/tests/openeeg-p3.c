/* SPDX-License-Identifier: MIT */

#include "rig.h"

static void expect_ramp(const char *variant, size_t pairs, const char id[9])
{
	rig_open("openeeg-p3", variant, true);
	assert_int_equal(fw_sim_baud(rig.sim, 0), 57600);
	rig_wait(20 * SECOND);

	for (uint32_t n = 0; n < 20 * 256; n++) {
		const uint32_t aux[8] = { [0] = (uint8_t)id[n / 8 % 9], [4] = n / 256 % 16 };

		assert_int_equal(big_endian(rig_take(0, 2), 2), n % 64 * 512 + aux[n % 8]);
		for (size_t pair = 0; pair < pairs; pair++) {
			const uint8_t *bytes = rig_take(0, 3);

			assert_int_equal(bytes[2] / 16 % 8 * 128 + bytes[0],
					 (n + 74 * pair) % 1024);
			assert_int_equal(bytes[2] % 16 * 128 + bytes[1],
					 (n + 74 * pair + 37) % 1024);
			assert_int_equal(bytes[2] / 128, pair == pairs - 1);
		}
	}
	assert_int_equal(rig_pending(0), 0);
}

static void each_variant_streams_from_power_on(void **state)
{
	static const char none[9];

	expect_ramp(NULL, 3, "mEEGv1.0");
	expect_ramp("4ch", 2, "mEEGv1.0");
	expect_ramp("2ch", 1, "mEEGv1.0");
	expect_ramp("anonymous", 3, none);
}

static void switches_follow_the_pins(void **state)
{
	rig_open("openeeg-p3", NULL, false);
	rig.bench->driven = 0xf5;
	rig_wait(20 * MS);
	assert_int_equal(rig_take(0, 55)[45], 5);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(each_variant_streams_from_power_on),
		cmocka_unit_test(switches_follow_the_pins),
	};

	return cmocka_run_group_tests(tests, NULL, rig_close);
}
