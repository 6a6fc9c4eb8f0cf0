/* SPDX-License-Identifier: MIT */

/* Unplugging and plugging in again: a link that leads to one pseudo-terminal after another. */

#define _XOPEN_SOURCE 700 /* NOLINT: the way to ask for posix_openpt() */

#include <dirent.h>
#include <fcntl.h>
#include <malloc.h>
#include <poll.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <termios.h>
#include <unistd.h>

#include "toy.h"

#define PATIENCE_MS 30000
#define CYCLES 100

static char folder[] = "/tmp/bioamp-test-XXXXXX", port[64];

/* A toy device with a battery: it samples on while its cable is out. */
struct unit {
	pthread_t thread;
	atomic_bool plugged;
	int master;
	double zero;
};

static void *stream(void *argument)
{
	struct unit *unit = argument;
	int32_t sent = (int32_t)((bioamp_now() - unit->zero) * TOY_RATE);

	while (unit->plugged) {
		int32_t due = (int32_t)((bioamp_now() - unit->zero) * TOY_RATE);
		struct bytes bytes = { 0 };

		toy_frames(&bytes, sent, due);
		if (bytes.size > 0 && write(unit->master, bytes.data, bytes.size) > 0)
			sent = due;
		bytes_free(&bytes);
		poll(NULL, 0, 2);
	}

	return NULL;
}

static void plug(struct unit *unit)
{
	struct termios modes;

	unit->master = posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK);
	assert_int_equal(grantpt(unit->master) | unlockpt(unit->master), 0);
	assert_int_equal(tcgetattr(unit->master, &modes), 0);
	modes.c_iflag = modes.c_oflag = modes.c_lflag = 0;
	assert_int_equal(tcsetattr(unit->master, TCSANOW, &modes), 0);
	assert_int_equal(symlink(ptsname(unit->master), port), 0);
	unit->plugged = true;
	pthread_create(&unit->thread, NULL, stream, unit);
}

static void unplug(struct unit *unit)
{
	unit->plugged = false;
	pthread_join(unit->thread, NULL);
	unlink(port);
	close(unit->master);
}

static bioamp_device *open_port(const char *text)
{
	bioamp_options *options = options_from(text);
	bioamp_device *device;

	bioamp_options_set(options, "reconnect", "on");
	if (bioamp_open(&device, port, options) < 0)
		fail_msg("%s", bioamp_last_error());
	bioamp_options_free(options);

	return device;
}

/* Returns the samples of stream 0 in the gaps that come before the event. */
static int64_t await_event(bioamp_device *device, int32_t kind)
{
	bioamp_event *event = bioamp_event_new();
	int64_t lost = 0;

	do {
		assert_int_equal(bioamp_read_event(device, event, PATIENCE_MS), 1);
		if (bioamp_event_kind(event) == BIOAMP_EVENT_GAP &&
		    bioamp_event_stream(event) == 0) {
			assert_int_equal(bioamp_event_cause(event), BIOAMP_CAUSE_DISCONNECT);
			assert_true(bioamp_event_is_estimated(event));
			lost += bioamp_event_value(event);
		}
	} while (bioamp_event_kind(event) != kind);
	bioamp_event_free(event);

	return lost;
}

static size_t count_entries(const char *path)
{
	DIR *directory = opendir(path);
	size_t count = 0;

	while (directory && readdir(directory))
		count++;
	if (directory)
		closedir(directory);
	assert_true(count > 2);

	return count;
}

static void a_hundred_cycles_leak_nothing_and_misplace_nothing(void **state)
{
	size_t descriptors = 0, threads = 0, heap = 0;
	struct unit unit = { .zero = bioamp_now() };
	int64_t index = 0, samples = 0, lost = 0;
	double value, first = -1, time, before = 0;
	bioamp_device *device;

	(void)state;
	plug(&unit);
	device = open_port("protocol=toy bits=32");
	assert_int_equal(bioamp_start(device), 0);

	for (int cycle = 0; cycle < CYCLES; cycle++) {
		for (int n = 0; n < 3 || bioamp_available(device, 0) > 0; n++, samples++) {
			assert_int_equal(
				bioamp_read(device, 0, &value, &time, &index, 1, PATIENCE_MS), 1);
			first = samples == 0 ? value : first;
			assert_int_equal(index, (int64_t)(value - first));
			assert_true(time > before);
			before = time;
		}

		unplug(&unit);
		lost += await_event(device, BIOAMP_EVENT_DISCONNECT);
		while (bioamp_read(device, 0, NULL, NULL, &index, 1, 0) == 1)
			samples++;
		assert_int_equal(samples + lost, index + 1);

		if (cycle == 5) {
			descriptors = count_entries("/proc/self/fd");
			threads = count_entries("/proc/self/task");
			heap = mallinfo2().uordblks;
		}
		if (cycle + 1 < CYCLES) {
			plug(&unit);
			lost += await_event(device, BIOAMP_EVENT_RECONNECT);
		}
	}

	/* A thread that was joined may take a moment to leave /proc. */
	poll(NULL, 0, 100);
	assert_true(lost >= CYCLES - 1);
	assert_true(count_entries("/proc/self/fd") <= descriptors + 1);
	assert_true(count_entries("/proc/self/task") <= threads);

	/* This needs the allocator's thread caches off, as Meson has them for the tests. */
	assert_true(mallinfo2().uordblks <= heap + 4096);
	assert_int_equal(bioamp_close(device), 0);
}

