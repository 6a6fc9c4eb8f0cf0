/* SPDX-License-Identifier: MIT */

#ifndef BA_PLATFORM_SOCKET_H
#define BA_PLATFORM_SOCKET_H

#include <netdb.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <sys/socket.h>

#endif /* BA_PLATFORM_SOCKET_H */
