/* SPDX-License-Identifier: MIT */

/* A transport moves bytes, and knows no protocol. One thread at a time uses it. */

#ifndef BA_TRANSPORT_H
#define BA_TRANSPORT_H

#include "capture/capture.h"
#include "os/os.h"

struct ba_transport;

struct ba_transport_ops {
	/*
	 * Returns 1 with a packet that is valid until the next call, 0 at the deadline or once
	 * `wake` is raised, BIOAMP_END, or an error.
	 */
	int (*read)(struct ba_transport *transport, struct ba_packet *packet,
		    const struct ba_flag *wake, double deadline);
	/* NULL where there is no device at the other end. */
	int (*write)(struct ba_transport *transport, const uint8_t *bytes, size_t size);
	/* NULL where there is no baud rate to set. */
	int (*set_baud)(struct ba_transport *transport, int32_t baud);
	/* The clock of its packets and deadlines; NULL for the host's. */
	double (*now)(struct ba_transport *transport);
	/* The device's second port, where that is no source of its own. Close it first. */
	int (*open_side)(struct ba_transport *transport, struct ba_transport **side);
	void (*close)(struct ba_transport *transport);
};

struct ba_transport {
	const struct ba_transport_ops *ops;
	const struct ba_transport_kind *kind;
	bool patient;         /* It loses nothing by waiting for the consumers. */
	bool never_waits;     /* A read returns at once, as from a file but not from a pipe. */
	const char *protocol; /* The one that it is known to carry, or NULL. */
	/*
	 * Of a capture: how it came about, its options, and whether it plays on the host's clock.
	 */
	struct ba_past past;
	const bioamp_options *options;
	bool real_time;
	/* A source that finds this very device again under any name; empty if there is none. */
	char identity[256];
	/* What the user should know of the link. The session makes it an event, and empties it. */
	char warning[BIOAMP_MAX_VALUE + 1];
};

struct ba_transport_kind {
	const char *prefix;
	const struct bioamp_param *options;
	/* `name` is the source without the prefix, and outlives the transport. */
	int (*open)(struct ba_transport **transport, const char *name,
		    const bioamp_options *options);
};

extern const struct ba_transport_kind ba_transport_file;
extern const struct ba_transport_kind ba_transport_port;
extern const struct ba_transport_kind ba_transport_usb;
extern const struct ba_transport_kind ba_transport_emu;
extern const struct ba_transport_kind ba_transport_ftdi;
extern const struct ba_transport_kind ba_transport_tcp;

/* The kind that a source is of, or NULL and an error. */
const struct ba_transport_kind *ba_transport_kind_of(const char *source);

/* Fails with the cause and the cure of an errno value from opening a port or file. */
int ba_transport_cannot_open(const char *path, int error);

/* Opens a source with those of the options that are its own. The name must outlive it. */
int ba_transport_open(struct ba_transport **transport, const char *source,
		      const bioamp_options *options);

/* Turns the transport of a capture's bytes into that of its packets, or closes it. */
int ba_replay_open(struct ba_transport **transport, const char *name, bool real_time);

/* Closes a transport, if there is one, and forgets it. */
void ba_transport_close(struct ba_transport **transport);

static inline double ba_transport_now(struct ba_transport *transport)
{
	return transport && transport->ops->now ? transport->ops->now(transport) : ba_os_now();
}

#endif /* BA_TRANSPORT_H */
