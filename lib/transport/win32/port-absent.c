/* SPDX-License-Identifier: MIT */

/* Takes the place of port.c in a build without libserialport. */

#include "transport/transport.h"

static int port_open(struct ba_transport **transport, const char *path,
		     const bioamp_options *options)
{
	(void)transport;
	(void)options;

	return ba_fail(BIOAMP_ERR_SOURCE,
		       "cannot open %s: this build has no serial ports, as it lacks the feature "
		       "'serialport'",
		       path);
}

const struct ba_transport_kind ba_transport_port = { .prefix = "", .open = port_open };
