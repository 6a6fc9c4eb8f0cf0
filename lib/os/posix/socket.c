/* SPDX-License-Identifier: MIT */

#include "os/socket.h"

#include <errno.h>
#include <poll.h>
#include <unistd.h>

const char *ba_socket_resolve(struct addrinfo **found, const char *host, const char *port,
			      const struct addrinfo *hints)
{
	int error = getaddrinfo(host, port, hints, found);

	return error ? gai_strerror(error) : NULL;
}

static int set_option(int fd, int level, int option, int value)
{
	return setsockopt(fd, level, option, &value, sizeof(value));
}

/* Keep-alive rests while a write is unacknowledged, which is what the user time-out is for. */
static int tune(int fd)
{
	if (set_option(fd, IPPROTO_TCP, TCP_NODELAY, 1) < 0 ||
	    set_option(fd, SOL_SOCKET, SO_KEEPALIVE, 1) < 0 ||
	    set_option(fd, IPPROTO_TCP, TCP_KEEPIDLE, 1) < 0 ||
	    set_option(fd, IPPROTO_TCP, TCP_KEEPINTVL, 1) < 0 ||
	    set_option(fd, IPPROTO_TCP, TCP_KEEPCNT, BA_SOCKET_VANISHED_AFTER - 1) < 0)
		return errno;
#ifdef TCP_USER_TIMEOUT
	if (set_option(fd, IPPROTO_TCP, TCP_USER_TIMEOUT, BA_SOCKET_VANISHED_AFTER * 1000) < 0)
		return errno;
#endif

	return 0;
}

int ba_socket_connect(int *connected, const struct addrinfo *server, double deadline)
{
	int fd = socket(server->ai_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
	int error = 0;
	socklen_t size = sizeof(error);

	if (fd < 0)
		return errno;

	if (connect(fd, server->ai_addr, server->ai_addrlen) < 0 && errno != EINPROGRESS)
		error = errno;
	if (!error && !ba_socket_await_room(fd, deadline))
		error = ETIMEDOUT;
	if (!error && getsockopt(fd, SOL_SOCKET, SO_ERROR, &error, &size) < 0)
		error = errno;
	if (!error)
		error = tune(fd);

	if (error)
		close(fd);
	else
		*connected = fd;

	return error;
}

static int moved(ssize_t result, size_t *done)
{
	*done = (size_t)BA_MAX(result, 0);
	if (result >= 0)
		return 0;

	return errno == EINTR ? EAGAIN : errno;
}

int ba_socket_receive(int fd, void *bytes, size_t size, size_t *done)
{
	return moved(recv(fd, bytes, size, 0), done);
}

int ba_socket_send(int fd, const void *bytes, size_t size, size_t *done)
{
	return moved(send(fd, bytes, size, MSG_NOSIGNAL), done);
}

bool ba_socket_await_room(int fd, double deadline)
{
	struct pollfd wanted = { fd, POLLOUT, 0 };
	int ret;

	do {
		ret = poll(&wanted, 1, ba_os_milliseconds_until(deadline));
	} while (ret < 0 && errno == EINTR);

	return ret > 0;
}

void ba_socket_close(int fd)
{
	close(fd);
}
