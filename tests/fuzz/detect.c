/* SPDX-License-Identifier: MIT */

/* Detection. The input: the check, a seed, the stream. */

#include "fuzz.h"

static const struct input nothing;

/* Detection loses nothing: the result is that of naming what it found. */
static void check_result(bioamp_options *options, uint8_t seed, struct input stream)
{
	struct audit detected, named;

	require(feed(&detected, (struct feeding){ options, seed }, stream, nothing));
	if (!detected.protocol) {
		require(detected.status == BIOAMP_ERR_PROTOCOL);
		return;
	}

	bioamp_options_set(options, "protocol", detected.protocol);
	require(feed(&named, (struct feeding){ options }, stream, nothing));
	require_same(&detected, &named);
}

static void check_chunking(const bioamp_options *options, uint8_t seed, struct input stream)
{
	struct audit whole, pieces;

	require(feed(&whole, (struct feeding){ options }, stream, nothing));
	require(feed(&pieces, (struct feeding){ options, seed }, stream, nothing));
	require_same(&whole, &pieces);
}

/* The garbage may itself be a protocol, so any will do, and so will a tie between two. */
static void check_locking(const bioamp_options *options, uint8_t seed, struct input garbage)
{
	const char *protocol = bioamp_protocol_name(seed % bioamp_protocol_count());
	struct audit audit;

	require(feed(&audit, (struct feeding){ options }, garbage, clean_stream(protocol)));
	require(audit.protocol || strstr(bioamp_last_error(), "could be any of"));
}

void fuzz_detect(const char *protocol, struct input input)
{
	uint8_t check = take_byte(&input) % 3, seed = take_byte(&input);
	bioamp_options options = { 0 };

	(void)protocol;
	bioamp_options_set(&options, "buffer", "0.1");

	if (check == 0)
		check_chunking(&options, seed, input);
	else if (check == 1)
		check_result(&options, seed, input);
	else
		check_locking(&options, seed, input);

	ba_options_clear(&options);
}
