/* SPDX-License-Identifier: MIT */

/* The settings and commands. */

#include "cyton.h"

#include <stdlib.h>
#include <string.h>

/*
 * A streaming board would restart by itself, with no word of whether or where a change took
 * effect. Stopping it first puts each sample on a known side of the change.
 */
static int32_t change(bioamp_link *link, struct cyton *board, const char *name, const char *command)
{
	const bool started = bioamp_link_is_started(link);
	int32_t status = started ? bioamp_cyton_stop(link, board) : 0;
	int32_t resumed = 0;

	if (status < 0)
		return status;

	status = bioamp_cyton_ask(link, board, name, command);
	if (status == 0)
		bioamp_link_tell(link, CYTON_MODE_SETTLED, 0);

	/* With a gain in doubt it stays stopped, as its samples could have the wrong scale. */
	if (started && (status == 0 || !board->doubtful))
		resumed = bioamp_cyton_start(link, board);

	return resumed < 0 ? resumed : status;
}

/* The place of a checked choice. */
static int code_of(const char *const *choices, const char *value)
{
	int code = 0;

	while (strcmp(choices[code], value) != 0)
		code++;

	return code;
}

static int32_t needs_firmware(bioamp_link *link, const char *what, int generation)
{
	return bioamp_link_fail(link, BIOAMP_ERR_REFUSED,
				"%s needs firmware %d or later, and this board has %s", what,
				generation, bioamp_link_value(link, "firmware_version"));
}

static int32_t set_field(bioamp_link *link, struct cyton *board, const char *key, const char *value)
{
	const size_t length = strcspn(key, "/");
	const long channel = strtol(key + length + 1, NULL, 10) - 1;
	char command[] = { 'x', CYTON_CHANNEL_LETTERS[channel], 0, 0, 0, 0, 0, 0, 'X', 0 };
	int field = 0, code;

	if (channel >= board->channels)
		return bioamp_link_fail(link, BIOAMP_ERR_REFUSED,
					"%s needs the Daisy, which is gone", key);

	while (strncmp(key, bioamp_cyton_fields[field].key, length) != 0)
		field++;
	code = code_of(bioamp_cyton_fields[field].choices, value);

	if (field == CYTON_LEAD_OFF)
		return change(link, board, key,
			      (const char[]){ 'z', command[1], code & 1 ? '1' : '0',
					      code & 2 ? '1' : '0', 'Z', 0 });

	for (int i = 0; i <= CYTON_SRB1; i++)
		command[2 + i] = (char)('0' + (i == field ? code : board->fields[channel][i]));

	return change(link, board, key, command);
}

int32_t bioamp_cyton_set(bioamp_link *link, void *state, const char *key, const char *value)
{
	struct cyton *board = state;
	char command[] = "/0";

	if (strchr(key, '/'))
		return set_field(link, board, key, value);

	if (strcmp(key, "timestamps") == 0) {
		if (!bioamp_cyton_answers(board, '<'))
			return needs_firmware(link, key, 2);
		return change(link, board, key, strcmp(value, "on") == 0 ? "<" : ">");
	}

	/* Older firmware would take the digit for a command of its own. */
	if (!bioamp_cyton_answers(board, '/'))
		return needs_firmware(link, key, 3);

	command[1] = (char)('0' + code_of(bioamp_cyton_modes, value));
	return change(link, board, key, command);
}

static int32_t mark(bioamp_link *link, const struct cyton *board, const bioamp_options *arguments)
{
	const uint8_t command[] = { '`', (uint8_t)bioamp_options_number(arguments, "value", 1) };

	/* This also keeps the value from firmware that would obey it as a command. */
	if (board->mode != CYTON_MODE_MARKER)
		return bioamp_link_fail(link, BIOAMP_ERR_STATE,
					"mark needs the setting board_mode=marker");

	bioamp_link_send(link, command, sizeof(command));
	return 0;
}

/* A line is a name, an address, a value and then its bits, which are left out for room. */
static int32_t registers(bioamp_link *link, struct cyton *board)
{
	int32_t status = bioamp_cyton_ask(link, board, "registers", "?");
	const char *line = board->reply;

	while (status == 0 && *(line += strspn(line, "\r\n"))) {
		const size_t length = strcspn(line, "\r\n");
		size_t kept = 0;

		for (int commas = 0; kept < length && (commas += line[kept] == ',') < 3;)
			kept++;
		bioamp_link_reply(link, "%.*s\n", (int)kept, line);
		line += length;
	}

	return status;
}

int32_t bioamp_cyton_command(bioamp_link *link, void *state, const char *name,
			     const bioamp_options *arguments)
{
	const char *signal = bioamp_options_get(arguments, "signal");
	char command[] = "d";

	if (strcmp(name, "mark") == 0)
		return mark(link, state, arguments);
	if (strcmp(name, "registers") == 0)
		return registers(link, state);
	if (strcmp(name, "reset") == 0)
		return bioamp_cyton_reset(link, state);
	if (strcmp(name, "test_signal") == 0)
		command[0] = CYTON_TEST_LETTERS[code_of(bioamp_cyton_test_signals, signal)];

	return change(link, state, name, command);
}
