/* SPDX-License-Identifier: MIT */

/* Requests and their replies: the negotiation and the settings. */

#include "bciop.h"

#include <stdlib.h>
#include <string.h>

#define REPLY_MS 400

static const struct {
	uint8_t tag;
	const char *name;
	const char *key;
} topics[] = {
	{ BCIOP_ERROR, "ERROR", "last_error" },
	{ BCIOP_INIT, "INIT", NULL },
	{ BCIOP_IDENT, "IDENT", NULL },
	{ BCIOP_DATA_FORMAT, "DATA FORMAT", "format" },
	{ BCIOP_STAMP_FORMAT, "TIMESTAMP FORMAT", NULL },
	{ BCIOP_QUANT, "TIMESTAMP QUANT", "quant" },
	{ BCIOP_STAMP, "TIMESTAMP", "timestamp" },
	{ BCIOP_DIVIDER, "SAMPLING FREQUENCY", "divider" },
	{ BCIOP_STATUS, "ACQUISITION STATUS", "status" },
	{ BCIOP_CHANNEL, "CHANNEL", "channel" },
};

#define TOPICS (sizeof(topics) / sizeof(topics[0]))

void bioamp_bciop_told(bioamp_link *link, void *state, int32_t what, int32_t value)
{
	struct bciop *device = state;

	if (what == BCIOP_NEWS_AWAITED)
		device->awaited = value;
	else if (what == BCIOP_NEWS_CYCLE_SEEN)
		bioamp_bciop_end_survey(link, device);
	else if (what == BCIOP_NEWS_TRANSMIT_ONLY)
		device->transmit_only = value;
	else if (what == BCIOP_NEWS_POLLING)
		device->polling = value;
	else if (what == BCIOP_NEWS_ON_DEMAND)
		bioamp_link_on_demand(link, value);
}

static const char *name_of(uint8_t tag)
{
	for (size_t i = 0; i < TOPICS; i++) {
		if (topics[i].tag == tag)
			return topics[i].name;
	}

	return "the data request";
}

static int tag_of(const char *key)
{
	for (size_t i = 0; i < TOPICS; i++) {
		if (topics[i].key && strcmp(topics[i].key, key) == 0)
			return topics[i].tag;
	}

	return BCIOP_NONE;
}

void bioamp_bciop_send(bioamp_link *link, const struct bciop *device, uint8_t tag, uint32_t value,
		       size_t length)
{
	uint8_t packet[BCIOP_MAX_REQUEST];

	bioamp_link_send(link, packet,
			 bioamp_bciop_pack(&device->format, packet, tag, value, length));
}

/* Waits for what a packet with this tag brings about. Samples take their time. */
int32_t bioamp_bciop_await(bioamp_link *link, struct bciop *device, uint8_t tag, int awaited)
{
	double sampling_ms = awaited == BCIOP_DATA ? 2000 / device->format.rate : 0;
	int32_t status;

	bioamp_link_tell(link, BCIOP_NEWS_AWAITED, awaited);
	device->refusal = BCIOP_NONE;
	status = bioamp_link_ask(link, name_of(tag), NULL, 0, REPLY_MS + (int32_t)sampling_ms);
	bioamp_link_tell(link, BCIOP_NEWS_AWAITED, BCIOP_NONE);

	if (device->refusal != BCIOP_NONE)
		return bioamp_link_fail(link, BIOAMP_ERR_REFUSED,
					"the device refused %s with error 0x%02X: %s", name_of(tag),
					device->refusal, bioamp_bciop_error_text(device->refusal));

	return status;
}

static int32_t request(bioamp_link *link, struct bciop *device, uint8_t tag)
{
	bioamp_bciop_send(link, device, tag, 0, 0);
	return bioamp_bciop_await(link, device, tag, tag);
}

