/* SPDX-License-Identifier: MIT */

#define _XOPEN_SOURCE 700

#include "support.h"

#include <fcntl.h>
#include <math.h>
#include <poll.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <termios.h>
#include <unistd.h>

#define CHANNELS 32
#define SAMPLES 40

static char reply[BIOAMP_TEXT_SIZE];

static int32_t command(bioamp_device *device, const char *name, const char *arguments)
{
	bioamp_options *parsed = options_from(arguments);
	int32_t status = bioamp_send(device, name, parsed, reply, sizeof(reply));

	bioamp_options_free(parsed);
	return status;
}

static void assert_setting(bioamp_device *device, const char *key, const char *value)
{
	assert_int_equal(bioamp_get(device, key, reply, sizeof(reply)), 0);
	assert_string_equal(reply, value);
}

static bioamp_device *open_source(const char *source, const char *options)
{
	bioamp_options *parsed = options_from(options);
	bioamp_device *device;

	if (bioamp_open(&device, source, parsed) < 0)
		fail_msg("%s", bioamp_last_error());
	bioamp_options_free(parsed);
	return device;
}

/* The test signal is 1875 uV at any gain, so one sample with the wrong scale stands out. */
static void the_scale_changes_with_the_gain(void **state)
{
	bioamp_device *device = open_source("emu:amber", *state);
	double values[CHANNELS];
	int samples = 0;

	assert_int_equal(command(device, "test_signal", ""), 0);
	assert_int_equal(bioamp_start(device), 0);
	assert_int_equal(bioamp_set(device, "gain/10", "12"), 0);
	assert_int_equal(command(device, "write_register", "address=0x1e value=0x25"), 0);
	assert_setting(device, "gain/10", "4");
	assert_int_equal(command(device, "test_signal", ""), 0);
	assert_int_equal(bioamp_stop(device), 0);

	for (; bioamp_read(device, 0, values, NULL, NULL, 1, 0) == 1; samples++)
		assert_near(fabs(values[9]), 1875, 2);
	assert_true(samples >= 6);
	bioamp_close(device);
}

static void marks_in_a_row_all_arrive(void **state)
{
	bioamp_device *device = open_source("emu:amber", *state);
	bioamp_event *event = bioamp_event_new();
	char text[24];
	int marks = 0;

	assert_int_equal(bioamp_start(device), 0);
	for (int i = 1; i <= 10; i++) {
		snprintf(text, sizeof(text), "value=%d", i);
		assert_int_equal(command(device, "mark", text), 0);
	}

	while (marks < 10) {
		assert_int_equal(bioamp_read_event(device, event, 5000), 1);
		if (bioamp_event_kind(event) == BIOAMP_EVENT_MARK)
			assert_int_equal(strtol(bioamp_event_text(event), NULL, 10), ++marks);
	}
	bioamp_event_free(event);
	bioamp_close(device);
}

static void bad_arguments_are_not_sent(void **state)
{
	bioamp_device *device = open_source("emu:amber", "fast=on");
	bioamp_options *smuggled = options_from("confirm=yes");

	(void)state;
	assert_fails(command(device, "mark", "value=0"), BIOAMP_ERR_ARGUMENT, "no mark");
	assert_fails(command(device, "write_register", "address=5 value=0x70"), BIOAMP_ERR_ARGUMENT,
		     "reserved");
	assert_fails(command(device, "write_serial", "text=A1 confirm=yes"), BIOAMP_ERR_ARGUMENT,
		     "capitals");
	bioamp_options_set(smuggled, "text", "a\rtest");
	assert_fails(bioamp_send(device, "write_serial", smuggled, NULL, 0), BIOAMP_ERR_ARGUMENT,
		     "control");
	bioamp_options_free(smuggled);
	assert_fails(command(device, "write_serial", "text=12345678901234567890 confirm=yes"),
		     BIOAMP_ERR_ARGUMENT, "19");
	assert_setting(device, "serial_number", "NOT_SET");

	assert_int_equal(command(device, "write_serial", "text=a1 confirm=yes"), 0);
	assert_fails(command(device, "write_serial", "text=a2 confirm=yes"), BIOAMP_ERR_REFUSED,
		     "Could not set serial number");
	assert_setting(device, "serial_number", "a1");
	bioamp_close(device);
}

static void long_replies_and_a_reset(void **state)
{
	bioamp_device *device = open_source("emu:amber", "fast=on gain/2=4");

	(void)state;
	assert_int_equal(command(device, "help", ""), 0);
	assert_says(reply, "(hex)\nrr [R]");
	assert_says(reply, "firmware\nhelp\tthis list");
	assert_int_equal(command(device, "read_register", ""), 0);
	assert_says(reply, "05:CH1SET:60\n06:CH2SET:20\n");
	assert_says(reply, "5e:MISC2:00\n5f:CONFIG4:00");
	assert_int_equal(command(device, "reset", ""), 0);
	assert_setting(device, "gain/2", "24");
	assert_setting(device, "input/2", "shorted");
	assert_near(bioamp_stat(device, 0, BIOAMP_STAT_BYTES_SKIPPED), 0, 0);
	bioamp_close(device);
}

