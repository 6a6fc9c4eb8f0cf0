/* SPDX-License-Identifier: MIT */

/* What the stand-in's files share. One lock guards all of it. */

#ifndef TESTS_BUS_H
#define TESTS_BUS_H

#include <libusb.h>

#include "ft232r.h"

#define ENDPOINT_IN 0x81
#define ENDPOINT_OUT 0x02

struct queue {
	struct pending *first;
	struct pending *last;
};

struct socket {
	bool plugged;
	int generation; /* A device that is plugged in again is a new one. */
	double plugged_at;
	double neglected_until;
	int disturbed;
	libusb_device_handle *owner;
	struct queue submitted;
	struct ft232r chip;
};

struct libusb_context {
	struct queue finished;
};

struct libusb_device {
	libusb_context *context;
	struct socket *socket;
	int generation;
	int references;
};

struct libusb_device_handle {
	libusb_device *device;
	int transfers; /* In flight. */
};

extern struct socket bus_sockets[STANDIN_SOCKETS];

/* Takes the lock, and does all that the chips and the kernel would have done by now. */
void bus_enter(void);
/* Gives the lock back, and returns the result. */
int bus_leave(int result);

/* Zeroed memory that standin_objects() counts. */
void *bus_new(size_t size);
void bus_free(void *object);

static inline bool bus_is_gone(const libusb_device *device)
{
	return !device->socket->plugged || device->socket->generation != device->generation;
}

#endif /* TESTS_BUS_H */
