/* SPDX-License-Identifier: MIT */

#include <string.h>

#include "tool.h"

/* After args_split(), an operand is the key, and its value lies behind it. */
static const char *value_of(const char *key)
{
	return key + strlen(key) + 1;
}

/* A misspelt key is refused before any setting is changed. */
static void check_keys(struct session *session)
{
	for (int i = 1; i < session->args->operand_count && !session->code; i++) {
		const char *key = session->args->operands[i];

		/* The library's refusal lists the valid ones. */
		if (!param_find(session->device, bioamp_device_setting, key))
			session_check(session, bioamp_set(session->device, key, value_of(key)));
	}
}

/* Sets the settings that need a measurement, or those that do not. */
static void set_named(struct session *session, bool measuring)
{
	bioamp_device *device = session->device;

	for (int i = 1; i < session->args->operand_count && !session->code; i++) {
		const char *key = session->args->operands[i];

		if (param_needs_start(param_find(device, bioamp_device_setting, key)) != measuring)
			continue;
		if (measuring && session_start(session))
			return;
		if (!session_check(session, bioamp_set(device, key, value_of(key))))
			session_check(session, param_print_value(device, key));
	}
}

static int set(const struct args *args)
{
	struct session session;

	for (int i = 1; i < args->operand_count; i++) {
		if (!args_split(args->operands[i]))
			return EXIT_USAGE;
	}
	if (paths_refuse_stdout(args, "answer"))
		return EXIT_USAGE;

	if (!session_open(&session, args)) {
		check_keys(&session);
		set_named(&session, false);
		set_named(&session, true);
		session_linger(&session);
	}

	return session_close(&session);
}

const struct subcommand set_subcommand = {
	.name = "set",
	.operands = "SOURCE KEY=VALUE...",
	.title = "Change settings, and print their new values",
	.help = "'bioamp info SOURCE' lists the settings. For one that works only while "
		"measuring,\n"
		"the device is started, and stopped after --duration (default: 1 s).\n"
		"\n"
		"Examples:\n"
		"  bioamp set emu:physiologx ttl1=high\n"
		"  bioamp set /dev/ttyUSB0 ttl1=high ttl2=low --duration 5 --events ttl.jsonl\n",
	.least = 2,
	.most = -1,
	.takes = TAKES_SOURCE | TAKES_OUTPUTS,
	.run = set,
};
