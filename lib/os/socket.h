/* SPDX-License-Identifier: MIT */

/* A TCP client's socket. ba_os_wait() waits for its bytes. */

#ifndef BA_SOCKET_H
#define BA_SOCKET_H

#include "os/os.h"
#include "platform-socket.h"

/* A quiet server is asked about each second, and one that answers nothing for this long is gone. */
#define BA_SOCKET_VANISHED_AFTER 8

/* getaddrinfo(). Returns NULL, or the cause of a failure. */
const char *ba_socket_resolve(struct addrinfo **found, const char *host, const char *port,
			      const struct addrinfo *hints);

/* These return 0 or an errno value: EAGAIN where they would have to wait. */
int ba_socket_connect(int *connected, const struct addrinfo *server, double deadline);
int ba_socket_receive(int fd, void *bytes, size_t size, size_t *done);
int ba_socket_send(int fd, const void *bytes, size_t size, size_t *done);

/* Waits for room to send, or for an error. Returns false at the deadline. */
bool ba_socket_await_room(int fd, double deadline);

void ba_socket_close(int fd);

#endif /* BA_SOCKET_H */