/* A device need not confirm a value, and drops a wrong one in silence: then ask what it has. */
int32_t bioamp_bciop_assign(bioamp_link *link, struct bciop *device, uint8_t tag, uint32_t value,
			    size_t length)
{
	int32_t status;

	bioamp_bciop_send(link, device, tag, value, length);
	status = bioamp_bciop_await(link, device, tag, tag);

	return status == BIOAMP_ERR_TIMEOUT ? request(link, device, tag) : status;
}

/* A small device may lack any of these, and options may stand in for them. */
static int32_t negotiate(bioamp_link *link, struct bciop *device)
{
	static const uint8_t tags[] = { BCIOP_IDENT, BCIOP_DATA_FORMAT, BCIOP_STAMP_FORMAT,
					BCIOP_QUANT, BCIOP_DIVIDER };
	const char *missing;

	for (size_t i = 0; i < sizeof(tags); i++) {
		int32_t status = request(link, device, tags[i]);
		bool needed = tags[i] == BCIOP_DATA_FORMAT
				      ? !device->format.width
				      : tags[i] >= BCIOP_QUANT && device->format.rate == 0;

		if (status < 0 &&
		    (!bciop_is_declined(status) || (needed && status != BIOAMP_ERR_REFUSED)))
			return status;
	}

	missing = bioamp_bciop_missing_option(&device->format, BCIOP_DATA);
	if (missing)
		return bioamp_link_fail(link, BIOAMP_ERR_PROTOCOL,
					"the bciop device refuses to say how to read its data; "
					"give the option %s",
					missing);

	return 0;
}

int32_t bioamp_bciop_open(bioamp_link *link, void *state)
{
	struct bciop *device = state;
	int32_t status = request(link, device, BCIOP_INIT);

	/* From here on, data that cannot be read ends the source, naming the option. */
	bioamp_link_tell(link, BCIOP_NEWS_TRANSMIT_ONLY,
			 status == BIOAMP_ERR_TIMEOUT && device->heard_data);
	if (device->transmit_only) {
		bioamp_link_update(link, "acquisition", "free");
		return 0;
	}

	if (status == 0)
		status = negotiate(link, device);

	return status < 0 ? status : bioamp_bciop_learn_channels(link, device);
}

int32_t bioamp_bciop_get(bioamp_link *link, void *state, const char *key)
{
	struct bciop *device = state;
	int tag = tag_of(key);
	int32_t status;

	/* Amid data, the answer could not be told from the packets that come unasked. */
	if (tag == BCIOP_NONE || device->transmit_only ||
	    (tag == BCIOP_CHANNEL && bioamp_link_is_started(link)))
		return 0;

	status = request(link, device, (uint8_t)tag);

	return device->refusal == BCIOP_UNSUPPORTED ? 0 : status;
}

int32_t bioamp_bciop_set(bioamp_link *link, void *state, const char *key, const char *value)
{
	struct bciop *device = state;
	uint32_t number = (uint32_t)strtoul(value, NULL, 10);
	int tag = tag_of(key);
	int32_t status;

	if (device->transmit_only)
		return bioamp_link_fail(link, BIOAMP_ERR_REFUSED,
					"%s cannot be set: the device only transmits", key);
	if (tag == BCIOP_NONE) {
		bioamp_link_update(link, key, "%s", value);
		return 0;
	}

	if (tag != BCIOP_QUANT)
		status = bioamp_bciop_assign(link, device, (uint8_t)tag, number, 1);
	else if (number % BCIOP_SHORT_QUANT_NS == 0 && number / BCIOP_SHORT_QUANT_NS <= UINT8_MAX)
		status = bioamp_bciop_assign(link, device, BCIOP_QUANT,
					     number / BCIOP_SHORT_QUANT_NS, 1);
	else
		status = bioamp_bciop_assign(link, device, BCIOP_QUANT, number, 4);

	if (status == 0 && strcmp(bioamp_link_value(link, key), value) != 0)
		return bioamp_link_fail(link, BIOAMP_ERR_REFUSED,
					"the device did not take %s=%s: it has %s", key, value,
					bioamp_link_value(link, key));

	return status;
}
