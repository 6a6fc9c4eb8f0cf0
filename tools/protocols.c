/* SPDX-License-Identifier: MIT */

#include <string.h>

#include "tool.h"

static void print_list(FILE *file)
{
	for (int32_t i = 0; i < bioamp_protocol_count(); i++)
		print_text(file, "%-15s %s\n", bioamp_protocol_name(i), bioamp_protocol_title(i));
}

static void print_options(int32_t protocol)
{
	const bioamp_param *option;

	printf("\nIts options:%s\n", bioamp_protocol_option(protocol, 0) ? "" : " none");
	for (int32_t i = 0; (option = bioamp_protocol_option(protocol, i)); i++)
		param_print(option, NULL, 2);

	printf("\nOptions of every source:\n");
	for (int32_t i = 0; (option = bioamp_source_option(i)); i++)
		param_print(option, NULL, 2);
}

static int describe(const char *name)
{
	for (int32_t i = 0; i < bioamp_protocol_count(); i++) {
		if (strcmp(bioamp_protocol_name(i), name) != 0)
			continue;

		print_text(stdout, "%s: %s\n", name, bioamp_protocol_title(i));
		print_options(i);
		printf("\n'bioamp info SOURCE' shows a device's settings and commands.\n");
		return 0;
	}

	fail(EXIT_USAGE, "there is no protocol '%s'; choose one of these:", name);
	print_list(stderr);

	return EXIT_USAGE;
}

static int protocols(const struct args *args)
{
	if (args->operand_count)
		return describe(args->operands[0]);

	print_list(stdout);

	return 0;
}

const struct subcommand protocols_subcommand = {
	.name = "protocols",
	.operands = "[NAME]",
	.title = "List the protocols, or the options of one",
	.help = "Examples:\n"
		"  bioamp protocols\n"
		"  bioamp protocols openeeg-p2\n",
	.least = 0,
	.most = 1,
	.takes = TAKES_PLUGINS,
	.run = protocols,
};
