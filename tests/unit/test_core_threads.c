/* SPDX-License-Identifier: MIT */

/* Calls from many threads at once, and recordings at the end. The suite tsan runs this. */

#define _XOPEN_SOURCE 700 /* NOLINT: the way to ask for mkdtemp() */

#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "toy.h"

#define BLOCK 50
#define ROUNDS 4
#define TURNS 4 /* That each job gets while all the others run. */
#define RAMP_STEP 4099
#define RAMP_MASK 0xffffff

/* Only the main thread may assert, so the others count. */
struct crowd {
	bioamp_device *device;
	char directory[32];
	int64_t first;        /* The ramp at index 0. */
	atomic_int unserved;  /* The workers that have yet to have their turns. */
	atomic_bool stopping; /* From now on, calls may find that the device has ended. */
	atomic_int faults;
};

struct worker {
	/* Returns whether the turn counts. */
	bool (*job)(struct crowd *crowd, int turn);
	struct crowd *crowd;
	pthread_t thread;
};

static void expect(struct crowd *crowd, bool holds, const char *what)
{
	if (!holds) {
		fprintf(stderr, "%s failed: %s\n", what, bioamp_last_error());
		crowd->faults++;
	}
}

static bool works(struct crowd *crowd, int32_t status, const char *what)
{
	bool ended = status == BIOAMP_END || status == BIOAMP_ERR_STATE;

	expect(crowd, status >= 0 || (ended && crowd->stopping), what);

	return status >= 0;
}

static bool read_ramp(struct crowd *crowd, bioamp_device *device)
{
	int64_t counts[BLOCK][32], indices[BLOCK];
	int32_t count =
		bioamp_read_counts(device, 0, counts[0], NULL, indices, NULL, NULL, BLOCK, 20);

	for (int32_t i = 0; i < count; i++)
		expect(crowd,
		       ((counts[i][0] - crowd->first - RAMP_STEP * indices[i]) & RAMP_MASK) == 0,
		       "the ramp");

	return works(crowd, count, "read") && count > 0;
}

static bool read_shared(struct crowd *crowd, int turn)
{
	(void)turn;

	return read_ramp(crowd, crowd->device);
}

static bool read_a_copy_and_close_it(struct crowd *crowd, int turn)
{
	bioamp_device *copy;
	bool any;

	(void)turn;
	works(crowd, bioamp_dup(&copy, crowd->device), "dup");
	works(crowd, bioamp_poll_fd(copy), "poll_fd");
	any = read_ramp(crowd, copy);
	works(crowd, bioamp_close(copy), "close");

	return any;
}

static bool set_and_get(struct crowd *crowd, int turn)
{
	char value[BIOAMP_TEXT_SIZE];

	return works(crowd, bioamp_set(crowd->device, "gain/2", turn % 2 ? "24" : "12"), "set") &&
	       works(crowd, bioamp_get(crowd->device, "gain/2", value, sizeof(value)), "get") &&
	       works(crowd, bioamp_send(crowd->device, "read_mark", NULL, NULL, 0), "send");
}

static bool mark_and_read_events(struct crowd *crowd, int turn)
{
	bioamp_event *event = bioamp_event_new();
	bool marked = works(crowd, bioamp_mark(crowd->device, "now"), "mark");
	int32_t status;

	(void)turn;
	bioamp_wait(crowd->device, 2);
	while ((status = bioamp_read_event(crowd->device, event, 0)) > 0)
		continue;
	bioamp_event_free(event);

	return works(crowd, status, "read_event") && marked;
}

static bool describe(struct crowd *crowd, int turn)
{
	bioamp_device *device = crowd->device;

	works(crowd, bioamp_channel_set_label(device, 0, 1, turn % 2 ? "Cz" : "C3"), "set_label");
	expect(crowd, bioamp_channel_label(device, 0, 1)[0] == 'C', "label");
	expect(crowd, bioamp_channel_scale(device, 0, 1) > 0, "scale");
	expect(crowd, bioamp_stat(device, 0, BIOAMP_STAT_LOST) == 0, "stat");
	expect(crowd, bioamp_channel_stat(device, 0, 0, BIOAMP_CHANNEL_FLAT) != 1, "channel_stat");
	bioamp_wait(device, 2);

	return true;
}

static bool derive(struct crowd *crowd, int turn)
{
	bioamp_options *options = bioamp_options_new();
	int32_t newest;

	bioamp_options_set(options, "channels", "1");
	bioamp_options_set(options, "highpass", "1");
	if (turn < TURNS)
		works(crowd,
		      bioamp_derive(crowd->device, 0, (char[]){ (char)('a' + turn), '\0' },
				    options),
		      "derive");
	bioamp_options_free(options);

	/* A fast source waits for every stream that has been read. */
	bioamp_wait(crowd->device, 2);
	newest = bioamp_stream_count(crowd->device) - 1;
	for (int32_t i = 1; i <= newest; i++)
		works(crowd, bioamp_read(crowd->device, i, NULL, NULL, NULL, INT32_MAX, 0), "read");

	return true;
}

