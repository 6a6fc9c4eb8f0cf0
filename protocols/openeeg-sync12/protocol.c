/* SPDX-License-Identifier: MIT */

/* The device streams from power-on and never listens. Its only dialogue is to wait for its ID. */

#include "sync12.h"

#define RATE 512
#define MID_SCALE 2048

static int32_t setup(bioamp_link *link, void *state, const bioamp_options *options)
{
	const double scale = bioamp_options_number(options, "scale", 0);
	const struct bioamp_stream_info eeg = {
		.name = "eeg",
		.rate = RATE,
		.channels = CHANNELS,
		.kind = BIOAMP_KIND_EEG,
		.unit = scale > 0 ? "uV" : NULL,
		.scale = scale,
		.offset = scale > 0 ? -MID_SCALE * scale : 0,
		.bits = 12,
	};
	const struct bioamp_stream_info status = {
		.name = "status",
		.rate = RATE,
		.channels = 3,
		.labels = BIOAMP_STRINGS("AUX0", "AUX1", "BAT"),
		.kind = BIOAMP_KIND_DIGITAL,
		.bits = 1,
	};
	/* These are serial data, whose edges would only flood the events. */
	const struct bioamp_stream_info bits = {
		.name = "bits",
		.rate = RATE,
		.channels = 2,
		.labels = BIOAMP_STRINGS("TEMP", "ESR"),
		.kind = BIOAMP_KIND_OTHER,
		.bits = 1,
	};
	struct sync12 *sync12 = state;

	sync12->options = options;
	sync12->identified = bioamp_options_is(options, "require_id", "off");

	sync12->eeg = bioamp_link_add_stream(link, &eeg);
	if (sync12->eeg < 0)
		return sync12->eeg;

	sync12->status = bioamp_link_add_stream(link, &status);
	if (sync12->status < 0)
		return sync12->status;

	sync12->bits = bioamp_link_add_stream(link, &bits);
	return sync12->bits < 0 ? sync12->bits : 0;
}

static int32_t await_id(bioamp_link *link, void *state)
{
	const struct sync12 *sync12 = state;
	const double timeout = bioamp_options_number(sync12->options, "id_timeout", 0);
	int32_t ret;

	if (sync12->identified)
		return 0;

	ret = bioamp_link_ask(link, "id", NULL, 0, (int32_t)(timeout * 1000));
	if (ret != BIOAMP_ERR_TIMEOUT)
		return ret;

	return bioamp_link_fail(
		link, BIOAMP_ERR_TIMEOUT,
		"the device sent frames but no whole ID string within %g s; check the cable, "
		"raise id_timeout, or give require_id=off if it has none",
		timeout);
}

static const struct bioamp_param options[] = {
	{
		.key = "scale",
		.type = BIOAMP_TYPE_NUMBER,
		.minimum = 1e-6,
		.maximum = 1e6,
		.unit = "uV",
		.remark = "The size of one count, with 2048 as zero; without it, values are counts",
	},
	{
		.key = "require_id",
		.type = BIOAMP_TYPE_CHOICE,
		.choices = BIOAMP_STRINGS("off", "on"),
		.default_value = "on",
		.remark = "Whether opening waits for the ID string",
	},
	{
		.key = "id_timeout",
		.type = BIOAMP_TYPE_NUMBER,
		.minimum = 0.1,
		.maximum = 60,
		.default_value = "3",
		.unit = "s",
		.remark = "How long opening waits for the ID string",
	},
	{ NULL },
};

static const struct bioamp_param settings[] = {
	{
		.key = "id",
		.type = BIOAMP_TYPE_TEXT,
		.flags = BIOAMP_FLAG_READ_ONLY,
		.remark = "The ID string that the device repeats",
	},
	{ NULL },
};

const struct bioamp_protocol bioamp_openeeg_sync12_protocol = {
	.size = sizeof(struct bioamp_protocol),
	.version = BIOAMP_PROTOCOL_VERSION,
	.name = "openeeg-sync12",
	.title = "The OpenEEG frame of 2002: four 12-bit channels and a sync bit",
	.bauds = (const int32_t[]){ 57600, 0 },
	.options = options,
	.settings = settings,
	.state_size = sizeof(struct sync12),
	.setup = setup,
	.scan = bioamp_sync12_scan,
	.scan_run = bioamp_sync12_scan_run,
	.decode = bioamp_sync12_decode,
	.open = await_id,
};
