/* SPDX-License-Identifier: MIT */

/* What the OpenBCI Cyton offers: its main stream, settings and commands. */

#include "cyton.h"

#include <stdio.h>

#define PACKET_RATE 250.0

#define CHOICE(name, ...)                                                                          \
	.key = (name), .type = BIOAMP_TYPE_CHOICE, .choices = BIOAMP_STRINGS(__VA_ARGS__)

/* In each list of choices, a choice's place is its code on the wire. */
const struct bioamp_param bioamp_cyton_fields[CYTON_FIELDS] = {
	[CYTON_POWER] = { CHOICE("power", "on", "off"), .remark = "Off, the channel reads 0" },
	[CYTON_GAIN] = { CHOICE("gain", "1", "2", "4", "6", "8", "12", "24"),
			 .remark = "The range is 4.5 V over the gain, either way" },
	[CYTON_INPUT] = { CHOICE("input", "normal", "shorted", "bias_measure", "supply",
				 "temperature", "test", "bias_drive_p", "bias_drive_n"),
			  .remark = "What the channel measures" },
	[CYTON_BIAS] = { CHOICE("bias", "off", "on"), .remark = "Takes part in the bias drive" },
	[CYTON_SRB2] = { CHOICE("srb2", "off", "on"), .remark = "Connects the P input to SRB2" },
	[CYTON_SRB1] = { CHOICE("srb1", "off", "on"),
			 .remark = "Connects the N inputs of all 8 channels of its chip to SRB1" },
	[CYTON_LEAD_OFF] = { CHOICE("lead_off", "off", "p", "n", "both"),
			     .remark =
				     "Drives 6 nA at 31.2 Hz into an input, to measure impedance" },
};

const char *const bioamp_cyton_modes[] = {
	"default", "debug", "analog", "digital", "marker", NULL
};

const char *const bioamp_cyton_test_signals[] = { "ground",  "slow",    "fast", "dc",
						  "slow_2x", "fast_2x", NULL };

static int32_t add_channel_settings(bioamp_link *link, int channels)
{
	int32_t status = 0;
	char key[32];

	for (int i = 0; i < CYTON_FIELDS * channels && status >= 0; i++) {
		struct bioamp_param setting = bioamp_cyton_fields[i / channels];

		(void)snprintf(key, sizeof(key), "%s/%d", setting.key, i % channels + 1);
		setting.key = key;
		if (!bioamp_link_setting(link, key))
			status = bioamp_link_add_setting(link, &setting);
	}

	return status;
}

/* Adds what depends on the number of channels, once that is settled. */
int32_t bioamp_cyton_declare(bioamp_link *link, struct cyton *board)
{
	const int packets = board->channels / CYTON_CHIP_CHANNELS;
	const struct bioamp_stream_info eeg = {
		.name = "eeg",
		.rate = PACKET_RATE / packets,
		.channels = board->channels,
		.kind = BIOAMP_KIND_EEG,
		.unit = "uV",
		.scale = CYTON_MICROVOLTS / 24,
		.bits = 24,
		.is_signed = true,
		.counter_bits = 8,
		.counter_step = packets,
	};
	int32_t status;

	board->eeg = bioamp_link_add_stream(link, &eeg);
	status = board->eeg < 0 ? board->eeg : add_channel_settings(link, board->channels);
	if (status < 0)
		return status;

	board->declared = true;
	bioamp_cyton_publish(link, board);
	return 0;
}

static void told(bioamp_link *link, void *state, int32_t what, int32_t value)
{
	struct cyton *board = state;

	(void)value;
	if (what == CYTON_CHANNELS_SETTLED)
		bioamp_cyton_declare(link, board);
	else if (what == CYTON_MODE_SETTLED && board->declared)
		bioamp_cyton_expect_extras(link, board);
}

static int32_t setup(bioamp_link *link, void *state, const bioamp_options *options)
{
	struct cyton *board = state;

	(void)link;

	board->wanted_channels = (int)bioamp_options_number(options, "channels", 0);
	board->channels = board->wanted_channels ? board->wanted_channels : CYTON_CHIP_CHANNELS;
	bioamp_cyton_assume_defaults(board);
	return 0;
}

static const struct bioamp_param options[] = {
	{ CHOICE("channels", "8", "16"),
	  .remark = "16 for a Daisy's file without the banner; 8 leaves a live Daisy unused" },
	{ NULL },
};

static const struct bioamp_param settings[] = {
	{ .key = "firmware_version",
	  .flags = BIOAMP_FLAG_READ_ONLY,
	  .remark = "The version; 1 if the banner names none" },
	{ .key = "board_mode",
	  .type = BIOAMP_TYPE_CHOICE,
	  .choices = bioamp_cyton_modes,
	  .remark = "What comes beside the EEG: by default the accelerometer" },
	{ CHOICE("timestamps", "off", "on"), .remark = "Sends the board's clock with each packet" },
	{ NULL },
};

static const struct bioamp_param test_signal[] = {
	{ .key = "signal",
	  .type = BIOAMP_TYPE_CHOICE,
	  .choices = bioamp_cyton_test_signals,
	  .default_value = "slow",
	  .remark = "Ground, a level, or a square wave of about 1 or 2 Hz" },
	{ NULL },
};

static const struct bioamp_param mark[] = {
	{ .key = "value",
	  .type = BIOAMP_TYPE_INTEGER,
	  .minimum = 1,
	  .maximum = 127,
	  .default_value = "1",
	  .remark = "The text of the mark event" },
	{ NULL },
};

static const struct bioamp_param commands[] = {
	{ .key = "test_signal",
	  .remark = "Connects all channels to an internal signal",
	  .arguments = test_signal },
	{ .key = "defaults", .remark = "Gives all channels their default settings" },
	{ .key = "mark",
	  .flags = BIOAMP_FLAG_WHILE_STARTED,
	  .remark = "Has the board mark its next sample; needs board_mode=marker",
	  .arguments = mark },
	{ .key = "registers",
	  .flags = BIOAMP_FLAG_WHILE_STOPPED,
	  .remark = "Lists the registers of the converters and the accelerometer" },
	{ .key = "reset",
	  .flags = BIOAMP_FLAG_WHILE_STOPPED,
	  .remark = "Resets the converters and the accelerometer" },
	{ NULL },
};

const struct bioamp_protocol bioamp_cyton_protocol = {
	.size = sizeof(struct bioamp_protocol),
	.version = BIOAMP_PROTOCOL_VERSION,
	.name = "cyton",
	.title = "OpenBCI Cyton, with or without Daisy",
	.bauds = (const int32_t[]){ 115200, 0 },
	.usb_ids = BIOAMP_STRINGS("0403:6015"),
	.query = "v",
	.query_size = 1,
	/* The reset is slow, and letters in the other queries would be commands to it. */
	.query_ms = 1500,
	.options = options,
	.settings = settings,
	.commands = commands,
	.state_size = sizeof(struct cyton),
	.setup = setup,
	.scan = bioamp_cyton_scan,
	.scan_run = bioamp_cyton_scan_run,
	.decode = bioamp_cyton_decode,
	.told = told,
	.sent = bioamp_cyton_sent,
	.open = bioamp_cyton_open,
	.start = bioamp_cyton_start,
	.stop = bioamp_cyton_stop,
	.set = bioamp_cyton_set,
	.command = bioamp_cyton_command,
};
