/* SPDX-License-Identifier: MIT */

/*
 * BrainFlow, through the C functions that all its bindings call, so that no Python is measured.
 * The environment variable BRAINFLOW_LIBRARY names its libBoardController.so.
 */

#include <dlfcn.h>

#include "reader.h"

#define CYTON_BOARD 0
#define DEFAULT_PRESET 0
#define DEFAULT_BUFFER 450000
#define LOG_NOTHING 6
#define ROWS 24
#define FIRST_EEG_ROW 1

static struct {
	int (*set_log_level_board_controller)(int level);
	int (*prepare_session)(int board, const char *params);
	int (*start_stream)(int buffer, const char *streamer, int board, const char *params);
	int (*get_board_data_count)(int preset, int *count, int board, const char *params);
	int (*get_board_data)(int count, int preset, double *rows, int board, const char *params);
	int (*release_session)(int board, const char *params);
} api;

static char params[512];
static bool has_more;

#define LOAD(library, name) (*(void **)&api.name = find(library, #name))
#define CALL(name, ...) check(#name, api.name(__VA_ARGS__))

static void *find(void *library, const char *name)
{
	void *symbol = dlsym(library, name);

	if (!symbol)
		errx(1, "BrainFlow has no %s", name);

	return symbol;
}

static void check(const char *name, int status)
{
	if (status != 0)
		errx(1, "BrainFlow's %s failed with %d", name, status);
}

static void load(void)
{
	const char *path = getenv("BRAINFLOW_LIBRARY");
	void *library = path ? dlopen(path, RTLD_NOW) : NULL;

	if (!library)
		errx(1, "cannot load BrainFlow: %s", path ? dlerror() : "set BRAINFLOW_LIBRARY");

	LOAD(library, set_log_level_board_controller);
	LOAD(library, prepare_session);
	LOAD(library, start_stream);
	LOAD(library, get_board_data_count);
	LOAD(library, get_board_data);
	LOAD(library, release_session);
}

static void brainflow_open(const char *port, const struct habit *habit)
{
	(void)habit;
	snprintf(params, sizeof(params),
		 "{\"serial_port\": \"%s\", \"mac_address\": \"\", \"ip_address\": \"\", "
		 "\"ip_address_aux\": \"\", \"ip_address_anc\": \"\", \"ip_port\": 0, "
		 "\"ip_port_aux\": 0, \"ip_port_anc\": 0, \"ip_protocol\": 0, "
		 "\"other_info\": \"\", \"timeout\": 0, \"serial_number\": \"\", \"file\": \"\", "
		 "\"file_aux\": \"\", \"file_anc\": \"\", \"master_board\": -100}",
		 port);

	load();
	CALL(set_log_level_board_controller, LOG_NOTHING);
	CALL(prepare_session, CYTON_BOARD, params);
	CALL(start_stream, DEFAULT_BUFFER, "", CYTON_BOARD, params);
}

/* It has no call that waits. */
static int await_samples(const struct habit *habit)
{
	double deadline = now() + PATIENCE_MS / 1000.0;
	int count;

	do {
		if (!has_more)
			sleep_until(now() + habit->interval);
		CALL(get_board_data_count, DEFAULT_PRESET, &count, CYTON_BOARD, params);
		has_more = count > MOST_SAMPLES;
	} while (count == 0 && now() < deadline);

	return has_more ? MOST_SAMPLES : count;
}

static int32_t brainflow_read(struct samples *samples, const struct habit *habit)
{
	static double rows[ROWS * MOST_SAMPLES];
	int count = await_samples(habit);

	if (count > 0)
		CALL(get_board_data, count, DEFAULT_PRESET, rows, CYTON_BOARD, params);

	for (int n = 0; n < count; n++) {
		for (int i = 0; i < CHANNELS; i++)
			samples->values[n][i] = rows[(FIRST_EEG_ROW + i) * count + n];
	}

	return count;
}

static void brainflow_close(void)
{
	CALL(release_session, CYTON_BOARD, params);
}

const struct reader reader_brainflow = { "BrainFlow", brainflow_open, brainflow_read,
					 brainflow_close };
