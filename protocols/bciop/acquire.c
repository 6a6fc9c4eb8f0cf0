/* SPDX-License-Identifier: MIT */

/* The three ways of acquiring: running free, being polled, and single shots. */

#include "bciop.h"

#include <string.h>

#define SHORTEST_POLL 0.002
#define LONGEST_POLL 0.02

static int32_t assign_status(bioamp_link *link, struct bciop *device, enum bciop_status wanted)
{
	int32_t status = bioamp_bciop_assign(link, device, BCIOP_STATUS, wanted, 1);

	/* A single shot ends with a status unasked, so the answers may be one behind. */
	if (status == 0 && device->status != wanted) {
		status = bioamp_bciop_await(link, device, BCIOP_STATUS, BCIOP_STATUS);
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
	uint8_t packets[BCIOP_CHANNELS * BCIOP_MAX_REQUEST];
	size_t size = 0;

	if (device->request > BCIOP_TAGGED || layout->channels <= 1) {
		bioamp_bciop_send(link, device, device->request, 0, 0);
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
		status = bioamp_bciop_await(link, device, device->request, BCIOP_DATA);
		if (device->refusal != BCIOP_UNSUPPORTED || device->request == BCIOP_DATA)
			return device->survey.count && bciop_is_declined(status) ? 0 : status;
	}
}

/* Takes a single shot. `held` tells whether the device keeps its samples until it is asked. */
static int32_t shoot(bioamp_link *link, struct bciop *device, bool *held)
{
	int32_t status;

	device->got_row = false;
	bioamp_bciop_send(link, device, BCIOP_STATUS, BCIOP_SINGLE_SHOT, 1);
	status = bioamp_bciop_await(link, device, BCIOP_STATUS, BCIOP_DATA);

	*held = (status == 0 || status == BIOAMP_ERR_TIMEOUT) && !device->got_row &&
		!device->survey.count;
	if (*held)
		status = fetch(link, device);

	bioamp_link_tell(link, BCIOP_NEWS_CYCLE_SEEN, 0);

	return device->got_row && bciop_is_declined(status) ? 0 : status;
}

/* Only samples show the channels. A device without single shots has to run for a moment. */
int32_t bioamp_bciop_learn_channels(bioamp_link *link, struct bciop *device)
{
	bool held;
	/* It may have been left running, as by a program that crashed. */
	int32_t status = device->heard_data ? assign_status(link, device, BCIOP_STOPPED) : 0;

	if (status < 0)
		return status;

	status = shoot(link, device, &held);
	if (bciop_is_declined(status)) {
		device->request = BCIOP_ROW;
		bioamp_bciop_send(link, device, BCIOP_STATUS, BCIOP_FREE_RUNNING, 1);
		status = bioamp_bciop_await(link, device, BCIOP_STATUS, BCIOP_DATA);
		held = status == BIOAMP_ERR_TIMEOUT && !device->survey.count;
		if (held)
			status = fetch(link, device);
	}

	if (status < 0) {
		bioamp_bciop_send(link, device, BCIOP_STATUS, BCIOP_STOPPED, 1);
		return status;
	}

	bioamp_link_update(link, "acquisition", "%s", held ? "polled" : "free");
	return assign_status(link, device, BCIOP_STOPPED);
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

	bioamp_link_tell(link, BCIOP_NEWS_ON_DEMAND, acquires(link, "single"));
	if (acquires(link, "single"))
		return 0;

	status = assign_status(link, device, BCIOP_FREE_RUNNING);
	bioamp_link_tell(link, BCIOP_NEWS_POLLING, status == 0 && acquires(link, "polled"));
	if (interval > LONGEST_POLL)
		interval = LONGEST_POLL;
	if (device->polling)
		bioamp_link_every(link, interval < SHORTEST_POLL ? SHORTEST_POLL : interval);

	return status;
}

int32_t bioamp_bciop_stop(bioamp_link *link, void *state)
{
	struct bciop *device = state;

	bioamp_link_tell(link, BCIOP_NEWS_POLLING, false);
	bioamp_link_every(link, 0);

	return device->transmit_only ? 0 : assign_status(link, device, BCIOP_STOPPED);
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
