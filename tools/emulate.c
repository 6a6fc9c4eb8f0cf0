/* SPDX-License-Identifier: MIT */

#include <string.h>

#include "os.h"
#include "tool.h"

#define TICK_MS 100
#define MAX_PORTS 2

struct links {
	char paths[MAX_PORTS][FILENAME_MAX];
	int count;
};

static int list(void)
{
	const bioamp_param *option;
	const char *name, *variant;

	if (!bioamp_emulator_name(0))
		return check(BIOAMP_ERR_SOURCE);

	puts("Emulators and their variants:");
	for (int32_t i = 0; (name = bioamp_emulator_name(i)); i++) {
		printf("  %-15s", name);
		for (int32_t k = 0; (variant = bioamp_emulator_variant(name, k)); k++)
			printf(" %s", variant);
		putchar('\n');
	}

	puts("\nOptions, here and of an emu: source:");
	for (int32_t i = 0; (option = bioamp_emulator_option(i)); i++)
		param_print(option, NULL, 2);

	return 0;
}

static int make_links(struct links *links, bioamp_emulator *emulator, const char *name)
{
	const char *port;

	while (links->count < MAX_PORTS && (port = bioamp_emulator_port(emulator, links->count))) {
		char *path = links->paths[links->count];
		int error;

		if (snprintf(path, FILENAME_MAX, "%s%s", name, links->count ? "-2" : "") >=
		    FILENAME_MAX)
			return fail(EXIT_USAGE, "the path of --link is too long");

		error = os_link(port, path);
		if (error)
			return fail(EXIT_FAILURE, "cannot make the link %s: %s", path,
				    strerror(error));
		links->count++;
	}

	return 0;
}

static void serve(bioamp_emulator *emulator)
{
	const char *port;

	for (int32_t i = 0; (port = bioamp_emulator_port(emulator, i)); i++)
		puts(port);

	/* Nobody could find the ports then. main() reports it. */
	if (fflush(stdout))
		return;

	while (!os_stop_requested() && bioamp_emulator_wait(emulator, TICK_MS) == 0)
		continue;
}

static bool has_flags(const struct args *args)
{
	return args->has_options || args->link || bioamp_options_get(args->options, "duration");
}

static int emulate(const struct args *args)
{
	struct links links = { 0 };
	bioamp_emulator *emulator;
	int code;

	if (!args->operand_count)
		return has_flags(args) ? fail(EXIT_USAGE, "emulate takes options only with a NAME")
				       : list();

	os_catch_stop();
	code = check(bioamp_emulator_open(&emulator, args->operands[0], args->options));
	if (!code && args->link)
		code = make_links(&links, emulator, args->link);
	if (!code)
		serve(emulator);

	while (links.count > 0)
		os_file_remove(links.paths[--links.count]);
	bioamp_emulator_close(emulator);

	return code;
}

const struct subcommand emulate_subcommand = {
	.name = "emulate",
	.operands = "[NAME]",
	.title = "Serve an emulated device on a pseudo-terminal",
	.help = "Prints the path of each port, and runs until Ctrl-C. Without NAME, it lists the\n"
		"emulators and their options.\n\n"
		"Examples:\n"
		"  bioamp emulate openeeg-p2 --link /tmp/eeg\n"
		"  bioamp emulate physiologx -O lost_bytes=0.0001 -O drift=50\n",
	.least = 0,
	.most = 1,
	.takes = TAKES_EMULATOR,
	.run = emulate,
};
