/* SPDX-License-Identifier: MIT */

#include <string.h>

#include "tool.h"

static void print_field(const char *label, const char *text)
{
	if (*text)
		print_text(stdout, "  %-10s%s\n", label, text);
}

/* The line is for pasting into a shell, and a serial number is a device's own text. */
static void print_word(const char *word)
{
	static const char plain[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"
				    "0123456789/:._-";
	size_t length;

	if (!word[strspn(word, plain)]) {
		fputs(word, stdout);
		return;
	}

	for (putchar('\''); *word; word += length + (word[length] != '\0')) {
		length = strcspn(word, "'");
		print_text(stdout, "%.*s%s", (int)length, word, word[length] ? "'\\''" : "");
	}
	putchar('\'');
}

static void print_use(const bioamp_ports *ports, int32_t port)
{
	const char *option = bioamp_ports_get(ports, port, BIOAMP_PORT_SIDE_OPTION);

	printf("  %-10sbioamp record ", "Use:");
	print_word(bioamp_ports_get(ports, port, BIOAMP_PORT_SOURCE));
	print_text(stdout, " -p %s", bioamp_ports_get(ports, port, BIOAMP_PORT_PROTOCOL));
	if (*option) {
		print_text(stdout, " -O %s=", option);
		print_word(bioamp_ports_get(ports, port, BIOAMP_PORT_SIDE_SOURCE));
	}
	puts(" -o out.csv");
}

static void print_port(const bioamp_ports *ports, int32_t port)
{
	const char *protocol = bioamp_ports_get(ports, port, BIOAMP_PORT_PROTOCOL);

	print_text(stdout, "%s\n", bioamp_ports_get(ports, port, BIOAMP_PORT_SOURCE));
	print_field("Device:", bioamp_ports_get(ports, port, BIOAMP_PORT_DESCRIPTION));
	print_field("USB id:", bioamp_ports_get(ports, port, BIOAMP_PORT_USB_ID));
	print_field("Serial:", bioamp_ports_get(ports, port, BIOAMP_PORT_SERIAL));
	print_field("Identity:", bioamp_ports_get(ports, port, BIOAMP_PORT_IDENTITY));
	if (*protocol) {
		print_field("Protocol:", protocol);
		print_use(ports, port);
	} else {
		print_field("Likely:", bioamp_ports_get(ports, port, BIOAMP_PORT_LIKELY));
	}
	print_field("Note:", bioamp_ports_get(ports, port, BIOAMP_PORT_REMARK));
}

static int list(const struct args *args)
{
	bioamp_ports *ports;
	int code;

	if (args->has_options && !args->probe)
		return fail(EXIT_USAGE, "list takes -p and -O only with --probe");

	code = check(bioamp_ports_open(&ports));
	if (!code && args->probe)
		code = check(bioamp_ports_probe(ports, args->options));
	if (!code && bioamp_ports_count(ports) == 0)
		say("No ports were found. Check that the device is plugged in and switched on.");
	for (int32_t i = 0; !code && i < bioamp_ports_count(ports); i++)
		print_port(ports, i);
	bioamp_ports_close(ports);

	return code;
}

const struct subcommand list_subcommand = {
	.name = "list",
	.operands = "",
	.title = "List the serial ports and FTDI devices",
	.help = "Without --probe, no port is opened. With it, every free USB port is opened and "
		"sent\n"
		"the protocols' queries, unless -O listen=on is given.\n\n"
		"Examples:\n"
		"  bioamp list\n"
		"  bioamp list --probe -O timeout=2\n",
	.least = 0,
	.most = 0,
	.takes = TAKES_SOURCE | TAKES_PROBE,
	.run = list,
};
