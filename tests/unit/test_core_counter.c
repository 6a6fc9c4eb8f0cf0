/* SPDX-License-Identifier: MIT */

/* From counters to indices, without arrival times. A frame's value is its true index. */

#include "openeeg_frames.h"
#include "toy.h"

#define COUNTERS(...) (const uint32_t[]){ __VA_ARGS__ }, ARRAY_SIZE(((uint32_t[]){ __VA_ARGS__ }))

static struct decoded *decode_and_free(const char *options, struct bytes *bytes)
{
	struct decoded *decoded = decode(options, bytes);

	assert_chunking_is_invisible(options, bytes);
	bytes_free(bytes);

	return decoded;
}

/* Asserts that every sample is at its true index, how many there are, and frees them. */
static void assert_placed(struct decoded *decoded, size_t samples, int64_t lost, size_t restarts)
{
	const struct decoded_stream *eeg = &decoded->streams[0];
	int64_t reported = 0;

	assert_int_equal(eeg->samples, samples);
	assert_int_equal(eeg->lost, lost);
	assert_int_equal(decoded->streams[1].samples, samples);
	assert_int_equal(decoded->streams[1].lost, lost);
	assert_int_equal(decoded_count_events(decoded, BIOAMP_EVENT_RESTART), restarts);

	for (size_t i = 0; i < samples; i++) {
		assert_int_equal(eeg->indices[i], eeg->counts[i]);
		assert_near(eeg->times[i], (double)eeg->indices[i] / TOY_RATE, 1e-9);
		assert_near(decoded->streams[1].times[i], eeg->times[i], 1e-9);
	}
	for (size_t i = 0; i < decoded->event_count; i++) {
		if (decoded->events[i].kind == BIOAMP_EVENT_GAP && decoded->events[i].stream == 0)
			reported += decoded->events[i].value;
	}
	assert_int_equal(reported, lost);

	decoded_free(decoded);
}

/* Frames from index `first` on with these counters, none lost. */
static void add_counters(struct bytes *bytes, int32_t first, const uint32_t *counters, size_t count)
{
	for (size_t i = 0; i < count; i++)
		toy_frame(bytes, counters[i], first + (int32_t)i, 0);
}

static void add_run(struct bytes *bytes, int32_t first, int32_t end, uint32_t counter,
		    uint32_t step)
{
	for (int32_t n = first; n < end; n++, counter += step)
		toy_frame(bytes, counter, n, 0);
}

static void a_confirmed_jump_is_an_exact_gap(void **state)
{
	struct bytes bytes = { 0 };
	const struct decoded_event *gap;
	struct decoded *decoded;

	(void)state;
	toy_frames(&bytes, 0, 250);
	toy_frames(&bytes, 270, 400);
	decoded = decode_and_free("protocol=toy", &bytes);

	gap = decoded_event(decoded, BIOAMP_EVENT_GAP, 0);
	assert_int_equal(gap->index, 250);
	assert_int_equal(gap->value, 20);
	assert_int_equal(gap->cause, BIOAMP_CAUSE_LOST);
	assert_false(gap->estimated);
	assert_near(gap->time, 1, 1e-9);
	assert_placed(decoded, 380, 20, 0);
}

static void any_one_odd_counter_leaves_the_timeline_alone(void **state)
{
	(void)state;
	for (uint32_t odd = 0; odd < 256; odd++) {
		struct bytes bytes = { 0 };

		toy_frames(&bytes, 0, 50);
		toy_frame(&bytes, odd, 50, 0);
		toy_frames(&bytes, 51, 60);
		assert_placed(decode("protocol=toy", &bytes), 60, 0, 0);
		bytes_free(&bytes);
	}
}

static void two_odd_counters_leave_it_alone_too(void **state)
{
	struct bytes bytes = { 0 };

	(void)state;
	toy_frames(&bytes, 0, 50);
	add_counters(&bytes, 50, COUNTERS(54, 67));
	toy_frames(&bytes, 52, 100);
	assert_placed(decode_and_free("protocol=toy", &bytes), 100, 0, 0);
}

static void two_numbers_that_lose_the_same_digit_are_no_restart(void **state)
{
	struct bytes bytes = { 0 };

	(void)state;
	toy_frames(&bytes, 0, 163);
	add_counters(&bytes, 163, COUNTERS(13, 14));
	toy_frames(&bytes, 165, 170);
	add_counters(&bytes, 170, COUNTERS(17, 17));
	toy_frames(&bytes, 172, 200);
	assert_placed(decode_and_free("protocol=toy bits=32", &bytes), 200, 0, 0);
}

static void a_counter_that_equals_its_neighbour_after_a_gap_is_no_restart(void **state)
{
	(void)state;
	for (uint32_t twice = 52; twice <= 53; twice++) {
		struct bytes bytes = { 0 };

		toy_frames(&bytes, 0, 50);
		add_counters(&bytes, 52, COUNTERS(twice, twice));
		toy_frames(&bytes, 54, 100);
		assert_placed(decode_and_free("protocol=toy", &bytes), 97, 3, 0);
	}
}

