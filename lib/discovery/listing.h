/* SPDX-License-Identifier: MIT */

/* The list of ports that users get. */

#ifndef BA_LISTING_H
#define BA_LISTING_H

#include "transport/ports.h"

#define BA_SOURCE_SIZE (BA_PORT_TEXT_SIZE + 32)

struct ba_listed {
	char source[BA_SOURCE_SIZE];
	char identity[BA_SOURCE_SIZE];
	char usb_id[sizeof("0403:6001")];
	char serial[BA_PORT_TEXT_SIZE];
	char description[2 * BA_PORT_TEXT_SIZE];
	char likely[256];
	bool has_chip; /* One of the FTDI chips has been found to be this port. */

	/* What probing found. */
	const struct bioamp_protocol *protocol;
	const struct ba_listed *side;
	char remark[BA_MESSAGE_SIZE];
};

struct bioamp_ports {
	struct ba_listed *entries;
	int32_t count;
};

#endif /* BA_LISTING_H */
