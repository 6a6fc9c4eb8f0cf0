/* SPDX-License-Identifier: MIT */

/* Calls from many threads at once, and recordings at the end. Worth running under TSan. */

#define _XOPEN_SOURCE 700 /* NOLINT: the way to ask for mkdtemp() */

#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "toy.h"

#define BLOCK 50
#define ROUNDS 6
#define RAMP_STEP 4099
#define RAMP_MASK 0xffffff

/* Only the main thread may assert, so the others count. */
struct crowd {
	bioamp_device *device;
	char directory[32];
	int64_t first; /* The ramp at index 0. */
	atomic_int samples;
	atomic_int faults;
};

static void expect(struct crowd *crowd, bool holds, const char *what)
{
	if (!holds) {
		fprintf(stderr, "%s failed: %s\n", what, bioamp_last_error());
		crowd->faults++;
	}
}

static bool is_fine(int32_t status)
{
	return status >= BIOAMP_END || status == BIOAMP_ERR_STATE;
}

static int32_t read_ramp(struct crowd *crowd, bioamp_device *device)
{
	int64_t counts[BLOCK][32], indices[BLOCK];
	int32_t count =
		bioamp_read_counts(device, 0, counts[0], NULL, indices, NULL, NULL, BLOCK, 20);

	for (int32_t i = 0; i < count; i++)
		expect(crowd,
		       ((counts[i][0] - crowd->first - RAMP_STEP * indices[i]) & RAMP_MASK) == 0,
		       "the ramp");
	expect(crowd, count >= BIOAMP_END, "reading");

	return count;
}

static void *read_copies(void *argument)
{
	struct crowd *crowd = argument;

	while (bioamp_is_started(crowd->device)) {
		bioamp_device *copy;

		expect(crowd, bioamp_dup(&copy, crowd->device) == 0, "dup");
		expect(crowd, bioamp_poll_fd(copy) >= 0, "poll_fd");
		read_ramp(crowd, copy);
		expect(crowd, bioamp_close(copy) == 0, "closing a copy");
	}

	return NULL;
}

static void *mark_and_set(void *argument)
{
	struct crowd *crowd = argument;
	bioamp_event *event = bioamp_event_new();
	char value[BIOAMP_TEXT_SIZE];

	while (bioamp_read_event(crowd->device, event, 5) >= 0) {
		expect(crowd, is_fine(bioamp_set(crowd->device, "gain/2", "12")), "set");
		expect(crowd, is_fine(bioamp_get(crowd->device, "gain/2", value, sizeof(value))),
		       "get");
		expect(crowd, is_fine(bioamp_mark(crowd->device, "now")), "mark");
		expect(crowd, is_fine(bioamp_channel_set_label(crowd->device, 0, 1, "Cz")),
		       "set_label");
	}
	bioamp_event_free(event);

	return NULL;
}

static void *record_briefly(void *argument)
{
	static const char *const endings[] = { "csv", "bdf", "xdf", "jsonl" };
	struct crowd *crowd = argument;

	for (size_t i = 0; bioamp_is_started(crowd->device); i++) {
		char path[64];
		int32_t number;

		snprintf(path, sizeof(path), "%s/a.%s", crowd->directory,
			 endings[i % ARRAY_SIZE(endings)]);
		number = bioamp_record(crowd->device, path, NULL);
		expect(crowd, is_fine(number), "record");
		bioamp_wait(crowd->device, 10);
		if (number >= 0)
			expect(crowd, bioamp_recording_stop(crowd->device, number) == 0,
			       "recording_stop");
		unlink(path);
	}

	return NULL;
}

static void *read_and_shut_down(void *argument)
{
	struct crowd *crowd = argument;
	int32_t count;

	while ((count = read_ramp(crowd, crowd->device)) >= 0) {
		crowd->samples += count;
		if (crowd->samples >= 2 * BLOCK)
			expect(crowd, bioamp_shutdown(crowd->device) == 0, "shutdown");
	}

	return NULL;
}

static void any_call_may_come_from_any_thread(void **state)
{
	void *(*const jobs[])(void *) = { read_copies,       read_copies,    mark_and_set,
					  mark_and_set,      record_briefly, read_and_shut_down,
					  read_and_shut_down };

	(void)state;
	for (int turn = 0; turn < ROUNDS; turn++) {
		bioamp_options *options =
			options_from(turn % 2 ? "signal=ramp" : "signal=ramp fast=on");
		struct crowd crowd = { .directory = "/tmp/bioamp-XXXXXX" };
		pthread_t threads[ARRAY_SIZE(jobs)];
		int64_t row[32];

		assert_non_null(mkdtemp(crowd.directory));
		assert_int_equal(bioamp_open(&crowd.device, "emu:amber", options), 0);
		assert_int_equal(bioamp_start(crowd.device), 0);
		assert_int_equal(
			bioamp_read_counts(crowd.device, 0, row, NULL, NULL, NULL, NULL, 1, -1), 1);
		crowd.first = row[0];

		for (size_t i = 0; i < ARRAY_SIZE(jobs); i++)
			assert_int_equal(pthread_create(&threads[i], NULL, jobs[i], &crowd), 0);
		for (size_t i = 0; i < ARRAY_SIZE(jobs); i++)
			pthread_join(threads[i], NULL);

		assert_int_equal(bioamp_close(crowd.device), 0);
		assert_int_equal(rmdir(crowd.directory), 0);
		assert_int_equal(crowd.faults, 0);
		assert_true(crowd.samples >= 2 * BLOCK);
		bioamp_options_free(options);
	}
}

static int count_lines(const char *path)
{
	FILE *file = fopen(path, "r");
	int lines = 0;

	assert_non_null(file);
	for (int c; (c = getc(file)) != EOF;)
		lines += c == '\n';
	fclose(file);

	return lines;
}

static void a_decoder_records_all_that_it_was_fed_before_it_closes(void **state)
{
	const int32_t frames = 100000;

	(void)state;
	for (int way = 0; way < 3; way++) {
		bioamp_device *decoder = toy_decoder("");
		char directory[] = "/tmp/bioamp-XXXXXX", path[64];
		struct bytes bytes = { 0 };

		assert_non_null(mkdtemp(directory));
		snprintf(path, sizeof(path), "%s/a.csv", directory);
		assert_int_equal(bioamp_record(decoder, path, NULL), 0);
		toy_frames(&bytes, 0, frames);
		toy_feed(decoder, &bytes, -1);
		if (way > 0)
			assert_int_equal(bioamp_decoder_finish(decoder), 0);
		if (way > 1)
			assert_int_equal(bioamp_shutdown(decoder), 0);
		assert_int_equal(bioamp_close(decoder), 0);

		assert_int_equal(count_lines(path), 1 + frames);
		assert_int_equal(unlink(path) | rmdir(directory), 0);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(any_call_may_come_from_any_thread),
		cmocka_unit_test(a_decoder_records_all_that_it_was_fed_before_it_closes),
	};

	return cmocka_run_group_tests(tests, toy_register, NULL);
}
