/* SPDX-License-Identifier: MIT */

#include "link/config.h"

#include "link/registry.h"
#include "options.h"
#include "param.h"
#include "text.h"

const struct bioamp_param ba_config_options[] = {
	{ .key = "protocol", .remark = "The wire format, or auto to detect it" },
	{ .key = "baud",
	  .type = BIOAMP_TYPE_INTEGER,
	  .minimum = 50,
	  .maximum = 12000000,
	  .remark = "Use this baud rate, instead of trying those of the protocol" },
	{ .key = "timeout",
	  .type = BIOAMP_TYPE_NUMBER,
	  .minimum = 0.1,
	  .maximum = 86400,
	  .default_value = "5",
	  .unit = "s",
	  .remark = "How long to wait for a device to show itself, and for its first sample" },
	{ .key = "buffer",
	  .type = BIOAMP_TYPE_NUMBER,
	  .minimum = 0.1,
	  .maximum = 86400,
	  .default_value = "30",
	  .unit = "s",
	  .remark = "How far a consumer may at least fall behind without loss" },
	{ .key = "duration",
	  .type = BIOAMP_TYPE_NUMBER,
	  .minimum = 0.001,
	  .maximum = 1e9,
	  .unit = "s",
	  .remark = "End the source after this much signal, counted in samples" },
	{ .key = "strict",
	  BA_SWITCH,
	  .remark = "Always wait for the next header before trusting a frame" },
	{ .key = "listen", BA_SWITCH, .remark = "Send nothing to the device" },
	{ .key = "reconnect",
	  BA_SWITCH,
	  .remark = "Wait for an unplugged device, and go on when it is back" },
	{ .key = "labels",
	  .maximum = BIOAMP_TEXT_SIZE - 1,
	  .remark = "The first stream's labels, with commas between; label/N sets one" },
	{ 0 },
};

int ba_config_read(struct ba_config *config, const bioamp_options *options, const char *protocol)
{
	bioamp_options own = { 0 };
	int ret = ba_options_select(&own, options, ba_config_options);

	*config = (struct ba_config){
		.baud = (int32_t)bioamp_options_number(&own, "baud", 0),
		.timeout = bioamp_options_number(&own, "timeout", 0),
		.buffer = bioamp_options_number(&own, "buffer", 0),
		.duration = bioamp_options_number(&own, "duration", INFINITY),
		.strict = ba_options_on(&own, "strict"),
		.listen = ba_options_on(&own, "listen"),
		.reconnect = ba_options_on(&own, "reconnect"),
	};

	if (bioamp_options_get(&own, "protocol"))
		protocol = bioamp_options_get(&own, "protocol");
	if (ret == 0 && protocol && !ba_text_same(protocol, "auto")) {
		config->protocol = ba_registry_find(protocol);
		if (!config->protocol)
			ret = BIOAMP_ERR_ARGUMENT;
	}

	ba_options_clear(&own);

	return ret;
}

BIOAMP_API const bioamp_param *bioamp_source_option(int32_t option)
{
	return ba_param_at(ba_config_options, option);
}
