/* SPDX-License-Identifier: MIT */

/* Leaving the bootloader, learning the settings, and reading and changing them. */

#include "ban.h"

#include <stdio.h>
#include <string.h>

#define REPLY_MS 1000
#define LIST_MS 3000
#define FLASH_MS 3000
#define WAKE_TRIES 4

#define MAX_PACKET (BAN_HEADER_SIZE + 1 + 2 * (BAN_MAX_WORD + 1))

/* Sends a command with one string, or with two if there is a value. */
static int32_t tell(bioamp_link *link, int command, const char *key, const char *value)
{
	uint8_t packet[MAX_PACKET] = { 'B', 'A', 'N', 0, 0, (uint8_t)command };
	const size_t key_size = strlen(key) + 1, value_size = value ? strlen(value) + 1 : 0;
	const size_t length = 1 + key_size + value_size;

	if (key_size > BAN_MAX_WORD + 1 || value_size > BAN_MAX_WORD + 1)
		return bioamp_link_fail(link, BIOAMP_ERR_ARGUMENT,
					"a key or value for the headset may have at most %d bytes",
					BAN_MAX_WORD);

	bioamp_put_le(packet + 3, length, 2);
	memcpy(packet + BAN_HEADER_SIZE + 1, key, key_size);
	if (value)
		memcpy(packet + BAN_HEADER_SIZE + 1 + key_size, value, value_size);
	bioamp_link_send(link, packet, BAN_HEADER_SIZE + length);

	return 0;
}

/* Sends a request and waits for its outcome. The verb is for messages. */
static int32_t ask(bioamp_link *link, struct ban *device, const char *verb,
		   struct ban_request request, int32_t timeout_ms)
{
	int32_t status = tell(link, request.command, request.key, request.value);
	char name[MAX_PACKET + 32];

	if (status < 0)
		return status;

	(void)snprintf(name, sizeof(name), "%s%s%s%s%s", verb, request.key[0] ? " " : "",
		       request.key, request.value ? "=" : "", request.value ? request.value : "");
	device->request = request;
	bioamp_link_tell(link, BAN_ASKING, true);
	status = bioamp_link_ask(link, name, NULL, 0, timeout_ms);
	request = device->request;
	device->request = (struct ban_request){ 0 };
	bioamp_link_tell(link, BAN_ASKING, false);

	if (status < 0 && status != BIOAMP_ERR_TIMEOUT)
		return status;
	if (device->in_bootloader)
		return bioamp_link_fail(link, BIOAMP_ERR_STATE,
					"the headset answers %s from its bootloader; try again, or "
					"switch it off and on",
					name);
	if (request.refused || request.differs)
		return bioamp_link_fail(link, BIOAMP_ERR_REFUSED,
					"the headset refused %s, and keeps '%s'", name,
					bioamp_link_value(link, request.key));

	return status;
}

static int32_t get(bioamp_link *link, struct ban *device, const char *key)
{
	return ask(link, device, "get", (struct ban_request){ .command = BAN_GET, .key = key },
		   REPLY_MS);
}

static int32_t set(bioamp_link *link, struct ban *device, const char *key, const char *value)
{
	return ask(link, device, "set",
		   (struct ban_request){ .command = BAN_SET, .key = key, .value = value },
		   REPLY_MS);
}

/* Learns all about one setting, or about all of them if the key is empty. */
static int32_t enumerate(bioamp_link *link, struct ban *device, const char *key)
{
	int32_t status = ask(link, device, "enumerate",
			     (struct ban_request){ .command = BAN_ENUMERATE, .key = key }, LIST_MS);

	if (status < 0)
		return status;

	/*
	 * Nothing marks the end of the other two lists, so a request behind them does. It is for a
	 * setting whose value cannot still be on its way from the enumeration.
	 */
	tell(link, BAN_INFORMATION, key, NULL);
	tell(link, BAN_REMARK, key, NULL);

	return ask(link, device, "get",
		   (struct ban_request){ .command = BAN_GET,
					 .key = strcmp(key, BAN_RUN) ? BAN_RUN : "FW Version" },
		   LIST_MS);
}

