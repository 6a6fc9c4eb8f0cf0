/* SPDX-License-Identifier: MIT */

/*
 * What the board is set to. It is learnt from commands and replies alone, so that a replay learns
 * the same. A command counts once it is confirmed, or at once if this firmware never answers it.
 */

#include "cyton.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define ALL_CHANNELS 0xFFFFU
#define INPUT_SHORTED 1
#define INPUT_TEST 5

static const struct request {
	const char *letters; /* Those that can begin it. */
	size_t size;
	int answered_since; /* The first generation of firmware that confirms it. */
	const char *confirmation;
} requests[] = {
	{ "v", 1, 0, CYTON_BANNER },
	{ "?", 1, 0, "Board ADS Registers" },
	{ "x", 9, 2, "Channel set for " },
	{ "z", 5, 2, "Lead off set for " },
	{ "d", 1, 2, "updating channel settings" },
	{ "c", 1, 2, "daisy removed" },
	{ "<", 1, 2, "Time stamp ON" },
	{ ">", 1, 2, "Time stamp OFF" },
	{ CYTON_TEST_LETTERS, 1, 3, "test signal" },
	{ "/~", 2, 3, "Success: " },
	{ NULL, 1 },
};

static const struct request *request_for(char letter)
{
	const struct request *request = requests;

	while (request->letters && !(letter && strchr(request->letters, letter)))
		request++;

	return request;
}

bool bioamp_cyton_answers(const struct cyton *board, char letter)
{
	const struct request *request = request_for(letter);

	return request->confirmation && board->generation >= request->answered_since;
}

void bioamp_cyton_assume_defaults(struct cyton *board)
{
	static const uint8_t defaults[CYTON_FIELDS] = {
		[CYTON_GAIN] = 6, [CYTON_BIAS] = 1, [CYTON_SRB2] = 1
	};

	for (int i = 0; i < CYTON_MAX_CHANNELS; i++)
		memcpy(board->fields[i], defaults, sizeof(defaults));
	board->doubtful = 0;
}

/* Brings the channels' settings and scales up to date. */
void bioamp_cyton_publish(bioamp_link *link, const struct cyton *board)
{
	char key[32];

	for (int i = 0; board->declared && i < board->channels; i++) {
		const uint8_t *codes = board->fields[i];
		const char *gain = bioamp_cyton_fields[CYTON_GAIN].choices[codes[CYTON_GAIN]];

		bioamp_link_scale(link, board->eeg, i,
				  CYTON_MICROVOLTS / (double)strtol(gain, NULL, 10), 0);
		for (int field = 0; field < CYTON_FIELDS; field++) {
			const struct bioamp_param *param = &bioamp_cyton_fields[field];

			(void)snprintf(key, sizeof(key), "%s/%d", param->key, i + 1);
			bioamp_link_update(link, key, "%s", param->choices[codes[field]]);
		}
	}
}

/* The channel that a well-formed x or z is for, or -1. */
static int channel_of(const char *command)
{
	const char *highest = command[0] == 'x' ? "167111" : "11";
	const char *letter = command[1] ? strchr(CYTON_CHANNEL_LETTERS, command[1]) : NULL;

	if (!letter || (command[0] != 'x' && command[0] != 'z'))
		return -1;

	for (size_t i = 0; highest[i]; i++) {
		if (command[2 + i] < '0' || command[2 + i] > highest[i])
			return -1;
	}

	return (int)(strlen(CYTON_CHANNEL_LETTERS) - strlen(letter));
}

static void apply_to_channel(struct cyton *board, int channel)
{
	const char *digits = board->command + 2;
	const int first = channel - channel % CYTON_CHIP_CHANNELS;

	if (board->command[0] == 'z') {
		board->fields[channel][CYTON_LEAD_OFF] = (digits[0] - '0') | (digits[1] - '0') << 1;
		return;
	}

	for (int field = 0; field < CYTON_SRB1; field++)
		board->fields[channel][field] = digits[field] - '0';
	/* Each chip has one such switch. */
	for (int i = first; i < first + CYTON_CHIP_CHANNELS; i++)
		board->fields[i][CYTON_SRB1] = digits[CYTON_SRB1] - '0';
	board->doubtful &= ~(1U << channel);
}

static void set_channels(struct cyton *board, int channels)
{
	board->declared = board->declared && board->channels == channels;
	board->channels = channels;
}

static void note_mode(bioamp_link *link, struct cyton *board)
{
	for (int mode = 0; bioamp_cyton_modes[mode]; mode++) {
		if (strstr(board->reply, bioamp_cyton_modes[mode])) {
			board->mode = (enum cyton_mode)mode;
			bioamp_link_update(link, "board_mode", "%s", bioamp_cyton_modes[mode]);
		}
	}
}

