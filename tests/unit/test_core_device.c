/* SPDX-License-Identifier: MIT */

/* Handles, reads and threads, on a pseudo-terminal that streams the toy protocol. */

#define _XOPEN_SOURCE 700 /* NOLINT: the way to ask for posix_openpt() */

#include <fcntl.h>
#include <math.h>
#include <poll.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <termios.h>
#include <unistd.h>

#include "toy.h"

#define PATIENCE_MS 20000

struct rig {
	int master;
	int32_t sent;
	bioamp_device *device;
	int32_t result; /* Of the call that another thread makes. */
};

static void send_frames(struct rig *rig, int32_t count)
{
	struct bytes bytes = { 0 };

	toy_frames(&bytes, rig->sent, rig->sent + count);
	assert_int_equal(write(rig->master, bytes.data, bytes.size), bytes.size);
	rig->sent += count;
	bytes_free(&bytes);
}

/* Opening discards what was waiting, so the first frames follow once the baud rate is set. */
static void *power_on(void *argument)
{
	struct rig *rig = argument;
	struct termios modes;

	while (tcgetattr(rig->master, &modes) == 0 && cfgetospeed(&modes) != B115200)
		poll(NULL, 0, 1);
	send_frames(rig, 10);

	return NULL;
}

static void rig_open(struct rig *rig, const char *text)
{
	bioamp_options *options = options_from(text);
	char path[64];
	pthread_t thread;

	*rig = (struct rig){ .master = posix_openpt(O_RDWR | O_NOCTTY) };
	assert_int_equal(grantpt(rig->master) | unlockpt(rig->master), 0);
	snprintf(path, sizeof(path), "%s", ptsname(rig->master));

	/* A wide counter, so that no pause of this test is taken for an outage. */
	bioamp_options_set(options, "protocol", "toy");
	bioamp_options_set(options, "bits", "32");
	pthread_create(&thread, NULL, power_on, rig);
	assert_int_equal(bioamp_open(&rig->device, path, options), 0);
	pthread_join(thread, NULL);
	bioamp_options_free(options);
}

static void rig_close(struct rig *rig)
{
	assert_int_equal(bioamp_close(rig->device), 0);
	close(rig->master);
}

/* Reads samples whose values and indices run on from these. */
static void assert_reads(bioamp_device *device, int32_t count, int64_t value, int64_t index)
{
	double *values = resize(NULL, (size_t)count, sizeof(*values));
	int64_t *indices = resize(NULL, (size_t)count, sizeof(*indices));

	assert_int_equal(bioamp_read(device, 0, values, NULL, indices, count, PATIENCE_MS), count);
	for (int32_t i = 0; i < count; i++) {
		assert_int_equal((int64_t)values[i], value + i);
		assert_int_equal(indices[i], index + i);
	}
	free(values);
	free(indices);
}

static void await_bytes(const struct rig *rig)
{
	for (int i = 0; i < PATIENCE_MS; i++) {
		if (bioamp_stat(rig->device, 0, BIOAMP_STAT_BYTES) >= rig->sent * TOY_FRAME)
			return;
		poll(NULL, 0, 1);
	}
	fail_msg("the device does not read its port");
}

static bioamp_event *await_event(bioamp_device *device, bioamp_event *event, int32_t kind)
{
	do {
		assert_int_equal(bioamp_read_event(device, event, PATIENCE_MS), 1);
	} while (bioamp_event_kind(event) != kind);

	return event;
}

static bool is_readable(bioamp_device *device, int timeout_ms)
{
	return poll(&(struct pollfd){ bioamp_poll_fd(device), POLLIN, 0 }, 1, timeout_ms) == 1;
}

static void the_frames_that_identified_a_device_are_delivered(void **state)
{
	struct rig rig;

	(void)state;
	rig_open(&rig, "");
	assert_fails(bioamp_read(rig.device, 0, NULL, NULL, NULL, 1, -1), BIOAMP_ERR_STATE,
		     "start");
	assert_int_equal(bioamp_start(rig.device), 0);
	assert_reads(rig.device, 10, 0, 0);
	assert_int_equal(bioamp_read(rig.device, 0, NULL, NULL, NULL, 1, 20), 0);
	rig_close(&rig);
}

