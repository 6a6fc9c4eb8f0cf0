/* SPDX-License-Identifier: MIT */

/* The boards stream from power-on and take no commands. The first packets add the streams. */

#include "p3.h"

/* Two rounds of the usual ID string at 125 Hz, as the first may be under way. */
#define ID_TIMEOUT_MS 1200

static int32_t setup(bioamp_link *link, void *state, const bioamp_options *options)
{
	struct p3 *p3 = state;

	(void)link;
	p3->options = options;

	return 0;
}

/* Not every sketch sends the ID string, and then it stays empty. */
static int32_t get(bioamp_link *link, void *state, const char *key)
{
	int32_t ret;

	(void)state;

	if (bioamp_link_value(link, key)[0])
		return 0;

	ret = bioamp_link_ask(link, key, NULL, 0, ID_TIMEOUT_MS);
	return ret == BIOAMP_ERR_TIMEOUT ? 0 : ret;
}

static const struct bioamp_param settings[] = {
	{
		.key = "id",
		.type = BIOAMP_TYPE_TEXT,
		.flags = BIOAMP_FLAG_READ_ONLY,
		.remark = "The ID string that the board repeats, if it has one",
	},
	{ NULL },
};

const struct bioamp_protocol bioamp_openeeg_p3_protocol = {
	.size = sizeof(struct bioamp_protocol),
	.version = BIOAMP_PROTOCOL_VERSION,
	.name = "openeeg-p3",
	.title = "OpenEEG packet version 3: ModularEEG with 2, 4 or 6 channels",
	.bauds = (const int32_t[]){ 57600, 0 },
	.options = bioamp_modulareeg_options,
	.settings = settings,
	.state_size = sizeof(struct p3),
	.setup = setup,
	.scan = bioamp_p3_scan,
	.scan_run = bioamp_p3_scan_run,
	.decode = bioamp_p3_decode,
	.get = get,
};