/* The latest command has taken effect. */
static void apply(bioamp_link *link, struct cyton *board)
{
	const char letter = board->command[0];
	const int channel = channel_of(board->command);

	if (channel >= 0) {
		apply_to_channel(board, channel);
	} else if (letter == 'd') {
		bioamp_cyton_assume_defaults(board);
	} else if (letter == 'c') {
		set_channels(board, CYTON_CHIP_CHANNELS);
	} else if (letter == '/') {
		note_mode(link, board);
	} else if (letter == '<' || letter == '>') {
		board->timestamps = letter == '<';
		bioamp_link_update(link, "timestamps", "%s", board->timestamps ? "on" : "off");
	} else if (strchr(CYTON_TEST_LETTERS, letter)) {
		for (int i = 0; i < CYTON_MAX_CHANNELS; i++)
			board->fields[i][CYTON_INPUT] = letter == '0' ? INPUT_SHORTED : INPUT_TEST;
	}

	bioamp_cyton_publish(link, board);
}

/* The counter begins at 0 again. */
static void begin_anew(bioamp_link *link, struct cyton *board)
{
	if (board->packets)
		bioamp_link_restart(link);

	board->packets = 0;
	board->has_half = false;
	board->extras = (struct cyton_extras){ 0 };
}

/* The channels whose gains the latest command sets. */
static unsigned int gains_at_stake(const struct cyton *board)
{
	const int channel = channel_of(board->command);

	if (board->command[0] == 'x' && channel >= 0)
		return 1U << channel;

	return board->command[0] == 'd' ? ALL_CHANNELS : 0;
}

/* Old firmware gets its commands a byte at a time. Returns true once one is whole. */
static bool collect(struct cyton *board, const uint8_t *bytes, size_t size)
{
	size_t had = board->command_size;

	if (size > 1 || had >= request_for(board->command[0])->size)
		had = 0;

	/* Anything longer was meant for another kind of device. */
	if (size > 1 && size != request_for((char)bytes[0])->size)
		size = 0;

	memcpy(board->command + had, bytes, size);
	board->command_size = had + size;
	board->command[board->command_size] = '\0';

	return board->command_size == request_for(board->command[0])->size;
}

void bioamp_cyton_sent(bioamp_link *link, void *state, const uint8_t *bytes, size_t size)
{
	struct cyton *board = state;

	board->unanswered = false;
	if (!collect(board, bytes, size))
		return;

	if (board->command[0] == 'v')
		board->resetting = true;

	if (board->command[0] == 'b') {
		begin_anew(link, board);
	} else if (bioamp_cyton_answers(board, board->command[0])) {
		board->unanswered = true;
		board->doubted_before = board->doubtful;
		board->doubtful |= gains_at_stake(board);
	} else if (request_for(board->command[0])->letters) {
		apply(link, board);
	}
}

static void take_banner(bioamp_link *link, struct cyton *board)
{
	static const char label[] = "Firmware: v";
	const char *version = strstr(board->reply, label);

	if (board->packets && !board->resetting)
		bioamp_link_notify(link, BIOAMP_EVENT_WARNING,
				   "the board has reset itself, and has its default settings "
				   "again; check its battery, then stop and start it");

	version = version ? version + strlen(label) : "1";
	board->generation = version[0] >= '1' && version[0] <= '9' ? version[0] - '0' : 1;
	bioamp_link_update(link, "firmware_version", "%.*s", (int)strcspn(version, "\r\n"),
			   version);

	/* Its first line may say "16 channel" with or without a Daisy. */
	set_channels(board,
		     strstr(board->reply, "On Daisy") ? CYTON_MAX_CHANNELS : CYTON_CHIP_CHANNELS);
	board->resetting = false;
	board->banners++;
	begin_anew(link, board);
	bioamp_cyton_assume_defaults(board);
	bioamp_cyton_publish(link, board);
}

static bool confirms(const struct cyton *board)
{
	const char *words = request_for(board->command[0])->confirmation;
	const char *found = board->unanswered ? strstr(board->reply, words) : NULL;
	const int channel = channel_of(board->command);

	return found && (channel < 0 || strtol(found + strlen(words), NULL, 10) == channel + 1);
}

static bool begins(const char *text, const char *words)
{
	return strncmp(text, words, strlen(words)) == 0;
}

static void take_refusal(bioamp_link *link, struct cyton *board)
{
	/* The dongle cannot tell whether a command reached the board before the radio failed. */
	if (board->unanswered && !strstr(board->reply, "Communications"))
		board->doubtful = board->doubted_before;

	board->unanswered = false;
	board->refused = true;
	if (!bioamp_link_answer(link))
		bioamp_link_notify(link, BIOAMP_EVENT_ERROR, "%s", board->reply);
}

void bioamp_cyton_take_text(bioamp_link *link, struct cyton *board, const uint8_t *text,
			    size_t size)
{
	while (text[size - 1] == '\n' || text[size - 1] == '\r')
		size--;
	memcpy(board->reply, text, size);
	board->reply[size] = '\0';

	if (begins(board->reply, "Failure") || begins(board->reply, "Timeout")) {
		take_refusal(link, board);
		return;
	}

	/* These two need no command before them, which a file of plain bytes does not hold. */
	if (begins(board->reply, CYTON_BANNER))
		take_banner(link, board);
	else if (begins(board->reply, "daisy removed"))
		set_channels(board, CYTON_CHIP_CHANNELS);

	if (confirms(board)) {
		board->unanswered = false;
		apply(link, board);
		bioamp_link_answer(link);
	}
}
