/* SPDX-License-Identifier: MIT */

#include "trial.h"

#include <fcntl.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

#include "resources.h"

#define MAX_NOTES 16384
#define MAX_DESCRIPTORS 64
#define PATIENCE 30 /* Seconds until a run counts as a hang, and the alarm ends the program. */

/* ASan makes a run ten times as slow, so there it is enough to try the same path a few times. */
#ifdef __SANITIZE_ADDRESS__
#define REPEATS 3
#else
#define REPEATS INT32_MAX
#endif

enum shortage {
	NONE,
	ONE_REQUEST,
	ALL_REQUESTS,
	DESCRIPTORS,
};

static const char *const shortages[] = { "nothing", "one request", "all requests", "descriptors" };

static struct {
	enum shortage shortage;
	int64_t granted;
	struct rlimit limit;
	size_t noted, known;
	uint64_t notes[MAX_NOTES];
} run;

static void require(bool holds, const char *what)
{
	if (holds)
		return;

	resources_restore();
	setrlimit(RLIMIT_NOFILE, &run.limit);
	fail_msg("%s, with %s refused after %" PRId64 "; the last error is \"%s\"", what,
		 shortages[run.shortage], run.granted, bioamp_last_error());
}

static uint64_t open_descriptors(void)
{
	uint64_t set = 0;

	for (int fd = 0; fd < MAX_DESCRIPTORS; fd++)
		set |= (uint64_t)(fcntl(fd, F_GETFD) >= 0) << fd;

	return set;
}

static void ration_descriptors(void)
{
	struct rlimit limit = { 0, run.limit.rlim_max };

	for (int64_t left = run.granted; left > 0; limit.rlim_cur++)
		left -= fcntl((int)limit.rlim_cur, F_GETFD) < 0;

	/* poll() refuses to watch more descriptors than may be open. */
	if (limit.rlim_cur < 3)
		limit.rlim_cur = 3;
	assert_int_equal(setrlimit(RLIMIT_NOFILE, &limit), 0);
}

bool trial_begin(void)
{
	if (run.shortage == DESCRIPTORS)
		ration_descriptors();
	else if (run.shortage == NONE)
		resources_trace();
	else
		resources_ration(run.granted, run.shortage == ONE_REQUEST ? 1 : INT32_MAX);

	return true;
}

static bool says(const char *words)
{
	return strstr(bioamp_last_error(), words);
}

bool trial_call(int32_t status)
{
	if (status >= 0)
		return true;

	require(run.shortage != NONE, "a call failed");
	require(status == BIOAMP_ERR_RESOURCE, "the status is wrong");
	require(run.shortage == DESCRIPTORS ? says("open files") : says("memory") || says("thread"),
		"the cause is not named");

	return false;
}

void trial_note(const void *bytes, size_t size)
{
	uint64_t hash = 0xcbf29ce484222325;

	for (size_t i = 0; i < size; i++)
		hash = (hash ^ ((const uint8_t *)bytes)[i]) * 0x100000001b3;

	require(run.noted < MAX_NOTES, "there are too many notes");
	if (run.shortage == NONE)
		run.notes[run.known++] = hash;
	require(run.noted < run.known && run.notes[run.noted++] == hash, "a result differs");
}

void trial_note_text(const char *text)
{
	trial_note(text, strlen(text));
}

bool trial_options(struct trial *trial, const char *text)
{
	char key[64], value[256];
	int used;

	bioamp_options_free(trial->options);
	trial->options = bioamp_options_new();
	if (!trial->options)
		return trial_call(BIOAMP_ERR_RESOURCE);

	for (; sscanf(text, " %63[^= ]=%255s%n", key, value, &used) == 2; text += used) {
		if (!trial_call(bioamp_options_set(trial->options, key, value)))
			return false;
	}

	return true;
}

/* Returns whether the shortage was felt. */
static bool attempt(scenario_fn *scenario, const void *argument)
{
	int64_t heap = heap_in_use(), threads = threads_in_use();
	uint64_t descriptors = open_descriptors();
	struct trial trial = { .argument = argument };
	bool done, refused;

	/* So that the message of the run before cannot pass for this one's. */
	bioamp_is_started(NULL);
	run.noted = 0;
	alarm(PATIENCE);
	done = scenario(&trial);

	trial_call(bioamp_close(trial.copy));
	trial_call(bioamp_close(trial.device));
	bioamp_emulator_close(trial.emulator);
	bioamp_options_free(trial.options);
	alarm(0);
	refused = resources_restore();
	assert_int_equal(setrlimit(RLIMIT_NOFILE, &run.limit), 0);

	require(done || refused || run.shortage == DESCRIPTORS, "it failed for no reason");
	require(!done || run.noted == run.known, "a result is missing");
	require(heap_in_use() == heap, "memory has leaked");
	require(threads_in_use() == threads, "a thread has leaked");
	require(open_descriptors() == descriptors, "a descriptor has leaked");

	return refused || !done;
}

static bool is_worn(void)
{
	static int32_t tries[DESCRIPTORS][UINT16_MAX + 1];
	uint16_t origin = resources_origin(run.granted);

	return origin && tries[run.shortage][origin]++ >= REPEATS;
}

static void sweep_requests(scenario_fn *scenario, const void *argument, enum shortage shortage)
{
	run.shortage = shortage;
	for (run.granted = 0; is_worn() || attempt(scenario, argument); run.granted++)
		continue;
	require(run.granted > 0, "nothing was asked for");
}

void trial_sweep(scenario_fn *scenario, const void *argument)
{
	assert_int_equal(getrlimit(RLIMIT_NOFILE, &run.limit), 0);
	run.shortage = NONE;
	run.known = 0;
	attempt(scenario, argument);

	sweep_requests(scenario, argument, ONE_REQUEST);
	sweep_requests(scenario, argument, ALL_REQUESTS);
	print_message("%" PRId64 " requests\n", run.granted);

	run.shortage = DESCRIPTORS;
	for (run.granted = 0; attempt(scenario, argument); run.granted++)
		require(run.granted < MAX_DESCRIPTORS, "no number of descriptors is enough");
}
