/* SPDX-License-Identifier: MIT */

/* The command line of either port, and the replies that go out a line with each sample. */

#include "amber.h"
#include "bytes.h"

#define RESET_SAMPLES (AMBER_RATE_HZ * 7 / 2)

/* Each fits the time between two samples, on STIM and beside the longest data line. */
static const char help[][36] = {
	"sr R,V\twrite a register (hex)", "rr [R]\tread one register or all",
	"rq\tall registers on one line",  "rc C\ta channel's count (C in hex)",
	"sg C,G\ta channel's gain",       "mark [N]\tmark the next sample",
	"chon C,S\tswitch C, or all",     "rv C\ta channel's voltage",
	"test\tselect the test signal",   "reset\treset the converters",
	"bootloader\tleave the firmware", "help\tthis list",
};

static void begin_reply(struct amber *amber, unsigned int port)
{
	fw_amber_put(amber, port == AMBER_STIM ? "\n\rCLI:" : "CLI:");
}

static void end_reply(struct amber *amber, unsigned int port)
{
	fw_amber_put(amber, port == AMBER_STIM ? "\n\r-->" : "\n\r");
	fw_amber_send(amber, port);
	amber->consoles[port].job = AMBER_IDLE;
}

static void put_register(struct amber *amber, unsigned int address)
{
	fw_amber_put(amber, "\t");
	fw_amber_put_unsigned(amber, address, 16, 2);
	fw_amber_put(amber, ":");
	fw_amber_put(amber, fw_amber_register_name(address));
	fw_amber_put(amber, ":");
	fw_amber_put_unsigned(amber, amber->registers[address], 16, 2);
	fw_amber_put(amber, "\n\r");
}

static void put_heading(struct amber *amber, unsigned int chip)
{
	fw_amber_put(amber, "\n\rModule ");
	fw_amber_put_unsigned(amber, chip + 1, 10, 1);
	fw_amber_put(amber, " (CH ");
	fw_amber_put_unsigned(amber, 8 * chip + 1, 10, 1);
	fw_amber_put(amber, "-");
	fw_amber_put_unsigned(amber, 8 * chip + 8, 10, 1);
	fw_amber_put(amber, ")\n\r");
}

bool fw_amber_is_resetting(const struct amber *amber)
{
	return amber->consoles[AMBER_DATA].job == AMBER_RESET ||
	       amber->consoles[AMBER_STIM].job == AMBER_RESET;
}

void fw_amber_continue(struct amber *amber, unsigned int port)
{
	struct amber_console *console = &amber->consoles[port];
	unsigned int step = console->step++;

	if (console->job == AMBER_RESET && step == RESET_SAMPLES) {
		fw_amber_reset_converters(amber);
		begin_reply(amber, port);
		fw_amber_put(amber, "EEG Reset");
		end_reply(amber, port);
	} else if (console->job == AMBER_HELP && step < FW_ARRAY_SIZE(help)) {
		fw_amber_put(amber, help[step]);
		fw_amber_put(amber, "\n\r");
		fw_amber_send(amber, port);
	} else if (console->job == AMBER_LIST_REGISTERS && step < AMBER_REGISTERS) {
		if (step % AMBER_CHIP_REGISTERS == 0)
			put_heading(amber, step / AMBER_CHIP_REGISTERS);
		put_register(amber, step);
		fw_amber_send(amber, port);
	} else if (console->job == AMBER_HELP || console->job == AMBER_LIST_REGISTERS) {
		end_reply(amber, port);
	}
}

static void read_register(struct amber *amber, unsigned int port, const char *argument)
{
	uint32_t address = (uint32_t)fw_amber_number(argument, 16);

	fw_amber_read_registers(amber);
	if (!*argument) {
		amber->consoles[port].job = AMBER_LIST_REGISTERS;
		return;
	}

	if (address < AMBER_REGISTERS) {
		put_register(amber, address);
	} else {
		begin_reply(amber, port);
		fw_amber_put(amber, "ERROR:RR: Register out of bounds");
	}
	end_reply(amber, port);
}

static void run(struct amber *amber, unsigned int port)
{
	struct amber_console *console = &amber->consoles[port];
	char *command = console->line, *arguments = fw_amber_split(command, ' ');

	fw_amber_split(arguments, ' ');
	console->step = 0;

	if (fw_amber_same(command, "rr")) {
		read_register(amber, port, arguments);
	} else if (fw_amber_same(command, "reset")) {
		console->job = AMBER_RESET;
	} else if (fw_amber_same(command, "bootloader")) {
		amber->in_bootloader = true;
		fw_board_stop_sampling(amber->board);
	} else if (fw_amber_same(command, "help")) {
		begin_reply(amber, port);
		fw_amber_put(amber, "COMMAND SET\n\r");
		fw_amber_send(amber, port);
		console->job = AMBER_HELP;
	} else {
		begin_reply(amber, port);
		if (!fw_amber_run(amber, command, arguments)) {
			fw_amber_put(amber, "ERROR: Unknown command [");
			fw_amber_put(amber, command);
			fw_amber_put(amber, "]");
		}
		end_reply(amber, port);
	}
}

void fw_amber_receive(void *state, unsigned int port, uint8_t byte)
{
	struct amber *amber = state;
	struct amber_console *console = &amber->consoles[port];

	if (amber->in_bootloader || fw_amber_is_resetting(amber))
		return;
	if (port == AMBER_STIM)
		fw_board_transmit(amber->board, port, &byte, 1);

	if (byte == '\r') {
		console->line[console->size] = '\0';
		console->size = 0;
		run(amber, port);
	} else if (byte == '\b') {
		console->size -= console->size > 0;
	} else if (byte != '\n' && console->size < sizeof(console->line) - 1) {
		console->line[console->size++] =
			(char)(byte >= 'A' && byte <= 'Z' ? byte - 'A' + 'a' : byte);
	}
}
