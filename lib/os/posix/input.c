/* SPDX-License-Identifier: MIT */

#include <errno.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "os/os.h"

bool ba_os_is_port(const char *path)
{
	struct stat status;

	if (stat(path, &status) == 0)
		return S_ISCHR(status.st_mode);

	return strncmp(path, "/dev/", 5) == 0 ||
	       (strncmp(path, "COM", 3) == 0 && !strchr(path, '.'));
}

int ba_input_open(struct ba_input *input, const char *path)
{
	struct stat status = { 0 };

	input->fd = strcmp(path, "-") == 0 ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 3)
					   : open(path, O_RDONLY | O_CLOEXEC | O_NOCTTY);
	if (input->fd < 0)
		return errno;
	if (fstat(input->fd, &status) == 0 && S_ISDIR(status.st_mode)) {
		close(input->fd);
		return EISDIR;
	}

	input->regular = S_ISREG(status.st_mode);

	return 0;
}

int ba_input_read(const struct ba_input *input, void *bytes, size_t *size,
		  const struct ba_flag *flag, double deadline)
{
	ssize_t done;

	if (!input->regular && !ba_os_wait(input->fd, flag, deadline))
		return EAGAIN;

	done = read(input->fd, bytes, *size);
	if (done < 0)
		return errno == EINTR ? EAGAIN : errno;
	*size = (size_t)done;

	return 0;
}
