/* SPDX-License-Identifier: MIT */

/* The source usb:VID:PID[:SERIAL[:INTERFACE]]: a serial port, whatever it is called today. */

#include "text.h"
#include "transport/ports.h"

#define NAME_SIZE (BA_PORT_TEXT_SIZE + 32)

struct wanted {
	uint16_t vendor;
	uint16_t product;
	const char *rest; /* SERIAL[:INTERFACE], not split, as a serial number may hold colons. */
};

static bool take_id(const char **text, uint16_t *id)
{
	size_t digits = strspn(*text, "0123456789abcdefABCDEF");

	if (digits < 1 || digits > 4 || ((*text)[digits] != ':' && (*text)[digits] != '\0'))
		return false;

	*id = (uint16_t)strtoul(*text, NULL, 16);
	*text += digits + ((*text)[digits] == ':');

	return true;
}

static bool matches(const struct ba_port_info *port, const struct wanted *wanted)
{
	char full[NAME_SIZE];

	if (!port->usb || port->vendor != wanted->vendor || port->product != wanted->product)
		return false;

	ba_text_format(full, sizeof(full), "%s:%d", port->serial, BA_MAX(port->interface, 0));

	return !*wanted->rest || strcmp(wanted->rest, port->serial) == 0 ||
	       strcmp(wanted->rest, full) == 0;
}

int ba_ports_find(const char *name, char path[BA_PORT_TEXT_SIZE])
{
	struct wanted wanted = { .rest = name };
	char all[BA_MESSAGE_SIZE / 2] = "";
	struct ba_port_info *ports;
	int count, found = 0;

	if (!take_id(&wanted.rest, &wanted.vendor) || !take_id(&wanted.rest, &wanted.product))
		return ba_fail(BIOAMP_ERR_ARGUMENT,
			       "usb:%.200s is not of the form usb:VID:PID[:SERIAL[:INTERFACE]], as "
			       "in usb:0403:6001:A50285BI",
			       name);

	count = ba_ports_scan(&ports);
	for (int i = 0; i < count; i++) {
		if (matches(&ports[i], &wanted)) {
			ba_text_copy(path, BA_PORT_TEXT_SIZE, ports[i].path);
			ba_text_list(all, sizeof(all), path);
			found++;
		}
	}
	free(ports);

	if (count < 0)
		return count;
	if (found == 0)
		return ba_fail(
			BIOAMP_ERR_SOURCE,
			"no port is usb:%.200s; check that the device is plugged in ('bioamp "
			"list' shows what is)",
			name);
	if (found > 1)
		return ba_fail(BIOAMP_ERR_SOURCE,
			       "usb:%.200s fits several ports (%s); add the serial number and "
			       "interface, or name the port",
			       name, all);

	return 0;
}

/* Cheap adapters share serial numbers, and one amplifier must never pass for another. */
static bool is_unique(const struct ba_port_info *port, const struct ba_port_info *ports, int count)
{
	int twins = 0;

	for (int i = 0; i < count; i++)
		twins += ports[i].vendor == port->vendor && ports[i].product == port->product &&
			 ports[i].interface == port->interface &&
			 strcmp(ports[i].serial, port->serial) == 0;

	return port->serial[0] && twins == 1;
}

void ba_ports_name(const struct ba_port_info *port, const struct ba_port_info *ports, int count,
		   char *identity, size_t size)
{
	identity[0] = '\0';
	if (!is_unique(port, ports, count))
		return;

	ba_text_format(identity, size, "usb:%04x:%04x:%s", port->vendor, port->product,
		       port->serial);
	if (port->interface >= 0)
		ba_text_append(identity, size, ":%d", port->interface);
}

void ba_ports_identity(const char *real_path, char *identity, size_t size)
{
	struct ba_port_info *ports;
	int count = ba_ports_scan(&ports);

	identity[0] = '\0';
	for (int i = 0; i < count; i++) {
		if (strcmp(ports[i].path, real_path) == 0)
			ba_ports_name(&ports[i], ports, count, identity, size);
	}
	free(ports);
}
