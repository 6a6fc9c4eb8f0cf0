/* SPDX-License-Identifier: MIT */

#include "monitor.h"

const struct subcommand monitor_subcommand = {
	.name = "monitor",
	.operands = "SOURCE",
	.title = "Watch the signals while fitting electrodes",
	.help = "It shows traces, each channel's RMS and mains hum, flat and railed channels,\n"
		"the link's health and the latest events. The key ? lists the keys, and q quits.\n"
		"\n"
		"Examples:\n"
		"  bioamp monitor emu:cyton\n"
		"  bioamp monitor /dev/ttyUSB0 -O labels=Fp1,Fp2,O1,O2 -o eeg.bdf\n",
	.least = 1,
	.most = 1,
	.takes = TAKES_SOURCE | TAKES_OUTPUTS,
	.run = monitor_run,
};
