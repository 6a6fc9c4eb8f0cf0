/* SPDX-License-Identifier: MIT */

#include <stdio.h>

#include "rig.h"

#define DATA 0
#define STIM 1

static void type(unsigned int port, const char *text)
{
	fw_sim_receive(rig.sim, port, (const uint8_t *)text, strlen(text));
}

static void expect(unsigned int port, const char *text)
{
	assert_memory_equal(rig_take(port, strlen(text)), text, strlen(text));
}

static void exchange(const char *command, const char *reply)
{
	rig_discard(DATA);
	type(DATA, command);
	expect(DATA, reply);
	assert_int_equal(rig_pending(DATA), 0);
}

static void expect_line(int n, int mark)
{
	char text[24];

	snprintf(text, sizeof(text), "DATA:%d,", n);
	expect(DATA, text);
	for (int channel = 0; channel < 32; channel++) {
		snprintf(text, sizeof(text), "%d,",
			 (4099 * n + 65537 * channel) % (1 << 24) - (1 << 23));
		expect(DATA, text);
	}
	snprintf(text, sizeof(text), "%d\n\r", mark);
	expect(DATA, text);
}

static void stim_echoes_and_marks_one_line(void **state)
{
	rig_open("amber", NULL, true);
	expect(STIM, "\n\rLuchador Serial CLI\n\r\n\r-->");
	type(STIM, "MARK -7\r");
	expect(STIM, "MARK -7\r\n\rCLI:Mark set to [-7]\n\r-->");
	rig_wait(SECOND);
	for (int n = 0; n < 250; n++)
		expect_line(n, n ? 0 : -7);
	assert_int_equal(rig_pending(DATA), 0);
}

static void registers_change_with_the_next_sample(void **state)
{
	rig_open("amber", NULL, true);
	exchange("sg 9,2\r", "CLI:CH 9 gain set to 2\n\r");
	exchange("rr 1d\r", "\t1d:CH1SET:61\n\r\n\r");
	exchange("chon 9,1\r", "CLI:Channel [9] turned [ON]\n\r");
	rig_wait(4 * MS);
	exchange("rr 1d\r", "\t1d:CH1SET:60\n\r\n\r");
	exchange("rc 1\r", "CLI:-8388608\n\r");
	exchange("rv 1\r", "CLI:CH 1=-187.500000 mv\n\r");
	exchange("sg 9,3\r", "CLI:ERROR:SG: Invalid gain value\n\r");
}

static void a_listing_does_not_hold_up_a_sample(void **state)
{
	rig_open("amber", NULL, true);
	exchange("rr\r", "");
	rig_wait(8 * MS);
	expect_line(0, 0);
	expect(DATA, "\n\rModule 1 (CH 1-8)\n\r\t00:ID:3e\n\r");
	expect_line(1, 0);
}

static void a_reset_pauses_the_sequence(void **state)
{
	rig_open("amber", NULL, true);
	exchange("reset\r", "");
	rig_wait(3508 * MS);
	expect(DATA, "CLI:EEG Reset\n\r");
	expect_line(0, 0);
}

static void the_serial_number_is_written_once(void **state)
{
	rig_open("amber", NULL, true);
	exchange("setser m20\r", "CLI:Serial number set to:m20\n\r");
	fw_sim_power_cycle(rig.sim);
	exchange("setser x\r", "CLI:ERROR:Could not set serial number\n\r");
	exchange("seq\br\r", "CLI:Serial:m20\n\r");

	rig_open("amber", "old", true);
	exchange("ser\r", "CLI:ERROR: Unknown command [ser]\n\r");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(stim_echoes_and_marks_one_line),
		cmocka_unit_test(registers_change_with_the_next_sample),
		cmocka_unit_test(a_listing_does_not_hold_up_a_sample),
		cmocka_unit_test(a_reset_pauses_the_sequence),
		cmocka_unit_test(the_serial_number_is_written_once),
	};

	return cmocka_run_group_tests(tests, NULL, rig_close);
}
