/* SPDX-License-Identifier: MIT */

/* What the headset says of its settings: their options, access, units, remarks and values. */

#include "ban.h"

#include <stdio.h>
#include <string.h>

#define FLASH_ONLY "(Changed by the command flash)"

static const char *after(const char *string)
{
	return string + strlen(string) + 1;
}

/* A setting's description so far. One that has not been enumerated can only be read. */
static struct bioamp_param description(bioamp_link *link, const char *key)
{
	const struct bioamp_param *known = bioamp_link_setting(link, key);

	if (known)
		return *known;

	return (struct bioamp_param){ .key = key, .flags = BIOAMP_FLAG_READ_ONLY };
}

static void describe(bioamp_link *link, struct bioamp_param *setting)
{
	/* Starting and stopping own it. */
	if (strcmp(setting->key, BAN_RUN) == 0)
		setting->flags = BIOAMP_FLAG_READ_ONLY;

	if (bioamp_link_add_setting(link, setting) < 0)
		bioamp_link_notify(link, BIOAMP_EVENT_WARNING,
				   "there is no room for the headset's setting %s", setting->key);
}

static void note_value(bioamp_link *link, struct ban *device, const char *key, const char *value)
{
	struct bioamp_param setting = description(link, key);

	describe(link, &setting);
	bioamp_link_update(link, key, "%s", value);
	bioamp_ban_follow(link, device, key, value);
}

static void note_options(bioamp_link *link, struct ban *device, const char *key, const char *end)
{
	struct bioamp_param setting = description(link, key);
	const char *options[BAN_MAX_TEXT];
	size_t count = 0;

	for (const char *option = after(key); option < end; option = after(option))
		options[count++] = option;
	options[count] = NULL;

	setting.type = count > 1 ? BIOAMP_TYPE_CHOICE : BIOAMP_TYPE_TEXT;
	setting.flags = count > 1 ? 0 : BIOAMP_FLAG_READ_ONLY;
	setting.choices = count > 1 ? options : NULL;
	describe(link, &setting);

	/* No value follows the only option of a fixed setting. */
	if (count == 1)
		note_value(link, device, key, options[0]);
}

static void note_information(bioamp_link *link, const char *key, const char *access)
{
	struct bioamp_param setting = description(link, key);
	const char *unit = after(access);

	/* A unit begins with its SI prefix, or with a space for none. */
	setting.unit = unit + (unit[0] == ' ');
	setting.flags = strchr(access, 'W') ? 0 : BIOAMP_FLAG_READ_ONLY;
	if (setting.type == BIOAMP_TYPE_TEXT && !setting.flags)
		setting.maximum = BAN_MAX_WORD;
	if (strcmp(access, "F") == 0)
		setting.remark = FLASH_ONLY;

	describe(link, &setting);
}

static void note_remark(bioamp_link *link, const char *key, const char *remark)
{
	struct bioamp_param setting = description(link, key);
	char both[BAN_MAX_TEXT + sizeof(FLASH_ONLY)];

	if (setting.remark && strstr(setting.remark, FLASH_ONLY)) {
		(void)snprintf(both, sizeof(both), "%s%s" FLASH_ONLY, remark, remark[0] ? " " : "");
		remark = both;
	}

	setting.remark = remark;
	describe(link, &setting);
}

/* Whether a packet ends the dialogue's wait. A refusal ends with the value that was kept. */
static bool answers(struct ban_request *request, enum ban_command command, const char *key,
		    const char *value)
{
	if (!request->command || strcmp(request->key, key) != 0)
		return false;
	if (!request->value)
		return command == request->command;

	request->refused |= command == BAN_ERROR;
	if (command != BAN_SET && command != request->command)
		return false;

	/* Another value may be a change that the headset made by itself just before. */
	request->differs = strcmp(request->value, value) != 0;
	return request->refused || !request->differs;
}

void bioamp_ban_take_text(bioamp_link *link, struct ban *device, const char *payload, size_t size)
{
	const enum ban_command command = (enum ban_command)payload[0];
	const char *key = payload + 1, *value = after(key);

	if (answers(&device->request, command, key, value)) {
		device->request.command = 0;
		bioamp_link_answer(link);
	}

	/* An empty key ends a list. */
	if (!key[0])
		return;

	if (command == BAN_ENUMERATE)
		note_options(link, device, key, payload + size);
	else if (command == BAN_INFORMATION)
		note_information(link, key, value);
	else if (command == BAN_REMARK)
		note_remark(link, key, value);
	else if (command != BAN_ERROR)
		note_value(link, device, key, value);
	else if (!device->asking)
		bioamp_link_notify(link, BIOAMP_EVENT_ERROR, "the headset refused %s=%s", key,
				   value);
}
