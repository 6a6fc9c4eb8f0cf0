/* SPDX-License-Identifier: MIT */

/* Files, pipes and standard input: bytes without arrival times. */

#include <errno.h>

#include "param.h"
#include "transport/transport.h"

struct file {
	struct ba_transport base;
	const char *path;
	struct ba_input input;
	size_t peeked; /* Bytes that were read to see what it is, and are yet to be handed on. */
	uint8_t bytes[BA_PACKET_MAX];
};

static int file_read(struct ba_transport *transport, struct ba_packet *packet,
		     const struct ba_flag *wake, double deadline)
{
	struct file *file = (struct file *)transport;
	size_t size = file->peeked ? file->peeked : sizeof(file->bytes);
	int error = 0;

	if (!file->peeked)
		error = ba_input_read(&file->input, file->bytes, &size, wake, deadline);
	file->peeked = 0;

	if (error == EAGAIN)
		return 0;
	if (error)
		return ba_fail(BIOAMP_ERR_SOURCE, "cannot read %s: %s", file->path,
			       ba_os_reason(error));
	if (size == 0)
		return BIOAMP_END;

	*packet = (struct ba_packet){ .time = NAN, .bytes = file->bytes, .size = size };

	return 1;
}

static void file_close(struct ba_transport *transport)
{
	struct file *file = (struct file *)transport;

	ba_file_close(file->input.fd);
	free(file);
}

static const struct ba_transport_ops ops = { .read = file_read, .close = file_close };

/* A failure to read is left for the first real read to meet. */
static uint64_t peek_magic(struct file *file)
{
	while (file->peeked < 4) {
		size_t size = 4 - file->peeked;
		int error = ba_input_read(&file->input, file->bytes + file->peeked, &size, NULL,
					  INFINITY);

		if (error == EAGAIN)
			continue;
		if (error || size == 0)
			return 0;
		file->peeked += size;
	}

	return bioamp_get_le(file->bytes, 4);
}

/* Hands a capture over to the replay, and refuses what would be misread as plain bytes. */
static int classify(struct ba_transport **transport, bool real_time)
{
	static const uint32_t pcap[] = { 0xa1b2c3d4, 0xd4c3b2a1, 0xa1b23c4d, 0x4d3cb2a1 };
	struct file *file = (struct file *)*transport;
	uint64_t magic = peek_magic(file);
	int ret = 0;

	if (magic == BA_PCAPNG_SECTION)
		return ba_replay_open(transport, file->path, real_time);

	if (real_time)
		ret = ba_fail(BIOAMP_ERR_ARGUMENT,
			      "%s is no capture, and so has no arrival times to be replayed by",
			      file->path);
	for (size_t i = 0; i < BA_COUNT(pcap); i++) {
		if (magic == pcap[i])
			ret = ba_fail(
				BIOAMP_ERR_PROTOCOL,
				"%s is in the old pcap format; convert it with editcap -F pcapng",
				file->path);
	}
	if (ret < 0)
		ba_transport_close(transport);

	return ret;
}

static int file_open(struct ba_transport **transport, const char *path,
		     const bioamp_options *options)
{
	struct ba_input input;
	struct file *file;
	int error = ba_input_open(&input, path);

	if (error)
		return ba_transport_cannot_open(path, error);

	file = malloc(sizeof(*file));
	if (!file) {
		ba_file_close(input.fd);
		return ba_no_memory();
	}

	file->base = (struct ba_transport){ .ops = &ops, .patient = true };
	file->base.never_waits = input.regular;
	file->path = path;
	file->input = input;
	file->peeked = 0;
	*transport = &file->base;

	return classify(transport, ba_options_on(options, "realtime"));
}

static const struct bioamp_param file_options[] = {
	{ .key = "realtime", BA_SWITCH, .remark = "Replay a capture at the pace it was made" },
	{ 0 },
};

const struct ba_transport_kind ba_transport_file = { "", file_options, file_open };
