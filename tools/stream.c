/* SPDX-License-Identifier: MIT */

#include <math.h>

#include "tool.h"

static int stream(const struct args *args)
{
	struct session session;

	if (!session_open(&session, args) && !session_start(&session)) {
		say("Publishing to Lab Streaming Layer.");
		session_run(&session, INFINITY);
	}

	return session_close(&session);
}

const struct subcommand stream_subcommand = {
	.name = "stream",
	.operands = "SOURCE",
	.title = "Publish to Lab Streaming Layer",
	.help = "Each stream gets an outlet NAME-STREAM, beside NAME-marks and NAME-events.\n"
		"With --stream, or an option that derives one, that is the only stream.\n"
		"liblsl is taken from --library, PYLSL_LIB, MNE_LSL_LIB or the system.\n"
		"\n"
		"Examples:\n"
		"  bioamp stream emu:cyton\n"
		"  bioamp stream /dev/ttyUSB0 --name left -o backup.bdf\n"
		"  bioamp stream /dev/ttyUSB0 --highpass 1 --notch 50 --rate 128\n"
		"  bioamp stream session.pcapng -O realtime=on\n",
	.least = 1,
	.most = 1,
	.takes = TAKES_SOURCE | TAKES_OUTPUTS | TAKES_OUTLETS,
	.run = stream,
};
