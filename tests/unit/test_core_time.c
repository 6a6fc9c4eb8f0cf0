/* SPDX-License-Identifier: MIT */

/* Times and outages, on simulated arrivals. A frame's value is its true index. */

#include <math.h>

#include "toy.h"

#define START 1000.0
#define PI 3.14159265358979323846

/* A device and its link. Spans are in the device's seconds, and may be empty. */
struct story {
	const char *options;
	double seconds;
	double ppm;
	double wander_ppm; /* The amplitude of a swing of the rate, once an hour. */
	double burst;
	double lost_from, lost_to;   /* These frames never arrive. */
	double again_from, again_to; /* Nor do these. */
	double stall_from, stall_to; /* These arrive together, in reads of 100. */
	double reboot_at, pause;     /* The counter restarts after this long. */
	double settled;              /* Errors count from here on. */
	uint64_t seed;
};

struct result {
	bioamp_device *decoder;
	const struct story *story;
	int64_t samples, misplaced, counted;
	double last_time, sum, squares, worst;
	int64_t lost, estimated, restarts, stalls, warnings;
	double rate, rms, burst, jitter;
};

static double taken_at(const struct story *story, int64_t n)
{
	double t = (double)n / TOY_RATE;
	double swing = story->wander_ppm * 1e-6 * 3600 / (2 * PI) * sin(2 * PI * t / 3600);

	return START + t / (1 + story->ppm * 1e-6) + swing +
	       (story->reboot_at > 0 && t >= story->reboot_at ? story->pause : 0);
}

static void collect_events(struct result *result)
{
	bioamp_event *event = bioamp_event_new();

	while (bioamp_read_event(result->decoder, event, 0) > 0) {
		int32_t kind = bioamp_event_kind(event);

		if (bioamp_event_stream(event) != 0)
			continue;

		result->lost += kind == BIOAMP_EVENT_GAP ? bioamp_event_value(event) : 0;
		result->estimated += bioamp_event_is_estimated(event);
		result->restarts += kind == BIOAMP_EVENT_RESTART;
		result->stalls += kind == BIOAMP_EVENT_STALL;
		result->warnings += kind == BIOAMP_EVENT_WARNING;
	}
	bioamp_event_free(event);
}

static void collect(struct result *result)
{
	double values[256], times[256];
	int64_t indices[256];
	int32_t count;

	while ((count = bioamp_read(result->decoder, 0, values, times, indices, 256, 0)) > 0) {
		for (int32_t i = 0; i < count; i++) {
			double error = times[i] - taken_at(result->story, (int64_t)values[i]);

			assert_true(times[i] > result->last_time);
			result->last_time = times[i];
			result->samples++;
			result->misplaced += indices[i] != (int64_t)values[i];
			if (values[i] < result->story->settled * TOY_RATE)
				continue;

			result->counted++;
			result->sum += error;
			result->squares += error * error;
			result->worst = fmax(result->worst, fabs(error));
		}
	}
}

/* Mostly a fraction of a millisecond, and now and then tens. */
static double delay(struct rng *rng)
{
	double usual = -0.0003 * log((double)rng_between(rng, 1, 1000000) / 1e6);

	return usual + (rng_between(rng, 1, 200) == 1 ? (double)rng_between(rng, 10, 80) / 1e3 : 0);
}

static double released_at(const struct story *story, int64_t n)
{
	double t = (double)n / TOY_RATE;

	if (t >= story->stall_from && t < story->stall_to)
		n = llround(story->stall_to * TOY_RATE);

	return ceil(taken_at(story, n) / story->burst) * story->burst;
}

static struct result tell(const struct story *story)
{
	struct result result = { toy_decoder(story->options ? story->options : ""), story };
	int64_t end = llround(story->seconds * TOY_RATE),
		boot = llround(story->reboot_at * TOY_RATE);
	struct rng rng = { story->seed + 1 };
	struct bytes bytes = { 0 };
	double arrival = 0, mean;

	for (int64_t n = 0; n < end; n++) {
		double t = (double)n / TOY_RATE, due = released_at(story, n);

		if ((t < story->lost_from || t >= story->lost_to) &&
		    (t < story->again_from || t >= story->again_to))
			toy_frame(&bytes, (uint32_t)(n >= boot ? n - boot : n), (int32_t)n, 0);
		if (bytes.size == 0 ||
		    (n + 1 < end && released_at(story, n + 1) == due &&
		     (story->stall_to == 0 || bytes.size < (size_t)100 * TOY_FRAME)))
			continue;

		arrival = fmax(arrival + 1e-5, due + delay(&rng));
		toy_feed(result.decoder, &bytes, arrival);
		collect(&result);
	}

