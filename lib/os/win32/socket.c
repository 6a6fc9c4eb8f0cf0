/* SPDX-License-Identifier: MIT */

#include "os/socket.h"

#include <errno.h>
#include <mstcpip.h>

#include "os/win32/wide.h"

/* Windows fixes their number, so it is their interval that sets the limit. */
#define KEEP_ALIVE_PROBES 10

#define TCP_MAXRT 5 /* MinGW lacks it. */

static BOOL CALLBACK start(INIT_ONCE *once, void *argument, void **context)
{
	WSADATA data;

	(void)once;
	(void)argument;
	(void)context;

	return WSAStartup(MAKEWORD(2, 2), &data) == 0;
}

void ba_winsock_start(void)
{
	static INIT_ONCE once = INIT_ONCE_STATIC_INIT;

	InitOnceExecuteOnce(&once, start, NULL, NULL);
}

int ba_winsock_open(int family)
{
	ba_winsock_start();

	return (int)WSASocketW(family, SOCK_STREAM, IPPROTO_TCP, NULL, 0,
			       WSA_FLAG_OVERLAPPED | WSA_FLAG_NO_HANDLE_INHERIT);
}

struct timeval ba_winsock_timeout(double deadline)
{
	int milliseconds = ba_os_milliseconds_until(deadline);

	return (struct timeval){ milliseconds / 1000, milliseconds % 1000 * 1000 };
}

const char *ba_socket_resolve(struct addrinfo **found, const char *host, const char *port,
			      const struct addrinfo *hints)
{
	int error;

	ba_winsock_start();
	error = getaddrinfo(host, port, hints, found);

	return error ? ba_os_reason(ba_win32_errno((DWORD)error)) : NULL;
}

static int set_option(int fd, int option, int value)
{
	return setsockopt(fd, IPPROTO_TCP, option, (const char *)&value, sizeof(value));
}

static int tune(int fd)
{
	struct tcp_keepalive watch = {
		.onoff = 1,
		.keepalivetime = 1000,
		.keepaliveinterval = (BA_SOCKET_VANISHED_AFTER - 1) * 1000 / KEEP_ALIVE_PROBES,
	};
	DWORD size;

	/* Keep-alive rests while a write is unacknowledged. This limits that, but not in Wine. */
	set_option(fd, TCP_MAXRT, BA_SOCKET_VANISHED_AFTER);

	if (set_option(fd, TCP_NODELAY, 1) ||
	    WSAIoctl(fd, SIO_KEEPALIVE_VALS, &watch, sizeof(watch), NULL, 0, &size, NULL, NULL))
		return ba_win32_last_errno();

	return 0;
}

static int await_connection(int fd, double deadline)
{
	int code = 0, size = sizeof(code);

	if (!ba_socket_await_room(fd, deadline))
		return ETIMEDOUT;
	if (getsockopt(fd, SOL_SOCKET, SO_ERROR, (char *)&code, &size))
		return ba_win32_last_errno();

	return code ? ba_win32_errno((DWORD)code) : 0;
}

int ba_socket_connect(int *connected, const struct addrinfo *server, double deadline)
{
	int fd = ba_winsock_open(server->ai_family), error = 0;

	if (fd < 0)
		return ba_win32_last_errno();

	/* Elsewhere an IPv6 socket reaches ::ffff:192.0.2.7 without being told to. */
	if (server->ai_family == AF_INET6)
		setsockopt(fd, IPPROTO_IPV6, IPV6_V6ONLY, (const char *)&(int){ 0 }, sizeof(int));

	if (ioctlsocket(fd, FIONBIO, &(u_long){ 1 }) ||
	    connect(fd, server->ai_addr, (int)server->ai_addrlen))
		error = ba_win32_last_errno();
	if (error == EAGAIN)
		error = await_connection(fd, deadline);
	if (!error)
		error = tune(fd);

	if (error)
		closesocket(fd);
	else
		*connected = fd;

	return error;
}

static int moved(int result, size_t *done)
{
	*done = (size_t)BA_MAX(result, 0);

	return result < 0 ? ba_win32_last_errno() : 0;
}

int ba_socket_receive(int fd, void *bytes, size_t size, size_t *done)
{
	return moved(recv(fd, bytes, (int)size, 0), done);
}

int ba_socket_send(int fd, const void *bytes, size_t size, size_t *done)
{
	return moved(send(fd, bytes, (int)size, 0), done);
}

/* Not WSAPoll(), which before Windows 10 2004 misses a failure to connect. */
bool ba_socket_await_room(int fd, double deadline)
{
	struct timeval timeout = ba_winsock_timeout(deadline);
	fd_set room = { 1, { (SOCKET)fd } }, failed = room;

	return select(0, NULL, &room, &failed, &timeout) > 0;
}

void ba_socket_close(int fd)
{
	closesocket(fd);
}
