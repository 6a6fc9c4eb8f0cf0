/* SPDX-License-Identifier: MIT */

/* The commands. Their arguments' limits keep each within the firmware's 19 characters. */

#include "amber.h"

#include <stdio.h>
#include <string.h>

#define COMMAND_SIZE 32

static int integer(const bioamp_options *arguments, const char *key)
{
	return (int)bioamp_options_number(arguments, key, -1);
}

/* Asks, and hands the device's reply on to the user. */
static int32_t relay(bioamp_link *link, struct amber *device, const char *command,
		     const char *reply)
{
	int32_t status = bioamp_amber_ask(link, device, command, reply);

	if (status == 0)
		bioamp_link_reply(link, "%s", device->reply);

	return status;
}

/* Likewise for many lines, of which `last` is the last. */
static int32_t relay_list(bioamp_link *link, struct amber *device, const char *command,
			  const char *last)
{
	int32_t status;

	device->listing = true;
	status = relay(link, device, command, last);
	device->listing = false;

	return status;
}

static int32_t mark(bioamp_link *link, struct amber *device, const bioamp_options *arguments)
{
	char command[COMMAND_SIZE], reply[COMMAND_SIZE];
	int value = integer(arguments, "value");
	int32_t status;

	if (value == 0)
		return bioamp_link_fail(link, BIOAMP_ERR_ARGUMENT,
					"value cannot be 0, which stands for no mark");

	status = bioamp_amber_settle(link, device, true);
	if (status < 0)
		return status;

	snprintf(command, sizeof(command), "mark %d", value);
	snprintf(reply, sizeof(reply), "Mark set to [%d]", value);

	/* From now on, since its line may come before a reply on STIM does. */
	device->pending_mark = value;
	bioamp_link_use_side(link, true);
	status = bioamp_amber_ask(link, device, command, reply);
	bioamp_link_use_side(link, false);

	return status;
}

static int32_t all_inputs(bioamp_link *link, struct amber *device, const bioamp_options *arguments)
{
	bool on = bioamp_options_is(arguments, "state", "on");

	return bioamp_amber_change(link, device, on ? "chon all,1" : "chon all,0", "All channels");
}

static int32_t read_register(bioamp_link *link, struct amber *device,
			     const bioamp_options *arguments)
{
	char command[COMMAND_SIZE], reply[COMMAND_SIZE];
	int address = integer(arguments, "address");

	if (address < 0)
		return relay_list(link, device, "rr", "\t5f:");

	snprintf(command, sizeof(command), "rr %x", address);
	snprintf(reply, sizeof(reply), "\t%02x:", address);

	return relay(link, device, command, reply);
}

static int32_t write_register(bioamp_link *link, struct amber *device,
			      const bioamp_options *arguments)
{
	int address = integer(arguments, "address"), value = integer(arguments, "value");
	char command[COMMAND_SIZE];

	if (bioamp_amber_is_reserved_gain(address, value))
		return bioamp_link_fail(link, BIOAMP_ERR_ARGUMENT,
					"value 0x%02x has the gain code 7, which is reserved",
					value);

	snprintf(command, sizeof(command), "sr %x,%x", address, value);

	return bioamp_amber_change(link, device, command, "OK: Register");
}

/* The device takes this channel in hex, and that of read_voltage in decimal. */
static int32_t read_count(bioamp_link *link, struct amber *device, const bioamp_options *arguments)
{
	char command[COMMAND_SIZE];

	snprintf(command, sizeof(command), "rc %x", integer(arguments, "channel"));

	return relay(link, device, command, AMBER_REPLY_COUNT);
}

static int32_t read_voltage(bioamp_link *link, struct amber *device,
			    const bioamp_options *arguments)
{
	char command[COMMAND_SIZE], reply[COMMAND_SIZE];

	snprintf(command, sizeof(command), "rv %d", integer(arguments, "channel"));
	snprintf(reply, sizeof(reply), "CH %d=", integer(arguments, "channel"));

	return relay(link, device, command, reply);
}

/* There is one try, so text that the device would not store as given is refused. */
static int32_t write_serial(bioamp_link *link, struct amber *device,
			    const bioamp_options *arguments)
{
	const char *text = bioamp_options_get(arguments, "text");
	char command[COMMAND_SIZE];

	for (const char *at = text; *at; at++) {
		if (*at <= ' ' || *at > '~' || (*at >= 'A' && *at <= 'Z'))
			return bioamp_link_fail(link, BIOAMP_ERR_ARGUMENT,
						"text must be ASCII without spaces or capitals, "
						"which the device would cut off or change");
	}

	snprintf(command, sizeof(command), "setser %s", text);

	return relay(link, device, command, "Serial number set to:");
}

int32_t bioamp_amber_command(bioamp_link *link, void *state, const char *name,
			     const bioamp_options *arguments)
{
	if (strcmp(name, "mark") == 0)
		return mark(link, state, arguments);
	if (strcmp(name, "read_mark") == 0)
		return relay(link, state, "mark", "MARK=");
	if (strcmp(name, "all_inputs") == 0)
		return all_inputs(link, state, arguments);
	if (strcmp(name, "test_signal") == 0)
		return bioamp_amber_change(link, state, "test", "Test mode turned on");
	if (strcmp(name, "reset") == 0)
		return bioamp_amber_change(link, state, "reset", "EEG Reset");
	if (strcmp(name, "read_register") == 0)
		return read_register(link, state, arguments);
	if (strcmp(name, "dump_registers") == 0)
		return relay(link, state, "rq", AMBER_REPLY_REGISTERS);
	if (strcmp(name, "write_register") == 0)
		return write_register(link, state, arguments);
	if (strcmp(name, "read_count") == 0)
		return read_count(link, state, arguments);
	if (strcmp(name, "read_voltage") == 0)
		return read_voltage(link, state, arguments);
	if (strcmp(name, "write_serial") == 0)
		return write_serial(link, state, arguments);
	if (strcmp(name, "help") == 0)
		return relay_list(link, state, "help", "COMMAND SET");

	/* The firmware is left at once, with no reply. */
	bioamp_link_send(link, "bootloader\r", strlen("bootloader\r"));
	return 0;
}
