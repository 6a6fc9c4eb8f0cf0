/* SPDX-License-Identifier: MIT */

/* What happens when memory, threads or descriptors run out: see trial.h. */

#include <glob.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "toy.h"
#include "trial.h"

#define BLOCK 32
#define FAST "fast=on signal=ramp buffer=0.1 "

struct visit {
	const char *source;
	const char *options;
	const char *key, *value;
	const char *command, *arguments;
};

static struct bytes frames;

static bool open_source(struct trial *trial, const char *source, const char *options)
{
	return trial_options(trial, options) &&
	       trial_call(bioamp_open(&trial->device, source, trial->options));
}

static bool read_blocks(bioamp_device *device, int32_t stream, int blocks)
{
	double values[BLOCK * 32];
	int64_t indices[BLOCK];

	while (blocks-- > 0) {
		int32_t count = bioamp_read(device, stream, values, NULL, indices, BLOCK, -1);
		int32_t channels = bioamp_channel_count(device, stream);

		if (count == BIOAMP_END || !trial_call(count))
			return count == BIOAMP_END;

		for (int32_t i = 0; i < count; i++) {
			trial_note(&indices[i], sizeof(*indices));
			trial_note(&values[i * channels], (size_t)channels * sizeof(*values));
		}
	}

	return true;
}

/* A description that could not be stored must not just be missing. */
static bool describe(bioamp_device *device)
{
	const bioamp_param *param;

	for (int32_t i = 0; (param = bioamp_device_setting(device, i)); i++) {
		trial_note_text(bioamp_param_key(param));
		for (int32_t n = 0; bioamp_param_choice(param, n); n++)
			trial_note_text(bioamp_param_choice(param, n));
	}
	for (int32_t i = 0; (param = bioamp_device_command(device, i)); i++)
		trial_note_text(bioamp_param_key(param));
	for (int32_t i = 0; i < bioamp_stream_count(device); i++)
		trial_note_text(bioamp_channel_label(device, i, 0));

	return true;
}

static bool set_and_send(struct trial *trial, const struct visit *visit)
{
	char text[BIOAMP_TEXT_SIZE] = "";

	if (visit->key && !(trial_call(bioamp_set(trial->device, visit->key, visit->value)) &&
			    trial_call(bioamp_get(trial->device, visit->key, text, sizeof(text)))))
		return false;
	trial_note_text(text);

	if (visit->command && !(trial_options(trial, visit->arguments) &&
				trial_call(bioamp_send(trial->device, visit->command,
						       trial->options, text, sizeof(text)))))
		return false;
	trial_note_text(text);

	return true;
}

static bool use_a_device(struct trial *trial)
{
	const struct visit *visit = trial->argument;

	return trial_begin() && open_source(trial, visit->source, visit->options) &&
	       set_and_send(trial, visit) && describe(trial->device) &&
	       trial_call(bioamp_start(trial->device)) && read_blocks(trial->device, 0, 2) &&
	       trial_call(bioamp_mark(trial->device, "now")) &&
	       trial_call(bioamp_stop(trial->device));
}

static bool feed(struct trial *trial)
{
	for (size_t at = 0; at < frames.size; at += frames.size / 4) {
		if (!trial_call(bioamp_decoder_feed(trial->device, frames.data + at,
						    (int32_t)frames.size / 4, -1)))
			return false;
	}

	return trial_call(bioamp_decoder_finish(trial->device));
}

static bool use_a_decoder(struct trial *trial)
{
	return trial_begin() && trial_options(trial, trial->argument) &&
	       trial_call(bioamp_decoder_open(&trial->device, trial->options)) && feed(trial) &&
	       describe(trial->device) && read_blocks(trial->device, 0, 1000);
}

static bool read_a_file(struct trial *trial)
{
	return trial_begin() && open_source(trial, trial->argument, "buffer=0.1") &&
	       trial_call(bioamp_start(trial->device)) && read_blocks(trial->device, 0, 1000) &&
	       describe(trial->device);
}

