/* SPDX-License-Identifier: MIT */

/* Finding an FTDI chip, taking it from the kernel's driver, and giving it back. */

#ifndef BA_FTDI_CHIP_H
#define BA_FTDI_CHIP_H

#include <libusb.h>

#include "common.h"

/* A USB string has at most 126 characters. */
#define BA_USB_STRING_SIZE 128

struct ba_ftdi_chip {
	struct ftdi_context *ftdi;
	/* A handle of our own, which outlives libftdi's. */
	libusb_device_handle *keeper;
	bool detached;
	bool has_serial;
	char source[sizeof("ftdi:0000:0000:") + BA_USB_STRING_SIZE];
};

/* Opens a zeroed chip by "VID:PID[:SERIAL]" or "". Close it even if this fails. */
int ba_ftdi_chip_open(struct ba_ftdi_chip *chip, const char *name);
void ba_ftdi_chip_close(struct ba_ftdi_chip *chip);

#endif /* BA_FTDI_CHIP_H */