static void a_late_start_delivers_nothing_stale(void **state)
{
	struct rig rig;

	(void)state;
	rig_open(&rig, "buffer=0.1");
	send_frames(&rig, 3000);
	await_bytes(&rig);
	assert_int_equal(bioamp_start(rig.device), 0);
	send_frames(&rig, 5);
	assert_reads(rig.device, 5, 3010, 0);
	rig_close(&rig);
}

static void a_pause_is_a_restart_and_no_loss(void **state)
{
	bioamp_event *event = bioamp_event_new();
	struct rig rig;

	(void)state;
	rig_open(&rig, "");
	assert_int_equal(bioamp_start(rig.device), 0);
	assert_int_equal(bioamp_stop(rig.device), 0);
	send_frames(&rig, 20);
	await_bytes(&rig);
	assert_reads(rig.device, 10, 0, 0);
	assert_int_equal(bioamp_read(rig.device, 0, NULL, NULL, NULL, 1, -1), BIOAMP_END);

	assert_int_equal(bioamp_start(rig.device), 0);
	send_frames(&rig, 5);
	assert_reads(rig.device, 5, 30, 10);
	await_event(rig.device, event, BIOAMP_EVENT_RESTART);
	assert_int_equal(bioamp_event_index(event), 10);
	bioamp_event_free(event);
	rig_close(&rig);
}

static void only_the_consumer_that_falls_behind_gets_an_overrun(void **state)
{
	bioamp_event *event = bioamp_event_new();
	bioamp_device *quick;
	struct rig rig;
	int64_t first;

	(void)state;
	rig_open(&rig, "buffer=0.1");
	assert_int_equal(bioamp_dup(&quick, rig.device), 0);
	assert_int_equal(bioamp_start(rig.device), 0);
	assert_reads(rig.device, 4, 0, 0);
	assert_reads(quick, 10, 0, 0);
	while (rig.sent < 5000) {
		send_frames(&rig, 100);
		assert_reads(quick, 100, rig.sent - 100, rig.sent - 100);
	}

	assert_int_equal(bioamp_read(rig.device, 0, NULL, NULL, &first, 1, 0), 1);
	assert_reads(rig.device, rig.sent - (int32_t)first - 1, first + 1, first + 1);
	await_event(rig.device, event, BIOAMP_EVENT_GAP);
	assert_int_equal(bioamp_event_cause(event), BIOAMP_CAUSE_OVERRUN);
	assert_int_equal(bioamp_event_index(event), 4);
	assert_int_equal(bioamp_event_value(event), first - 4);

	while (bioamp_read_event(quick, event, 0) > 0)
		assert_int_not_equal(bioamp_event_kind(event), BIOAMP_EVENT_GAP);
	bioamp_close(quick);
	bioamp_event_free(event);
	rig_close(&rig);
}

static void the_buffer_keeps_its_seconds_when_the_rate_rises(void **state)
{
	bioamp_options *recipe = options_from("highpass=1");
	struct bytes bytes = { 0 };
	struct rig rig;
	int64_t first;

	(void)state;
	rig_open(&rig, "buffer=4");
	assert_int_equal(bioamp_derive(rig.device, 0, "derived", recipe), 2);
	assert_int_equal(bioamp_start(rig.device), 0);
	assert_reads(rig.device, 10, 0, 0);

	/* The ring has wrapped, and holds unread samples. */
	while (rig.sent < 4010) {
		send_frames(&rig, 100);
		if (rig.sent <= 3510)
			assert_reads(rig.device, 100, rig.sent - 100, rig.sent - 100);
	}
	assert_int_equal(bioamp_read(rig.device, 2, NULL, NULL, NULL, 3510, PATIENCE_MS), 3510);

	toy_rate(&bytes, 8000);
	assert_int_equal(write(rig.master, bytes.data, bytes.size), bytes.size);
	while (rig.sent < 4010 + 2 * 8000)
		send_frames(&rig, 100);
	await_bytes(&rig);

	assert_reads(rig.device, rig.sent - 3510, 3510, 3510);
	assert_int_equal(bioamp_read(rig.device, 2, NULL, NULL, &first, 1, PATIENCE_MS), 1);
	assert_int_equal(first, 3510);
	bytes_free(&bytes);
	bioamp_options_free(recipe);
	rig_close(&rig);
}

