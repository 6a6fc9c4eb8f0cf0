/* SPDX-License-Identifier: MIT */

/* What a BCIOP device offers, and the options that stand in for what it does not tell. */

#include "bciop.h"

#include <stdlib.h>

#define INTEGER(name, low, high)                                                                   \
	.key = (name), .type = BIOAMP_TYPE_INTEGER, .minimum = (low), .maximum = (high)
#define NUMBER(name, low, high)                                                                    \
	.key = (name), .type = BIOAMP_TYPE_NUMBER, .minimum = (low), .maximum = (high)
#define CHOICE(name, ...)                                                                          \
	.key = (name), .type = BIOAMP_TYPE_CHOICE, .choices = BIOAMP_STRINGS(__VA_ARGS__)
#define READ_ONLY .flags = BIOAMP_FLAG_READ_ONLY
#define WHILE_STOPPED .flags = BIOAMP_FLAG_WHILE_STOPPED

static const struct bioamp_param options[] = {
	{ CHOICE("sync", "on", "off"), .default_value = "on",
	  .remark = "Whether 0xAA precedes each packet" },
	{ CHOICE("byte_order", "big", "little"), .default_value = "big",
	  .remark = "Of samples, timestamps and the quant" },
	{ NUMBER("scale", -1e9, 1e9), .unit = "uV", .remark = "The size of a count" },
	{ INTEGER("channels", 1, BCIOP_CHANNELS),
	  .remark = "Take so many channels from 0 on, instead of those of the first cycle" },
	{ CHOICE("data_format", "u8", "s8", "u16", "s16", "u24", "s24", "u32", "s32", "u40", "s40",
		 "u48", "s48", "u56", "s56", "u64", "s64"),
	  .remark = "The sign and bits of a sample, if the device does not tell" },
	{ CHOICE("data_code", "binary", "gray"), .default_value = "binary",
	  .remark = "Goes with data_format; signed binary is two's complement" },
	{ CHOICE("timestamp_format", "u8", "u16", "u24", "u32"),
	  .remark = "The bits of a timestamp, if the device does not tell" },
	{ INTEGER("timestamp_step", 1, UINT8_MAX),
	  .remark = "How far the timestamp advances with a sample, if the device does not tell" },
	{ NUMBER("sample_rate", 0.001, 1e6), .unit = "Hz",
	  .remark = "The rate, if the device does not tell" },
	{ NULL },
};

static const struct bioamp_param settings[] = {
	{ .key = "version", READ_ONLY, .remark = "The version of the protocol" },
	{ .key = "ident", READ_ONLY, .remark = "What the device calls itself" },
	{ .key = "format", READ_ONLY, .remark = "The sign, bits and code of a sample" },
	{ INTEGER("timestamp_bits", 8, 32), READ_ONLY, .remark = "The width of a timestamp" },
	{ INTEGER("timestamp", 0, UINT32_MAX), READ_ONLY, .remark = "The device's time in quants" },
	{ CHOICE("status", "stopped", "single", "free", "error"), READ_ONLY,
	  .remark = "What the device is doing" },
	{ .key = "last_error", READ_ONLY, .remark = "The error that the device sent last" },
	{ INTEGER("quant", 1, UINT32_MAX), WHILE_STOPPED, .unit = "ns",
	  .remark = "The unit of timestamps" },
	{ INTEGER("divider", 1, UINT8_MAX), WHILE_STOPPED,
	  .remark = "Quants from one sample to the next" },
	{ INTEGER("channel", 0, BCIOP_CHANNELS - 1), WHILE_STOPPED,
	  .remark = "The current channel, for packets that name none" },
	{ CHOICE("acquisition", "free", "polled", "single"), WHILE_STOPPED,
	  .remark = "Samples come unasked, are fetched, or are taken by the command shot" },
	{ NULL },
};

static const struct bioamp_param commands[] = {
	{
		.key = "shot",
		.flags = BIOAMP_FLAG_WHILE_STARTED,
		.remark = "Takes one sample of each channel, with acquisition=single",
	},
	{ NULL },
};

/* The octets of a format such as "s24", or 0 if there is none. */
static unsigned int width_of(const char *format)
{
	return format ? (unsigned int)strtoul(format + 1, NULL, 10) / 8 : 0;
}

static int32_t setup(bioamp_link *link, void *state, const bioamp_options *given)
{
	const char *data_format = bioamp_options_get(given, "data_format");
	size_t channels = (size_t)bioamp_options_number(given, "channels", 0);
	bool present[BCIOP_CHANNELS] = { false };
	struct bciop *device = state;

	if (bioamp_options_number(given, "scale", 1) == 0)
		return bioamp_link_fail(link, BIOAMP_ERR_ARGUMENT, "scale cannot be 0");

	device->format = (struct bciop_format){
		.sync = bioamp_options_is(given, "sync", "on"),
		.little_endian = bioamp_options_is(given, "byte_order", "little"),
		.is_signed = data_format && data_format[0] == 's',
		.gray = bioamp_options_is(given, "data_code", "gray"),
		.width = width_of(data_format),
		.stamp_width = width_of(bioamp_options_get(given, "timestamp_format")),
		.divider = (unsigned int)bioamp_options_number(given, "timestamp_step", 0),
		.rate = bioamp_options_number(given, "sample_rate", 0),
	};
	device->scale = bioamp_options_number(given, "scale", 0);
	device->stream = device->awaited = BCIOP_NONE;
	device->request = BCIOP_ROW;
	device->fixed_layout = channels > 0;

	while (channels--)
		present[channels] = true;
	bioamp_bciop_set_layout(&device->layout, present, 0);
	bioamp_bciop_show_format(link, &device->format);

	return 0;
}

static void finish(bioamp_link *link, void *state)
{
	bioamp_bciop_end_survey(link, state);
}

/*
 * INIT, without the sync octet and with it, as often as it takes for the replies to be proof. To
 * a device that expects no sync octet, AA 01 00 is one whole packet of an unknown kind.
 */
#define BARE BCIOP_INIT, 0
#define SYNCED BCIOP_SYNC, BCIOP_INIT, 0

static const uint8_t query[] = { BARE,   BARE,   BARE,   BARE,   BARE,  BARE,
				 SYNCED, SYNCED, SYNCED, SYNCED, SYNCED };

const struct bioamp_protocol bioamp_bciop_protocol = {
	.size = sizeof(struct bioamp_protocol),
	.version = BIOAMP_PROTOCOL_VERSION,
	.name = "bciop",
	.title = "Brain Computer Interface Open Protocol",
	.bauds = (const int32_t[]){ 115200, 57600, 921600, 0 },
	.query = query,
	.query_size = sizeof(query),
	.options = options,
	.settings = settings,
	.commands = commands,
	.state_size = sizeof(struct bciop),
	.setup = setup,
	.scan = bioamp_bciop_scan,
	.scan_run = bioamp_bciop_scan_run,
	.decode = bioamp_bciop_decode,
	.finish = finish,
	.sent = bioamp_bciop_sent,
	.told = bioamp_bciop_told,
	.timer = bioamp_bciop_poll,
	.open = bioamp_bciop_open,
	.start = bioamp_bciop_start,
	.stop = bioamp_bciop_stop,
	.get = bioamp_bciop_get,
	.set = bioamp_bciop_set,
	.command = bioamp_bciop_command,
};
