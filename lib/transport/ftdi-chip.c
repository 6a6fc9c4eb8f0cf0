/* SPDX-License-Identifier: MIT */

#include "transport/ftdi-chip.h"

#include <ftdi.h>

#include "text.h"
#include "transport/ftdi.h"

/* What ftdi_usb_open_dev() returns when it cannot claim the interface. */
#define CANNOT_CLAIM (-5)

struct search {
	uint16_t vendor;
	uint16_t product;
	const char *serial; /* Empty for any. */
	int matches;
	int error; /* Of a device with the id that would not tell its serial number. */
	char seen[BA_MESSAGE_SIZE / 2];
};

/* Returns what follows the id and its colon, or NULL. */
static const char *parse_id(const char *text, uint16_t *id)
{
	size_t digits = text ? strspn(text, "0123456789abcdefABCDEF") : 0;

	if (digits < 1 || digits > 4 || (text[digits] && text[digits] != ':'))
		return NULL;

	*id = (uint16_t)strtoul(text, NULL, 16);

	return text + digits + (text[digits] == ':');
}

static int parse(struct search *search, const char *name)
{
	*search = (struct search){ BA_PHYSIOLOGX_VENDOR, BA_PHYSIOLOGX_PRODUCT, "" };
	if (*name)
		search->serial = parse_id(parse_id(name, &search->vendor), &search->product);
	if (!search->serial)
		return ba_fail(BIOAMP_ERR_ARGUMENT,
			       "'ftdi:%.200s' is no USB id; write ftdi:VID:PID[:SERIAL] in hex, "
			       "such as ftdi:0403:6001",
			       name);

	return 0;
}

static int cannot_open(const char *source, int error)
{
	if (error == LIBUSB_ERROR_ACCESS)
		return ba_fail(BIOAMP_ERR_SOURCE,
			       "no permission to open %s; install a udev rule for its USB id, and "
			       "plug it in again",
			       source);

	return ba_fail(BIOAMP_ERR_SOURCE, "cannot open %s: %s", source, libusb_strerror(error));
}

/* Asking for the serial number claims nothing, so it disturbs no program that has the device. */
static void consider(struct ba_ftdi_chip *chip, struct search *search, libusb_device *device)
{
	char serial[BA_USB_STRING_SIZE] = "";
	struct libusb_device_descriptor about;
	libusb_device_handle *handle = NULL;
	int ret;

	if (libusb_get_device_descriptor(device, &about) < 0 || about.idVendor != search->vendor ||
	    about.idProduct != search->product)
		return;

	ret = libusb_open(device, &handle);
	if (ret == 0 && about.iSerialNumber)
		ret = libusb_get_string_descriptor_ascii(handle, about.iSerialNumber,
							 (unsigned char *)serial, sizeof(serial));
	if (ret < 0)
		search->error = ret;
	ba_text_list(search->seen, sizeof(search->seen),
		     ret < 0 ? "(unreadable)" : (*serial ? serial : "(none)"));

	if (!*search->serial || strcmp(search->serial, serial) == 0) {
		search->matches++;
		if (search->matches == 1 && ret >= 0) {
			ba_text_format(chip->source, sizeof(chip->source), "ftdi:%04x:%04x%s%s",
				       search->vendor, search->product, *serial ? ":" : "", serial);
			chip->has_serial = *serial;
			chip->keeper = handle;
			return;
		}
	}

	if (handle)
		libusb_close(handle);
}

