/* SPDX-License-Identifier: MIT */

/* The serial ports of this machine, as the system describes them. None is opened. */

#ifndef BA_PORTS_H
#define BA_PORTS_H

#include "common.h"

#define BA_PORT_TEXT_SIZE 128

struct ba_port_info {
	char path[BA_PORT_TEXT_SIZE];
	char description[2 * BA_PORT_TEXT_SIZE];
	bool usb;
	uint16_t vendor;
	uint16_t product;
	char serial[BA_PORT_TEXT_SIZE];
	int interface; /* -1 if the USB device has only one. */
};

/* Returns the number of ports, or an error. They are in order of name; free() them. */
int ba_ports_scan(struct ba_port_info **ports);

/* The `usb:` source of one of the ports; empty if that would not tell it from the others. */
void ba_ports_name(const struct ba_port_info *port, const struct ba_port_info *ports, int count,
		   char *identity, size_t size);

/* Likewise, for the port at a path. */
void ba_ports_identity(const char *real_path, char *identity, size_t size);

/* The path of the one port that VID:PID[:SERIAL[:INTERFACE]] stands for, or an error. */
int ba_ports_find(const char *name, char path[BA_PORT_TEXT_SIZE]);

#endif /* BA_PORTS_H */
