/* SPDX-License-Identifier: MIT */

/*
 * Opening and the settings. All of it goes through DATA even if STIM is there, because only on
 * DATA does a reply's place among the samples show when a gain changed.
 */

#include "amber.h"

#include <stdio.h>
#include <string.h>

#define REPLY_MS 1000
#define RESET_MS 6000 /* It takes 3.5 s. */
#define LINE_MS 100
#define SETTLE_LINES 25

static int32_t exchange(bioamp_link *link, struct amber *device, const char *name,
			const char *command, const char *reply)
{
	char line[48];
	int size = snprintf(line, sizeof(line), "%s\r", command);
	int32_t status;

	snprintf(device->awaited, sizeof(device->awaited), "%s", reply);
	device->reply[0] = '\0';
	status = bioamp_link_ask(link, name, line, (size_t)size,
				 strcmp(command, "reset") == 0 ? RESET_MS : REPLY_MS);
	device->awaited[0] = '\0';

	return status;
}

/* Sends a command and waits for a reply that begins so. It is left in device->reply. */
int32_t bioamp_amber_ask(bioamp_link *link, struct amber *device, const char *command,
			 const char *reply)
{
	int32_t status = exchange(link, device, command, command, reply);
	const char *reason = device->reply + strlen("ERROR:");

	if (status < 0 || strncmp(device->reply, "ERROR:", strlen("ERROR:")) != 0)
		return status;

	return bioamp_link_fail(link, BIOAMP_ERR_REFUSED, "the device refused %s: %s", command,
				reason + strspn(reason, " "));
}

/*
 * Until its next sample, the device keeps a mark where a second one would replace it, and changed
 * registers where reading them would undo the change. So this waits for lines, if any come.
 */
int32_t bioamp_amber_settle(bioamp_link *link, struct amber *device, bool marks_only)
{
	int32_t status = 0;

	device->settling = true;
	for (int i = 0; i < SETTLE_LINES && status == 0; i++) {
		if (marks_only ? !device->pending_mark : !device->lines_to_settle)
			break;
		status = bioamp_link_ask(link, "a data line", NULL, 0, LINE_MS);
	}
	device->settling = false;

	return status == BIOAMP_ERR_TIMEOUT ? 0 : status;
}

static int32_t read_back(bioamp_link *link, struct amber *device)
{
	int32_t status = bioamp_amber_settle(link, device, false);

	return status < 0 ? status : bioamp_amber_ask(link, device, "rq", AMBER_REPLY_REGISTERS);
}

/* Changes registers and reads them back, so that a lost or damaged reply leaves no wrong scale. */
int32_t bioamp_amber_change(bioamp_link *link, struct amber *device, const char *command,
			    const char *reply)
{
	int32_t status = bioamp_amber_ask(link, device, command, reply);

	if (status != BIOAMP_ERR_TIMEOUT)
		return status < 0 ? status : read_back(link, device);

	status = read_back(link, device);
	if (status < 0 && status != BIOAMP_ERR_TIMEOUT)
		return status;

	return bioamp_link_fail(link, BIOAMP_ERR_TIMEOUT,
				"no reply to %s; check the device's power and cable", command);
}

static int32_t clear_line(bioamp_link *link, struct amber *device, const char *name)
{
	return exchange(link, device, name, AMBER_ERASE, "ERROR:");
}

int32_t bioamp_amber_open(bioamp_link *link, void *state)
{
	/* After some kinds of noise the reply is empty, so it may be missed once. */
	int32_t status = clear_line(link, state, "an empty line");

	if (status < 0 && status != BIOAMP_ERR_TIMEOUT)
		return status;

	status = bioamp_amber_change(link, state, "chon all,1", "All channels set to ON");
	if (status < 0 || !bioamp_link_use_side(link, true))
		return status;

	status = clear_line(link, state, "an empty line on stim_port");
	if (status == BIOAMP_ERR_TIMEOUT)
		status = clear_line(link, state, "an empty line on stim_port");
	bioamp_link_use_side(link, false);

	return status;
}

int32_t bioamp_amber_get(bioamp_link *link, void *state, const char *key)
{
	struct amber *device = state;
	int32_t status;

	if (strchr(key, '/'))
		return read_back(link, device);

	if (strcmp(key, "serial_number") == 0)
		status = bioamp_amber_ask(link, device, "ser", "Serial:");
	else if (strcmp(key, "supplies") == 0)
		status = bioamp_amber_ask(link, device, "diag", "+VSYS=");
	else
		status = bioamp_amber_ask(link, device, "ver", "FW VERSION:");

	/* Older firmware lacks these commands, and the setting stays empty. */
	return status == BIOAMP_ERR_REFUSED && strstr(device->reply, "Unknown command") ? 0
											: status;
}

int32_t bioamp_amber_set(bioamp_link *link, void *state, const char *key, const char *value)
{
	const char *channel = strchr(key, '/') + 1;
	bool gain = strncmp(key, "gain/", strlen("gain/")) == 0;
	char command[32];
	int32_t status;

	if (gain)
		snprintf(command, sizeof(command), "sg %s,%s", channel, value);
	else
		snprintf(command, sizeof(command), "chon %s,%d", channel, strcmp(value, "on") == 0);

	status = bioamp_amber_change(link, state, command, gain ? "CH " : "Channel [");
	if (status < 0 || strcmp(bioamp_link_value(link, key), value) == 0)
		return status;

	return bioamp_link_fail(link, BIOAMP_ERR_REFUSED,
				"the device accepted %s, but its registers say that %s is %s",
				command, key, bioamp_link_value(link, key));
}