static bool measure(bioamp_device *device)
{
	double rms = bioamp_channel_stat(device, 0, 0, BIOAMP_CHANNEL_RMS);

	if (isnan(rms))
		return trial_call(BIOAMP_ERR_RESOURCE);
	trial_note(&rms, sizeof(rms));

	return true;
}

static bool make_an_event(void)
{
	bioamp_event *event = bioamp_event_new();
	bool made = trial_call(event ? 0 : BIOAMP_ERR_RESOURCE);

	bioamp_event_free(event);

	return made;
}

static bool use_a_handle(struct trial *trial)
{
	return open_source(trial, "toy.bin", "") && trial_begin() && make_an_event() &&
	       trial_call(bioamp_dup(&trial->copy, trial->device)) &&
	       trial_call(bioamp_poll_fd(trial->copy)) &&
	       trial_call(bioamp_channel_set_label(trial->copy, 0, 0, "Cz")) &&
	       trial_call(bioamp_start(trial->device)) && read_blocks(trial->copy, 0, 10) &&
	       measure(trial->copy) && describe(trial->device);
}

/* A stream that could not be added leaves the device as it was. */
static bool derive(struct trial *trial)
{
	bool added;

	if (!open_source(trial, "toy.bin", "") || !trial_options(trial, trial->argument))
		return false;

	trial_begin();
	added = trial_call(bioamp_derive(trial->device, 0, "derived", trial->options));
	assert_int_equal(bioamp_stream_count(trial->device), 2 + added);
	assert_int_equal(bioamp_start(trial->device), 0);

	return read_blocks(trial->device, 0, 2) && added && read_blocks(trial->device, 2, 2);
}

static void note_file(const char *path)
{
	static char bytes[1 << 20];
	FILE *file = fopen(path, "rb");

	assert_non_null(file);
	trial_note(bytes, fread(bytes, 1, sizeof(bytes), file));
	fclose(file);
}

static bool record(struct trial *trial)
{
	const char *path = trial->argument;

	if (!(open_source(trial, "toy.bin", "") && trial_begin() &&
	      trial_options(trial, "force=on") &&
	      trial_call(bioamp_record(trial->device, path, trial->options)) &&
	      trial_call(bioamp_start(trial->device))))
		return false;

	assert_int_equal(bioamp_wait(trial->device, -1), BIOAMP_END);
	if (!trial_call(bioamp_shutdown(trial->device)))
		return false;

	/* The others hold the date, or are cut into chunks as the threads happen to run. */
	if (!strstr(path, ".xdf") && !strstr(path, ".pcapng"))
		note_file(path);

	return true;
}

/* A recording that cannot begin leaves the file as it was. */
static bool replace_a_file(struct trial *trial)
{
	FILE *file = fopen("old.csv", "wb");
	struct stat status;

	assert_non_null(file);
	fputs("precious", file);
	assert_int_equal(fclose(file), 0);

	if (open_source(trial, "toy.bin", "") && trial_options(trial, "force=on") &&
	    trial_begin() && trial_call(bioamp_record(trial->device, "old.csv", trial->options)))
		return true;

	assert_int_equal(stat("old.csv", &status), 0);
	assert_int_equal(status.st_size, strlen("precious"));

	return false;
}

static bool serve(struct trial *trial)
{
	return trial_begin() && trial_options(trial, "signal=ramp") &&
	       trial_call(bioamp_emulator_open(&trial->emulator, "amber", trial->options));
}

static bool use_a_port(struct trial *trial)
{
	return trial_options(trial, "signal=ramp fast=on") &&
	       trial_call(bioamp_emulator_open(&trial->emulator, "physiologx", trial->options)) &&
	       trial_begin() &&
	       open_source(trial, bioamp_emulator_port(trial->emulator, 0),
			   "protocol=physiologx reconnect=on") &&
	       describe(trial->device);
}

struct scenario {
	scenario_fn *run;
	const void *argument;
};

static void sweep(void **state)
{
	const struct scenario *scenario = *state;

	trial_sweep(scenario->run, scenario->argument);
}

static char folder[] = "/tmp/bioamp-test-XXXXXX";

