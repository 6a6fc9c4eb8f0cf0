/* SPDX-License-Identifier: MIT */

/* What X's AMBER M20 offers: its stream, options, settings and commands. */

#include "amber.h"

#include <stdio.h>

static const char *const gains[] = { "1", "2", "4", "6", "8", "12", "24", NULL };
static const char *const states[] = { "on", "off", NULL };

static const struct bioamp_stream_info eeg = {
	.name = "eeg",
	.rate = 250,
	.channels = AMBER_CHANNELS,
	.kind = BIOAMP_KIND_EEG,
	.unit = "uV",
	.scale = AMBER_UV_PER_COUNT / AMBER_BOOT_GAIN,
	.bits = 24,
	.is_signed = true,
	.counter_bits = 32,
	.counter_step = 1,
};

static int32_t add_for_each_channel(bioamp_link *link, const char *name, const char *const *choices,
				    const char *remark)
{
	char key[24];
	const struct bioamp_param setting = {
		.key = key, .type = BIOAMP_TYPE_CHOICE, .choices = choices, .remark = remark
	};
	int32_t status = 0;

	for (int channel = 1; channel <= AMBER_CHANNELS && status >= 0; channel++) {
		snprintf(key, sizeof(key), "%s/%d", name, channel);
		status = bioamp_link_add_setting(link, &setting);
	}

	return status;
}

static int32_t setup(bioamp_link *link, void *state, const bioamp_options *options)
{
	int gain = (int)bioamp_options_number(options, "initial_gain", AMBER_BOOT_GAIN);
	struct amber *device = state;
	int32_t status;

	status = device->eeg = bioamp_link_add_stream(link, &eeg);
	if (status >= 0)
		status = add_for_each_channel(link, "gain", gains, "The channel's amplification");
	if (status >= 0)
		status = add_for_each_channel(link, "input", states,
					      "Connects the electrode, or powers the channel down");
	if (status < 0)
		return status;

	bioamp_amber_learn_all(link, device, gain, NULL);
	return 0;
}

static const struct bioamp_param options[] = {
	{ .key = "stim_port", .remark = "The STIM port, to send marks through" },
	{ .key = "initial_gain",
	  .type = BIOAMP_TYPE_CHOICE,
	  .choices = gains,
	  .default_value = "24",
	  .remark = "The gain that a file is read with, until a reply in it tells another" },
	{ NULL },
};

#define INFO(name) .key = (name), .flags = BIOAMP_FLAG_READ_ONLY
#define INTEGER(name, low, high)                                                                   \
	.key = (name), .type = BIOAMP_TYPE_INTEGER, .minimum = (low), .maximum = (high)
#define REQUIRED(name, low, high) INTEGER(name, low, high), .flags = BIOAMP_FLAG_REQUIRED

static const struct bioamp_param settings[] = {
	{ INFO("firmware_version"), .remark = "The version of the firmware" },
	{ INFO("hardware_version"), .remark = "The version of the circuit board" },
	{ INFO("serial_number"), .remark = "NOT_SET until one is written" },
	{ INFO("supplies"), .remark = "The four supply rails, in volts" },
	{ NULL },
};

static const struct bioamp_param mark[] = {
	{ REQUIRED("value", INT32_MIN, INT32_MAX), .remark = "Any number but 0" },
	{ NULL },
};

static const struct bioamp_param all_inputs[] = {
	{ .key = "state", .type = BIOAMP_TYPE_CHOICE, .choices = states, .default_value = "on" },
	{ NULL },
};

static const struct bioamp_param read_register[] = {
	{ INTEGER("address", 0, AMBER_REGISTERS - 1),
	  .remark = "24 x chip + the ADS1299's address; all if left out" },
	{ NULL },
};

static const struct bioamp_param write_register[] = {
	{ REQUIRED("address", 0, AMBER_REGISTERS - 1),
	  .remark = "24 x chip + the ADS1299's address" },
	{ REQUIRED("value", 0, UINT8_MAX), .remark = "The byte to store" },
	{ NULL },
};

static const struct bioamp_param channel[] = {
	{ REQUIRED("channel", 1, AMBER_CHANNELS) },
	{ NULL },
};

static const struct bioamp_param write_serial[] = {
	{ .key = "text",
	  .flags = BIOAMP_FLAG_REQUIRED,
	  .minimum = 1,
	  .maximum = 19,
	  .remark = "ASCII without spaces or capitals" },
	{ NULL },
};

static const struct bioamp_param commands[] = {
	{ .key = "mark", .remark = "Has the device mark its next sample", .arguments = mark },
	{ .key = "read_mark", .remark = "Reads the mark that waits for the next sample" },
	{ .key = "all_inputs",
	  .remark = "Switches every input on or off",
	  .arguments = all_inputs },
	{ .key = "test_signal", .remark = "Puts the test signal on every channel, at a gain of 1" },
	{ .key = "reset", .remark = "Resets the converters: gains of 24, inputs shorted" },
	{ .key = "read_register",
	  .remark = "Reads a converter's register, with its name",
	  .arguments = read_register },
	{ .key = "dump_registers", .remark = "Reads all 96 registers, as hex" },
	{ .key = "write_register",
	  .remark = "Writes a converter's register",
	  .arguments = write_register },
	{ .key = "read_count", .remark = "Reads a channel's latest count", .arguments = channel },
	{ .key = "read_voltage", .remark = "Reads a channel in millivolts", .arguments = channel },
	{ .key = "help", .remark = "Reads the device's own list of commands" },
	{ .key = "write_serial",
	  .flags = BIOAMP_FLAG_CONFIRM,
	  .remark = "Writes the serial number, which can be done only once",
	  .arguments = write_serial },
	{ .key = "bootloader",
	  .flags = BIOAMP_FLAG_WHILE_STOPPED | BIOAMP_FLAG_CONFIRM,
	  .remark = "Leaves the firmware, until the power is cycled" },
	{ NULL },
};

/* It streams from power-on, so it needs no query, start or stop. */
const struct bioamp_protocol bioamp_amber_protocol = {
	.size = sizeof(struct bioamp_protocol),
	.version = BIOAMP_PROTOCOL_VERSION,
	.name = "amber",
	.title = "X AMBER M20",
	.bauds = (const int32_t[]){ 921600, 0 },
	.usb_ids = BIOAMP_STRINGS("0403:6001"),
	.side_option = "stim_port",
	.side_baud = 115200,
	.options = options,
	.settings = settings,
	.commands = commands,
	.state_size = sizeof(struct amber),
	.setup = setup,
	.scan = bioamp_amber_scan,
	.decode = bioamp_amber_decode,
	.side = bioamp_amber_side,
	.sent = bioamp_amber_sent,
	.open = bioamp_amber_open,
	.get = bioamp_amber_get,
	.set = bioamp_amber_set,
	.command = bioamp_amber_command,
	.pair = bioamp_amber_pair,
};
