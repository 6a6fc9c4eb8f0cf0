/* SPDX-License-Identifier: MIT */

/* The bytes of the PhysioLOGx-4: data packets, responses and commands. */

#include "physiologx.h"
#include "shared/load.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#define HEADER 0xAA
#define PACKET_SIZE 37
#define STATUS_AT 32
#define ACKNOWLEDGE_SIZE 49
#define INFO_SIZE 18

/* No response is shorter, and this much tells whether one begins. */
#define RESPONSE_HEAD 8

/* Only the checksum counts: a sample's top byte can rest at the header's value. */
#define PACKET_EVIDENCE 8
#define RESPONSE_EVIDENCE 56

enum kind {
	KIND_PACKET,
	KIND_RESPONSE
};

static uint16_t message_checksum(const uint8_t *bytes, size_t size)
{
	unsigned int sum = 0;

	for (size_t i = 0; i < size; i++)
		sum += bytes[i];

	return (uint16_t)(0x10000 - sum);
}

size_t bioamp_physiologx_pack(uint8_t *command, enum physiologx_id id, const uint8_t *payload,
			      size_t size)
{
	const size_t body = PHYSIOLOGX_PAYLOAD_AT + size;

	command[0] = command[1] = HEADER;
	bioamp_put_be(command + 2, id, 2);
	bioamp_put_be(command + 4, size + PHYSIOLOGX_OVERHEAD, 2);
	if (size)
		memcpy(command + PHYSIOLOGX_PAYLOAD_AT, payload, size);
	bioamp_put_be(command + body, message_checksum(command, body), 2);

	return size + PHYSIOLOGX_OVERHEAD;
}

/* The size that a response with this beginning must have, or 0 if there is no such response. */
static size_t response_size(const uint8_t *head)
{
	const uint8_t *range = head + PHYSIOLOGX_PAYLOAD_AT;

	switch (bioamp_get_be(head + 2, 2)) {
	case PHYSIOLOGX_ACKNOWLEDGE:
		return ACKNOWLEDGE_SIZE;
	case PHYSIOLOGX_INFO:
		return INFO_SIZE;
	case PHYSIOLOGX_EEPROM:
		if (range[0] + range[1] > PHYSIOLOGX_EEPROM_SIZE)
			return 0;
		return PHYSIOLOGX_OVERHEAD + 2 + range[1];
	default:
		return 0;
	}
}

static enum bioamp_scan scan_response(const uint8_t *bytes, size_t size, struct bioamp_frame *frame)
{
	size_t whole;

	if (size < RESPONSE_HEAD)
		return BIOAMP_SCAN_MORE;

	whole = response_size(bytes);
	if (!whole || whole != bioamp_get_be(bytes + 4, 2))
		return BIOAMP_SCAN_NOTHING;
	if (size < whole)
		return BIOAMP_SCAN_MORE;
	if (message_checksum(bytes, whole - 2) != bioamp_get_be(bytes + whole - 2, 2))
		return BIOAMP_SCAN_NOTHING;

	frame->size = (uint32_t)whole;
	frame->kind = KIND_RESPONSE;
	frame->evidence = bytes[3] == PHYSIOLOGX_INFO ? BIOAMP_PROOF : RESPONSE_EVIDENCE;
	frame->sealed = true;
	frame->counter = frame->next = BIOAMP_NO_COUNTER;
	return BIOAMP_SCAN_FRAME;
}

/* The loop stops at 32 bytes so that compilers turn it into a few vector instructions. */
static uint8_t packet_sum(const uint8_t *packet)
{
	uint8_t sum = packet[32] + packet[33] + packet[34] + packet[35] + packet[36];

	for (size_t i = 0; i < 32; i++)
		sum += packet[i];

	return sum;
}

enum bioamp_scan bioamp_physiologx_scan(const void *state, const uint8_t *bytes, size_t size,
					struct bioamp_frame *frame)
{
	(void)state;

	if (bytes[0] != HEADER)
		return BIOAMP_SCAN_NOTHING;
	if (size < 2)
		return BIOAMP_SCAN_MORE;