	assert_int_equal(bioamp_decoder_finish(result.decoder), 0);
	collect(&result);
	collect_events(&result);
	result.rate = bioamp_stat(result.decoder, 0, BIOAMP_STAT_MEASURED_RATE);
	result.burst = bioamp_stat(result.decoder, 0, BIOAMP_STAT_BURST);
	result.jitter = bioamp_stat(result.decoder, 0, BIOAMP_STAT_JITTER);
	assert_near(bioamp_stat(result.decoder, 0, BIOAMP_STAT_LOST), (double)result.lost, 0);
	assert_near(bioamp_stat(result.decoder, 1, BIOAMP_STAT_LOST), (double)result.lost, 0);
	bioamp_close(result.decoder);

	mean = result.sum / (double)result.counted;
	result.rms = sqrt(result.squares / (double)result.counted - mean * mean);

	return result;
}

static void bursts_do_not_show_in_the_times(void **state)
{
	struct story story = { .seconds = 300, .ppm = 100, .settled = 60 };

	(void)state;
	for (int i = 0; i < 2; i++) {
		double worst = 0;

		story.burst = i ? 0.5 : 0.016;
		for (story.seed = 0; story.seed < 5; story.seed++)
			worst = fmax(worst, tell(&story).rms);
		print_message("%.0f ms bursts: %.3f ms RMS\n", story.burst * 1e3, worst * 1e3);
		assert_near(worst, 0, i ? 0.5e-3 : 0.1e-3);
		assert_near(tell(&story).burst, story.burst, story.burst / 10);
		assert_near(tell(&story).jitter, 0.004, 0.003);
	}
	assert_near(tell(&story).rate, 250.025, 0.002);
}

static void a_wandering_crystal_is_followed_for_a_night(void **state)
{
	struct result result = tell(&(struct story){
		.seconds = 8 * 3600, .ppm = 100, .wander_ppm = 20, .burst = 0.016, .settled = 60 });

	(void)state;
	print_message("8 hours: %.3f ms RMS, %.3f ms at worst\n", result.rms * 1e3,
		      result.worst * 1e3);
	assert_near(result.rms, 0, 0.25e-3);
	assert_int_equal(result.lost + result.misplaced + result.restarts, 0);
}

static void a_rate_far_from_the_nominal_one_is_followed_and_told(void **state)
{
	struct result result = tell(
		&(struct story){ .seconds = 20, .ppm = -511000, .burst = 0.016, .settled = 3 });

	(void)state;
	assert_near(result.rate, 122.25, 0.05);
	assert_near(result.worst, 0, 5e-3);
	assert_int_equal(result.warnings, 1);
	assert_int_equal(result.lost + result.restarts, 0);
}

static void an_outage_gets_its_true_length(void **state)
{
	/* Among them whole turns of the counter, which then shows no jump at all. */
	const int lengths[] = { 100, 255, 256, 257, 512, 750, 768, 1300, 25000 };
	const double bursts[] = { 0.001, 0.016, 0.5 };

	(void)state;
	for (size_t i = 0; i < ARRAY_SIZE(lengths) * ARRAY_SIZE(bursts); i++) {
		int length = lengths[i % ARRAY_SIZE(lengths)];
		struct result result = tell(&(struct story){
			.seconds = 30 + length / 250.0,
			.ppm = 100,
			.burst = bursts[i / ARRAY_SIZE(lengths)],
			.lost_from = 19.998,
			.lost_to = 19.998 + length / 250.0,
			.settled = 10,
		});

		assert_int_equal(result.lost, length);
		assert_int_equal(result.misplaced + result.restarts, 0);
		assert_near(result.worst, 0, 8e-3);
	}
}

static void a_stall_and_its_backlog_are_no_loss(void **state)
{
	const double lengths[] = { 0.3, 1.024, 2.048, 3, 20 };

	(void)state;
	for (size_t i = 0; i < ARRAY_SIZE(lengths); i++) {
		struct result result = tell(&(struct story){ .seconds = 70,
							     .ppm = 3000,
							     .burst = 0.016,
							     .stall_from = 40,
							     .stall_to = 40 + lengths[i],
							     .settled = 30 });

		assert_int_equal(result.samples, 70 * TOY_RATE);
		assert_int_equal(result.lost + result.misplaced + result.restarts, 0);
		assert_int_equal(result.stalls, lengths[i] > 2);
		assert_near(result.worst, 0, 1e-3);
	}
}

static void a_long_stall_does_not_tilt_a_young_fit(void **state)
{
	const char *const options[] = { "bits=8", "bits=32" };

	(void)state;
	for (size_t i = 0; i < ARRAY_SIZE(options); i++) {
		struct result result = tell(&(struct story){ .options = options[i],
							     .seconds = 40,
							     .burst = 0.016,
							     .stall_from = 3,
							     .stall_to = 30,
							     .settled = 1 });

		assert_int_equal(result.lost + result.misplaced + result.warnings, 0);
		assert_near(result.worst, 0, 8e-3);
	}
}

