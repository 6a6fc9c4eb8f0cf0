/* SPDX-License-Identifier: MIT */

/* Files, pipes and standard input: bytes without arrival times. */

#include <errno.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "param.h"
#include "transport/transport.h"

struct file {
	struct ba_transport base;
	const char *path;
	int fd;
	bool regular;
	size_t peeked; /* Bytes that were read to see what it is, and are yet to be handed on. */
	uint8_t bytes[BA_PACKET_MAX];
};

static int file_read(struct ba_transport *transport, struct ba_packet *packet,
		     const struct ba_flag *wake, double deadline)
{
	struct file *file = (struct file *)transport;
	ssize_t size = (ssize_t)file->peeked;

	file->peeked = 0;
	if (size == 0 && !file->regular && !ba_os_wait(file->fd, wake, deadline))
		return 0;

	if (size == 0)
		size = read(file->fd, file->bytes, sizeof(file->bytes));
	if (size == 0)
		return BIOAMP_END;
	if (size < 0 && (errno == EINTR || errno == EAGAIN))
		return 0;
	if (size < 0)
		return ba_fail(BIOAMP_ERR_SOURCE, "cannot read %s: %s", file->path,
			       ba_os_reason(errno));

	*packet = (struct ba_packet){ .time = NAN, .bytes = file->bytes, .size = (size_t)size };

	return 1;
}

static void file_close(struct ba_transport *transport)
{
	struct file *file = (struct file *)transport;

	close(file->fd);
	free(file);
}

static const struct ba_transport_ops ops = { .read = file_read, .close = file_close };

/* A failure to read is left for the first real read to meet. */
static uint64_t peek_magic(struct file *file)
{
	while (file->peeked < 4) {
		ssize_t size;

		if (!file->regular && !ba_os_wait(file->fd, NULL, INFINITY))
			continue;

		size = read(file->fd, file->bytes + file->peeked, 4 - file->peeked);
		if (size == 0 || (size < 0 && errno != EINTR && errno != EAGAIN))
			return 0;
		file->peeked += (size_t)BA_MAX(size, 0);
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
	int fd = strcmp(path, "-") == 0 ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 3)
					: open(path, O_RDONLY | O_CLOEXEC | O_NOCTTY);
	struct stat status = { 0 };
	struct file *file;

	if (fd < 0)
		return ba_transport_cannot_open(path, errno);
	if (fstat(fd, &status) == 0 && S_ISDIR(status.st_mode)) {
		close(fd);
		return ba_transport_cannot_open(path, EISDIR);
	}

	file = malloc(sizeof(*file));
	if (!file) {
		close(fd);
		return ba_no_memory();
	}

	file->base = (struct ba_transport){ .ops = &ops, .patient = true };
	file->path = path;
	file->fd = fd;
	file->regular = S_ISREG(status.st_mode);
	file->peeked = 0;
	*transport = &file->base;

	return classify(transport, ba_options_on(options, "realtime"));
}

static const struct bioamp_param file_options[] = {
	{ .key = "realtime", BA_SWITCH, .remark = "Replay a capture at the pace it was made" },
	{ 0 },
};

const struct ba_transport_kind ba_transport_file = { "", file_options, file_open };