	frame->counter = bytes[1];
	frame->next = (uint8_t)(bytes[1] + 1);

	/* Once a second a packet begins like a response, whose checks are the stronger. */
	if (bytes[1] == HEADER) {
		enum bioamp_scan verdict = scan_response(bytes, size, frame);

		if (verdict != BIOAMP_SCAN_NOTHING)
			return verdict;
	}

	if (size < PACKET_SIZE)
		return BIOAMP_SCAN_MORE;

	frame->size = PACKET_SIZE;
	frame->evidence = PACKET_EVIDENCE;
	return packet_sum(bytes) ? BIOAMP_SCAN_DAMAGED : BIOAMP_SCAN_FRAME;
}

uint32_t bioamp_physiologx_scan_run(const void *state, const uint8_t *bytes, size_t size,
				    uint32_t most)
{
	const uint8_t first = bytes[1];
	uint32_t n = 0;

	(void)state;

	while (n < most && bytes[0] == HEADER && bytes[1] == (uint8_t)(first + n) &&
	       !packet_sum(bytes) && !(bytes[1] == HEADER && response_size(bytes))) {
		bytes += size;
		n++;
	}

	return n;
}

/* Ends the dialogue's wait if this is what it waits for. */
static bool answer(bioamp_link *link, struct physiologx *device, enum physiologx_await what)
{
	if (!(device->awaited & what))
		return false;

	device->awaited = 0;
	return bioamp_link_answer(link);
}

/* One of a packet's ten samples. */
static inline int64_t sample(const uint8_t *packet, size_t slot)
{
	return load_s24(packet + 2 + 3 * slot);
}

/* The low four bits of a status byte, the lowest first. */
static inline void get_lines(int64_t *counts, uint8_t status)
{
	static const int64_t pairs[4][2] = { { 0, 0 }, { 1, 0 }, { 0, 1 }, { 1, 1 } };

	memcpy(counts, pairs[status & 3], sizeof(pairs[0]));
	memcpy(counts + 2, pairs[status >> 2 & 3], sizeof(pairs[0]));
}

static void decode_packets(bioamp_link *link, struct physiologx *device, const uint8_t *first,
			   int32_t count)
{
	int64_t eeg[BIOAMP_MAX_RUN][8], aux[BIOAMP_MAX_RUN][2], status[BIOAMP_MAX_RUN][4][4];
	const uint8_t *packet = first;

	for (int32_t n = 0; n < count; n++, packet += PACKET_SIZE) {
		/* The slots hold A B C A B A B D A B. */
		eeg[n][0] = sample(packet, 0);
		eeg[n][1] = sample(packet, 1);
		aux[n][0] = sample(packet, 2);
		eeg[n][2] = sample(packet, 3);
		eeg[n][3] = sample(packet, 4);
		eeg[n][4] = sample(packet, 5);
		eeg[n][5] = sample(packet, 6);
		aux[n][1] = sample(packet, 7);
		eeg[n][6] = sample(packet, 8);
		eeg[n][7] = sample(packet, 9);

		for (size_t row = 0; row < 4; row++)
			get_lines(status[n][row], packet[STATUS_AT + row]);
	}

	bioamp_link_emit(link, device->eeg, first[1], (const int64_t *)eeg, 4 * count);
	bioamp_link_emit(link, device->aux, first[1], (const int64_t *)aux, count);
	bioamp_link_emit(link, device->status, first[1], (const int64_t *)status, 4 * count);
	device->packets += (unsigned int)count;
	answer(link, device, PHYSIOLOGX_AWAIT_PACKET);
}

static const char *cause_text(uint8_t cause)
{
	switch (cause) {
	case 1:
		return "wrong checksum, so check the cable and try again";
	case 2:
		return "unknown command, which this firmware may lack";
	case 3:
		return "wrong payload size, so this firmware may differ from revision 1.2";
	case 4:
		return "an argument is out of range";
	default:
		return "undocumented error";
	}
}

