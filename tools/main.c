/* SPDX-License-Identifier: MIT */

#include <errno.h>
#include <string.h>

#include "os.h"
#include "tool.h"

static const struct subcommand *const subcommands[] = {
	&list_subcommand,    &record_subcommand,    &monitor_subcommand, &stream_subcommand,
	&convert_subcommand, &protocols_subcommand, &info_subcommand,    &get_subcommand,
	&set_subcommand,     &send_subcommand,      &emulate_subcommand,
};

static void print_overview(FILE *file)
{
	fputs("Usage: bioamp SUBCOMMAND [OPTION...] [OPERAND...]\n"
	      "Get EEG and other biosignals from serial and USB amplifiers.\n\n"
	      "Subcommands:\n",
	      file);
	for (size_t i = 0; i < ARRAY_SIZE(subcommands); i++)
		fprintf(file, "  %-11s%s\n", subcommands[i]->name, subcommands[i]->title);
	fputs("\nExamples:\n"
	      "  bioamp record emu:physiologx --duration 3 -o demo.csv\n"
	      "  bioamp record /dev/ttyUSB0 -o session.csv\n"
	      "  bioamp convert capture.bin -o capture.csv\n\n"
	      "'bioamp SUBCOMMAND --help' tells more, and 'bioamp --version' the version.\n",
	      file);
}

static void print_help(const struct subcommand *subcommand)
{
	printf("Usage: bioamp %s [OPTION...] %s\n%s.\n\nOptions:\n", subcommand->name,
	       subcommand->operands, subcommand->title);
	args_print_options(subcommand);
	if (strstr(subcommand->operands, "SOURCE"))
		puts("\nSOURCE is a port, usb:VID:PID:SERIAL, ftdi:VID:PID[:SERIAL], "
		     "tcp:HOST:PORT,\n"
		     "emu:PROTOCOL, a file to replay, or - for standard input.");
	printf("\n%s", subcommand->help);
}

static int run(const struct subcommand *subcommand, int argc, char **argv)
{
	struct args args;
	int code = args_parse(&args, subcommand, argc, argv);

	if (code)
		say("Try 'bioamp %s --help'.", subcommand->name);
	else if (args.help)
		print_help(subcommand);
	else
		code = subcommand->run(&args);

	bioamp_options_free(args.options);
	bioamp_options_free(args.recipe);

	return code;
}

static int dispatch(int argc, char **argv)
{
	if (argc < 2) {
		print_overview(stderr);
		return EXIT_USAGE;
	}
	if (strcmp(argv[1], "--help") == 0 || strcmp(argv[1], "-h") == 0) {
		print_overview(stdout);
		return 0;
	}
	if (strcmp(argv[1], "--version") == 0) {
		printf("bioamp %s\n", bioamp_version());
		return 0;
	}
	for (size_t i = 0; i < ARRAY_SIZE(subcommands); i++) {
		if (strcmp(argv[1], subcommands[i]->name) == 0)
			return run(subcommands[i], argc - 2, argv + 2);
	}

	return fail(EXIT_USAGE, "'%s' is no subcommand; 'bioamp --help' lists them", argv[1]);
}

int main(int argc, char **argv)
{
	static char line[BUFSIZ];
	int code;

	/* Whole lines, so that they stay whole in a log that others write to. */
	setvbuf(stderr, line, _IOLBF, sizeof(line));
	os_survive_write_errors();

	code = dispatch(argc, argv);
	if (fflush(stdout))
		return fail(EXIT_FAILURE, "cannot write to standard output: %s", strerror(errno));
	if (ferror(stdout))
		return fail(EXIT_FAILURE, "cannot write to standard output");

	return code;
}
