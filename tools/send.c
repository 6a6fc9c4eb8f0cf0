/* SPDX-License-Identifier: MIT */

#include <string.h>

#include "tool.h"

static int gather_arguments(const struct args *args, bioamp_options *arguments)
{
	int code = arguments ? 0 : check(BIOAMP_ERR_RESOURCE);

	for (int i = 2; i < args->operand_count && !code; i++) {
		const char *value = args_split(args->operands[i]);

		code = value ? check(bioamp_options_set(arguments, args->operands[i], value))
			     : EXIT_USAGE;
	}

	return code;
}

static void run_command(struct session *session, const char *name, const bioamp_options *arguments)
{
	bioamp_device *device = session->device;
	char reply[BIOAMP_TEXT_SIZE] = "";

	if (param_needs_start(param_find(device, bioamp_device_command, name)) &&
	    session_start(session))
		return;
	if (session_check(session, bioamp_send(device, name, arguments, reply, sizeof(reply))))
		return;

	if (*reply)
		print_text(stdout, "%s%s", reply, reply[strlen(reply) - 1] == '\n' ? "" : "\n");
}

static int send_command(const struct args *args)
{
	bioamp_options *arguments = bioamp_options_new();
	int code = gather_arguments(args, arguments);
	struct session session;

	if (!code)
		code = paths_refuse_stdout(args, "answer");
	if (code)
		goto out;

	if (!session_open(&session, args)) {
		run_command(&session, args->operands[1], arguments);
		session_linger(&session);
	}
	code = session_close(&session);

out:
	bioamp_options_free(arguments);

	return code;
}

const struct subcommand send_subcommand = {
	.name = "send",
	.operands = "SOURCE COMMAND [KEY=VALUE...]",
	.title = "Run a command of the device, and print its reply",
	.help = "'bioamp info SOURCE' lists the commands. For one that works only while "
		"measuring,\n"
		"the device is started, and stopped after --duration (default: 1 s).\n"
		"One that cannot be undone needs confirm=yes.\n"
		"\n"
		"Examples:\n"
		"  bioamp send emu:physiologx read_eeprom address=0 size=16\n"
		"  bioamp send emu:physiologx tone frequency=440 duration=500 --events "
		"tone.jsonl\n",
	.least = 2,
	.most = -1,
	.takes = TAKES_SOURCE | TAKES_OUTPUTS,
	.run = send_command,
};
