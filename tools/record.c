/* SPDX-License-Identifier: MIT */

#include <math.h>

#include "tool.h"

static int record(const struct args *args)
{
	struct session session;

	if (!session_open(&session, args) && !session_start(&session))
		session_run(&session, INFINITY);

	return session_close(&session);
}

const struct subcommand record_subcommand = {
	.name = "record",
	.operands = "SOURCE",
	.title = "Record from an amplifier",
	.help = "Ctrl-C stops the device and finishes the files.\n"
		"'bioamp protocols NAME' lists the options for -O, and 'bioamp info' the "
		"settings.\n"
		"\n"
		"Examples:\n"
		"  bioamp record emu:physiologx --duration 3 -o demo.csv\n"
		"  bioamp record /dev/ttyUSB0 -p physiologx -o eeg.csv --events eeg.jsonl\n"
		"  ./stimuli | bioamp record /dev/ttyUSB0 --marks -o eeg.bdf -o eeg.pcapng\n"
		"  bioamp record /dev/ttyUSB0 -O baud=115200 --raw -o - | ./analyse\n",
	.least = 1,
	.most = 1,
	.takes = TAKES_SOURCE | TAKES_OUTPUTS,
	.run = record,
};
