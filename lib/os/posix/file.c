/* SPDX-License-Identifier: MIT */

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include "os/os.h"

/* A new file survives a power cut only once its folder is on the disk too. */
static void sync_folder(const char *path)
{
	char *folder = realpath(path, NULL);
	int fd = -1;

	if (folder) {
		strrchr(folder, '/')[1] = '\0';
		fd = open(folder, O_RDONLY | O_CLOEXEC);
	}
	if (fd >= 0) {
		fsync(fd);
		close(fd);
	}
	free(folder);
}

int ba_file_open_output(int *fd, const char *path, bool replace)
{
	int flags = O_WRONLY | O_CLOEXEC | O_NOCTTY;
	struct stat status;

	/* A pipe or a device holds nothing that could be lost. */
	if (strcmp(path, "-") != 0 && (stat(path, &status) < 0 || S_ISREG(status.st_mode)))
		flags |= O_CREAT | (replace ? O_TRUNC : O_EXCL);

	if (strcmp(path, "-") == 0)
		*fd = fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 3);
	else
		*fd = open(path, flags, 0666);
	if (*fd < 0)
		return errno;

	if (flags & O_CREAT)
		sync_folder(path);

	return 0;
}

int ba_file_write(int fd, const void *bytes, size_t size, size_t *written)
{
	for (*written = 0; *written < size;) {
		ssize_t done = write(fd, (const uint8_t *)bytes + *written, size - *written);

		if (done >= 0)
			*written += (size_t)done;
		else if (errno == EAGAIN)
			poll(&(struct pollfd){ fd, POLLOUT, 0 }, 1, -1);
		else if (errno != EINTR)
			return errno;
	}

	return 0;
}

int ba_file_patch(int fd, uint64_t offset, const void *bytes, size_t size)
{
	ssize_t done = pwrite(fd, bytes, size, (off_t)offset);

	if (done < 0)
		return errno;

	return (size_t)done == size ? 0 : ENOSPC;
}

int ba_file_cut(int fd, uint64_t unwanted)
{
	off_t end = lseek(fd, 0, SEEK_CUR);

	return end < 0 || ftruncate(fd, end - (off_t)unwanted) < 0 ? errno : 0;
}

int ba_file_resize(int fd, uint64_t size)
{
	return ftruncate(fd, (off_t)size) < 0 ? errno : 0;
}

int ba_file_sync(int fd)
{
	/* Pipes and terminals have no disk to reach. */
	return fsync(fd) < 0 && errno != EINVAL && errno != EROFS && errno != ENOTSUP ? errno : 0;
}

int ba_file_close(int fd)
{
	return close(fd) < 0 ? errno : 0;
}
