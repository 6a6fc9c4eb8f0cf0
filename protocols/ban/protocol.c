/* SPDX-License-Identifier: MIT */

/* What the imec / Holst Centre headset offers. It lists its settings itself. */

#include "ban.h"

#define WORD(name) .key = (name), .type = BIOAMP_TYPE_TEXT, .minimum = 1, .maximum = BAN_MAX_WORD

static const struct bioamp_param options[] = {
	{
		.key = "scale",
		.type = BIOAMP_TYPE_NUMBER,
		.minimum = 1e-6,
		.maximum = 1e6,
		.unit = "uV",
		.remark = "The size of one EEG count at a gain of 1200; without it, values are "
			  "counts",
	},
	{
		.key = "sample_rate",
		.type = BIOAMP_TYPE_INTEGER,
		.minimum = 1,
		.maximum = 65536,
		.unit = "Hz",
		.remark = "The EEG rate until the headset tells it, as in a file that does not",
	},
	{ NULL },
};

static const struct bioamp_param flash[] = {
	{ WORD("key"), .flags = BIOAMP_FLAG_REQUIRED, .remark = "The setting" },
	{ WORD("value"), .flags = BIOAMP_FLAG_REQUIRED, .remark = "One of its options" },
	{ NULL },
};

static const struct bioamp_param enumerate[] = {
	{ WORD("key"), .remark = "The setting; all if left out" },
	{ NULL },
};

static const struct bioamp_param commands[] = {
	{
		.key = "flash",
		.flags = BIOAMP_FLAG_CONFIRM,
		.remark = "Changes a setting, and keeps it when the power is off",
		.arguments = flash,
	},
	{
		.key = "enumerate",
		.remark = "Reads the options, unit, remark and value of settings again",
		.arguments = enumerate,
	},
	{ NULL },
};

/* The shortest request that gets an answer. To other devices each byte may be a command. */
static const uint8_t enumerate_all[] = { 'B', 'A', 'N', 2, 0, BAN_ENUMERATE, 0 };

static void told(bioamp_link *link, void *state, int32_t what, int32_t value)
{
	struct ban *device = state;

	(void)link;
	if (what == BAN_ASKING)
		device->asking = value;
}

const struct bioamp_protocol bioamp_ban_protocol = {
	.size = sizeof(struct bioamp_protocol),
	.version = BIOAMP_PROTOCOL_VERSION,
	.name = "ban",
	.title = "imec / Holst Centre 8-channel headset",
	/* A Bluetooth port takes any rate. */
	.bauds = (const int32_t[]){ 115200, 0 },
	.query = enumerate_all,
	.query_size = sizeof(enumerate_all),
	.options = options,
	.commands = commands,
	.state_size = sizeof(struct ban),
	.setup = bioamp_ban_setup,
	.scan = bioamp_ban_scan,
	.decode = bioamp_ban_decode,
	.told = told,
	.open = bioamp_ban_open,
	.start = bioamp_ban_start,
	.stop = bioamp_ban_stop,
	.get = bioamp_ban_get,
	.set = bioamp_ban_set,
	.command = bioamp_ban_command,
};
