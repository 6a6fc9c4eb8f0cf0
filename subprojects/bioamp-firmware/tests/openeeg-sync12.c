/* SPDX-License-Identifier: MIT */

#include "rig.h"

#define ID_SIZE 18

static void expect_ramp(const char *variant, const char id[ID_SIZE])
{
	rig_open("openeeg-sync12", variant, true);
	assert_int_equal(fw_sim_baud(rig.sim, 0), 57600);
	rig_wait(20 * SECOND);

	for (uint32_t n = 0; n < 20 * 512; n++) {
		const uint32_t id_bit = ((uint8_t)id[n / 8 % ID_SIZE] << n % 8 & 0x80) != 0;
		const uint32_t flags[4] = {
			n / 1024 % 2 * 2 + id_bit,
			n / 256 % 4,
			n / 2048 % 2 * 2 + n / 4096 % 2,
		};

		for (uint32_t channel = 0; channel < 4; channel++) {
			const uint32_t count = (n + 37 * channel) % 4096;
			const uint8_t *pair = rig_take(0, 2);

			assert_int_equal(pair[0], count / 32 * 2 + (channel == 0));
			assert_int_equal(pair[1], count % 32 * 8 + flags[channel] * 2);
		}
	}
	assert_int_equal(rig_pending(0), 0);
}

static void each_variant_streams_from_power_on(void **state)
{
	static const char none[ID_SIZE];

	expect_ramp(NULL, "\xfe\xffOpenEEG sync12\xfe\xff");
	expect_ramp("anonymous", none);
}

static void lines_follow_the_pins(void **state)
{
	const uint8_t *frame;

	rig_open("openeeg-sync12", "anonymous", false);
	rig.bench->driven = 0x0d;
	rig_wait(2 * MS);
	frame = rig_take(0, 8);
	assert_int_equal(frame[1] & 7, 4);
	assert_int_equal(frame[3] & 7, 2);
	assert_int_equal(frame[5] & 7, 4);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(each_variant_streams_from_power_on),
		cmocka_unit_test(lines_follow_the_pins),
	};

	return cmocka_run_group_tests(tests, NULL, rig_close);
}
