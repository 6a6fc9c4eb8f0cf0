/* SPDX-License-Identifier: MIT */

/* The negotiation, the three ways of acquiring, and the settings. */

#include "bciop.h"

#include <stdlib.h>
#include <string.h>

#define REPLY_MS 400
#define MAX_PACKET 7
#define SHORTEST_POLL 0.002
#define LONGEST_POLL 0.02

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

/* What the dialogue tells the decoder. */
enum news {
	NEWS_AWAITED = 1,
	NEWS_CYCLE_SEEN = 2,
	NEWS_TRANSMIT_ONLY = 3,
	NEWS_POLLING = 4,
	NEWS_ON_DEMAND = 5,
};

void bioamp_bciop_told(bioamp_link *link, void *state, int32_t what, int32_t value)
{
	struct bciop *device = state;

	if (what == NEWS_AWAITED)
		device->awaited = value;
	else if (what == NEWS_CYCLE_SEEN)
		bioamp_bciop_end_survey(link, device);
	else if (what == NEWS_TRANSMIT_ONLY)
		device->transmit_only = value;
	else if (what == NEWS_POLLING)
		device->polling = value;
	else if (what == NEWS_ON_DEMAND)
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

/* Whether the device is still there, having only refused or kept silent. */
static bool is_declined(int32_t status)
{
	return status == BIOAMP_ERR_TIMEOUT || status == BIOAMP_ERR_REFUSED;
}

static void put(bioamp_link *link, const struct bciop *device, uint8_t tag, uint32_t value,
		size_t length)
{
	uint8_t packet[MAX_PACKET];

	bioamp_link_send(link, packet,
			 bioamp_bciop_pack(&device->format, packet, tag, value, length));
}

/* Waits for what a packet with this tag brings about. Samples take their time. */
static int32_t await(bioamp_link *link, struct bciop *device, uint8_t tag, int awaited)
{
	double sampling_ms = awaited == BCIOP_DATA ? 2000 / device->format.rate : 0;
	int32_t status;

	bioamp_link_tell(link, NEWS_AWAITED, awaited);
	device->refusal = BCIOP_NONE;
	status = bioamp_link_ask(link, name_of(tag), NULL, 0, REPLY_MS + (int32_t)sampling_ms);
	bioamp_link_tell(link, NEWS_AWAITED, BCIOP_NONE);

	if (device->refusal != BCIOP_NONE)
		return bioamp_link_fail(link, BIOAMP_ERR_REFUSED,
					"the device refused %s with error 0x%02X: %s", name_of(tag),
					device->refusal, bioamp_bciop_error_text(device->refusal));

	return status;
}

static int32_t request(bioamp_link *link, struct bciop *device, uint8_t tag)
{
	put(link, device, tag, 0, 0);
	return await(link, device, tag, tag);
}

/* A device need not confirm a value, and drops a wrong one in silence: then ask what it has. */
static int32_t assign(bioamp_link *link, struct bciop *device, uint8_t tag, uint32_t value,
		      size_t length)
{
	int32_t status;

	put(link, device, tag, value, length);
	status = await(link, device, tag, tag);

	return status == BIOAMP_ERR_TIMEOUT ? request(link, device, tag) : status;
}

static int32_t assign_status(bioamp_link *link, struct bciop *device, enum bciop_status wanted)
{
	int32_t status = assign(link, device, BCIOP_STATUS, wanted, 1);

	/* A single shot ends with a status unasked, so the answers may be one behind. */
	if (status == 0 && device->status != wanted) {
		status = await(link, device, BCIOP_STATUS, BCIOP_STATUS);
		if (status == BIOAMP_ERR_TIMEOUT)
			status = 0;
	}

	if (status == 0 && device->status != wanted)
		return bioamp_link_fail(link, BIOAMP_ERR_REFUSED,
					"the device does not %s: its status is '%s'",
					wanted == BCIOP_STOPPED ? "stop" : "start",
					bioamp_link_value(link, "status"));

	return status;
}

/* Asks for one cycle, in a single write. */
void bioamp_bciop_poll(bioamp_link *link, void *state)
{
	const struct bciop *device = state;
	const struct bciop_layout *layout = &device->layout;
	uint8_t packets[BCIOP_CHANNELS * MAX_PACKET];
	size_t size = 0;

	if (device->request > BCIOP_TAGGED || layout->channels <= 1) {
		put(link, device, device->request, 0, 0);
		return;
	}

	for (size_t i = 0; i < layout->channels; i++) {
		size += bioamp_bciop_pack(&device->format, packets + size, BCIOP_CHANNEL,
					  layout->number[i], 1);
		size += bioamp_bciop_pack(&device->format, packets + size, device->request, 0, 0);
	}
	bioamp_link_send(link, packets, size);
}

/* Fetches a row that the device holds, with the richest kind of packet that it knows. */
static int32_t fetch(bioamp_link *link, struct bciop *device)
{
	for (;; device->request--) {
		int32_t status;

		bioamp_bciop_poll(link, device);
		status = await(link, device, device->request, BCIOP_DATA);
		if (device->refusal != BCIOP_UNSUPPORTED || device->request == BCIOP_DATA)
			return device->survey.count && is_declined(status) ? 0 : status;
	}
}

/* Takes a single shot. `held` tells whether the device keeps its samples until it is asked. */
static int32_t shoot(bioamp_link *link, struct bciop *device, bool *held)
{
	int32_t status;

	device->got_row = false;
	put(link, device, BCIOP_STATUS, BCIOP_SINGLE_SHOT, 1);
	status = await(link, device, BCIOP_STATUS, BCIOP_DATA);

	*held = (status == 0 || status == BIOAMP_ERR_TIMEOUT) && !device->got_row &&
		!device->survey.count;
	if (*held)
		status = fetch(link, device);

	bioamp_link_tell(link, NEWS_CYCLE_SEEN, 0);

	return device->got_row && is_declined(status) ? 0 : status;
}

/* Only samples show the channels. A device without single shots has to run for a moment. */
static int32_t learn_channels(bioamp_link *link, struct bciop *device)
{
	bool held;
	int32_t status = shoot(link, device, &held);

	if (is_declined(status)) {
		device->request = BCIOP_ROW;
		put(link, device, BCIOP_STATUS, BCIOP_FREE_RUNNING, 1);
		status = await(link, device, BCIOP_STATUS, BCIOP_DATA);
		held = status == BIOAMP_ERR_TIMEOUT && !device->survey.count;
		if (held)
			status = fetch(link, device);
	}

	if (status < 0) {
		put(link, device, BCIOP_STATUS, BCIOP_STOPPED, 1);
		return status;
	}

	bioamp_link_update(link, "acquisition", "%s", held ? "polled" : "free");
	return assign_status(link, device, BCIOP_STOPPED);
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
		    (!is_declined(status) || (needed && status != BIOAMP_ERR_REFUSED)))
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
	bioamp_link_tell(link, NEWS_TRANSMIT_ONLY,
			 status == BIOAMP_ERR_TIMEOUT && device->heard_data);
	if (device->transmit_only) {
		bioamp_link_update(link, "acquisition", "free");
		return 0;
	}

	if (status == 0)
		status = negotiate(link, device);
	/* It may have been left running, as by a program that crashed. */
	if (status == 0 && device->heard_data)
		status = assign_status(link, device, BCIOP_STOPPED);

	return status < 0 ? status : learn_channels(link, device);
}

