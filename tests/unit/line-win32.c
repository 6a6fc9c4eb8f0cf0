/* SPDX-License-Identifier: MIT */

#include <stdio.h>
#include <winsock2.h>

#include "line.h"

void line_open(struct line *line)
{
	struct sockaddr_in address = { .sin_family = AF_INET };
	int size = sizeof(address);

	assert_int_equal(WSAStartup(MAKEWORD(2, 2), &(WSADATA){ 0 }), 0);
	address.sin_addr.s_addr = htonl(INADDR_LOOPBACK);
	line->fd = -1;
	line->held = (int)socket(AF_INET, SOCK_STREAM, 0);
	assert_int_equal(bind(line->held, (struct sockaddr *)&address, size), 0);
	assert_int_equal(listen(line->held, 1), 0);
	assert_int_equal(getsockname(line->held, (struct sockaddr *)&address, &size), 0);
	snprintf(line->source, sizeof(line->source), "tcp:127.0.0.1:%d", ntohs(address.sin_port));
}

size_t line_read(struct line *line, uint8_t *bytes, size_t size)
{
	int done;

	if (line->fd < 0)
		line->fd = (int)accept(line->held, NULL, NULL);
	done = recv(line->fd, (char *)bytes, (int)size, 0);

	return done > 0 ? (size_t)done : 0;
}

size_t line_write(struct line *line, const uint8_t *bytes, size_t size)
{
	int done = send(line->fd, (const char *)bytes, (int)size, 0);

	return done > 0 ? (size_t)done : 0;
}

/* The host's closing is all that it takes. */
void line_release(struct line *line)
{
	(void)line;
}

void line_close(struct line *line)
{
	closesocket(line->fd);
	closesocket(line->held);
}
