/* SPDX-License-Identifier: MIT */

#include "peer.h"

#include <pthread.h>
#include <stdlib.h>
#include <string.h>

#include "line.h"

#define MAX_STEPS 64

struct peer {
	struct {
		size_t after; /* The size of `expected` up to the end of its command. */
		struct bytes reply;
	} steps[MAX_STEPS];
	size_t step_count;
	struct bytes expected;
	struct bytes heard;
	struct line line;
	pthread_t thread;
	bioamp_device *device;
};

struct peer *peer_new(void)
{
	return memset(resize(NULL, 1, sizeof(struct peer)), 0, sizeof(struct peer));
}

static struct bytes *add_step(struct peer *peer)
{
	assert_true(peer->step_count < MAX_STEPS);
	peer->steps[peer->step_count].after = peer->expected.size;

	return &peer->steps[peer->step_count++].reply;
}

struct bytes *peer_expect(struct peer *peer, const char *hex)
{
	bytes_add_hex(&peer->expected, hex);
	return add_step(peer);
}

struct bytes *peer_expect_bytes(struct peer *peer, const struct bytes *command)
{
	bytes_add(&peer->expected, command->data, command->size);
	return add_step(peer);
}

static bool is_due(const struct peer *peer, size_t step)
{
	return step < peer->step_count && peer->heard.size >= peer->steps[step].after;
}

static void *run(void *context)
{
	struct peer *peer = context;
	uint8_t chunk[256];
	size_t step = 0;
	size_t size;

	while ((size = line_read(&peer->line, chunk, sizeof(chunk))) > 0) {
		bytes_add(&peer->heard, chunk, size);

		for (; is_due(peer, step); step++) {
			const struct bytes *reply = &peer->steps[step].reply;

			if (reply->size && !line_write(&peer->line, reply->data, reply->size))
				return NULL;
		}
	}

	return NULL;
}

bioamp_device *peer_open(struct peer *peer, const char *options)
{
	bioamp_options *parsed = options_from(options);

	line_open(&peer->line);
	assert_int_equal(pthread_create(&peer->thread, NULL, run, peer), 0);

	if (bioamp_open(&peer->device, peer->line.source, parsed) < 0)
		fail_msg("%s", bioamp_last_error());

	bioamp_options_free(parsed);
	return peer->device;
}

void peer_finish(struct peer *peer)
{
	bioamp_close(peer->device);
	line_release(&peer->line);
	pthread_join(peer->thread, NULL);
	line_close(&peer->line);

	assert_int_equal(peer->heard.size, peer->expected.size);
	assert_memory_equal(peer->heard.data, peer->expected.data, peer->expected.size);

	for (size_t i = 0; i < peer->step_count; i++)
		bytes_free(&peer->steps[i].reply);
	bytes_free(&peer->expected);
	bytes_free(&peer->heard);
	free(peer);
}
