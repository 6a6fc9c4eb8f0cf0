/* SPDX-License-Identifier: MIT */

/* A serial port, and the two ways of opening one. */

#ifndef BA_PORT_H
#define BA_PORT_H

#include "transport/ports.h"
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

/* What it takes to put the latency timer back. */
struct ba_latency {
	int fd;
	long before;
	bool flagged;
};

struct ba_port {
	struct ba_transport base;
	const struct ba_port_driver *driver;
	void *handle; /* The driver's. */
	const char *path;
	char found[BA_PORT_TEXT_SIZE]; /* The path that a `usb:` source led to. */
	struct ba_latency latency;
	int fd;
	bool pseudo;
	bool bluetooth;
	bool claimed;
	uint8_t bytes[BA_PACKET_MAX];
};

/* Real ports, through libserialport. Its `open` gives ENOTSUP for a terminal it does not know. */
extern const struct ba_port_driver ba_port_serial;

/* Any other terminal, through termios. */
extern const struct ba_port_driver ba_port_termios;

/* Sets raw 8N1 without flow control. */
int ba_port_make_raw(int fd);

/* Locks a port, or gives EBUSY if another program has it. */
int ba_port_lock(int fd);

/* After ba_port_lock(): locks `fd`, and keeps out the programs that take no lock too. */
int ba_port_claim(struct ba_port *port);

/* Lowers an FTDI chip's latency timer, or leaves a warning. Other ports are left alone. */
void ba_latency_lower(struct ba_port *port, const char *real_path);
void ba_latency_restore(struct ba_port *port);

#endif /* BA_PORT_H */
