/* SPDX-License-Identifier: MIT */

#include <string.h>

#include "os.h"
#include "tool.h"

static bool is_live(const char *source)
{
	static const char *const prefixes[] = { "emu:", "ftdi:", "tcp:", "usb:" };

	for (size_t i = 0; i < ARRAY_SIZE(prefixes); i++) {
		if (strncmp(source, prefixes[i], strlen(prefixes[i])) == 0)
			return true;
	}

	return !path_is_standard(source) && os_file_find(source, stdin).kind == OS_FILE_DEVICE;
}

static int convert(const struct args *args)
{
	if (is_live(args->operands[0]))
		return fail(EXIT_USAGE, "%s is no file; 'bioamp record' reads a device",
			    args->operands[0]);

	return record_subcommand.run(args);
}

const struct subcommand convert_subcommand = {
	.name = "convert",
	.operands = "FILE",
	.title = "Decode a capture, or a file of an amplifier's bytes",
	.help = "FILE may be - for standard input. Without -o, it is only checked.\n"
		"\n"
		"Examples:\n"
		"  bioamp convert capture.bin -o capture.csv\n"
		"  bioamp convert capture.bin -p physiologx --stream aux --raw -o aux.csv\n"
		"  zcat capture.bin.gz | bioamp convert - --summary -\n",
	.least = 1,
	.most = 1,
	.takes = TAKES_SOURCE | TAKES_OUTPUTS,
	.run = convert,
};
