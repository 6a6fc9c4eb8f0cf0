/* SPDX-License-Identifier: MIT */

/* Consumers that leave samples in the ring for long. */

#include "toy.h"

/* Its ring holds 2048 samples, and a sleeping read has to empty it in time. */
static void a_read_may_be_larger_than_the_buffer(void **state)
{
	bioamp_options *options = options_from("buffer=0.1");
	int64_t indices[2500];
	bioamp_device *device;

	(void)state;
	assert_int_equal(bioamp_open(&device, "emu:physiologx", options), 0);
	assert_int_equal(bioamp_start(device), 0);
	assert_int_equal(bioamp_read(device, 0, NULL, NULL, indices, ARRAY_SIZE(indices), -1),
			 ARRAY_SIZE(indices));
	for (size_t n = 0; n < ARRAY_SIZE(indices); n++)
		assert_int_equal(indices[n], n);

	assert_int_equal(bioamp_close(device), 0);
	bioamp_options_free(options);
}

/* A handle keeps 64 of its own overruns, and counts the rest as missed events. */
static void missed_overruns_have_a_time_though_no_event_follows(void **state)
{
	enum {
		ROUNDS = 70,
		FRAMES = 9000
	};
	bioamp_device *decoder = toy_decoder("buffer=0.1 bits=32");
	bioamp_event *event = bioamp_event_new();
	struct bytes bytes = { 0 };

	(void)state;
	for (uint32_t n = 1; n <= ROUNDS * FRAMES; n++) {
		toy_frame(&bytes, n, 0, 0);
		if (n % FRAMES != 0)
			continue;

		toy_feed(decoder, &bytes, -1);
		assert_int_equal(bioamp_wait(decoder, 1), 0);
		assert_int_equal(bioamp_read(decoder, 0, NULL, NULL, NULL, 1, 0), 1);
	}

	do {
		assert_int_equal(bioamp_read_event(decoder, event, 0), 1);
		assert_int_equal(bioamp_event_cause(event), BIOAMP_CAUSE_OVERRUN);
	} while (bioamp_event_stream(event) == 0);
	assert_near(bioamp_event_time(event), (double)ROUNDS * FRAMES / TOY_RATE,
		    (double)FRAMES / TOY_RATE);

	bioamp_event_free(event);
	assert_int_equal(bioamp_close(decoder), 0);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_read_may_be_larger_than_the_buffer),
		cmocka_unit_test(missed_overruns_have_a_time_though_no_event_follows),
	};

	return cmocka_run_group_tests(tests, toy_register, NULL);
}
