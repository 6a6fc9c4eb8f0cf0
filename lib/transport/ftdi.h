/* SPDX-License-Identifier: MIT */

/* The FTDI chips on the USB. Only a build with BA_HAVE_FTDI has this. */

#ifndef BA_FTDI_H
#define BA_FTDI_H

#include <stdint.h>

#define BA_FTDI_VENDOR 0x0403

/* The PhysioLOGx-4 has an FT232R under a USB id of its own. */
#define BA_PHYSIOLOGX_VENDOR 0x24f4
#define BA_PHYSIOLOGX_PRODUCT 0x1000

typedef int ba_ftdi_found(void *context, uint16_t vendor, uint16_t product, const char *serial,
			  const char *description);

/*
 * Calls `found` for each FTDI chip and each PhysioLOGx-4, and opens none. A string that the system
 * does not tell is empty. Returns 0, an error, or the first result of `found` that is not 0.
 */
int ba_ftdi_list(ba_ftdi_found *found, void *context);

/* Likewise, from a folder laid out as /sys/bus/usb/devices is. */
int ba_ftdi_list_in(const char *folder, ba_ftdi_found *found, void *context);

#endif /* BA_FTDI_H */
