/* SPDX-License-Identifier: MIT */

/* Runs every protocol against its firmware, through nothing but what the device says of itself. */

#define _XOPEN_SOURCE 700 /* NOLINT: the way to ask for mkdtemp() */

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "emulated.h"

#define SAMPLES 600
#define MAX_CHANNELS 32

static char folder[] = "/tmp/bioamp-test-XXXXXX";

static bioamp_device *open_model(const struct model *model, const char *protocol)
{
	bioamp_options *options = options_from(model->options ? model->options : "");
	bioamp_device *device;
	char source[64];

	snprintf(source, sizeof(source), "emu:%s", model->protocol);
	bioamp_options_set(options, "protocol", protocol);
	bioamp_options_set(options, "signal", "ramp");
	bioamp_options_set(options, "fast", "on");
	if (bioamp_open(&device, source, options) < 0)
		fail_msg("%s", bioamp_last_error());
	bioamp_options_free(options);

	return device;
}

static void must(int32_t status, const char *what)
{
	if (status < 0)
		fail_msg("%s: %s", what, bioamp_last_error());
}

/* The firmware's ramp, as its README gives it. */
static int64_t ramp(const struct model *model, uint64_t n, uint64_t channel)
{
	int bits = abs(model->bits);
	uint64_t u = bits <= 16 ? n + 37 * channel : 4099 * n + 65537 * channel;

	u &= UINT64_MAX >> (64 - bits);

	if (model->bits < 0)
		u -= (uint64_t)1 << (bits - 1);

	return (int64_t)(model->traits & WIDENED ? u << 32 : u);
}

/* Reads on from an index, and returns the place in the ramp that the samples began at. */
static uint64_t assert_ramp(const struct model *model, bioamp_device *device, int64_t index)
{
	int64_t counts[MAX_CHANNELS], got;
	double time, before = 0;
	uint64_t first = 0;

	assert_int_equal(bioamp_channel_count(device, 0), model->channels);

	for (int64_t n = 0; n < SAMPLES; n++) {
		assert_int_equal(
			bioamp_read_counts(device, 0, counts, &time, &got, NULL, NULL, 1, -1), 1);
		while (n == 0 && first < 1000000 && ramp(model, first, 0) != counts[0])
			first++;

		assert_int_equal(got, index + n);
		assert_true(time > before);
		before = time;
		for (int32_t i = 0; i < model->channels; i++)
			assert_int_equal(counts[i], ramp(model, first + (uint64_t)n, (uint64_t)i));
	}

	return first;
}

static void assert_nothing_lost(bioamp_device *device)
{
	for (int32_t i = 0; i < bioamp_stream_count(device); i++)
		assert_near(bioamp_stat(device, i, BIOAMP_STAT_LOST), 0, 0);
}

static void is_identified_without_its_name(void **state)
{
	const struct model *model = *state;
	bioamp_device *device = open_model(model, "auto");

	assert_string_equal(bioamp_device_protocol(device), model->protocol);
	assert_string_equal(bioamp_stream_name(device, 0), "eeg");
	must(bioamp_start(device), "start");
	assert_ramp(model, device, 0);
	assert_int_equal(bioamp_close(device), 0);
}

static void records_the_ramp_and_starts_again(void **state)
{
	const struct model *model = *state;
	bioamp_device *device = open_model(model, model->protocol);
	int64_t index = 0;

	for (int round = 0; round < 3; round++) {
		uint64_t first;

		must(bioamp_start(device), "start");
		first = assert_ramp(model, device, index);
		if (model->traits & FROM_ZERO)
			assert_int_equal(first, 0);

		must(bioamp_stop(device), "stop");
		while (bioamp_read(device, 0, NULL, NULL, NULL, SAMPLES, -1) > 0)
			continue;
		index = (int64_t)bioamp_stat(device, 0, BIOAMP_STAT_SAMPLES);
	}

	assert_nothing_lost(device);
	assert_near(bioamp_stream_rate(device, 0), model->rate, 1e-9);
	assert_int_equal(bioamp_close(device), 0);
}

static void prepare_for(bioamp_device *device, const bioamp_param *param)
{
	if (bioamp_param_flags(param) & BIOAMP_FLAG_WHILE_STARTED)
		must(bioamp_start(device), "start");
	else
		must(bioamp_stop(device), "stop");
}