static void frames_between_gaps_are_kept(void **state)
{
	struct bytes bytes = { 0 };

	(void)state;
	toy_frames(&bytes, 0, 10);
	for (int32_t n = 11; n < 1000; n += 2)
		toy_frames(&bytes, n, n + 1);
	toy_frames(&bytes, 1001, 1010);
	assert_placed(decode_and_free("protocol=toy", &bytes), 514, 496, 0);
}

static void a_timestamp_off_the_beat_between_gaps_shifts_nothing(void **state)
{
	struct bytes bytes = { 0 };

	(void)state;
	add_run(&bytes, 0, 50, 0, 128);
	toy_frame(&bytes, 51 * 128 + 64, 51, 0);
	add_run(&bytes, 54, 100, 54 * 128, 128);
	assert_placed(decode_and_free("protocol=toy bits=32 step=128", &bytes), 96, 4, 0);
}

static void an_unconfirmed_last_frame_is_counted_as_skipped(void **state)
{
	struct bytes bytes = { 0 };
	struct decoded *decoded;

	(void)state;
	toy_frames(&bytes, 0, 100);
	toy_frames(&bytes, 150, 151);
	decoded = decode_and_free("protocol=toy", &bytes);
	assert_int_equal(decoded->skipped, TOY_FRAME);
	assert_placed(decoded, 100, 0, 0);
}

static void a_standing_counter_is_no_loss(void **state)
{
	struct bytes bytes = { 0 };

	(void)state;
	add_run(&bytes, 0, 300, 0, 0);
	add_run(&bytes, 300, 400, 1, 1);
	add_run(&bytes, 400, 401, 100, 0);
	add_run(&bytes, 401, 500, 101, 1);
	assert_placed(decode_and_free("protocol=toy", &bytes), 500, 0, 0);
}

static void a_restart_is_no_loss(void **state)
{
	const char *const options[] = { "protocol=toy", "protocol=toy bits=32" };

	(void)state;
	for (size_t i = 0; i < ARRAY_SIZE(options); i++) {
		struct bytes bytes = { 0 };

		toy_frames(&bytes, 0, 150);
		add_run(&bytes, 150, 300, 0, 1);
		assert_placed(decode_and_free(options[i], &bytes), 300, 0, 1);
	}
}

static void a_short_loss_that_ends_at_zero_is_a_gap(void **state)
{
	struct bytes bytes = { 0 };

	(void)state;
	toy_frames(&bytes, 0, 236);
	toy_frames(&bytes, 256, 300);
	assert_placed(decode_and_free("protocol=toy", &bytes), 280, 20, 0);
}

static void a_long_stretch_of_damage_hides_no_turn(void **state)
{
	struct bytes bytes = { 0 };
	struct decoded *decoded;

	(void)state;
	toy_frames(&bytes, 0, 1000);
	for (size_t at = (size_t)100 * TOY_FRAME; at < (size_t)700 * TOY_FRAME; at++)
		bytes.data[at] = 0;
	decoded = decode_and_free("protocol=toy", &bytes);

	assert_true(decoded_event(decoded, BIOAMP_EVENT_GAP, 0)->estimated);
	assert_int_equal(decoded_event(decoded, BIOAMP_EVENT_GAP, 0)->cause, BIOAMP_CAUSE_DAMAGED);
	assert_placed(decoded, 399, 601, 0);
}

static void without_a_counter_skipped_bytes_give_the_gap(void **state)
{
	struct bytes bytes = { 0 };
	struct decoded *decoded;

	(void)state;
	toy_frames(&bytes, 0, 100);
	bytes_remove(&bytes, (size_t)50 * TOY_FRAME + 5, 1);
	decoded = decode_and_free("protocol=toy bits=0", &bytes);
	assert_true(decoded_event(decoded, BIOAMP_EVENT_GAP, 0)->estimated);
	assert_placed(decoded, 99, 1, 0);
}

static void a_held_frame_keeps_its_scale_and_mark(void **state)
{
	struct bytes bytes = { 0 };
	struct decoded *decoded;

	(void)state;
	toy_frames(&bytes, 0, 60);
	toy_frame(&bytes, 70, 70, 'm');
	toy_gain(&bytes, 3);
	toy_frames(&bytes, 71, 100);
	decoded = decode_and_free("protocol=toy", &bytes);

	assert_near(decoded->streams[0].values[60], 70, 0);
	assert_near(decoded->streams[0].values[61], 3 * 71, 0);
	assert_int_equal(decoded_event(decoded, BIOAMP_EVENT_MARK, 0)->index, 70);
	assert_string_equal(decoded_event(decoded, BIOAMP_EVENT_MARK, 0)->text, "m");
	assert_placed(decoded, 90, 10, 0);
}