static bioamp_emulator *power_on(const char *name)
{
	bioamp_options *options = options_from("signal=ramp");
	bioamp_emulator *emulator;

	assert_int_equal(bioamp_emulator_open(&emulator, name, options), 0);
	assert_int_equal(symlink(bioamp_emulator_port(emulator, 0), port), 0);
	bioamp_options_free(options);

	return emulator;
}

static void power_off(bioamp_emulator *emulator)
{
	unlink(port);
	bioamp_emulator_close(emulator);
}

struct memory {
	const char *protocol;
	const char *key;
	const char *value;
};

static void a_device_that_lost_power_gets_its_settings_back(void **state)
{
	const struct memory *memory = *state;
	bioamp_emulator *emulator = power_on(memory->protocol);
	char options[64], value[BIOAMP_TEXT_SIZE];
	bioamp_device *device;
	double scale, rate;
	int64_t index;

	snprintf(options, sizeof(options), "protocol=%s", memory->protocol);
	device = open_port(options);
	if (strcmp(memory->key, "ttl1") == 0)
		assert_int_equal(bioamp_start(device), 0);
	assert_int_equal(bioamp_set(device, memory->key, memory->value), 0);
	assert_int_equal(bioamp_start(device), 0);
	assert_int_equal(bioamp_read(device, 0, NULL, NULL, NULL, 40, PATIENCE_MS), 40);
	scale = bioamp_channel_scale(device, 0, 2 % bioamp_channel_count(device, 0));
	rate = bioamp_stream_rate(device, 0);

	power_off(emulator);
	await_event(device, BIOAMP_EVENT_DISCONNECT);
	assert_fails(bioamp_set(device, memory->key, memory->value), BIOAMP_ERR_DISCONNECTED,
		     "plug it in");
	while (bioamp_read(device, 0, NULL, NULL, NULL, 1000, 0) > 0)
		continue;

	emulator = power_on(memory->protocol);
	assert_int_equal(bioamp_read(device, 0, NULL, NULL, &index, 1, PATIENCE_MS), 1);
	assert_true(bioamp_stat(device, 0, BIOAMP_STAT_LOST) > 0);
	assert_int_equal(bioamp_get(device, memory->key, value, sizeof(value)), 0);
	assert_string_equal(value, memory->value);
	assert_near(bioamp_channel_scale(device, 0, 2 % bioamp_channel_count(device, 0)), scale, 0);
	assert_near(bioamp_stream_rate(device, 0), rate, 0);

	assert_int_equal(bioamp_close(device), 0);
	power_off(emulator);
}

static void the_wait_ends_with_the_duration(void **state)
{
	struct unit unit = { .zero = bioamp_now() };
	bioamp_device *device;

	(void)state;
	plug(&unit);
	device = open_port("protocol=toy duration=1 timeout=0.5");
	assert_int_equal(bioamp_start(device), 0);
	unplug(&unit);
	assert_fails(bioamp_wait(device, PATIENCE_MS), BIOAMP_ERR_DISCONNECTED, "come back");
	bioamp_close(device);
}

static int set_up(void **state)
{
	snprintf(port, sizeof(port), "%s/port", mkdtemp(folder));

	return toy_register(state);
}

static int tear_down(void **state)
{
	(void)state;
	unlink(port);

	return rmdir(folder);
}

#define REMEMBERS(...)                                                                             \
	cmocka_unit_test_prestate(a_device_that_lost_power_gets_its_settings_back,                 \
				  (&(struct memory){ __VA_ARGS__ }))

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_hundred_cycles_leak_nothing_and_misplace_nothing),
		REMEMBERS("physiologx", "ttl1", "high"),
		REMEMBERS("amber", "gain/3", "12"),
		REMEMBERS("cyton", "gain/3", "2"),
		REMEMBERS("ban", "Signals/Frequency", "512"),
		REMEMBERS("bciop", "divider", "8"),
		cmocka_unit_test(the_wait_ends_with_the_duration),
	};

	return cmocka_run_group_tests(tests, set_up, tear_down);
}