static bool record_briefly(struct crowd *crowd, int turn)
{
	static const char *const endings[TURNS] = { "csv", "bdf", "xdf", "jsonl" };
	int32_t number;
	char path[64];

	snprintf(path, sizeof(path), "%s/a.%s", crowd->directory, endings[turn % TURNS]);
	number = bioamp_record(crowd->device, path, NULL);
	bioamp_wait(crowd->device, 10);
	if (works(crowd, number, "record"))
		works(crowd, bioamp_recording_stop(crowd->device, number), "recording_stop");
	unlink(path);

	/* A BDF goes on in further files when the gain changes. */
	for (int i = 2; snprintf(path, sizeof(path), "%s/a-%d.bdf", crowd->directory, i) > 0; i++) {
		if (unlink(path) < 0)
			break;
	}

	return number >= 0;
}

/* Whoever finds that all have had their turns shuts the device down, under the others' calls. */
static void *work(void *argument)
{
	const struct worker *worker = argument;
	struct crowd *crowd = worker->crowd;
	int turn = 0;

	while (bioamp_is_started(crowd->device)) {
		if (worker->job(crowd, turn) && ++turn == TURNS)
			crowd->unserved--;
		if (crowd->unserved == 0 || crowd->faults > 0) {
			crowd->stopping = true;
			works(crowd, bioamp_shutdown(crowd->device), "shutdown");
		}
	}

	return NULL;
}

static void run_crowd(const bioamp_options *options)
{
	struct worker workers[] = {
		{ read_shared },
		{ read_shared },
		{ read_a_copy_and_close_it },
		{ read_a_copy_and_close_it },
		{ set_and_get },
		{ set_and_get },
		{ mark_and_read_events },
		{ mark_and_read_events },
		{ describe },
		{ derive },
		{ record_briefly },
	};
	struct crowd crowd = { .directory = "/tmp/bioamp-XXXXXX", .unserved = ARRAY_SIZE(workers) };
	int64_t row[32];

	assert_non_null(mkdtemp(crowd.directory));
	assert_int_equal(bioamp_open(&crowd.device, "emu:amber", options), 0);
	assert_int_equal(bioamp_start(crowd.device), 0);
	assert_int_equal(bioamp_read_counts(crowd.device, 0, row, NULL, NULL, NULL, NULL, 1, -1),
			 1);
	crowd.first = row[0];

	for (size_t i = 0; i < ARRAY_SIZE(workers); i++) {
		workers[i].crowd = &crowd;
		assert_int_equal(pthread_create(&workers[i].thread, NULL, work, &workers[i]), 0);
	}
	for (size_t i = 0; i < ARRAY_SIZE(workers); i++)
		pthread_join(workers[i].thread, NULL);

	assert_int_equal(bioamp_close(crowd.device), 0);
	assert_int_equal(crowd.faults, 0);
	assert_int_equal(crowd.unserved, 0);
	assert_int_equal(rmdir(crowd.directory), 0);
}

static void any_call_may_come_from_any_thread(void **state)
{
	(void)state;
	for (int i = 0; i < ROUNDS; i++) {
		bioamp_options *options =
			options_from(i % 2 ? "signal=ramp" : "signal=ramp fast=on");

		run_crowd(options);
		bioamp_options_free(options);
	}
}

static void *use_a_device_alone(void *argument)
{
	struct crowd *crowd = argument;
	bioamp_options *options = bioamp_options_new();
	bioamp_device *device;

	bioamp_options_set(options, "fast", "on");
	if (works(crowd, bioamp_open(&device, "emu:cyton", options), "open")) {
		works(crowd, bioamp_start(device), "start");
		expect(crowd, bioamp_read(device, 0, NULL, NULL, NULL, BLOCK, -1) == BLOCK, "read");
		works(crowd, bioamp_close(device), "close");
	}
	bioamp_options_free(options);

	return NULL;
}

/* They share the list of protocols and the offset of the wall clock. */
static void devices_may_be_opened_at_the_same_time(void **state)
{
	struct crowd crowd = { 0 };
	pthread_t threads[4];

	(void)state;
	for (size_t i = 0; i < ARRAY_SIZE(threads); i++)
		assert_int_equal(pthread_create(&threads[i], NULL, use_a_device_alone, &crowd), 0);
	for (size_t i = 0; i < ARRAY_SIZE(threads); i++)
		pthread_join(threads[i], NULL);
	assert_int_equal(crowd.faults, 0);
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
		cmocka_unit_test(devices_may_be_opened_at_the_same_time),
		cmocka_unit_test(any_call_may_come_from_any_thread),
		cmocka_unit_test(a_decoder_records_all_that_it_was_fed_before_it_closes),
	};

	return cmocka_run_group_tests(tests, toy_register, NULL);
}