static bool is_taken(const struct model *model, int32_t status, const char *what)
{
	if (model->traits & MAY_REFUSE &&
	    (status == BIOAMP_ERR_REFUSED || status == BIOAMP_ERR_STATE))
		return false;

	must(status, what);

	return true;
}

/* A setting then has the value, or the one it had if the device refuses. */
static void assert_takes(const struct model *model, bioamp_device *device, const char *key,
			 const char *value)
{
	char before[BIOAMP_TEXT_SIZE], after[BIOAMP_TEXT_SIZE];
	bool taken;

	must(bioamp_get(device, key, before, sizeof(before)), key);
	taken = is_taken(model, bioamp_set(device, key, value), key);
	must(bioamp_get(device, key, after, sizeof(after)), key);
	assert_string_equal(after, taken ? value : before);
}

static void assert_takes_all(const struct model *model, bioamp_device *device,
			     const bioamp_param *setting)
{
	const char *key = bioamp_param_key(setting);
	int32_t type = bioamp_param_type(setting);
	char limit[32];

	for (int32_t i = 0; bioamp_param_choice(setting, i); i++)
		assert_takes(model, device, key, bioamp_param_choice(setting, i));

	if (type == BIOAMP_TYPE_INTEGER || type == BIOAMP_TYPE_NUMBER) {
		snprintf(limit, sizeof(limit), "%.15g", bioamp_param_minimum(setting));
		assert_takes(model, device, key, limit);
		snprintf(limit, sizeof(limit), "%.15g", bioamp_param_maximum(setting));
		assert_takes(model, device, key, limit);
	}

	assert_int_equal(bioamp_set(device, key, "1\r2"), BIOAMP_ERR_ARGUMENT);
}

static const struct example *example_for(const struct model *model, const char *key)
{
	for (const struct example *example = model->examples; example && example->key; example++) {
		if (strcmp(example->key, key) == 0)
			return example;
	}

	return NULL;
}

static void try_every_setting(const struct model *model, bioamp_device *device)
{
	char before[BIOAMP_TEXT_SIZE];
	const bioamp_param *setting;

	for (int32_t i = 0; (setting = bioamp_device_setting(device, i)); i++) {
		const char *key = bioamp_param_key(setting);
		const struct example *example = example_for(model, key);

		prepare_for(device, setting);
		must(bioamp_get(device, key, before, sizeof(before)), key);
		if (example && example->reply)
			assert_string_equal(before, example->reply);

		if (bioamp_param_flags(setting) & BIOAMP_FLAG_READ_ONLY) {
			assert_fails(bioamp_set(device, key, "1"), BIOAMP_ERR_ARGUMENT,
				     "read-only");
			continue;
		}

		if (example && example->input)
			assert_takes(model, device, key, example->input);
		else
			assert_takes_all(model, device, setting);
		if (before[0])
			assert_takes(model, device, key, before);
	}

	must(bioamp_stop(device), "stop");
}

static void takes_every_setting(void **state)
{
	const struct model *model = *state;
	bioamp_device *device = open_model(model, model->protocol);

	try_every_setting(model, device);
	assert_int_equal(bioamp_close(device), 0);
}

static const char *path_of(const char *name, const char *ending)
{
	static char path[128];

	snprintf(path, sizeof(path), "%s/%s.%s", folder, name, ending);

	return path;
}

static void record_as(bioamp_device *device, const char *name)
{
	must(bioamp_record(device, path_of(name, "csv"), NULL), name);
	must(bioamp_record(device, path_of(name, "jsonl"), NULL), name);
}

/* Returns the text of a file, and removes it. */
static struct bytes take_file(const char *name, const char *ending)
{
	FILE *file = fopen(path_of(name, ending), "rb");
	struct bytes bytes = { 0 };
	char chunk[4096];

	assert_non_null(file);
	for (size_t size; (size = fread(chunk, 1, sizeof(chunk), file)) > 0;)
		bytes_add(&bytes, chunk, size);
	bytes_add(&bytes, "", 1);
	fclose(file);
	remove(path_of(name, ending));

	return bytes;
}

static void assert_same_file(const char *ending)
{
	struct bytes live = take_file("live", ending), replay = take_file("replay", ending);
	size_t at = 0;

	while (live.data[at] && live.data[at] == replay.data[at])
		at++;
	if (live.data[at] != replay.data[at])
		fail_msg("live: %.200s\nreplay: %.200s", live.data + at, replay.data + at);
	assert_true(at > 100);
	bytes_free(&live);
	bytes_free(&replay);
}

