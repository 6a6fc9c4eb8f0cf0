/* SPDX-License-Identifier: MIT */

/* Tells whether a port is this device's STIM. Nothing on the USB shows it. */

#include "amber.h"

#include <stdio.h>
#include <string.h>

/* No experiment is likely to use it. */
#define PAIRING_MARK 1885432178

static int32_t ask_on(bioamp_link *link, struct amber *device, bool side, const char *command,
		      const char *reply)
{
	int32_t status;

	bioamp_link_use_side(link, side);
	status = bioamp_amber_ask(link, device, command, reply);
	bioamp_link_use_side(link, false);

	return status;
}

/* After noise, the first reply may be missed. */
static bool wake(bioamp_link *link, struct amber *device, bool side)
{
	int32_t status = BIOAMP_ERR_TIMEOUT;

	for (int i = 0; i < 2 && status == BIOAMP_ERR_TIMEOUT; i++)
		status = ask_on(link, device, side, AMBER_ERASE, "ERROR:");

	return status == BIOAMP_ERR_REFUSED;
}

static bool mark_arrives(bioamp_link *link, struct amber *device)
{
	char command[32];
	bool arrived;

	snprintf(command, sizeof(command), "mark %d", PAIRING_MARK);
	device->pending_mark = PAIRING_MARK;
	arrived = ask_on(link, device, true, command, "Mark set to") == 0 &&
		  bioamp_amber_settle(link, device, true) == 0 && !device->pending_mark;
	device->pending_mark = 0;

	return arrived;
}

bool bioamp_amber_pair(bioamp_link *link, void *state, bool alone)
{
	struct amber *device = state;
	char own[sizeof(device->reply)];

	device->stim_size = 0;
	if (!wake(link, device, false) || !wake(link, device, true))
		return false;

	/* Older firmware lacks the command, and a serial number may never have been written. */
	if (ask_on(link, device, false, "ser", "Serial:") == 0 &&
	    strcmp(device->reply, "Serial:NOT_SET") != 0) {
		memcpy(own, device->reply, sizeof(own));
		if (ask_on(link, device, true, "ser", "Serial:") < 0 ||
		    strcmp(device->reply, own) != 0)
			return false;
		if (!alone)
			return true;
	}

	/* A mark is proof, but on the wrong port it could land in someone's recording. */
	return alone && mark_arrives(link, device);
}
