/* SPDX-License-Identifier: MIT */

/*
 * The command line's replies. Each says in full what was done, so the scale follows them in a
 * terminal's log as it does on a live port.
 */

#include "amber.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define HELP_LINES 12

/* The first line after a reply may have been sampled before the command came. */
#define LINES_TO_SETTLE 2

#define DIGITS "0123456789"
#define HEX_DIGITS DIGITS "abcdefABCDEF"

static bool begins(const char *text, const char *prefix)
{
	return strncmp(text, prefix, strlen(prefix)) == 0;
}

/* Whether all of a text fits a pattern, where # is one or two decimal digits and $ hex ones. */
static bool fits(const char *text, const char *pattern, int *numbers)
{
	for (; *pattern; pattern++) {
		size_t digits;

		if (*pattern != '#' && *pattern != '$') {
			if (*text++ != *pattern)
				return false;
			continue;
		}

		digits = strspn(text, *pattern == '#' ? DIGITS : HEX_DIGITS);
		if (digits < 1 || digits > 2)
			return false;
		*numbers++ = (int)strtol(text, NULL, *pattern == '#' ? 10 : 16);
		text += digits;
	}

	return !*text;
}

static bool is_channel(int number)
{
	return number >= 1 && number <= AMBER_CHANNELS;
}

static bool is_gain(int number)
{
	return number > 0 && number != 3 && 24 % number == 0;
}

/* Returns false if the reply tells of no change to the converters. */
static bool take_change(bioamp_link *link, struct amber *device, const char *text)
{
	int n[2];

	if (fits(text, "CH # gain set to #", n) && is_channel(n[0]) && is_gain(n[1]))
		bioamp_amber_learn(link, device, n[0] - 1, n[1], NULL);
	else if (fits(text, "Channel [#] turned [ON]", n) && is_channel(n[0]))
		bioamp_amber_learn(link, device, n[0] - 1, 0, "on");
	else if (fits(text, "Channel [#] turned [OFF]", n) && is_channel(n[0]))
		bioamp_amber_learn(link, device, n[0] - 1, 0, "off");
	else if (fits(text, "OK: Register $ set to $", n))
		bioamp_amber_learn_register(link, device, n[0], n[1]);
	else if (strcmp(text, "All channels set to ON") == 0)
		bioamp_amber_learn_all(link, device, 0, "on");
	else if (strcmp(text, "All channels set to OFF") == 0)
		bioamp_amber_learn_all(link, device, 0, "off");
	else if (strcmp(text, "Test mode turned on") == 0)
		bioamp_amber_learn_all(link, device, 1, "test");
	else
		return false;

	return true;
}

static bool take_all_registers(bioamp_link *link, struct amber *device, const char *text)
{
	for (int i = 0; i < AMBER_REGISTERS; i++) {
		if (strspn(text + 3 * i, HEX_DIGITS) != 2 ||
		    text[3 * i + 2] != (i < AMBER_REGISTERS - 1 ? ',' : '\0'))
			return false;
	}

	for (int i = 0; i < AMBER_REGISTERS; i++)
		bioamp_amber_learn_register(link, device, i, (int)strtol(text + 3 * i, NULL, 16));

	return true;
}

static void take_information(bioamp_link *link, const char *text)
{
	const char *hardware = strstr(text, ", HW VERSION:");

	if (begins(text, "FW VERSION:") && hardware) {
		text += strlen("FW VERSION:");
		bioamp_link_update(link, "firmware_version", "%.*s", (int)(hardware - text), text);
		bioamp_link_update(link, "hardware_version", "%s", strchr(hardware, ':') + 1);
	} else if (begins(text, "Serial:") || begins(text, "Serial number set to:")) {
		bioamp_link_update(link, "serial_number", "%s", strchr(text, ':') + 1);
	} else if (begins(text, "+VSYS=")) {
		bioamp_link_update(link, "supplies", "%s", text);
	}
}

/* Ends the dialogue's wait, if `label` is what it waits for or the device refuses. */
static void answer(bioamp_link *link, struct amber *device, const char *label, const char *text)
{
	bool refusal = begins(text, "ERROR:");

	if (refusal && !device->asked)
		bioamp_link_notify(link, BIOAMP_EVENT_ERROR, "%s", text);
	device->asked = false;

	if (device->awaited[0] && (refusal || begins(label, device->awaited))) {
		snprintf(device->reply, sizeof(device->reply), "%s", text);
		device->awaited[0] = '\0';
		bioamp_link_answer(link);
	}
}

void bioamp_amber_take_reply(bioamp_link *link, struct amber *device, const char *text)
{
	const char *label = text;

	device->help_lines = 0;

	if (take_change(link, device, text)) {
		device->lines_to_settle = LINES_TO_SETTLE;
	} else if (take_all_registers(link, device, text)) {
		label = AMBER_REPLY_REGISTERS;
	} else if (strcmp(text, "EEG Reset") == 0) {
		/* Sampling stood still for seconds, and the sequence number with it. */
		bioamp_link_restart(link);
		bioamp_amber_learn_all(link, device, AMBER_BOOT_GAIN, "shorted");
	} else if (strcmp(text, "COMMAND SET") == 0) {
		device->help_lines = HELP_LINES;
		return;
	} else if (text[0] && !text[strspn(text, "-" DIGITS)]) {
		label = AMBER_REPLY_COUNT;
	} else {
		take_information(link, text);
	}

	answer(link, device, label, text);
}

/* A line of `rr`: a tab, then address, name and value between colons. */
bool bioamp_amber_take_register(bioamp_link *link, struct amber *device, const char *line)
{
	const char *value = strrchr(line, ':');

	if (strspn(line + 1, HEX_DIGITS) != 2 || line[3] != ':' || value == line + 3 ||
	    strspn(value + 1, HEX_DIGITS) != 2 || value[3])
		return false;

	bioamp_amber_learn_register(link, device, (int)strtol(line + 1, NULL, 16),
				    (int)strtol(value + 1, NULL, 16));
	answer(link, device, line, line + 1);
	if (device->listing && device->awaited[0])
		bioamp_link_reply(link, "%s\n", line + 1);

	return true;
}

void bioamp_amber_take_help(bioamp_link *link, struct amber *device, const char *line)
{
	if (--device->help_lines == 0)
		answer(link, device, "COMMAND SET", line);
	else if (device->listing)
		bioamp_link_reply(link, "%s\n", line);
}

/* Only marks go to STIM, so its replies never bear on the scale. The rest is echo and prompts. */
void bioamp_amber_side(bioamp_link *link, void *state, const uint8_t *bytes, size_t size)
{
	struct amber *device = state;
	char *line = device->stim_line;

	for (size_t i = 0; i < size; i++) {
		if (bytes[i] != '\n' && bytes[i] != '\r') {
			if (device->stim_size < AMBER_MAX_LINE)
				line[device->stim_size++] = (char)bytes[i];
			continue;
		}

		line[device->stim_size] = '\0';
		device->stim_size = 0;
		if (begins(line, "CLI:"))
			answer(link, device, line + strlen("CLI:"), line + strlen("CLI:"));
	}
}

void bioamp_amber_sent(bioamp_link *link, void *state, const uint8_t *bytes, size_t size)
{
	struct amber *device = state;

	(void)link;
	device->asked |= memchr(bytes, '\r', size) != NULL;
}