static void more_gain_changes_than_a_ring_holds_lose_nothing(void **state)
{
	struct bytes bytes = { 0 };
	struct decoded *decoded;

	(void)state;
	for (int32_t n = 0; n < 2000; n++) {
		toy_gain(&bytes, n + 1);
		toy_frames(&bytes, n, n + 1);
	}
	decoded = decode("protocol=toy", &bytes);
	bytes_free(&bytes);

	for (size_t n = 0; n < decoded->streams[0].samples; n++)
		assert_near(decoded->streams[0].values[n], (double)(n * (n + 1)), 0);
	assert_placed(decoded, 2000, 0, 0);
}

static void the_duration_counts_indices(void **state)
{
	struct bytes bytes = { 0 };
	struct decoded *decoded;

	(void)state;
	toy_frames(&bytes, 0, 100);
	toy_frames(&bytes, 110, 490);
	toy_frames(&bytes, 520, 600);
	decoded = decode("protocol=toy duration=2", &bytes);
	bytes_free(&bytes);

	assert_int_equal(decoded->streams[0].samples, 480);
	assert_int_equal(decoded->streams[0].lost, 10);
	assert_int_equal(decoded_event(decoded, BIOAMP_EVENT_GAP, 2)->index, 490);
	assert_int_equal(decoded_event(decoded, BIOAMP_EVENT_GAP, 2)->value, 10);
	decoded_free(decoded);
}

static void the_duration_ends_a_stream_that_has_replaced_the_first(void **state)
{
	bioamp_options *options = options_from("protocol=openeeg-p3 duration=2");
	struct bytes bytes = { 0 };
	bioamp_device *decoder;

	(void)state;
	assert_int_equal(bioamp_decoder_open(&decoder, options), 0);
	add_p3(&bytes, 0, 100, 6, LIVELY, true);
	add_p3(&bytes, 0, 1000, 2, LIVELY, true);
	toy_feed(decoder, &bytes, -1);

	assert_int_equal(bioamp_wait(decoder, 0), BIOAMP_END);
	assert_in_range(bioamp_available(decoder, bioamp_stream_find(decoder, "eeg-2")), 400, 512);
	bioamp_close(decoder);
	bioamp_options_free(options);
}

static void a_message_is_timed_by_the_stream_that_has_replaced_the_first(void **state)
{
	bioamp_options *options = options_from("protocol=openeeg-p3");
	bioamp_event *event = bioamp_event_new();
	struct bytes bytes = { 0 };
	bioamp_device *decoder;

	(void)state;
	assert_int_equal(bioamp_decoder_open(&decoder, options), 0);
	add_p3(&bytes, 0, 256, 6, LIVELY, true);
	add_p3(&bytes, 0, 512, 2, LIVELY, true);
	bytes_add(&bytes, "hello\r\n", 7);
	add_p3(&bytes, 512, 600, 2, LIVELY, true);
	toy_feed(decoder, &bytes, -1);

	while (bioamp_event_kind(event) != BIOAMP_EVENT_MESSAGE)
		assert_int_equal(bioamp_read_event(decoder, event, 0), 1);
	assert_float_equal(bioamp_event_time(event), 3, 1e-6);

	bioamp_event_free(event);
	bioamp_close(decoder);
	bioamp_options_free(options);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_confirmed_jump_is_an_exact_gap),
		cmocka_unit_test(any_one_odd_counter_leaves_the_timeline_alone),
		cmocka_unit_test(two_odd_counters_leave_it_alone_too),
		cmocka_unit_test(two_numbers_that_lose_the_same_digit_are_no_restart),
		cmocka_unit_test(a_counter_that_equals_its_neighbour_after_a_gap_is_no_restart),
		cmocka_unit_test(frames_between_gaps_are_kept),
		cmocka_unit_test(a_timestamp_off_the_beat_between_gaps_shifts_nothing),
		cmocka_unit_test(an_unconfirmed_last_frame_is_counted_as_skipped),
		cmocka_unit_test(a_standing_counter_is_no_loss),
		cmocka_unit_test(a_restart_is_no_loss),
		cmocka_unit_test(a_short_loss_that_ends_at_zero_is_a_gap),
		cmocka_unit_test(a_long_stretch_of_damage_hides_no_turn),
		cmocka_unit_test(without_a_counter_skipped_bytes_give_the_gap),
		cmocka_unit_test(a_held_frame_keeps_its_scale_and_mark),
		cmocka_unit_test(more_gain_changes_than_a_ring_holds_lose_nothing),
		cmocka_unit_test(the_duration_counts_indices),
		cmocka_unit_test(the_duration_ends_a_stream_that_has_replaced_the_first),
		cmocka_unit_test(a_message_is_timed_by_the_stream_that_has_replaced_the_first),
	};

	return cmocka_run_group_tests(tests, toy_register, NULL);
}