static void the_descriptor_shows_what_is_unread(void **state)
{
	struct rig rig;

	(void)state;
	rig_open(&rig, "");
	assert_false(is_readable(rig.device, 0));
	assert_int_equal(bioamp_start(rig.device), 0);
	assert_true(is_readable(rig.device, 0));
	assert_reads(rig.device, 9, 0, 0);
	assert_true(is_readable(rig.device, 0));
	assert_reads(rig.device, 1, 9, 9);
	assert_false(is_readable(rig.device, 0));
	send_frames(&rig, 1);
	assert_true(is_readable(rig.device, PATIENCE_MS));
	assert_reads(rig.device, 1, 10, 10);
	assert_int_equal(bioamp_shutdown(rig.device), 0);
	assert_true(is_readable(rig.device, 0));
	rig_close(&rig);
}

static void unplugging_delivers_all_that_arrived_and_then_the_error(void **state)
{
	bioamp_event *event = bioamp_event_new();
	struct rig rig;

	(void)state;
	rig_open(&rig, "strict=on");
	assert_int_equal(bioamp_start(rig.device), 0);
	await_bytes(&rig);
	close(rig.master);
	rig.master = -1;

	assert_fails(bioamp_wait(rig.device, PATIENCE_MS), BIOAMP_ERR_DISCONNECTED, "disconnected");
	assert_reads(rig.device, 10, 0, 0);
	assert_fails(bioamp_read(rig.device, 0, NULL, NULL, NULL, 1, -1), BIOAMP_ERR_DISCONNECTED,
		     "unplugged");
	await_event(rig.device, event, BIOAMP_EVENT_DISCONNECT);
	bioamp_event_free(event);
	rig_close(&rig);
}

static void *read_for_ever(void *argument)
{
	struct rig *rig = argument;

	rig->result = bioamp_read(rig->device, 0, NULL, NULL, NULL, 1000, -1);

	return NULL;
}

static void closing_wakes_a_read_in_another_thread(void **state)
{
	pthread_t thread;
	struct rig rig;

	(void)state;
	rig_open(&rig, "");
	assert_int_equal(bioamp_start(rig.device), 0);
	await_bytes(&rig);
	pthread_create(&thread, NULL, read_for_ever, &rig);
	while (bioamp_available(rig.device, 0) > 0)
		poll(NULL, 0, 1);

	rig_close(&rig);
	pthread_join(thread, NULL);
	assert_int_equal(rig.result, 10);
}

static bioamp_device *open_file(int32_t frames)
{
	char path[] = "/tmp/bioamp-test-XXXXXX";
	struct bytes bytes = { 0 };
	bioamp_device *device;
	int fd = mkstemp(path);

	toy_frames(&bytes, 0, frames);
	assert_int_equal(write(fd, bytes.data, bytes.size), bytes.size);
	close(fd);
	bytes_free(&bytes);

	assert_int_equal(bioamp_open(&device, path, NULL), 0);
	unlink(path);
	assert_string_equal(bioamp_device_protocol(device), "toy");
	assert_int_equal(bioamp_start(device), 0);

	return device;
}

static void a_file_waits_for_every_stream_that_is_read(void **state)
{
	bioamp_device *device = open_file(100000);
	int64_t indices[1000];

	(void)state;
	for (int32_t n = 0; n < 100000; n += 1000) {
		assert_reads(device, 1000, n, n);
		assert_int_equal(bioamp_read(device, 1, NULL, NULL, indices, 1000, -1), 1000);
		assert_int_equal(indices[0], n);
	}
	assert_int_equal(bioamp_read(device, 0, NULL, NULL, NULL, 1, -1), BIOAMP_END);
	bioamp_close(device);
}

static void a_file_does_not_wait_for_a_stream_that_is_left(void **state)
{
	bioamp_device *device = open_file(100000);

	(void)state;
	assert_int_equal(bioamp_read(device, 1, NULL, NULL, NULL, 1, -1), 1);
	assert_reads(device, 100000, 0, 0);
	bioamp_close(device);
}

