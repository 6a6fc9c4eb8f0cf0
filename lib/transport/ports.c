/* SPDX-License-Identifier: MIT */

#include "transport/ports.h"

#include <dirent.h>
#include <libserialport.h>
#include <unistd.h>

#include "text.h"
#include "transport/sysfs.h"

struct scan {
	struct ba_port_info *ports;
	int count;
};

static const char *or_empty(const char *text)
{
	return text ? text : "";
}

/* A tty hangs either on its USB interface or, with the usb-serial drivers, one level below. */
static int interface_of(const char *path)
{
	long number = ba_sysfs_number(path, "device/bInterfaceNumber", 16);
	long count = ba_sysfs_number(path, "device/../bNumInterfaces", 10);

	if (number < 0) {
		number = ba_sysfs_number(path, "device/../bInterfaceNumber", 16);
		count = ba_sysfs_number(path, "device/../../bNumInterfaces", 10);
	}

	return count > 1 ? (int)number : -1;
}

static void describe(struct ba_port_info *info, const struct sp_port *port)
{
	const char *maker = or_empty(sp_get_port_usb_manufacturer(port));
	int vendor = -1, product = -1;

	*info = (struct ba_port_info){ .interface = -1 };
	ba_text_copy(info->path, sizeof(info->path), sp_get_port_name(port));

	if (sp_get_port_usb_vid_pid(port, &vendor, &product) != SP_OK || vendor < 0) {
		ba_text_format(info->description, sizeof(info->description), "%s %s",
			       ba_sysfs_is_bluetooth(info->path) ? "Bluetooth" : "Built-in",
			       "serial port");
		return;
	}

	info->usb = true;
	info->vendor = (uint16_t)vendor;
	info->product = (uint16_t)product;
	info->interface = interface_of(info->path);
	ba_text_copy(info->serial, sizeof(info->serial), or_empty(sp_get_port_usb_serial(port)));
	ba_text_format(info->description, sizeof(info->description), "%s%s%s", maker,
		       *maker ? " " : "", or_empty(sp_get_port_usb_product(port)));
}

static int add(struct scan *scan, const struct sp_port *port)
{
	struct ba_port_info *grown =
		realloc(scan->ports, (size_t)(scan->count + 1) * sizeof(*grown));

	if (!grown)
		return ba_no_memory();

	scan->ports = grown;
	describe(&grown[scan->count++], port);

	return 0;
}

#ifdef __linux__

/* The 8250 driver makes ports whether or not there is a UART, and gives the rest the type 0. */
static bool is_serial_port(const char *path)
{
	return ba_sysfs_is_bluetooth(path) ||
	       (ba_sysfs_has(path, "device") && ba_sysfs_number(path, "type", 10) != 0);
}

/* Not sp_list_ports(): it opens each 8250 port, and the pulse on DTR resets what is attached. */
static int add_all(struct scan *scan)
{
	DIR *folder = opendir(BA_SYSFS_TTY);
	const struct dirent *entry;
	int ret = 0;

	if (!folder)
		return ba_fail(BIOAMP_ERR_SOURCE,
			       "cannot look for ports without " BA_SYSFS_TTY "; mount sysfs");

	/* NOLINTNEXTLINE(concurrency-mt-unsafe): no other thread has this stream. */
	while (ret == 0 && (entry = readdir(folder))) {
		char path[BA_PORT_TEXT_SIZE];
		struct sp_port *port;

		ba_text_format(path, sizeof(path), "/dev/%s", entry->d_name);
		if (is_serial_port(path) && sp_get_port_by_name(path, &port) == SP_OK) {
			ret = add(scan, port);
			sp_free_port(port);
		}
	}
	closedir(folder);

	return ret;
}

#else

static int add_all(struct scan *scan)
{
	struct sp_port **ports;
	int ret = 0;

	if (sp_list_ports(&ports) != SP_OK)
		return ba_fail(BIOAMP_ERR_SOURCE, "this system does not list its serial ports");

	for (size_t i = 0; ports[i] && ret == 0; i++)
		ret = add(scan, ports[i]);
	sp_free_port_list(ports);

	return ret;
}

#endif

/* USB ports first, and ttyUSB2 before ttyUSB10. */
static int compare(const void *left, const void *right)
{
	const struct ba_port_info *a = left, *b = right;
	int order = strncmp(a->path, b->path, strcspn(a->path, "0123456789"));

	if (a->usb != b->usb)
		return b->usb - a->usb;
	if (order == 0)
		order = (int)strlen(a->path) - (int)strlen(b->path);

	return order ? order : strcmp(a->path, b->path);
}

int ba_ports_scan(struct ba_port_info **ports)
{
	struct scan scan = { 0 };
	int ret = add_all(&scan);

	*ports = NULL;
	if (ret < 0) {
		free(scan.ports);
		return ret;
	}

	if (scan.ports)
		qsort(scan.ports, (size_t)scan.count, sizeof(*scan.ports), compare);
	*ports = scan.ports;

	return scan.count;
}
