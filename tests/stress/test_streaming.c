/* SPDX-License-Identifier: MIT */

/* Once a device streams, nothing is allocated: not for faults, marks, filters or recordings. */

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "resources.h"

/* BDF lays out its file at its first samples, and may be a ring behind. */
#define SECONDS 20
#define FAULTS "faults_from=25 lost_frames=0.01 lost_bytes=0.0005 stall_every=3 burst_every=0.016"

static void must(int32_t status)
{
	if (status < 0)
		fail_msg("%s", bioamp_last_error());
}

static void derive(bioamp_device *device, const char *name, const char *recipe)
{
	bioamp_options *options = options_from(recipe);

	must(bioamp_derive(device, 0, name, options));
	bioamp_options_free(options);
}

/* The file is gone as soon as it is closed. */
static void record(bioamp_device *device, const char *format)
{
	char folder[] = "/tmp/bioamp-test-XXXXXX", path[64];

	assert_non_null(mkdtemp(folder));
	snprintf(path, sizeof(path), "%s/a.%s", folder, format);
	must(bioamp_record(device, path, NULL));
	assert_int_equal(unlink(path) | rmdir(folder), 0);
}

static void stream(bioamp_device *device, bioamp_event *event, int seconds)
{
	int32_t rate = (int32_t)bioamp_stream_rate(device, 0);

	while (seconds-- > 0) {
		assert_int_equal(bioamp_read(device, 0, NULL, NULL, NULL, rate, -1), rate);
		must(bioamp_mark(device, "now"));
		while (bioamp_read_event(device, event, 0) > 0)
			continue;
	}
}

static void streams_without_allocating(const char *protocol)
{
	bioamp_options *options = options_from("fast=on buffer=1 " FAULTS);
	bioamp_event *event = bioamp_event_new();
	bioamp_device *device;
	int64_t before;
	char source[64];

	snprintf(source, sizeof(source), "emu:%s", protocol);
	must(bioamp_open(&device, source, options));
	derive(device, "alpha", "channels=1 highpass=1 notch=50 power=8-12");
#ifdef HAVE_SOXR
	derive(device, "slow", "channels=1 rate=100");
#endif
	record(device, "bdf");
	record(device, "csv");
	record(device, "jsonl");
	record(device, "xdf");
	record(device, "pcapng");
	must(bioamp_start(device));
	stream(device, event, SECONDS);

	before = heap_allocations();
	stream(device, event, SECONDS);
	assert_int_equal(heap_allocations(), before);
	assert_true(bioamp_stat(device, 0, BIOAMP_STAT_LOST) > 0);

	bioamp_close(device); /* The faults may strike the reply to the stop. */
	bioamp_event_free(event);
	bioamp_options_free(options);
}

static void no_protocol_allocates_while_streaming(void **state)
{
	(void)state;
	for (int32_t i = 0; bioamp_emulator_name(i); i++)
		streams_without_allocating(bioamp_emulator_name(i));
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(no_protocol_allocates_while_streaming),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
