/* SPDX-License-Identifier: MIT */

#include "../sim/internal.h"
#include "rig.h"

static void every_listed_variant_boots(void **state)
{
	const char *device, *variant;

	for (size_t d = 0; (device = fw_sim_device_name(d)); d++) {
		assert_non_null(fw_sim_variant_name(device, 0));
		for (size_t v = 0; (variant = fw_sim_variant_name(device, v)); v++) {
			rig_open(device, variant, false);
			assert_int_not_equal(fw_sim_baud(rig.sim, 0), 0);
			assert_int_equal(fw_sim_baud(rig.sim, FW_PORTS), 0);
		}
	}
	rig_open("physiologx", NULL, false);
	assert_int_equal(fw_sim_baud(rig.sim, 0), 1000000);
	rig_open("physiologx", "921600", false);
	assert_int_equal(fw_sim_baud(rig.sim, 0), 921600);
}

static void unknown_names_are_refused(void **state)
{
	assert_null(fw_sim_new(&(struct fw_sim_config){ .device = NULL }));
	assert_null(fw_sim_new(&(struct fw_sim_config){ .device = "toaster" }));
	assert_null(fw_sim_new(&(struct fw_sim_config){ .device = "physiologx", .variant = "9" }));
	assert_null(fw_sim_device_name(1000));
	assert_null(fw_sim_variant_name("physiologx", 1000));
	assert_null(fw_sim_variant_name("toaster", 0));
}

static void devices_are_independent(void **state)
{
	struct fw_sim *other = fw_sim_new(&(struct fw_sim_config){ .device = "openeeg-p2" });

	rig_open("openeeg-p2", NULL, true);
	fw_sim_run(other, 10 * MS);
	rig_wait(4 * MS);
	assert_int_equal(rig_take(0, 17)[3], 0);
	assert_int_equal(fw_sim_next(rig.sim), 2 * SECOND / 256);
	assert_int_equal(fw_sim_next(other), 3 * SECOND / 256);
	fw_sim_free(other);
}

static void awkward_rate_is_exact_after_days(void **state)
{
	const uint64_t seconds = 7 * 40000;
	struct fw_board board = { .now_ns = 5 };

	/* 257.14 Hz, the true rate of a ModularEEG. */
	fw_board_start_sampling(&board, 1800, 7);
	for (uint64_t n = 1; n < seconds / 7 * 1800; n++)
		fw_timer_advance(&board.sampling);
	assert_int_equal(board.sampling.due_ns, 5 + seconds * SECOND);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(every_listed_variant_boots),
		cmocka_unit_test(unknown_names_are_refused),
		cmocka_unit_test(devices_are_independent),
		cmocka_unit_test(awkward_rate_is_exact_after_days),
	};

	return cmocka_run_group_tests(tests, NULL, rig_close);
}