/* As when the kernel's buffer fills: the oldest frames survive, and the rest are lost. */
static void turns_lost_behind_a_backlog_go_where_they_were_lost(void **state)
{
	struct result result = tell(&(struct story){ .seconds = 40,
						     .burst = 0.016,
						     .stall_from = 20,
						     .stall_to = 25,
						     .lost_from = 21.398,
						     .lost_to = 24.998 });

	(void)state;
	assert_int_equal(result.lost, 900);
	assert_int_equal(result.misplaced, 0);
}

static void two_outages_in_quick_succession_each_get_their_length(void **state)
{
	const int lengths[] = { 3, 256, 300, 450, 700 };

	(void)state;
	for (size_t i = 0; i < ARRAY_SIZE(lengths); i++) {
		struct result result =
			tell(&(struct story){ .seconds = 40,
					      .burst = 0.016,
					      .lost_from = 19.998,
					      .lost_to = 21.598,
					      .again_from = 21.798,
					      .again_to = 21.798 + lengths[i] / 250.0 });

		assert_int_equal(result.lost, 400 + lengths[i]);
		assert_int_equal(result.misplaced + result.restarts, 0);
	}
}

static void a_frame_lost_in_a_backlog_is_not_taken_for_the_outage_behind_it(void **state)
{
	struct result result = tell(&(struct story){ .seconds = 40,
						     .burst = 0.016,
						     .stall_from = 20,
						     .stall_to = 25,
						     .lost_from = 20.498,
						     .lost_to = 20.502,
						     .again_from = 21.398,
						     .again_to = 24.998 });

	(void)state;
	assert_int_equal(result.lost, 901);
	assert_int_equal(result.misplaced, 0);
}

/* As when a program is suspended, and then told to quit. */
static void a_backlog_that_is_cut_short_is_no_outage(void **state)
{
	(void)state;
	for (int i = 0; i < 4; i++) {
		struct result result = tell(&(struct story){ .options = i % 2 ? "bits=0" : "",
							     .seconds = 21,
							     .burst = 0.016,
							     .stall_from = 20,
							     .stall_to = i < 2 ? 23.048 : 24.5,
							     .settled = 10 });

		assert_int_equal(result.lost + result.misplaced + result.restarts, 0);
		assert_near(result.worst, 0, 8e-3);
	}
}

static void without_a_counter_an_outage_is_estimated(void **state)
{
	struct result result = tell(&(struct story){ .options = "bits=0",
						     .seconds = 40,
						     .ppm = 3000,
						     .burst = 0.016,
						     .lost_from = 20,
						     .lost_to = 22,
						     .settled = 10 });

	(void)state;
	assert_in_range(result.lost, 499, 501);
	assert_int_equal(result.estimated, 1);
	assert_near(result.worst, 0, 6e-3);
}

static void after_a_reboot_the_indices_go_on_and_the_times_jump(void **state)
{
	const char *const options[] = { "bits=8", "bits=32" };

	(void)state;
	for (size_t i = 0; i < ARRAY_SIZE(options); i++) {
		struct result result = tell(&(struct story){ .options = options[i],
							     .seconds = 40,
							     .ppm = 3000,
							     .burst = 0.016,
							     .reboot_at = 20,
							     .pause = 2.5,
							     .settled = 10 });

		assert_int_equal(result.lost + result.misplaced, 0);
		assert_int_equal(result.restarts, 1);
		assert_near(result.worst, 0, 8e-3);
	}
}

static void a_live_frame_is_not_held_for_the_next_header_unless_strict(void **state)
{
	const char *const options[] = { "strict=off", "strict=on" };

	(void)state;
	for (int32_t strict = 0; strict < 2; strict++) {
		bioamp_device *decoder = toy_decoder(options[strict]);
		struct bytes bytes = { 0 };

		toy_frames(&bytes, 0, 3);
		toy_feed(decoder, &bytes, START);
		assert_int_equal(bioamp_available(decoder, 0), 3 - strict);
		bioamp_close(decoder);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(bursts_do_not_show_in_the_times),
		cmocka_unit_test(a_wandering_crystal_is_followed_for_a_night),
		cmocka_unit_test(a_rate_far_from_the_nominal_one_is_followed_and_told),
		cmocka_unit_test(an_outage_gets_its_true_length),
		cmocka_unit_test(a_stall_and_its_backlog_are_no_loss),
		cmocka_unit_test(a_long_stall_does_not_tilt_a_young_fit),
		cmocka_unit_test(turns_lost_behind_a_backlog_go_where_they_were_lost),
		cmocka_unit_test(two_outages_in_quick_succession_each_get_their_length),
		cmocka_unit_test(a_frame_lost_in_a_backlog_is_not_taken_for_the_outage_behind_it),
		cmocka_unit_test(a_backlog_that_is_cut_short_is_no_outage),
		cmocka_unit_test(without_a_counter_an_outage_is_estimated),
		cmocka_unit_test(after_a_reboot_the_indices_go_on_and_the_times_jump),
		cmocka_unit_test(a_live_frame_is_not_held_for_the_next_header_unless_strict),
	};

	return cmocka_run_group_tests(tests, toy_register, NULL);
}
