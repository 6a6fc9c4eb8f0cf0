/* SPDX-License-Identifier: MIT */

#include "transport/sysfs.h"

#include <fcntl.h>
#include <unistd.h>

#include "text.h"

#define PATH_SIZE 256

static const char *locate(char path[PATH_SIZE], const char *port, const char *attribute)
{
	const char *slash = strrchr(port, '/');

	ba_text_format(path, PATH_SIZE, BA_SYSFS_TTY "/%s/%s", slash ? slash + 1 : port, attribute);

	return path;
}

int ba_sysfs_open(const char *port, const char *attribute, int flags)
{
	char path[PATH_SIZE];

	return open(locate(path, port, attribute), flags | O_CLOEXEC);
}

bool ba_sysfs_has(const char *port, const char *attribute)
{
	char path[PATH_SIZE];

	return access(locate(path, port, attribute), F_OK) == 0;
}

long ba_sysfs_number(const char *port, const char *attribute, int base)
{
	int fd = ba_sysfs_open(port, attribute, O_RDONLY);
	char text[32] = "", *end = text;
	long number = -1;

	if (fd < 0)
		return -1;

	if (read(fd, text, sizeof(text) - 1) > 0)
		number = strtol(text, &end, base);
	close(fd);

	return end == text ? -1 : number;
}

bool ba_sysfs_is_bluetooth(const char *port)
{
	return strncmp(port, "/dev/rfcomm", strlen("/dev/rfcomm")) == 0;
}