static void replays_as_it_was(void **state)
{
	const struct model *model = *state;
	bioamp_device *device = open_model(model, "auto");

	must(bioamp_channel_set_label(device, 0, 0, "=a,\"b\"\n"), "label");
	must(bioamp_record(device, path_of("live", "pcapng"), NULL), "capture");
	record_as(device, "live");
	for (int round = 0; round < 2; round++) {
		must(bioamp_start(device), "start");
		assert_int_equal(bioamp_read(device, 0, NULL, NULL, NULL, SAMPLES, -1), SAMPLES);
		must(bioamp_mark(device, "a \"mark\"\n"), "mark");
		try_every_setting(model, device);
		while (bioamp_read(device, 0, NULL, NULL, NULL, SAMPLES, -1) > 0)
			continue;
	}
	assert_fails(bioamp_record(device, path_of("late", "pcapng"), NULL), BIOAMP_ERR_STATE,
		     "first start");
	assert_int_equal(bioamp_close(device), 0);

	must(bioamp_open(&device, path_of("live", "pcapng"), NULL), "replay");
	remove(path_of("live", "pcapng"));
	record_as(device, "replay");
	must(bioamp_start(device), "start");
	assert_int_equal(bioamp_wait(device, -1), BIOAMP_END);
	assert_int_equal(bioamp_close(device), 0);

	assert_same_file("csv");
	assert_same_file("jsonl");
}

static int clear_folder(void **state)
{
	(void)state;
	for (int i = 0; i < 4; i++)
		remove(path_of(i / 2 ? "live" : "replay", i % 2 ? "csv" : "jsonl"));
	remove(path_of("live", "pcapng"));

	return 0;
}

/* Each on a fresh device, as some leave it changed for good. */
static void runs_every_command(void **state)
{
	const struct model *model = *state;

	for (int32_t i = 0;; i++) {
		bioamp_device *device = open_model(model, model->protocol);
		const bioamp_param *command = bioamp_device_command(device, i);
		const char *name = bioamp_param_key(command);
		const struct example *example;
		char reply[BIOAMP_TEXT_SIZE];
		bioamp_options *arguments;
		int32_t status;

		if (!command) {
			bioamp_close(device);
			break;
		}

		example = example_for(model, name);
		if (!example) {
			fail_msg("the table has no example of %s", name);
			return;
		}

		arguments = options_from(example->input ? example->input : "");
		if (example->needs[0])
			assert_takes(model, device, example->needs[0], example->needs[1]);
		prepare_for(device, command);
		if (bioamp_param_flags(command) & BIOAMP_FLAG_CONFIRM) {
			assert_fails(bioamp_send(device, name, arguments, NULL, 0),
				     BIOAMP_ERR_ARGUMENT, "confirm=yes");
			bioamp_options_set(arguments, "confirm", "yes");
		}

		status = bioamp_send(device, name, arguments, reply, sizeof(reply));
		if (is_taken(model, status, name))
			assert_says(reply, example->reply ? example->reply : "");

		bioamp_options_free(arguments);
		bioamp_close(device);
	}
}

static void every_protocol_is_in_the_table(void **state)
{
	(void)state;
	for (int32_t i = 0; i < bioamp_protocol_count(); i++) {
		const struct model *model = models;

		while (model->protocol && strcmp(model->protocol, bioamp_protocol_name(i)) != 0)
			model++;
		assert_non_null(model->protocol);
	}
}

int main(void)
{
	const struct CMUnitTest complete[] = { cmocka_unit_test(every_protocol_is_in_the_table) };
	int failed = cmocka_run_group_tests(complete, NULL, NULL);

	if (!mkdtemp(folder))
		return 1;

	for (const struct model *model = models; model->protocol; model++) {
		const struct CMUnitTest tests[] = {
			cmocka_unit_test_prestate(is_identified_without_its_name, (void *)model),
			cmocka_unit_test_prestate(records_the_ramp_and_starts_again, (void *)model),
			cmocka_unit_test_prestate(takes_every_setting, (void *)model),
			cmocka_unit_test_prestate(runs_every_command, (void *)model),
			cmocka_unit_test_prestate(replays_as_it_was, (void *)model),
		};

		print_message("%s %s\n", model->protocol, model->options ? model->options : "");
		failed += cmocka_run_group_tests(tests, NULL, clear_folder);
	}

	return rmdir(folder) != 0 || failed != 0;
}