static void make_capture(void)
{
	bioamp_options *options = options_from(FAST "duration=0.5");
	bioamp_device *device;

	assert_int_equal(bioamp_open(&device, "emu:ban", options), 0);
	assert_int_equal(bioamp_record(device, "ban.pcapng", NULL), 0);
	assert_int_equal(bioamp_start(device), 0);
	assert_int_equal(bioamp_wait(device, -1), BIOAMP_END);
	assert_int_equal(bioamp_close(device), 0);
	bioamp_options_free(options);
}

static int set_up(void **state)
{
	FILE *file;

	assert_int_equal(toy_register(state), 0);
	assert_non_null(mkdtemp(folder));
	assert_int_equal(chdir(folder), 0);
	make_capture();

	/* A gap, and a change of scale that makes BDF go on in a second file. */
	toy_frames(&frames, 0, 400);
	toy_frames(&frames, 405, 800);
	toy_gain(&frames, 100000);
	toy_frames(&frames, 800, 1204);
	file = fopen("toy.bin", "wb");
	assert_non_null(file);
	assert_int_equal(fwrite(frames.data, 1, frames.size, file), frames.size);

	return fclose(file);
}

static int tear_down(void **state)
{
	glob_t files;

	(void)state;
	bytes_free(&frames);
	assert_int_equal(glob("*", 0, NULL, &files), 0);
	for (size_t i = 0; i < files.gl_pathc; i++)
		unlink(files.gl_pathv[i]);
	globfree(&files);

	return chdir("/") | rmdir(folder);
}

#define SWEEP(run, argument)                                                                       \
	{                                                                                          \
		.name = #run " " #argument, .test_func = sweep,                                    \
		.initial_state = &(struct scenario)                                                \
		{                                                                                  \
			run, argument                                                              \
		}                                                                                  \
	}

#define VISIT(protocol, ...)                                                                       \
	{                                                                                          \
		.name = "use_a_device " protocol, .test_func = sweep,                              \
		.initial_state = &(struct scenario)                                                \
		{                                                                                  \
			use_a_device, &(struct visit)                                              \
			{                                                                          \
				"emu:" protocol, FAST __VA_ARGS__                                  \
			}                                                                          \
		}                                                                                  \
	}

int main(int argc, char **argv)
{
	const struct CMUnitTest tests[] = {
		VISIT("amber", "stim_port=emu gain/1=2", "gain/3", "12", "read_register",
		      "address=5"),
		VISIT("ban", "buffer=30", "Signals/Frequency", "512", "enumerate", "key=SID"),
		VISIT("bciop", "", "divider", "8"),
		VISIT("cyton", "variant=daisy", "gain/3", "2", "test_signal", "signal=fast"),
		VISIT("openeeg-p2", "protocol=auto labels=Fp1,Fp2"),
		VISIT("openeeg-p3", "variant=2ch"),
		VISIT("openeeg-sync12", "strict=on"),
		VISIT("physiologx", "ttl1=high", NULL, NULL, "read_eeprom", "address=10 size=2"),
		SWEEP(use_a_decoder, "buffer=0.1 label/1=Cz"),
		SWEEP(use_a_decoder, "buffer=0.1 protocol=toy bits=8 bits=16"),
		SWEEP(read_a_file, "toy.bin"),
		SWEEP(read_a_file, "ban.pcapng"),
		SWEEP(use_a_handle, NULL),
		SWEEP(derive, "channels=1 highpass=1 notch=50 power=8-12"),
#ifdef HAVE_SOXR
		SWEEP(derive, "rate=100"),
#endif
		SWEEP(record, "out.csv"),
		SWEEP(record, "out.bdf"),
		SWEEP(record, "out.xdf"),
		SWEEP(record, "out.jsonl"),
		SWEEP(record, "out.pcapng"),
		SWEEP(replace_a_file, NULL),
		SWEEP(serve, NULL),
		SWEEP(use_a_port, NULL),
	};

	if (argc > 1)
		cmocka_set_test_filter(argv[1]);

	return cmocka_run_group_tests(tests, set_up, tear_down);
}
