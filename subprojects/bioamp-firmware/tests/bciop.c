/* SPDX-License-Identifier: MIT */

#include "rig.h"

#define SEND(text) fw_sim_receive(rig.sim, 0, (const uint8_t *)(text), sizeof(text) - 1)
#define EXPECT(text) assert_memory_equal(rig_take(0, sizeof(text) - 1), text, sizeof(text) - 1)
#define ASK(command, reply)                                                                        \
	do {                                                                                       \
		SEND(command);                                                                     \
		rig_wait(MS);                                                                      \
		EXPECT(reply);                                                                     \
	} while (0)

#define START "\xaa\x10\x01\x02"

static void start(const char *variant)
{
	rig_open("bciop", variant, true);
	SEND("\xaa\x01\0\xaa\x03\0\xaa\x04\0\xaa\x05\0\xaa\x07\0" START);
	rig_wait(MS);
	rig_discard(0);
}

static void each_missing_step_has_its_error(void **state)
{
	rig_open("bciop", NULL, true);
	ASK(START, "\xaa\0\x01\0");
	ASK("\xaa\x01\0" START, "\xaa\x01\x01\x10\xaa\0\x01\x01");
	ASK("\xaa\x03\0" START, "\xaa\x03\x02\x03\xb3\xaa\0\x01\x02");
	ASK("\xaa\x04\0" START, "\xaa\x04\x02\x02\x02\xaa\0\x01\x03");
	ASK("\xaa\x05\0" START, "\xaa\x05\x01\x64\xaa\0\x01\x04");
	ASK("\xaa\0\0", "\xaa\0\x01\x04");
	ASK("\xaa\x07\x01\x01", "\xaa\0\x01\x05");
	ASK("\xaa\x07\0" START, "\xaa\x07\x01\x04" START);
}

static void wrong_packets_are_dropped_and_nonsense_gets_a_burst(void **state)
{
	rig_open("bciop", NULL, true);
	ASK("\xaa\x01\0", "\xaa\x01\x01\x10");
	SEND("\xaa\x07\x01\0\xaa\x80\x01\x08\xaa\x07\x06\xaa\x01\0\xaa\x01\0\xaa\x02\xff");
	rig_wait(60 * MS);
	assert_int_equal(rig_pending(0), 0);
	ASK("hello\xaa\x07\0", "\xaa\xaa\xaa\xaa\xaa\xaa\xaa\xaa\xaa\x07\x01\x04");
}

static void stopping_sends_the_unfinished_burst(void **state)
{
	start("gray");
	rig_wait(8 * MS);
	ASK("\xaa\x10\x01\0", "\xaa\x80\x01\0\xaa\x82\x05\x02\0\0\0\x01"
			      "\xaa\x80\x01\x01\xaa\x82\x05\x02\0\x37\0\x35");
}

static void a_full_buffer_drops_its_oldest_rows(void **state)
{
	start("polled");
	ASK("\xaa\x87\0", "\xaa\0\x01\x10");
	rig_wait(4 * MS * 34);
	ASK("\xaa\x83\0", "\xaa\0\x01\x11\xaa\x83\x05\0\x08\x80\x20\x06");
}

static void a_silent_converter_ends_the_acquisition(void **state)
{
	start("minimal");
	rig_wait(4 * MS);
	rig.bench->converter_stuck = true;
	rig_wait(20 * MS);
	EXPECT("\xaa\x81\x01\0\xaa\0\x01\x90\xaa\x10\x01\xff");
	assert_int_equal(rig_pending(0), 0);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(each_missing_step_has_its_error),
		cmocka_unit_test(wrong_packets_are_dropped_and_nonsense_gets_a_burst),
		cmocka_unit_test(stopping_sends_the_unfinished_burst),
		cmocka_unit_test(a_full_buffer_drops_its_oldest_rows),
		cmocka_unit_test(a_silent_converter_ends_the_acquisition),
	};

	return cmocka_run_group_tests(tests, NULL, rig_close);
}