static bool acquires(bioamp_link *link, const char *way)
{
	return strcmp(bioamp_link_value(link, "acquisition"), way) == 0;
}

int32_t bioamp_bciop_start(bioamp_link *link, void *state)
{
	struct bciop *device = state;
	double interval = 1 / device->format.rate;
	int32_t status;

	if (device->transmit_only)
		return 0;

	bioamp_link_tell(link, NEWS_ON_DEMAND, acquires(link, "single"));
	if (acquires(link, "single"))
		return 0;

	status = assign_status(link, device, BCIOP_FREE_RUNNING);
	bioamp_link_tell(link, NEWS_POLLING, status == 0 && acquires(link, "polled"));
	if (interval > LONGEST_POLL)
		interval = LONGEST_POLL;
	if (device->polling)
		bioamp_link_every(link, interval < SHORTEST_POLL ? SHORTEST_POLL : interval);

	return status;
}

int32_t bioamp_bciop_stop(bioamp_link *link, void *state)
{
	struct bciop *device = state;

	bioamp_link_tell(link, NEWS_POLLING, false);
	bioamp_link_every(link, 0);

	return device->transmit_only ? 0 : assign_status(link, device, BCIOP_STOPPED);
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
		status = assign(link, device, (uint8_t)tag, number, 1);
	else if (number % BCIOP_SHORT_QUANT_NS == 0 && number / BCIOP_SHORT_QUANT_NS <= UINT8_MAX)
		status = assign(link, device, BCIOP_QUANT, number / BCIOP_SHORT_QUANT_NS, 1);
	else
		status = assign(link, device, BCIOP_QUANT, number, 4);

	if (status == 0 && strcmp(bioamp_link_value(link, key), value) != 0)
		return bioamp_link_fail(link, BIOAMP_ERR_REFUSED,
					"the device did not take %s=%s: it has %s", key, value,
					bioamp_link_value(link, key));

	return status;
}

int32_t bioamp_bciop_command(bioamp_link *link, void *state, const char *name,
			     const bioamp_options *arguments)
{
	bool held;

	(void)arguments;

	if (!acquires(link, "single"))
		return bioamp_link_fail(link, BIOAMP_ERR_STATE,
					"%s needs acquisition=single; set that before starting",
					name);

	return shoot(link, state, &held);
}
