/* SPDX-License-Identifier: MIT */

/* A serial port, and the two ways of opening one. */

#ifndef BA_PORT_H
#define BA_PORT_H

#include "transport/transport.h"

struct ba_port;

/* These return 0 or an errno value. */
struct ba_port_driver {
	/* Opens the port raw, non-blocking and 8N1, and sets `fd`. It calls ba_port_claim(). */
	int (*open)(struct ba_port *port, const char *real_path);
	/* Sets the rate and reads it back. */
	int (*set_baud)(struct ba_port *port, int32_t baud);
	void (*close)(struct ba_port *port);
};

struct ba_port {
	struct ba_transport base;
	const struct ba_port_driver *driver;
	void *handle; /* The driver's. */
	const char *path;
	int fd;
	bool pseudo;
	bool claimed;
	uint8_t bytes[BA_PACKET_MAX];
};

/* Real ports, through libserialport. Its `open` gives ENOTSUP for a terminal it does not know. */
extern const struct ba_port_driver ba_port_serial;

/* Any other terminal, through termios. */
extern const struct ba_port_driver ba_port_termios;

/* Locks a port, or gives EBUSY if another program has it. */
int ba_port_lock(int fd);

/* Locks the port, and keeps out the programs that take no lock too. */
int ba_port_claim(struct ba_port *port);

#endif /* BA_PORT_H */
