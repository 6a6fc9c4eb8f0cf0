/* SPDX-License-Identifier: MIT */

#include <dirent.h>
#include <fcntl.h>
#include <netinet/in.h>
#include <poll.h>
#include <stdio.h>
#include <sys/socket.h>
#include <unistd.h>

#include "os/os.h"

union address {
	struct sockaddr any;
	struct sockaddr_in v4;
	struct sockaddr_in6 v6;
};

static bool is_clogged(int fd, bool ipv6, int port)
{
	struct pollfd room = { fd, POLLOUT, 0 };
	union address own = { 0 }, peer;
	socklen_t own_size = sizeof(own), peer_size = sizeof(peer);

	if (getsockname(fd, &own.any, &own_size) < 0 || getpeername(fd, &peer.any, &peer_size) < 0)
		return false;

	return own.any.sa_family == (ipv6 ? AF_INET6 : AF_INET) &&
	       ntohs(ipv6 ? own.v6.sin6_port : own.v4.sin_port) == port && poll(&room, 1, 0) == 0;
}

/* Its owner may close a descriptor at any time, so it is a copy that is checked and cut. */
static bool cut_if_clogged(int fd, bool ipv6, int port)
{
	int copy = is_clogged(fd, ipv6, port) ? fcntl(fd, F_DUPFD_CLOEXEC, 0) : -1;
	bool cut = copy >= 0 && is_clogged(copy, ipv6, port) && shutdown(copy, SHUT_RDWR) == 0;

	if (copy >= 0)
		close(copy);

	return cut;
}

bool ba_os_cut_clogged(bool ipv6, int port)
{
	DIR *folder = opendir("/dev/fd");
	const struct dirent *entry;
	bool any = false;

	if (!folder)
		return false;

	while ((entry = readdir(folder))) {
		if (entry->d_name[0] != '.')
			any |= cut_if_clogged((int)strtol(entry->d_name, NULL, 10), ipv6, port);
	}
	closedir(folder);

	return any;
}

void ba_os_host_name(char *name, size_t size)
{
	if (gethostname(name, size) < 0)
		name[0] = '\0';
	name[size - 1] = '\0';
}

void ba_os_variable(char *value, size_t size, const char *name)
{
	const char *found = getenv(name);

	snprintf(value, size, "%s", found ? found : "");
}
