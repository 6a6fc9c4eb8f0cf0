/* SPDX-License-Identifier: MIT */

/* libusb must open a device to read its strings. Linux has them in sysfs, for anyone. */

#include <dirent.h>
#include <errno.h>
#include <limits.h>
#include <stdio.h>

#include "os/os.h"
#include "text.h"
#include "transport/ftdi.h"

/* A USB string has at most 126 UTF-16 units. */
#define STRING_SIZE 384

static void read_attribute(const char *folder, const char *device, const char *name,
			   char text[STRING_SIZE])
{
	char path[PATH_MAX], line[STRING_SIZE];
	FILE *file;

	text[0] = '\0';
	ba_text_format(path, sizeof(path), "%s/%s/%s", folder, device, name);
	file = fopen(path, "re");
	if (!file)
		return;

	if (fgets(line, sizeof(line), file)) {
		line[strcspn(line, "\n")] = '\0';
		ba_text_copy(text, STRING_SIZE, line);
	}
	fclose(file);
}

static uint16_t read_id(const char *folder, const char *device, const char *name)
{
	char text[STRING_SIZE];

	read_attribute(folder, device, name, text);

	return (uint16_t)strtoul(text, NULL, 16);
}

static int visit(const char *folder, const char *device, ba_ftdi_found *found, void *context)
{
	uint16_t vendor = read_id(folder, device, "idVendor");
	uint16_t product = read_id(folder, device, "idProduct");
	char serial[STRING_SIZE], description[STRING_SIZE];

	if (vendor != BA_FTDI_VENDOR &&
	    (vendor != BA_PHYSIOLOGX_VENDOR || product != BA_PHYSIOLOGX_PRODUCT))
		return 0;

	read_attribute(folder, device, "serial", serial);
	read_attribute(folder, device, "product", description);

	return found(context, vendor, product, serial, description);
}

int ba_ftdi_list_in(const char *folder, ba_ftdi_found *found, void *context)
{
	DIR *devices = opendir(folder);
	const struct dirent *entry;
	int ret = 0;

	if (!devices && errno == ENOENT)
		return 0;
	if (!devices)
		return ba_fail(BIOAMP_ERR_SOURCE, "cannot list %s: %s", folder,
			       ba_os_reason(errno));

	while (ret == 0 && (entry = readdir(devices)))
		ret = visit(folder, entry->d_name, found, context);
	closedir(devices);

	return ret;
}

int ba_ftdi_list(ba_ftdi_found *found, void *context)
{
	return ba_ftdi_list_in("/sys/bus/usb/devices", found, context);
}
