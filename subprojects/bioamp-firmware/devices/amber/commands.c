/* SPDX-License-Identifier: MIT */

/* The commands whose reply is one line behind "CLI:". */

#include "amber.h"

#define SERIAL_SIZE 20
#define ERASED 0xff

static bool is_channel(int32_t number)
{
	return number >= 1 && number <= AMBER_CHANNELS;
}

static void put_number(struct amber *amber, const char *before, int32_t number, const char *after)
{
	fw_amber_put(amber, before);
	fw_amber_put_signed(amber, number);
	fw_amber_put(amber, after);
}

static void mark(struct amber *amber, const char *argument)
{
	if (*argument) {
		amber->mark = fw_amber_number(argument, 10);
		put_number(amber, "Mark set to [", amber->mark, "]");
	} else {
		put_number(amber, "MARK=", amber->mark, "");
	}
}

static void switch_channels(struct amber *amber, char *arguments)
{
	bool on = fw_amber_number(fw_amber_split(arguments, ','), 10);
	int32_t channel = fw_amber_number(arguments, 10);

	if (fw_amber_same(arguments, "all")) {
		for (unsigned int i = 0; i < AMBER_CHANNELS; i++)
			fw_amber_switch(amber, i, on);
		fw_amber_put(amber, on ? "All channels set to ON" : "All channels set to OFF");
	} else if (is_channel(channel)) {
		fw_amber_switch(amber, (unsigned int)channel - 1, on);
		put_number(amber, "Channel [", channel, on ? "] turned [ON]" : "] turned [OFF]");
	} else {
		fw_amber_put(amber, "ERROR:CHON: Channel out of range");
	}
}

static void set_gain(struct amber *amber, char *arguments)
{
	int32_t gain = fw_amber_number(fw_amber_split(arguments, ','), 10);
	int32_t channel = fw_amber_number(arguments, 10);

	if (!is_channel(channel)) {
		fw_amber_put(amber, "ERROR:SG: Channel out of bounds");
	} else if (!fw_amber_set_gain(amber, (unsigned int)channel - 1, gain)) {
		fw_amber_put(amber, "ERROR:SG: Invalid gain value");
	} else {
		put_number(amber, "CH ", channel, " gain set to ");
		fw_amber_put_signed(amber, gain);
	}
}

static void set_register(struct amber *amber, char *arguments)
{
	uint32_t value = (uint32_t)fw_amber_number(fw_amber_split(arguments, ','), 16);
	uint32_t address = (uint32_t)fw_amber_number(arguments, 16);

	if (address >= AMBER_REGISTERS) {
		fw_amber_put(amber, "ERROR: SR: Register out of bounds");
	} else if (value > UINT8_MAX) {
		fw_amber_put(amber, "ERROR: SR: Register value out of bounds");
	} else {
		amber->wanted[address] = (uint8_t)value;
		fw_amber_put(amber, "OK: Register ");
		fw_amber_put_unsigned(amber, address, 16, 1);
		fw_amber_put(amber, " set to ");
		fw_amber_put_unsigned(amber, value, 16, 1);
	}
}

static void dump_registers(struct amber *amber)
{
	fw_amber_read_registers(amber);
	for (unsigned int i = 0; i < AMBER_REGISTERS; i++) {
		fw_amber_put(amber, i ? "," : "");
		fw_amber_put_unsigned(amber, amber->registers[i], 16, 2);
	}
}

static void read_count(struct amber *amber, const char *argument)
{
	int32_t channel = fw_amber_number(argument, 16);

	if (is_channel(channel))
		fw_amber_put_signed(amber, amber->counts[channel - 1]);
	else
		fw_amber_put(amber, *argument ? "ERROR:RC: Channel out of range"
					      : "ERROR:RC: No channel specified");
}

static void read_voltage(struct amber *amber, const char *argument)
{
	int32_t channel = fw_amber_number(argument, 10), count;
	uint64_t level;

	if (!is_channel(channel)) {
		fw_amber_put(amber, "ERROR:RV: Channel out of range");
		return;
	}

	/* In millivolts, with 24 bits behind the point. Every gain divides the span of 9000 mV. */
	count = amber->counts[channel - 1];
	level = (uint64_t)(count < 0 ? -count : count) *
		(uint32_t)(9000 / fw_amber_gain(amber, (unsigned int)channel - 1));

	put_number(amber, "CH ", channel, count < 0 ? "=-" : "=");
	put_number(amber, "", (int32_t)(level >> 24), ".");
	fw_amber_put_unsigned(amber, (uint32_t)((level & 0xffffff) * 1000000 >> 24), 10, 6);
	fw_amber_put(amber, " mv");
}

static bool read_serial(const struct amber *amber, uint8_t serial[SERIAL_SIZE])
{
	fw_board_read_store(amber->board, 0, serial, SERIAL_SIZE);
	serial[SERIAL_SIZE - 1] = '\0';
	return serial[0] != ERASED;
}

static void show_serial(struct amber *amber)
{
	uint8_t serial[SERIAL_SIZE];

	fw_amber_put(amber, "Serial:");
	fw_amber_put(amber, read_serial(amber, serial) ? (const char *)serial : "NOT_SET");
}

static void write_serial(struct amber *amber, const char *text)
{
	uint8_t serial[SERIAL_SIZE];
	size_t size = 1;

	while (text[size - 1])
		size++;

	if (size == 1 || size > SERIAL_SIZE || read_serial(amber, serial) ||
	    !fw_board_write_store(amber->board, 0, (const uint8_t *)text, size)) {
		fw_amber_put(amber, "ERROR:Could not set serial number");
		return;
	}
	fw_amber_put(amber, "Serial number set to:");
	fw_amber_put(amber, text);
}

/* Those that older firmware lacks. No board measures its supplies, so they read as nominal. */
static bool run_newer(struct amber *amber, const char *command, const char *argument)
{
	if (fw_amber_same(command, "ver"))
		fw_amber_put(amber, "FW VERSION:1.6.2, HW VERSION:3.1\n\r");
	else if (fw_amber_same(command, "ser"))
		show_serial(amber);
	else if (fw_amber_same(command, "setser"))
		write_serial(amber, argument);
	else if (fw_amber_same(command, "diag"))
		fw_amber_put(amber,
			     "+VSYS=5.000000, +3.3V=3.300000, +2.5V=2.500000, -2.5V=-2.500000");
	else
		return false;
	return true;
}

static void test(struct amber *amber)
{
	fw_amber_select_test(amber);
	fw_amber_put(amber, "Test mode turned on");
}

bool fw_amber_run(struct amber *amber, const char *command, char *arguments)
{
	if (fw_amber_same(command, "mark"))
		mark(amber, arguments);
	else if (fw_amber_same(command, "chon"))
		switch_channels(amber, arguments);
	else if (fw_amber_same(command, "sg") || fw_amber_same(command, "schg"))
		set_gain(amber, arguments);
	else if (fw_amber_same(command, "sr"))
		set_register(amber, arguments);
	else if (fw_amber_same(command, "rq"))
		dump_registers(amber);
	else if (fw_amber_same(command, "rc"))
		read_count(amber, arguments);
	else if (fw_amber_same(command, "rv"))
		read_voltage(amber, arguments);
	else if (fw_amber_same(command, "test"))
		test(amber);
	else
		return !amber->old && run_newer(amber, command, arguments);
	return true;
}
