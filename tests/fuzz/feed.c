/* SPDX-License-Identifier: MIT */

/* Runs a decoder over bytes, in pieces. */

#include "fuzz.h"

static uint32_t next_random(uint32_t *state)
{
	*state = *state * 1664525 + 1013904223;

	return *state >> 16;
}

/* Mostly none or a few milliseconds, and now and then a stall. */
static double next_delay(uint32_t *state)
{
	static const double delays[] = { 0, 0, 0.001, 0.001, 0.004, 0.004, 0.016, 0.3 };
	uint32_t random = next_random(state);

	return random % 61 == 0 ? random / 1000.0 : delays[random % BA_COUNT(delays)];
}

bool feed(struct audit *audit, struct feeding how, struct input first, struct input second)
{
	uint32_t state = how.seed, largest = 1U << how.seed % 10;
	double time = how.timed ? 1000 : -1;
	bioamp_device *decoder;

	*audit = (struct audit){ 0 };
	if (bioamp_decoder_open(&decoder, how.options) < 0)
		return false;

	while (first.size + second.size > 0) {
		size_t size = how.seed ? 1 + next_random(&state) % largest : SIZE_MAX;
		struct input piece = take_bytes(first.size > 0 ? &first : &second, size);

		if (how.timed)
			time += next_delay(&state);
		if (bioamp_decoder_feed(decoder, piece.bytes, (int32_t)piece.size, time) < 0)
			break;
		if (size > 4 || state % 16 == 0) {
			audit_read(audit, decoder);
			memory_watch(&audit->memory, decoder);
		}
	}

	bioamp_decoder_finish(decoder);
	audit_read(audit, decoder);
	audit_close(audit, decoder);

	return true;
}
