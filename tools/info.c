/* SPDX-License-Identifier: MIT */

#include "tool.h"

static void print_channel(bioamp_device *device, int32_t stream, int32_t channel)
{
	double scale = bioamp_channel_scale(device, stream, channel);
	double offset = bioamp_channel_offset(device, stream, channel);

	print_text(stdout, "      %-8s %-9s %2d-bit %-8s  %s",
		   bioamp_channel_label(device, stream, channel),
		   bioamp_kind_name(bioamp_channel_kind(device, stream, channel)),
		   (int)bioamp_channel_bits(device, stream, channel),
		   bioamp_channel_is_signed(device, stream, channel) ? "signed" : "unsigned",
		   bioamp_channel_unit(device, stream, channel));
	if (scale != 1 || offset != 0)
		printf(" = count * %.12g", scale);
	if (offset != 0)
		printf(" %c %.12g", offset < 0 ? '-' : '+', offset < 0 ? -offset : offset);
	putchar('\n');
}

static void print_streams(bioamp_device *device)
{
	printf("\nStreams:\n");
	for (int32_t stream = 0; stream < bioamp_stream_count(device); stream++) {
		print_text(stdout, "  %s at %.10g Hz\n", bioamp_stream_name(device, stream),
			   bioamp_stream_rate(device, stream));
		for (int32_t i = 0; i < bioamp_channel_count(device, stream); i++)
			print_channel(device, stream, i);
	}
}

static void print_settings(struct session *session)
{
	bioamp_device *device = session->device;
	const bioamp_param *setting;

	printf("\nSettings:%s\n", bioamp_device_setting(device, 0) ? "" : " none");
	for (int32_t i = 0; (setting = bioamp_device_setting(device, i)); i++) {
		char value[BIOAMP_TEXT_SIZE];

		/* A device that has stopped answering would cost a time-out for each. */
		if (session->code ||
		    session_check(session, bioamp_get(device, bioamp_param_key(setting), value,
						      sizeof(value))))
			value[0] = '\0';
		param_print(setting, value, 2);
	}
}

static void print_commands(bioamp_device *device)
{
	const bioamp_param *command;

	printf("\nCommands:%s\n", bioamp_device_command(device, 0) ? "" : " none");
	for (int32_t i = 0; (command = bioamp_device_command(device, i)); i++)
		param_print_command(command);
}

static int info(const struct args *args)
{
	struct session session;

	if (!session_open(&session, args)) {
		print_text(stdout, "Protocol: %s\n", bioamp_device_protocol(session.device));
		print_streams(session.device);
		print_settings(&session);
		print_commands(session.device);
	}

	return session_close(&session);
}

const struct subcommand info_subcommand = {
	.name = "info",
	.operands = "SOURCE",
	.title = "Show a device's streams, settings and commands",
	.help = "Examples:\n"
		"  bioamp info /dev/ttyUSB0\n"
		"  bioamp info emu:physiologx\n",
	.least = 1,
	.most = 1,
	.takes = TAKES_SOURCE,
	.run = info,
};
