/* SPDX-License-Identifier: MIT */

/* Marks, on a decoder whose sample n is taken at START + n / 250 and arrives in a burst of 50. */

#include <pthread.h>
#include <stdio.h>

#include "toy.h"

#define START 1000.0
#define BURST 50
#define THREADS 4
#define MARKS_A_THREAD 50

static double time_of(double index)
{
	return START + index / TOY_RATE;
}

static void deliver(bioamp_device *decoder, int32_t first, int32_t end)
{
	for (int32_t n = first; n < end; n += BURST) {
		struct bytes bytes = { 0 };

		toy_frames(&bytes, n, n + BURST);
		toy_feed(decoder, &bytes, time_of(n + BURST - 1));
	}
}

/* Returns false if there is none. */
static bool next_mark(bioamp_device *device, bioamp_event *event, int32_t timeout_ms)
{
	while (bioamp_read_event(device, event, timeout_ms) > 0) {
		if (bioamp_event_kind(event) == BIOAMP_EVENT_MARK)
			return true;
	}

	return false;
}

static void assert_mark(bioamp_device *device, const char *text, int64_t index, bool estimated)
{
	bioamp_event *event = bioamp_event_new();

	assert_int_equal(next_mark(device, event, 0), text != NULL);
	if (text) {
		assert_string_equal(bioamp_event_text(event), text);
		assert_int_equal(bioamp_event_index(event), index);
		assert_int_equal(bioamp_event_is_estimated(event), estimated);
	}
	bioamp_event_free(event);
}

static void a_mark_waits_for_the_nearest_sample(void **state)
{
	bioamp_device *decoder = toy_decoder("");

	(void)state;
	deliver(decoder, 0, 500);
	assert_int_equal(bioamp_mark_at(decoder, "far", time_of(700)), 0);
	assert_int_equal(bioamp_mark_at(decoder, "down", time_of(510.4)), 0);
	assert_int_equal(bioamp_mark_at(decoder, "up", time_of(510.6)), 0);
	assert_int_equal(bioamp_mark_at(decoder, "past", time_of(123)), 0);
	assert_mark(decoder, "past", 123, false);
	assert_mark(decoder, NULL, 0, false);

	deliver(decoder, 500, 750);
	assert_mark(decoder, "down", 510, false);
	assert_mark(decoder, "up", 511, false);
	assert_mark(decoder, "far", 700, false);
	bioamp_close(decoder);
}

static void a_mark_in_an_outage_keeps_its_place(void **state)
{
	bioamp_device *decoder = toy_decoder("");

	(void)state;
	deliver(decoder, 0, 500);
	assert_int_equal(bioamp_mark_at(decoder, "lost", time_of(800)), 0);
	assert_int_equal(bioamp_mark_at(decoder, "after", time_of(910)), 0);
	deliver(decoder, 900, 1500);
	assert_mark(decoder, "lost", 800, false);
	assert_mark(decoder, "after", 910, false);
	bioamp_close(decoder);
}

static void no_mark_is_lost_to_a_flood_or_the_end(void **state)
{
	bioamp_device *decoder = toy_decoder("");

	(void)state;
	deliver(decoder, 0, 500);
	for (int n = 0; n < 300; n++)
		assert_int_equal(bioamp_mark_at(decoder, "x", time_of(500 + n)), 0);
	deliver(decoder, 500, 750);
	assert_int_equal(bioamp_decoder_finish(decoder), 0);

	for (int n = 0; n < 300; n++)
		assert_mark(decoder, "x", n < 250 ? 500 + n : 749, n < 44 || n >= 250);
	bioamp_close(decoder);
}

static void without_a_present_the_last_sample_read_is_marked(void **state)
{
	bioamp_device *decoder = toy_decoder("");
	struct bytes bytes = { 0 };
	char text[300];

	(void)state;
	toy_frames(&bytes, 0, 1000);
	toy_feed(decoder, &bytes, -1);
	assert_int_equal(bioamp_read(decoder, 0, NULL, NULL, NULL, 77, 0), 77);
	assert_int_equal(bioamp_mark(decoder, "here"), 0);
	assert_mark(decoder, "here", 76, false);

	snprintf(text, sizeof(text), "%256d", 1);
	assert_fails(bioamp_mark(decoder, text), BIOAMP_ERR_ARGUMENT, "255 bytes");
	assert_fails(bioamp_mark_at(decoder, "x", 1.8e9), BIOAMP_ERR_ARGUMENT,
		     "clock of the samples");
	assert_int_equal(bioamp_stop(decoder), 0);
	assert_fails(bioamp_mark(decoder, "x"), BIOAMP_ERR_STATE, "not measuring");
	bioamp_close(decoder);
}

static void an_ended_input_takes_marks_while_it_is_read(void **state)
{
	bioamp_device *decoder = toy_decoder("");
	struct bytes bytes = { 0 };

	(void)state;
	toy_frames(&bytes, 0, 100);
	toy_feed(decoder, &bytes, -1);
	assert_int_equal(bioamp_decoder_finish(decoder), 0);
	assert_int_equal(bioamp_read(decoder, 0, NULL, NULL, NULL, 10, 0), 10);
	assert_int_equal(bioamp_mark(decoder, "here"), 0);
	assert_mark(decoder, "here", 9, false);
	bioamp_close(decoder);
}

static void *mark_often(void *device)
{
	for (int n = 0; n < MARKS_A_THREAD; n++)
		bioamp_mark(device, "now");

	return NULL;
}

static void any_thread_marks_the_present(void **state)
{
	bioamp_event *event = bioamp_event_new();
	double before = bioamp_now(), after;
	bioamp_device *decoder = toy_decoder("");
	struct bytes bytes = { 0 };
	pthread_t threads[THREADS];

	(void)state;
	toy_frames(&bytes, 0, 10);
	toy_feed(decoder, &bytes, before);
	for (int i = 0; i < THREADS; i++)
		pthread_create(&threads[i], NULL, mark_often, decoder);
	for (int i = 0; i < THREADS; i++)
		pthread_join(threads[i], NULL);
	after = bioamp_now();
	assert_int_equal(bioamp_decoder_finish(decoder), 0);

	for (int n = 0; n < THREADS * MARKS_A_THREAD; n++) {
		assert_true(next_mark(decoder, event, 0));
		assert_near(bioamp_event_time(event), (before + after) / 2,
			    (after - before) / 2 + 1e-9);
	}
	bioamp_event_free(event);
	bioamp_close(decoder);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_mark_waits_for_the_nearest_sample),
		cmocka_unit_test(a_mark_in_an_outage_keeps_its_place),
		cmocka_unit_test(no_mark_is_lost_to_a_flood_or_the_end),
		cmocka_unit_test(without_a_present_the_last_sample_read_is_marked),
		cmocka_unit_test(an_ended_input_takes_marks_while_it_is_read),
		cmocka_unit_test(any_thread_marks_the_present),
	};

	return cmocka_run_group_tests(tests, toy_register, NULL);
}