static void a_decoder_takes_more_at_once_than_its_rings_hold(void **state)
{
	bioamp_device *decoder = toy_decoder("");
	struct bytes bytes = { 0 };

	(void)state;
	toy_frames(&bytes, 0, 100000);
	toy_feed(decoder, &bytes, -1);
	assert_fails(bioamp_decoder_feed(decoder, (uint8_t[]){ 0 }, 1, 5), BIOAMP_ERR_ARGUMENT,
		     "always or never");
	assert_int_equal(bioamp_decoder_finish(decoder), 0);
	assert_reads(decoder, 100000, 0, 0);
	assert_int_equal(bioamp_read(decoder, 0, NULL, NULL, NULL, 1, -1), BIOAMP_END);
	bioamp_close(decoder);
}

static void wrong_calls_are_errors(void **state)
{
	bioamp_options *options = options_from("protocol=toy colour=red");
	bioamp_device *decoder = toy_decoder(""), *other;

	(void)state;
	assert_fails(bioamp_decoder_open(&other, options), BIOAMP_ERR_ARGUMENT, "strict, listen");
	assert_null(other);
	assert_fails(bioamp_start(NULL), BIOAMP_ERR_ARGUMENT, "NULL");
	assert_fails(bioamp_read(decoder, 2, NULL, NULL, NULL, 1, 0), BIOAMP_ERR_ARGUMENT,
		     "stream 2");
	assert_fails(bioamp_read(decoder, 0, NULL, NULL, NULL, -1, 0), BIOAMP_ERR_ARGUMENT, "-1");
	assert_fails(bioamp_stream_find(decoder, "ecg"), BIOAMP_ERR_ARGUMENT, "eeg, line");
	assert_fails(bioamp_set(decoder, "gain", "1"), BIOAMP_ERR_ARGUMENT, "unknown setting");
	assert_fails(bioamp_record(decoder, "x.doc", NULL), BIOAMP_ERR_ARGUMENT, ".csv");
	assert_null(bioamp_channel_label(decoder, 0, 1));
	assert_true(isnan(bioamp_stat(decoder, 0, 99)));
	assert_int_equal(bioamp_close(NULL), 0);
	bioamp_close(decoder);
	bioamp_options_free(options);
}

static void a_label_is_kept_once_and_their_number_is_limited(void **state)
{
	bioamp_device *decoder = toy_decoder("");
	const char *first = bioamp_channel_label(decoder, 0, 0);
	char label[16];

	(void)state;
	for (int i = 1; i < 4096; i++) {
		snprintf(label, sizeof(label), "%d", i);
		assert_int_equal(bioamp_channel_set_label(decoder, 0, 0, label), 0);
	}
	assert_fails(bioamp_channel_set_label(decoder, 0, 0, "Cz"), BIOAMP_ERR_ARGUMENT, "4096");
	assert_string_equal(bioamp_channel_label(decoder, 0, 0), "4095");

	assert_int_equal(bioamp_channel_set_label(decoder, 0, 0, first), 0);
	assert_ptr_equal(bioamp_channel_label(decoder, 0, 0), first);
	bioamp_close(decoder);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(the_frames_that_identified_a_device_are_delivered),
		cmocka_unit_test(a_late_start_delivers_nothing_stale),
		cmocka_unit_test(a_pause_is_a_restart_and_no_loss),
		cmocka_unit_test(only_the_consumer_that_falls_behind_gets_an_overrun),
		cmocka_unit_test(the_buffer_keeps_its_seconds_when_the_rate_rises),
		cmocka_unit_test(the_descriptor_shows_what_is_unread),
		cmocka_unit_test(unplugging_delivers_all_that_arrived_and_then_the_error),
		cmocka_unit_test(closing_wakes_a_read_in_another_thread),
		cmocka_unit_test(a_file_waits_for_every_stream_that_is_read),
		cmocka_unit_test(a_file_does_not_wait_for_a_stream_that_is_left),
		cmocka_unit_test(a_decoder_takes_more_at_once_than_its_rings_hold),
		cmocka_unit_test(wrong_calls_are_errors),
		cmocka_unit_test(a_label_is_kept_once_and_their_number_is_limited),
	};

	return cmocka_run_group_tests(tests, toy_register, NULL);
}
