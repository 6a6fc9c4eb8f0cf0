/* SPDX-License-Identifier: MIT */

/*
 * Opening, starting, stopping and the settings.
 *
 * An acknowledge does not say which command it answers, and that of Stop may never come. So Read
 * device info serves as a fence: only a stopped device answers it, and only after all that it
 * still had to say.
 */

#include "physiologx.h"

#include <string.h>

#define REPLY_MS 1000
#define WRITE_MS 2000 /* EEPROM cells take milliseconds each. */
#define STOP_MS 100
#define FENCE_MS 400
#define STOP_TRIES 3

static const struct {
	const char *name;
	unsigned int reply;
	int32_t timeout_ms;
} requests[] = {
	[PHYSIOLOGX_READ_INFO] = { "Read device info", PHYSIOLOGX_AWAIT_INFO, REPLY_MS },
	[PHYSIOLOGX_WRITE_INFO] = { "Write device info", PHYSIOLOGX_AWAIT_ACKNOWLEDGE, WRITE_MS },
	[PHYSIOLOGX_READ_EEPROM] = { "Read EEPROM", PHYSIOLOGX_AWAIT_EEPROM, REPLY_MS },
	[PHYSIOLOGX_WRITE_EEPROM] = { "Write EEPROM", PHYSIOLOGX_AWAIT_ACKNOWLEDGE, WRITE_MS },
	/* Data shows that it has started, even if the acknowledge was damaged. */
	[PHYSIOLOGX_START] = { "Start", PHYSIOLOGX_AWAIT_ACKNOWLEDGE | PHYSIOLOGX_AWAIT_PACKET,
			       REPLY_MS },
};

/* Sends a command without waiting, as a measuring device cannot answer. */
void bioamp_physiologx_send(bioamp_link *link, enum physiologx_id id, const uint8_t *payload,
			    size_t size)
{
	uint8_t command[PHYSIOLOGX_MAX_COMMAND];

	bioamp_link_send(link, command, bioamp_physiologx_pack(command, id, payload, size));
}

/* Sends a command for the sake of stopping. Refusals may be old ones, so they become events. */
static int32_t nudge(bioamp_link *link, enum physiologx_id id, unsigned int reply,
		     int32_t timeout_ms)
{
	uint8_t command[PHYSIOLOGX_OVERHEAD];
	size_t size = bioamp_physiologx_pack(command, id, NULL, 0);
	int32_t status;

	bioamp_link_tell(link, PHYSIOLOGX_AWAITS, reply);
	status = bioamp_link_ask(link, "Stop", command, size, timeout_ms);
	bioamp_link_tell(link, PHYSIOLOGX_AWAITS, 0);

	return status;
}

/* An overdue reply may have passed for the fence, so let any behind it go by. */
static int32_t settle(bioamp_link *link, struct physiologx *device)
{
	int32_t status;

	if (!device->unsettled)
		return 0;

	device->unsettled = false;
	status = bioamp_link_ask(link, "Stop", NULL, 0, FENCE_MS);
	return status == BIOAMP_ERR_TIMEOUT ? 0 : status;
}

int32_t bioamp_physiologx_stop(bioamp_link *link, void *state)
{
	struct physiologx *device = state;
	uint64_t packets = 0;
	int32_t status;

	for (int tries = 0; tries < STOP_TRIES; tries++) {
		status = nudge(link, PHYSIOLOGX_STOP, PHYSIOLOGX_AWAIT_ACKNOWLEDGE, STOP_MS);
		if (status < 0 && status != BIOAMP_ERR_TIMEOUT)
			return status;

		packets = device->packets;
		status = nudge(link, PHYSIOLOGX_READ_INFO, PHYSIOLOGX_AWAIT_INFO, FENCE_MS);
		if (status != BIOAMP_ERR_TIMEOUT)
			return status < 0 ? status : settle(link, device);

		device->unsettled = true;
	}

	if (device->packets == packets)
		return status;

	return bioamp_link_fail(link, BIOAMP_ERR_REFUSED,
				"the device goes on measuring after %d Stop commands: "
				"unplug it and plug it in again",
				STOP_TRIES);
}

/* Sends a command to a stopped device, and waits for its reply or refusal. */
int32_t bioamp_physiologx_ask(bioamp_link *link, struct physiologx *device, enum physiologx_id id,
			      const uint8_t *payload, size_t size)
{
	uint8_t command[PHYSIOLOGX_MAX_COMMAND];
	size_t length = bioamp_physiologx_pack(command, id, payload, size);
	int32_t status = device->unsettled ? bioamp_physiologx_stop(link, device) : 0;

	if (status < 0)
		return status;

	device->refusal[0] = '\0';
	bioamp_link_tell(link, PHYSIOLOGX_AWAITS, requests[id].reply | PHYSIOLOGX_AWAIT_REFUSAL);
	status = bioamp_link_ask(link, requests[id].name, command, length, requests[id].timeout_ms);
	bioamp_link_tell(link, PHYSIOLOGX_AWAITS, 0);
	device->unsettled = status < 0;

	if (device->refusal[0])
		return bioamp_link_fail(link, BIOAMP_ERR_REFUSED, "the device refused %s: %s",
					requests[id].name, device->refusal);

	return status;
}

int32_t bioamp_physiologx_open(bioamp_link *link, void *state)
{
	struct physiologx *device = state;

	if (device->identified && !device->packets)
		return 0;

	/* It was left measuring, as by a program that crashed. */
	return bioamp_physiologx_stop(link, device);
}

int32_t bioamp_physiologx_start(bioamp_link *link, void *state)
{
	return bioamp_physiologx_ask(link, state, PHYSIOLOGX_START, NULL, 0);
}

int32_t bioamp_physiologx_get(bioamp_link *link, void *state, const char *key)
{
	/* No command reads the TTL configuration back. */
	if (bioamp_link_is_started(link) || strncmp(key, "ttl", 3) == 0)
		return 0;

	return bioamp_physiologx_ask(link, state, PHYSIOLOGX_READ_INFO, NULL, 0);
}

/* A line that was never set becomes an input, which cannot drive against what is wired to it. */
static uint8_t ttl1_bits(const char *mode)
{
	if (strcmp(mode, "high") == 0)
		return PHYSIOLOGX_TTL1_HIGH;

	return strcmp(mode, "low") == 0 ? 0 : PHYSIOLOGX_TTL1_INPUT;
}

int32_t bioamp_physiologx_set(bioamp_link *link, void *state, const char *key, const char *value)
{
	const char *ttl1 = strcmp(key, "ttl1") == 0 ? value : bioamp_link_value(link, "ttl1");
	const char *ttl2 = strcmp(key, "ttl2") == 0 ? value : bioamp_link_value(link, "ttl2");
	const uint8_t config = ttl1_bits(ttl1) | ttl1_bits(ttl2) >> 1;

	(void)state;

	bioamp_physiologx_send(link, PHYSIOLOGX_CONFIG_IO, &config, 1);
	return 0;
}
