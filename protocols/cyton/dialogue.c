/* SPDX-License-Identifier: MIT */

/* Opening, starting and stopping. */

#include "cyton.h"

#include <string.h>

#define REPLY_MS 1000
#define START_MS 3000
#define ONE_RESET_MS 1200 /* The firmware waits for about a second in all. */
#define QUEUED_RESETS 4
#define RESET_MS (QUEUED_RESETS * ONE_RESET_MS)
#define FENCE_MS 700
#define QUIET_MS 100
#define STOP_TRIES 3

/* The first firmware's radios lose characters that come within 10 ms of each other. */
#define PACE_MS 15

static int32_t pause_after(bioamp_link *link, const char *letter, int32_t milliseconds)
{
	int32_t status = bioamp_link_ask(link, "a pause", letter, letter ? 1 : 0, milliseconds);

	return status == BIOAMP_ERR_TIMEOUT ? 0 : status;
}

static int32_t exchange(bioamp_link *link, struct cyton *board, const char *name,
			const char *command, int32_t timeout_ms)
{
	int32_t status = 0;

	board->refused = false;
	if (board->awaits_packet || bioamp_cyton_answers(board, command[0])) {
		status = bioamp_link_ask(link, name, command, strlen(command), timeout_ms);
	} else {
		for (; *command && status == 0; command++)
			status = pause_after(link, command, PACE_MS);
	}

	if (status == 0 && board->refused)
		return bioamp_link_fail(link, BIOAMP_ERR_REFUSED, "the board refused %s: %s", name,
					board->reply);

	return status;
}

/* Sends a command to a stopped board, and waits for the reply if its firmware gives one. */
int32_t bioamp_cyton_ask(bioamp_link *link, struct cyton *board, const char *name,
			 const char *command)
{
	const bool slow = strchr("v?~/", command[0]);

	return exchange(link, board, name, command, slow ? RESET_MS : REPLY_MS);
}

/*
 * Stop has no reply. But only a stopped board answers a time stamp command, and only after its
 * last packet, so repeating the one in force serves as a fence.
 */
static int32_t stop_with_fence(bioamp_link *link, struct cyton *board)
{
	bioamp_link_send(link, "s", 1);

	return exchange(link, board, "stop", board->timestamps ? "<" : ">", FENCE_MS);
}

static int32_t stop_until_quiet(bioamp_link *link, struct cyton *board)
{
	int32_t status = pause_after(link, "s", QUIET_MS);
	const uint64_t packets = board->packets;

	if (status == 0)
		status = pause_after(link, NULL, QUIET_MS);

	return status == 0 && board->packets != packets ? BIOAMP_ERR_TIMEOUT : status;
}

int32_t bioamp_cyton_stop(bioamp_link *link, void *state)
{
	struct cyton *board = state;
	int32_t status = BIOAMP_ERR_TIMEOUT;
	uint64_t packets = 0;

	for (int tries = 0; tries < STOP_TRIES && status == BIOAMP_ERR_TIMEOUT; tries++) {
		packets = board->packets;
		status = bioamp_cyton_answers(board, '>') ? stop_with_fence(link, board)
							  : stop_until_quiet(link, board);
	}

	if (status != BIOAMP_ERR_TIMEOUT || board->packets == packets)
		return status;

	return bioamp_link_fail(link, BIOAMP_ERR_REFUSED,
				"the board goes on streaming after %d stop commands: "
				"switch it off and on again",
				STOP_TRIES);
}

int32_t bioamp_cyton_start(bioamp_link *link, void *state)
{
	struct cyton *board = state;
	int32_t status;

	for (int i = 0; i < board->channels; i++) {
		if (board->doubtful >> i & 1)
			return bioamp_link_fail(link, BIOAMP_ERR_STATE,
						"the gain of channel %d is in doubt, as a command "
						"went unanswered; set it again, or send defaults",
						i + 1);
	}

	board->awaits_packet = true;
	status = exchange(link, board, "start", "b", START_MS);
	board->awaits_packet = false;

	return status;
}

/*
 * A reset leaves the sample rate, the board mode and the time stamps as another program set them.
 */
static int32_t tidy(bioamp_link *link, struct cyton *board)
{
	int32_t status = 0;

	if (bioamp_cyton_answers(board, '~')) {
		status = bioamp_cyton_ask(link, board, "the sample rate query", "~~");
		/* The radio carries no other. */
		if (status == 0 && !strstr(board->reply, " 250"))
			status = bioamp_cyton_ask(link, board, "the sample rate", "~6");
		if (status == 0)
			status = bioamp_cyton_ask(link, board, "the board mode query", "//");
	}

	if (status == 0 && bioamp_cyton_answers(board, '>'))
		status = bioamp_cyton_ask(link, board, "timestamps", ">");

	return status;
}

/*
 * The banner may have answered an identifying query, with more resets queued behind it. Firmware
 * 3 is asked other things next, whose replies come after them all.
 */
static int32_t let_banners_pass(bioamp_link *link, const struct cyton *board)
{
	unsigned int banners = 0;
	int32_t status = 0;

	if (bioamp_cyton_answers(board, '~'))
		return 0;

	for (int i = 0; i < QUEUED_RESETS && status == 0 && banners != board->banners; i++) {
		banners = board->banners;
		status = pause_after(link, NULL, ONE_RESET_MS);
	}

	return status;
}

static int32_t choose_channels(bioamp_link *link, struct cyton *board)
{
	if (board->wanted_channels > board->channels)
		return bioamp_link_fail(link, BIOAMP_ERR_REFUSED,
					"channels=16 needs a Daisy, and the board finds none; "
					"check that it is seated");

	if (board->wanted_channels && board->wanted_channels < board->channels)
		return bioamp_cyton_ask(link, board, "channels=8", "c");

	return 0;
}

int32_t bioamp_cyton_reset(bioamp_link *link, struct cyton *board)
{
	int32_t status = bioamp_cyton_ask(link, board, "reset", "v");

	if (status == 0)
		status = let_banners_pass(link, board);
	if (status == 0)
		status = tidy(link, board);
	if (status == 0)
		status = choose_channels(link, board);

	if (status == 0)
		bioamp_link_tell(link, CYTON_CHANNELS_SETTLED, 0);

	return status;
}

int32_t bioamp_cyton_open(bioamp_link *link, void *state)
{
	/* It may have been left streaming, or have taken other devices' queries for commands. */
	int32_t status = pause_after(link, "s", QUIET_MS);

	if (status == 0)
		status = bioamp_cyton_reset(link, state);
	if (status == 0)
		bioamp_link_tell(link, CYTON_MODE_SETTLED, 0);

	return status;
}
