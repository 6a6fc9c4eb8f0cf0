/* SPDX-License-Identifier: MIT */

#include "rig.h"

/* Payloads are string literals, whose own NUL ends the last string. */
#define SEND(payload) send_payload(payload, sizeof(payload))
#define EXPECT(payload) assert_memory_equal(take_payload(sizeof(payload)), payload, sizeof(payload))

static void send_payload(const char *payload, size_t size)
{
	fw_sim_receive(rig.sim, 0, (const uint8_t[]){ 'B', 'A', 'N', (uint8_t)size, 0 }, 5);
	fw_sim_receive(rig.sim, 0, (const uint8_t *)payload, size);
}

static const uint8_t *take_payload(size_t size)
{
	const uint8_t header[] = { 'B', 'A', 'N', (uint8_t)size, (uint8_t)(size >> 8) };

	assert_memory_equal(rig_take(0, 5), header, 5);
	return rig_take(0, size);
}

static void the_bootloader_waits_for_startup(void **state)
{
	rig_open("ban", "bootloader", true);
	rig_wait(600 * MS);
	assert_int_equal(take_payload(22)[0], 'b');
	SEND("startup");
	assert_int_equal(take_payload(22)[0], 'b');
	SEND("Startup");
	SEND("gFW Version");
	EXPECT("gFW Version\0002.4.2");
}

static void an_error_is_followed_by_the_value(void **state)
{
	rig_open("ban", NULL, true);
	SEND("sGain/CH_2\0004000");
	EXPECT("xGain/CH_2\0004000");
	EXPECT("sGain/CH_2\0001200");
	rig.bench->store_faulty = true;
	SEND("fGain/CH_2\000600");
	EXPECT("xGain/CH_2\000600");
	EXPECT("sGain/CH_2\0001200");
}

static void one_setting_is_described(void **state)
{
	rig_open("ban", NULL, true);
	SEND("eGain/CH_1");
	EXPECT("eGain/CH_1\0001200\000800\000600\000300");
	EXPECT("gGain/CH_1\0001200");
	SEND("iCurrent Mag");
	EXPECT("iCurrent Mag\0W\0nA");
	SEND("gNothing");
	assert_int_equal(rig_pending(0), 0);
}

static void a_request_waits_behind_a_list(void **state)
{
	rig_open("ban", NULL, true);
	SEND("e");
	SEND("gSID");
	rig_wait(100 * MS);
	rig_take(0, rig_pending(0) - 8 - 14);
	EXPECT("e\0");
	EXPECT("gSID\0EEG");
}

static void the_ramp_comes_in_blocks(void **state)
{
	rig_open("ban", NULL, true);
	SEND("sRun\0On");
	EXPECT("sRun\0On");
	rig_wait(250 * MS);
	for (size_t packet = 0; packet < 4; packet++) {
		const uint8_t *payload = take_payload(326), *rows = payload + 6;

		assert_int_equal(big_endian(payload + 1, 4), (packet + 1) << 20);
		assert_int_equal(rows[2], 16 * packet + 37);
		assert_int_equal(rows[16 + 1], 4 * packet + 37);
		assert_int_equal(rows[32], 16 * packet + 1);
	}
	assert_int_equal(rig_pending(0), 0);
}

static void converters_come_with_no_accelerometer(void **state)
{
	for (unsigned int real = 0; real < 2; real++) {
		rig_open("ban", NULL, false);
		rig.bench->has_converters = real;
		SEND("sRun\0On");
		rig_discard(0);
		rig_wait(SECOND);
		/* EEG, DC and accelerometer packets. */
		assert_int_equal(rig_pending(0), 16 * 331 + 3 * 335 + (real ? 0 : 2 * 203));
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(the_bootloader_waits_for_startup),
		cmocka_unit_test(an_error_is_followed_by_the_value),
		cmocka_unit_test(one_setting_is_described),
		cmocka_unit_test(a_request_waits_behind_a_list),
		cmocka_unit_test(the_ramp_comes_in_blocks),
		cmocka_unit_test(converters_come_with_no_accelerometer),
	};

	return cmocka_run_group_tests(tests, NULL, rig_close);
}
