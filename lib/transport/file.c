/* SPDX-License-Identifier: MIT */

/* Files, pipes and standard input: bytes without arrival times. */

#include <errno.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "transport/transport.h"

struct file {
	struct ba_transport base;
	const char *path;
	int fd;
	bool regular;
	uint8_t bytes[BA_PACKET_MAX];
};

static int file_read(struct ba_transport *transport, struct ba_packet *packet,
		     const struct ba_flag *wake, double deadline)
{
	struct file *file = (struct file *)transport;
	ssize_t size;

	if (!file->regular && !ba_os_wait(file->fd, wake, deadline))
		return 0;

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

static int file_open(struct ba_transport **transport, const char *path,
		     const bioamp_options *options)
{
	int fd = strcmp(path, "-") == 0 ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 3)
					: open(path, O_RDONLY | O_CLOEXEC | O_NOCTTY);
	struct stat status = { 0 };
	struct file *file;

	(void)options;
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
	*transport = &file->base;

	return 0;
}

const struct ba_transport_kind ba_transport_file = { .prefix = "", .open = file_open };
