/* SPDX-License-Identifier: MIT */

#include "tool.h"

static void get_all(struct session *session)
{
	const bioamp_param *setting;

	for (int32_t i = 0; !session->code && (setting = bioamp_device_setting(session->device, i));
	     i++)
		session_check(session,
			      param_print_value(session->device, bioamp_param_key(setting)));
}

/* Gets the settings that need a measurement, or those that do not. */
static void get_named(struct session *session, bool measuring)
{
	for (int i = 1; i < session->args->operand_count && !session->code; i++) {
		const char *key = session->args->operands[i];

		if (param_needs_start(param_find(session->device, bioamp_device_setting, key)) !=
		    measuring)
			continue;
		if (!measuring || !session_start(session))
			session_check(session, param_print_value(session->device, key));
	}
}

static int get(const struct args *args)
{
	struct session session;

	if (paths_refuse_stdout(args, "answer"))
		return EXIT_USAGE;

	if (!session_open(&session, args)) {
		if (args->operand_count == 1)
			get_all(&session);
		get_named(&session, false);
		get_named(&session, true);
		session_linger(&session);
	}

	return session_close(&session);
}

const struct subcommand get_subcommand = {
	.name = "get",
	.operands = "SOURCE [KEY...]",
	.title = "Print settings as KEY=VALUE",
	.help = "Without a KEY it prints them all. A value that is not known is empty.\n"
		"\n"
		"Examples:\n"
		"  bioamp get /dev/ttyUSB0\n"
		"  bioamp get emu:physiologx serial_number\n",
	.least = 1,
	.most = -1,
	.takes = TAKES_SOURCE | TAKES_OUTPUTS,
	.run = get,
};
