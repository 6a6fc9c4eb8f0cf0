/* SPDX-License-Identifier: MIT */

/* A capture as a source: its packets, out of the bytes of a file. */

#include "capture/parse.h"
#include "transport/transport.h"

struct replay {
	struct ba_transport base;
	struct ba_transport *file;
	struct ba_parser parser;
	struct ba_packet rest; /* What has yet to be handed on of the latest packet. */
	double shift;          /* From the capture's clock to the one it is replayed on. */
	size_t start;
	size_t end;
	uint8_t bytes[BA_PARSE_MAX_BLOCK + BA_PACKET_MAX];
};

/* Returns 1 once so many bytes are there, 0 at the deadline, BIOAMP_END or an error. */
static int need(struct replay *replay, size_t size, const struct ba_flag *wake, double deadline)
{
	while (replay->end - replay->start < size) {
		struct ba_packet chunk;
		int ret = replay->file->ops->read(replay->file, &chunk, wake, deadline);

		if (ret == BIOAMP_END && replay->end > replay->start)
			return ba_parse_fail(&replay->parser, "it is cut short within a block");
		if (ret == BIOAMP_END && !replay->parser.had_main)
			return ba_fail(BIOAMP_ERR_PROTOCOL,
				       "%s is a capture, but of no amplifier: it has no interface "
				       "of link type 147",
				       replay->parser.name);
		if (ret <= 0)
			return ret;

		replay->end -= replay->start;
		memmove(replay->bytes, replay->bytes + replay->start, replay->end);
		memcpy(replay->bytes + replay->end, chunk.bytes, chunk.size);
		replay->start = 0;
		replay->end += chunk.size;
	}

	return 1;
}

/* Reads on until `rest` holds something. Returns as need() does. */
static int advance(struct replay *replay, const struct ba_flag *wake, double deadline)
{
	int ret = replay->rest.size > 0;

	while (ret == 0) {
		int size;

		ret = need(replay, 12, wake, deadline);
		size = ret > 0 ? ba_parse_size(&replay->parser, replay->bytes + replay->start)
			       : ret;
		ret = size > 0 ? need(replay, (size_t)size, wake, deadline) : size;
		if (ret <= 0)
			break;

		ret = ba_parse_block(&replay->parser, replay->bytes + replay->start, (size_t)size,
				     &replay->rest);
		replay->start += (size_t)size;
	}

	return ret;
}

static int replay_read(struct ba_transport *transport, struct ba_packet *packet,
		       const struct ba_flag *wake, double deadline)
{
	struct replay *replay = (struct replay *)transport;
	int ret = advance(replay, wake, deadline);

	if (ret <= 0)
		return ret;

	*packet = replay->rest;
	packet->time += replay->shift;
	packet->size = BA_MIN(packet->size, BA_PACKET_MAX);

	if (transport->real_time && packet->kind != BA_CUE_MARK && packet->time > ba_os_now()) {
		ba_os_wait(-1, wake, fmin(packet->time, deadline));
		return 0;
	}

	replay->rest.bytes += packet->size;
	replay->rest.size -= packet->size;

	return 1;
}

static void replay_close(struct ba_transport *transport)
{
	struct replay *replay = (struct replay *)transport;

	ba_transport_close(&replay->file);
	ba_options_clear(&replay->parser.options);
	free(replay);
}

static const struct ba_transport_ops ops = { .read = replay_read, .close = replay_close };

static int begin(struct replay *replay, bool real_time)
{
	struct ba_past *past = &replay->parser.past;
	int ret;

	do {
		ret = advance(replay, NULL, INFINITY);
	} while (ret == 0);

	if (ret == BIOAMP_END)
		return ba_fail(BIOAMP_ERR_PROTOCOL, "%s is a capture without packets",
			       replay->parser.name);
	if (ret < 0)
		return ret;
	if (real_time && !past->timed)
		return ba_fail(BIOAMP_ERR_ARGUMENT, "%s has no arrival times to be replayed by",
			       replay->parser.name);

	replay->base.past = *past;
	replay->base.options = &replay->parser.options;
	replay->base.real_time = real_time;
	if (real_time) {
		replay->shift = ba_os_now() - replay->rest.time;
		replay->base.past.wall_offset = (int64_t)((uint64_t)past->wall_offset -
							  (uint64_t)llround(replay->shift * 1e9));
	}

	return 0;
}

int ba_replay_open(struct ba_transport **transport, const char *name, bool real_time)
{
	struct replay *replay = calloc(1, sizeof(*replay));
	int ret;

	if (!replay) {
		ba_transport_close(transport);
		return ba_no_memory();
	}

	replay->base.ops = &ops;
	replay->base.patient = true;
	replay->file = *transport;
	replay->parser.name = name;
	*transport = &replay->base;

	ret = begin(replay, real_time);
	if (ret < 0)
		ba_transport_close(transport);

	return ret;
}
