/* SPDX-License-Identifier: MIT */

/* A stand-in for libusb, with simulated FT232R chips on its bus and firmware behind them. */

#ifndef TESTS_STANDIN_H
#define TESTS_STANDIN_H

#include <stdbool.h>
#include <stdint.h>

#define STANDIN_SOCKETS 4

struct standin_device {
	uint16_t vendor;
	uint16_t product;
	const char *serial;   /* NULL for none. */
	const char *firmware; /* It sends the ramp. NULL for a chip with its TX wired to its RX. */
	const char *variant;
	bool no_driver; /* The kernel has none for it. */
	bool forbidden;
	bool busy; /* Another program has claimed it. */
	bool keyboard;
	bool stuck_latency;
	int failing_request; /* The vendor request that stalls, counted from 1; 0 for none. */
};

struct standin_state {
	bool driver_bound;
	bool claimed;
	bool bitbang;
	double baud;
	int latency;
	int format; /* As in the request: 8 is 8N1. */
	int flow;   /* 0 is none. */
	int modem;  /* DTR is 1, and RTS 2. */
	int requests;
	uint64_t delivered; /* Data bytes that have reached the host. */
	uint64_t overrun;   /* Those that the FIFO had no room for. */
};

/*
 * Plugs a device into a free socket, from 0, which powers its firmware on. Strings are not copied.
 */
void standin_plug(int socket, const struct standin_device *device);
void standin_unplug(int socket);

struct standin_state standin_state(int socket);

/* The host does not poll the chip for this long. */
void standin_neglect(int socket, double seconds);

/* The next byte has a framing error. */
void standin_break_frame(int socket);

/* The next transfers fail, as with interference on the cable. */
void standin_disturb(int socket, int transfers);

/* How many contexts, devices, handles and transfers have not been freed. */
int standin_objects(void);

#endif /* TESTS_STANDIN_H */