/* Puts an error report into words: a cause, two arguments and up to 31 characters. */
static void describe_refusal(char *words, size_t size, const uint8_t *report)
{
	char text[32] = "";

	for (size_t i = 0; i < sizeof(text) - 1 && report[9 + i]; i++)
		text[i] =
			(char)(report[9 + i] >= ' ' && report[9 + i] <= '~' ? report[9 + i] : '?');

	(void)snprintf(words, size, "%s (cause %u, details %" PRIu64 " and %" PRIu64 "%s%s)",
		       cause_text(report[0]), report[0], bioamp_get_be(report + 1, 4),
		       bioamp_get_be(report + 5, 4), text[0] ? ": " : "", text);
}

static void decode_acknowledge(bioamp_link *link, struct physiologx *device, const uint8_t *report)
{
	char words[sizeof(device->refusal)];

	if (!report[0]) {
		answer(link, device, PHYSIOLOGX_AWAIT_ACKNOWLEDGE);
		return;
	}

	describe_refusal(words, sizeof(words), report);
	if (answer(link, device, PHYSIOLOGX_AWAIT_REFUSAL))
		memcpy(device->refusal, words, sizeof(words));
	else
		bioamp_link_notify(link, BIOAMP_EVENT_ERROR, "the device refused a command: %s",
				   words);
}

static void decode_info(bioamp_link *link, struct physiologx *device, const uint8_t *info)
{
	device->identified = true;
	device->hardware_version = (uint16_t)bioamp_get_be(info + 4, 2);
	device->serial_number = (uint32_t)bioamp_get_be(info + 6, 4);

	bioamp_link_update(link, "device_id", "%" PRIu64, bioamp_get_be(info, 2));
	bioamp_link_update(link, "firmware_version", "%" PRIu64, bioamp_get_be(info + 2, 2));
	bioamp_link_update(link, "hardware_version", "%u", device->hardware_version);
	bioamp_link_update(link, "serial_number", "%" PRIu32, device->serial_number);
	answer(link, device, PHYSIOLOGX_AWAIT_INFO);
}

static void decode_eeprom(bioamp_link *link, struct physiologx *device, const uint8_t *payload)
{
	memcpy(device->eeprom + payload[0], payload + 2, payload[1]);
	if (memcmp(payload, device->eeprom_range, sizeof(device->eeprom_range)) == 0)
		answer(link, device, PHYSIOLOGX_AWAIT_EEPROM);
}

void bioamp_physiologx_decode(bioamp_link *link, void *state, const uint8_t *bytes,
			      const struct bioamp_frame *frame)
{
	const uint8_t *payload = bytes + PHYSIOLOGX_PAYLOAD_AT;

	if (frame->kind == KIND_PACKET)
		decode_packets(link, state, bytes, (int32_t)frame->count);
	else if (bytes[3] == PHYSIOLOGX_ACKNOWLEDGE)
		decode_acknowledge(link, state, payload);
	else if (bytes[3] == PHYSIOLOGX_INFO)
		decode_info(link, state, payload);
	else
		decode_eeprom(link, state, payload);
}

static const char *ttl_mode(unsigned int config)
{
	if (config & PHYSIOLOGX_TTL1_INPUT)
		return "input";

	return config & PHYSIOLOGX_TTL1_HIGH ? "high" : "low";
}

void bioamp_physiologx_sent(bioamp_link *link, void *state, const uint8_t *bytes, size_t size)
{
	struct physiologx *device = state;

	if (size < PHYSIOLOGX_OVERHEAD || bytes[0] != HEADER || bytes[1] != HEADER || bytes[2])
		return;

	if (bytes[3] == PHYSIOLOGX_START && device->packets) {
		device->packets = 0;
		bioamp_link_restart(link);
	} else if (bytes[3] == PHYSIOLOGX_CONFIG_IO) {
		bioamp_link_update(link, "ttl1", "%s", ttl_mode(bytes[PHYSIOLOGX_PAYLOAD_AT]));
		bioamp_link_update(link, "ttl2", "%s", ttl_mode(bytes[PHYSIOLOGX_PAYLOAD_AT] << 1));
	}
}
