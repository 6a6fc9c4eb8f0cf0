/* SPDX-License-Identifier: MIT */

/* One protocol's decoder. The input: the check, a seed, three bytes for options, the stream. */

#include "fuzz.h"
#include "link/registry.h"

static const struct input nothing;

static void pick_options(bioamp_options *options, const char *protocol, struct input picks)
{
	const struct bioamp_param *param = ba_registry_find(protocol)->options;
	unsigned int wanted = take_byte(&picks);
	uint8_t pick;

	wanted |= (unsigned int)take_byte(&picks) << 8;
	pick = take_byte(&picks);
	if (wanted & 1)
		bioamp_options_set(options, "strict", "on");

	for (; param && param->key; param++) {
		wanted >>= 1;
		if (wanted & 1)
			pick_option(options, param, pick);
	}
}

static void check_chunking(const bioamp_options *options, uint8_t seed, struct input stream)
{
	struct audit whole, pieces;

	if (!feed(&whole, (struct feeding){ options }, stream, nothing))
		return;

	require(feed(&pieces, (struct feeding){ options, seed }, stream, nothing));
	require_same(&whole, &pieces);
}

/* Whether its latest sample is the clean one, or some of that one's channels. */
static bool is_part_of(const struct audit_stream *stream, const struct audit_stream *clean)
{
	int32_t found = 0;

	for (int32_t i = 0; i < clean->channels && found < stream->channels; i++)
		found += stream->counts[found] == clean->counts[i];

	return found > 0 && found == stream->channels;
}

/*
 * Garbage may pass for a device of another layout. The clean samples then get a new stream, or
 * bciop leaves out the channels that are new to it.
 */
static bool ends_as(const struct audit *audit, const struct audit_stream *clean)
{
	for (size_t i = 0; i < BIOAMP_MAX_STREAMS; i++) {
		const struct audit_stream *stream = &audit->streams[i];

		if (is_part_of(stream, clean) &&
		    (stream->channels == clean->channels || strcmp(audit->protocol, "bciop") == 0))
			return true;
	}

	return false;
}

static void check_locking(const bioamp_options *options, const char *protocol, struct input garbage)
{
	static struct audit clean;
	struct feeding how = { options };
	struct audit after;

	if (!clean.protocol || strcmp(clean.protocol, protocol) != 0)
		require(feed(&clean, how, clean_stream(protocol), nothing));
	require(clean.streams[0].delivered > 0);

	require(feed(&after, how, garbage, clean_stream(protocol)));
	require(ends_as(&after, &clean.streams[0]) || after.status == BIOAMP_ERR_PROTOCOL);
}

void fuzz_decoder(const char *protocol, struct input input)
{
	uint8_t check = take_byte(&input) % 3, seed = take_byte(&input);
	struct input picks = take_bytes(&input, 3);
	bioamp_options options = { 0 };
	struct audit audit;

	bioamp_options_set(&options, "protocol", protocol);
	bioamp_options_set(&options, "buffer", "0.1");
	if (check != 2)
		pick_options(&options, protocol, picks);

	if (check == 0)
		check_chunking(&options, seed, input);
	else if (check == 1)
		feed(&audit, (struct feeding){ &options, seed, .timed = true }, input, nothing);
	else
		check_locking(&options, protocol, input);

	ba_options_clear(&options);
}