/* Takes the headset to its main program, stopped. While that boots, requests may be lost. */
static int32_t wake(bioamp_link *link, struct ban *device)
{
	unsigned int startups = 0;
	int32_t status = 0;

	for (int tries = 0; tries < WAKE_TRIES; tries++) {
		/* The manual has "Startup", and a driver that works has "startup". */
		if (device->in_bootloader)
			tell(link, startups++ % 2 ? 's' : 'S', "tartup", NULL);

		device->in_bootloader = false;
		status = set(link, device, BAN_RUN, "Off");
		if (status != BIOAMP_ERR_TIMEOUT && status != BIOAMP_ERR_STATE)
			break;
	}

	return status;
}

int32_t bioamp_ban_open(bioamp_link *link, void *state)
{
	int32_t status = wake(link, state);

	return status < 0 ? status : enumerate(link, state, "");
}

/* A headset that has been reset since it was opened has other settings by now. */
static int32_t recover(bioamp_link *link, struct ban *device)
{
	return device->in_bootloader ? bioamp_ban_open(link, device) : 0;
}

int32_t bioamp_ban_get(bioamp_link *link, void *state, const char *key)
{
	int32_t status = recover(link, state);

	/* A branch of the tree has no value to ask for. */
	if (status < 0 || (bioamp_link_setting(link, key)->type == BIOAMP_TYPE_TEXT &&
			   !bioamp_link_value(link, key)[0]))
		return status;

	return get(link, state, key);
}

/* The slower streams may follow the main rate without a word. */
static int32_t refresh_rates(bioamp_link *link, struct ban *device, const char *changed)
{
	static const char *const keys[] = { BAN_DC_RATE, BAN_ACCEL_RATE, NULL };
	int32_t status = 0;

	if (strcmp(changed, BAN_EEG_RATE) != 0)
		return 0;

	for (const char *const *key = keys; *key && status == 0; key++) {
		if (bioamp_link_setting(link, *key))
			status = get(link, device, *key);
	}

	return status;
}

int32_t bioamp_ban_set(bioamp_link *link, void *state, const char *key, const char *value)
{
	int32_t status = recover(link, state);

	if (status == 0)
		status = set(link, state, key, value);

	return status < 0 ? status : refresh_rates(link, state, key);
}

int32_t bioamp_ban_start(bioamp_link *link, void *state)
{
	return bioamp_ban_set(link, state, BAN_RUN, "On");
}

int32_t bioamp_ban_stop(bioamp_link *link, void *state)
{
	return bioamp_ban_set(link, state, BAN_RUN, "Off");
}

static int32_t flash(bioamp_link *link, struct ban *device, const char *key, const char *value)
{
	int32_t status;

	if (strcmp(key, BAN_RUN) == 0)
		return bioamp_link_fail(link, BIOAMP_ERR_ARGUMENT,
					"Run cannot be flashed: start or stop the device");

	status = ask(link, device, "flash",
		     (struct ban_request){ .command = BAN_FLASH, .key = key, .value = value },
		     FLASH_MS);

	/* Some firmware may store the value for the next power-on only. */
	if (status == 0)
		status = get(link, device, key);

	return status < 0 ? status : refresh_rates(link, device, key);
}

int32_t bioamp_ban_command(bioamp_link *link, void *state, const char *name,
			   const bioamp_options *arguments)
{
	const char *key = bioamp_options_get(arguments, "key");
	int32_t status = recover(link, state);

	if (status < 0)
		return status;

	/* The headset would not answer. */
	if (key && !bioamp_link_setting(link, key))
		return bioamp_link_fail(link, BIOAMP_ERR_ARGUMENT,
					"the headset has no setting '%s'", key);
	if (key && strcmp(name, "flash") == 0)
		return flash(link, state, key, bioamp_options_get(arguments, "value"));

	return enumerate(link, state, key ? key : "");
}
