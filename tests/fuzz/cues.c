/* SPDX-License-Identifier: MIT */

/*
 * Well-formed captures with any course of events, which changing a file's bytes seldom gives.
 * The input: the protocol, the kind of link, and then steps. A step is a packet's kind, its
 * delay, and a size. Bytes that come in are a sound device's, unless the step brings its own.
 */

#include "fuzz.h"

#define OWN_BYTES 0x80
#define SIDE_PORT 0x40
#define MOST_STEPS 64

struct author {
	struct ba_past past;
	struct input sound;
	double time;
	uint8_t *end;
};

/* From a nanosecond to years, forwards or back. */
static double pick_delay(uint8_t pick)
{
	if (pick < 128)
		return pick / 1000.0;

	return ldexp(pick % 2 ? -1 : 1, (pick - 128) / 2 - 33);
}

static void add_step(struct author *author, struct input *input)
{
	uint8_t kind = take_byte(input), delay = take_byte(input), size = take_byte(input);
	struct ba_packet packet = { .kind = kind % 32 % BA_PACKET_KINDS, .side = kind & SIDE_PORT };
	char text[UINT8_MAX + 1] = "";
	struct input bytes;

	if (packet.kind == BA_PACKET_IN && !(kind & OWN_BYTES))
		bytes = take_bytes(&author->sound, 4 * (size_t)size);
	else
		bytes = take_bytes(input, size);

	author->time = fmax(fmin(author->time + pick_delay(delay), 9e9), -9e9);
	packet.time = author->time;
	packet.bytes = bytes.bytes;
	packet.size = bytes.size;
	if (packet.kind > BA_PACKET_QUERY && bytes.size > 0)
		packet.bytes = memcpy(text, bytes.bytes, bytes.size);

	author->end = ba_capture_put_packet(author->end, &author->past, &packet);
}

void fuzz_cues(const char *protocol, struct input input)
{
	static uint8_t capture[BA_CAPTURE_HEAD_SIZE + MOST_STEPS * (1024 + BA_CAPTURE_OVERHEAD)];
	struct author author = { 0 };
	bioamp_options options = { 0 };
	uint8_t link;

	protocol = bioamp_protocol_name(take_byte(&input) % bioamp_protocol_count());
	link = take_byte(&input);
	author.past = (struct ba_past){ link % (BA_PAST_TALKED + 1), .timed = link < 192 };
	author.sound = clean_stream(protocol);

	bioamp_options_set(&options, "protocol", protocol);
	author.end = ba_capture_put_head(capture, &author.past, &options, true);
	ba_options_clear(&options);

	for (int i = 0; i < MOST_STEPS && input.size > 0; i++)
		add_step(&author, &input);

	fuzz_pcapng(NULL, (struct input){ capture, (size_t)(author.end - capture) });
}