static int judge(const struct ba_ftdi_chip *chip, const struct search *search)
{
	char source[sizeof(chip->source)];

	ba_text_format(source, sizeof(source), "ftdi:%04x:%04x%s%s", search->vendor,
		       search->product, *search->serial ? ":" : "", search->serial);

	if (search->matches == 1 && chip->keeper)
		return 0;
	if (search->error && !chip->keeper)
		return cannot_open(source, search->error);
	if (search->matches > 1)
		return ba_fail(BIOAMP_ERR_SOURCE,
			       "%s fits %d devices, with the serial numbers %s; %s", source,
			       search->matches, search->seen,
			       *search->serial ? "unplug all but one"
					       : "choose one with ftdi:VID:PID:SERIAL");
	if (*search->seen)
		return ba_fail(BIOAMP_ERR_SOURCE,
			       "%s does not exist; the serial numbers with that USB id are %s",
			       source, search->seen);

	return ba_fail(BIOAMP_ERR_SOURCE,
		       "%s does not exist; check the USB id, and that the device is plugged in and "
		       "switched on",
		       source);
}

static int find(struct ba_ftdi_chip *chip, struct search *search)
{
	libusb_device **devices;
	ssize_t count = libusb_get_device_list(chip->ftdi->usb_ctx, &devices);

	if (count < 0)
		return ba_fail(BIOAMP_ERR_SOURCE, "cannot list the USB devices: %s",
			       libusb_strerror((int)count));

	for (ssize_t i = 0; i < count; i++)
		consider(chip, search, devices[i]);
	libusb_free_device_list(devices, 1);

	return judge(chip, search);
}

/* A slip in the id must not take a keyboard or a disk from its driver. */
static bool may_be_ftdi(libusb_device *device)
{
	struct libusb_config_descriptor *config;
	bool likely;

	if (libusb_get_config_descriptor(device, 0, &config) < 0)
		return false;

	likely = config->bNumInterfaces > 0 && config->interface->num_altsetting > 0 &&
		 config->interface->altsetting->bInterfaceClass == LIBUSB_CLASS_VENDOR_SPEC;
	libusb_free_config_descriptor(config);

	return likely;
}

/*
 * Neither of libftdi's ways to detach the driver will do. One never gives it back. The other does
 * so on releasing the interface, which an open that fails half-way leaves out.
 */
static int claim(struct ba_ftdi_chip *chip)
{
	libusb_device *device = libusb_get_device(chip->keeper);
	int ret;

	if (!may_be_ftdi(device))
		return ba_fail(BIOAMP_ERR_SOURCE, "%s is no FTDI chip; check the USB id",
			       chip->source);

	ret = libusb_detach_kernel_driver(chip->keeper, chip->ftdi->interface);
	if (ret < 0 && ret != LIBUSB_ERROR_NOT_FOUND && ret != LIBUSB_ERROR_NOT_SUPPORTED)
		return cannot_open(chip->source, ret);

	chip->detached = ret == 0;
	chip->ftdi->module_detach_mode = DONT_DETACH_SIO_MODULE;
	ret = ftdi_usb_open_dev(chip->ftdi, device);
	if (ret == CANNOT_CLAIM)
		return ba_fail(BIOAMP_ERR_SOURCE,
			       "%s is busy; close the other program that has it open",
			       chip->source);
	if (ret < 0)
		return ba_fail(BIOAMP_ERR_SOURCE, "cannot open %s: %s", chip->source,
			       ftdi_get_error_string(chip->ftdi));

	return 0;
}

int ba_ftdi_chip_open(struct ba_ftdi_chip *chip, const char *name)
{
	struct search search;
	int ret = parse(&search, name);

	if (ret < 0)
		return ret;

	chip->ftdi = ftdi_new();
	if (!chip->ftdi)
		return ba_fail(BIOAMP_ERR_SOURCE,
			       "cannot open ftdi:%s: libusb does not start; check that this system "
			       "has USB",
			       name);

	ret = find(chip, &search);

	return ret < 0 ? ret : claim(chip);
}

void ba_ftdi_chip_close(struct ba_ftdi_chip *chip)
{
	if (!chip->ftdi)
		return;

	ftdi_usb_close(chip->ftdi);
	if (chip->detached)
		libusb_attach_kernel_driver(chip->keeper, chip->ftdi->interface);
	if (chip->keeper)
		libusb_close(chip->keeper);
	ftdi_free(chip->ftdi);
}
