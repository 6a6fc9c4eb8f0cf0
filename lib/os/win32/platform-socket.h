/* SPDX-License-Identifier: MIT */

#ifndef BA_PLATFORM_SOCKET_H
#define BA_PLATFORM_SOCKET_H

#include <winsock2.h>
#include <ws2tcpip.h>

/* Readies Winsock for the life of the process. If that fails, so does the next call to it. */
void ba_winsock_start(void);

/* A TCP socket that no child process inherits, or -1. */
int ba_winsock_open(int family);

/* For select(): the time until a deadline, up to an hour. */
struct timeval ba_winsock_timeout(double deadline);

#endif /* BA_PLATFORM_SOCKET_H */
