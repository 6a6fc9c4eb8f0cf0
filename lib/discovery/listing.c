/* SPDX-License-Identifier: MIT */

/* Lists the serial ports and FTDI chips, and opens none. */

#include "discovery/listing.h"

#include "link/registry.h"
#include "text.h"
#include "transport/ftdi.h"

static void guess(struct ba_listed *entry)
{
	const struct bioamp_protocol *protocol;

	for (int32_t i = 0; (protocol = ba_registry_at(i)); i++) {
		for (const char *const *id = protocol->usb_ids; id && *id; id++) {
			if (ba_text_same(*id, entry->usb_id))
				ba_text_list(entry->likely, sizeof(entry->likely), protocol->name);
		}
	}
}

#if defined(BA_HAVE_SERIALPORT) || defined(BA_HAVE_FTDI)
static int add(bioamp_ports *list, const struct ba_listed *entry)
{
	struct ba_listed *grown =
		realloc(list->entries, (size_t)(list->count + 1) * sizeof(*grown));

	if (!grown)
		return ba_no_memory();

	list->entries = grown;
	grown[list->count++] = *entry;

	return 0;
}
#endif

#ifdef BA_HAVE_SERIALPORT
static int add_ports(bioamp_ports *list)
{
	struct ba_port_info *ports;
	int count = ba_ports_scan(&ports), ret = BA_MIN(count, 0);

	for (int i = 0; i < count && ret == 0; i++) {
		const struct ba_port_info *port = &ports[i];
		struct ba_listed entry = { 0 };

		ba_text_copy(entry.source, sizeof(entry.source), port->path);
		ba_text_copy(entry.serial, sizeof(entry.serial), port->serial);
		ba_text_copy(entry.description, sizeof(entry.description), port->description);
		ba_ports_name(port, ports, count, entry.identity, sizeof(entry.identity));
		if (port->usb)
			ba_text_format(entry.usb_id, sizeof(entry.usb_id), "%04x:%04x",
				       port->vendor, port->product);
		ret = add(list, &entry);
	}
	free(ports);

	return ret;
}
#else
static int add_ports(bioamp_ports *list)
{
	(void)list;

	return ba_fail(BIOAMP_ERR_SOURCE,
		       "cannot list ports: this build lacks the feature 'serialport'");
}
#endif

#ifdef BA_HAVE_FTDI
static int add_chip(void *context, uint16_t vendor, uint16_t product, const char *serial,
		    const char *description)
{
	struct ba_listed chip = { .has_chip = true };
	bioamp_ports *list = context;

	ba_text_format(chip.usb_id, sizeof(chip.usb_id), "%04x:%04x", vendor, product);
	ba_text_copy(chip.serial, sizeof(chip.serial), serial);
	ba_text_copy(chip.description, sizeof(chip.description), description);
	ba_text_format(chip.source, sizeof(chip.source), "ftdi:%s%s%s", chip.usb_id,
		       *serial ? ":" : "", serial);
	if (*serial)
		ba_text_copy(chip.identity, sizeof(chip.identity), chip.source);

	for (int32_t i = 0; i < list->count; i++) {
		struct ba_listed *port = &list->entries[i];

		if (!port->has_chip && strcmp(port->usb_id, chip.usb_id) == 0 &&
		    strcmp(port->serial, chip.serial) == 0) {
			port->has_chip = true;
			return 0;
		}
	}

	return add(list, &chip);
}
#endif

BIOAMP_API int32_t bioamp_ports_open(bioamp_ports **ports)
{
	bioamp_ports *list;
	int ret;

	if (!ports)
		return ba_null_argument();

	*ports = NULL;
	list = calloc(1, sizeof(*list));
	if (!list)
		return ba_no_memory();

	ret = add_ports(list);
#ifdef BA_HAVE_FTDI
	if (ret == 0)
		ret = ba_ftdi_list(add_chip, list);
#endif
	if (ret < 0) {
		bioamp_ports_close(list);
		return ret;
	}

	for (int32_t i = 0; i < list->count; i++)
		guess(&list->entries[i]);
	*ports = list;

	return 0;
}

BIOAMP_API void bioamp_ports_close(bioamp_ports *ports)
{
	if (ports)
		free(ports->entries);
	free(ports);
}

BIOAMP_API int32_t bioamp_ports_count(const bioamp_ports *ports)
{
	return ports ? ports->count : ba_null_argument();
}

BIOAMP_API const char *bioamp_ports_get(const bioamp_ports *ports, int32_t port, int32_t field)
{
	const struct ba_listed *entry;

	if (!ports || port < 0 || port >= ports->count) {
		ba_set_error("there is no port %d in this list", port);
		return NULL;
	}

	entry = &ports->entries[port];
	switch (field) {
	case BIOAMP_PORT_SOURCE:
		return entry->source;
	case BIOAMP_PORT_IDENTITY:
		return entry->identity;
	case BIOAMP_PORT_USB_ID:
		return entry->usb_id;
	case BIOAMP_PORT_SERIAL:
		return entry->serial;
	case BIOAMP_PORT_DESCRIPTION:
		return entry->description;
	case BIOAMP_PORT_LIKELY:
		return entry->likely;
	case BIOAMP_PORT_PROTOCOL:
		return entry->protocol ? entry->protocol->name : "";
	case BIOAMP_PORT_SIDE_OPTION:
		return entry->side ? entry->protocol->side_option : "";
	case BIOAMP_PORT_SIDE_SOURCE:
		return entry->side ? entry->side->source : "";
	case BIOAMP_PORT_REMARK:
		return entry->remark;
	default:
		ba_set_error("%d is no bioamp_port_field", field);
		return NULL;
	}
}