static void old_firmware_opens(void **state)
{
	bioamp_device *device = open_source("emu:amber", "fast=on variant=old");

	(void)state;
	assert_setting(device, "firmware_version", "");
	assert_setting(device, "input/32", "on");
	assert_fails(command(device, "write_serial", "text=a confirm=yes"), BIOAMP_ERR_REFUSED,
		     "Unknown command [setser]");
	bioamp_close(device);
}

/* A device that streams unasked, has a gain of 8 everywhere, and misbehaves. */
struct rogue {
	int master;
	atomic_bool done;
	int setting; /* Of every register. */
};

static void say(const struct rogue *rogue, const char *text)
{
	if (write(rogue->master, text, strlen(text)) < 0)
		perror("write");
}

static void obey(struct rogue *rogue, const char *line)
{
	char text[8];

	if (strcmp(line, "rq") == 0) {
		for (int i = 0; i < 96; i++) {
			snprintf(text, sizeof(text), "%s%02x", i ? "," : "CLI:", rogue->setting);
			say(rogue, text);
		}
		say(rogue, "\n\r");
	} else if (strcmp(line, "chon all,1") == 0) {
		say(rogue, "CLI:All channels set to ON\n\r");
	} else if (strcmp(line, "sg 1,4") == 0) {
		say(rogue, "CLI:CH 1 gain set to 4\n\r");
	} else if (strcmp(line, "sg 1,2") == 0) {
		rogue->setting = 0x10;
	} else {
		say(rogue, "CLI:ERROR:SG: Invalid gain value\n\r");
	}
}

static void *misbehave(void *context)
{
	struct rogue *rogue = context;
	char line[64], text[24];
	unsigned int n = 0;
	size_t size = 0;

	while (!rogue->done) {
		if (poll(&(struct pollfd){ rogue->master, POLLIN, 0 }, 1, 4) < 1) {
			snprintf(text, sizeof(text), "DATA:%u,", n++);
			say(rogue, text);
			for (int i = 0; i < CHANNELS; i++)
				say(rogue, "1000,");
			say(rogue, "0\n\r");
		} else if (read(rogue->master, &line[size], 1) == 1 && line[size] == '\r') {
			line[size] = '\0';
			size = 0;
			obey(rogue, line);
		} else {
			size = (size + 1) % sizeof(line);
		}
	}

	return NULL;
}

static void assert_scale(bioamp_device *device, int gain)
{
	double values[CHANNELS];

	while (bioamp_read(device, 0, NULL, NULL, NULL, SAMPLES, 0) > 0)
		continue;
	assert_int_equal(bioamp_read(device, 0, values, NULL, NULL, 1, 5000), 1);
	assert_near(values[0], 536.4418 / gain, 1e-3);
}

static void the_scale_stays_true_when_a_change_fails(void **state)
{
	struct rogue rogue = { .master = posix_openpt(O_RDWR | O_NOCTTY), .setting = 0x40 };
	bioamp_device *device;
	struct termios mode;
	pthread_t thread;
	int slave;

	(void)state;
	assert_int_equal(grantpt(rogue.master) | unlockpt(rogue.master), 0);
	slave = open(ptsname(rogue.master), O_RDWR | O_NOCTTY);
	assert_int_equal(tcgetattr(slave, &mode), 0);
	mode.c_lflag = 0;
	assert_int_equal(tcsetattr(slave, TCSANOW, &mode), 0);
	assert_int_equal(pthread_create(&thread, NULL, misbehave, &rogue), 0);

	device = open_source(ptsname(rogue.master), "protocol=amber");
	assert_int_equal(bioamp_start(device), 0);
	assert_scale(device, 8);
	assert_fails(bioamp_set(device, "gain/1", "6"), BIOAMP_ERR_REFUSED, "Invalid gain value");
	assert_scale(device, 8);
	assert_fails(bioamp_set(device, "gain/1", "4"), BIOAMP_ERR_REFUSED, "gain/1 is 8");
	assert_scale(device, 8);
	assert_fails(bioamp_set(device, "gain/1", "2"), BIOAMP_ERR_TIMEOUT, "sg 1,2");
	assert_scale(device, 2);

	rogue.done = true;
	pthread_join(thread, NULL);
	bioamp_close(device);
	close(slave);
	close(rogue.master);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test_prestate(the_scale_changes_with_the_gain, ""),
		cmocka_unit_test_prestate(the_scale_changes_with_the_gain, "stim_port=emu"),
		cmocka_unit_test_prestate(marks_in_a_row_all_arrive, ""),
		cmocka_unit_test_prestate(marks_in_a_row_all_arrive, "stim_port=emu"),
		cmocka_unit_test(bad_arguments_are_not_sent),
		cmocka_unit_test(long_replies_and_a_reset),
		cmocka_unit_test(old_firmware_opens),
		cmocka_unit_test(the_scale_stays_true_when_a_change_fails),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
