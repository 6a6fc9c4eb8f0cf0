/* SPDX-License-Identifier: MIT */

/* What the list of ports asks of sysfs, which Windows does not have. */

#include "transport/sysfs.h"

long ba_sysfs_number(const char *port, const char *attribute, int base)
{
	(void)port;
	(void)attribute;
	(void)base;

	return -1;
}

bool ba_sysfs_is_bluetooth(const char *port)
{
	(void)port;

	return false;
}
