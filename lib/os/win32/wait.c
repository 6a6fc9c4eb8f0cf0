/* SPDX-License-Identifier: MIT */

/* select() takes only sockets, so a flag is the two ends of a connection over the loopback. */

#include "os/socket.h"
#include "os/win32/wide.h"

/* The byte of a raised flag may still be on its way when the flag is lowered. */
#define DELIVERY_SECONDS 1

union address {
	struct sockaddr any;
	struct sockaddr_in v4;
};

static bool is_pair(const int fds[2])
{
	union address ours, theirs;
	int size = sizeof(ours);

	return getsockname(fds[1], &ours.any, &size) == 0 &&
	       getpeername(fds[0], &theirs.any, &size) == 0 &&
	       ours.v4.sin_port == theirs.v4.sin_port &&
	       ours.v4.sin_addr.s_addr == theirs.v4.sin_addr.s_addr;
}

static bool connect_pair(int fds[2], int listener)
{
	union address address = { .v4 = { .sin_family = AF_INET } };
	int size = sizeof(address), on = 1;

	address.v4.sin_addr.s_addr = htonl(INADDR_LOOPBACK);
	if (bind(listener, &address.any, size) || listen(listener, SOMAXCONN) ||
	    getsockname(listener, &address.any, &size))
		return false;

	fds[1] = ba_winsock_open(AF_INET);
	if (fds[1] < 0 || connect(fds[1], &address.any, size) ||
	    setsockopt(fds[1], IPPROTO_TCP, TCP_NODELAY, (const char *)&on, sizeof(on)))
		return false;

	/* Another program may have connected first. */
	while ((fds[0] = (int)accept(listener, NULL, NULL)) >= 0 && !is_pair(fds))
		closesocket(fds[0]);

	return fds[0] >= 0 && SetHandleInformation(LongToHandle(fds[0]), HANDLE_FLAG_INHERIT, 0) &&
	       ioctlsocket(fds[0], FIONBIO, &(u_long){ 1 }) == 0;
}

int ba_flag_open(struct ba_flag *flag)
{
	int listener = ba_winsock_open(AF_INET), ret = 0;

	*flag = (struct ba_flag){ .fds = { -1, -1 }, .open = true };
	if (listener < 0 || !connect_pair(flag->fds, listener)) {
		ret = ba_fail(BIOAMP_ERR_RESOURCE, "cannot make a pair of loopback sockets: %s",
			      ba_os_reason(ba_win32_last_errno()));
		ba_flag_close(flag);
	}
	closesocket(listener);

	return ret;
}

void ba_flag_close(struct ba_flag *flag)
{
	if (flag->open) {
		closesocket(flag->fds[0]);
		closesocket(flag->fds[1]);
	}
	*flag = (struct ba_flag){ 0 };
}

void ba_flag_set(struct ba_flag *flag, bool raised)
{
	char byte = 0;

	if (!flag->open || flag->raised == raised)
		return;

	if (!raised)
		ba_os_wait(flag->fds[0], NULL, ba_os_now() + DELIVERY_SECONDS);
	if ((raised ? send(flag->fds[1], &byte, 1, 0) : recv(flag->fds[0], &byte, 1, 0)) == 1)
		flag->raised = raised;
}

bool ba_os_wait(int fd, const struct ba_flag *flag, double deadline)
{
	struct timeval timeout = ba_winsock_timeout(deadline);
	fd_set readable = { 0 };

	if (fd >= 0)
		readable.fd_array[readable.fd_count++] = (SOCKET)fd;
	if (flag)
		readable.fd_array[readable.fd_count++] = (SOCKET)flag->fds[0];

	if (readable.fd_count == 0) {
		Sleep((DWORD)ba_os_milliseconds_until(deadline));
		return false;
	}

	return select(0, &readable, NULL, NULL, &timeout) > 0 && FD_ISSET(fd, &readable);
}
