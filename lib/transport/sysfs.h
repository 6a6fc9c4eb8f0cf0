/* SPDX-License-Identifier: MIT */

/* What Linux tells of the port at a path such as /dev/ttyUSB0. Elsewhere, nothing is found. */

#ifndef BA_SYSFS_H
#define BA_SYSFS_H

#include "common.h"

#define BA_SYSFS_TTY "/sys/class/tty"

/* Returns a descriptor, or -1. */
int ba_sysfs_open(const char *port, const char *attribute, int flags);

bool ba_sysfs_has(const char *port, const char *attribute);

/* Returns -1 if there is none. */
long ba_sysfs_number(const char *port, const char *attribute, int base);

/* By its name, since sysfs shows a bound port as a virtual terminal until it is connected. */
bool ba_sysfs_is_bluetooth(const char *port);

#endif /* BA_SYSFS_H */
