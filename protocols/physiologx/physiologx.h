/* SPDX-License-Identifier: MIT */

#ifndef BIOAMP_PROTOCOLS_PHYSIOLOGX_H
#define BIOAMP_PROTOCOLS_PHYSIOLOGX_H

#include <bioamp/protocol.h>

#define PHYSIOLOGX_EEPROM_SIZE 246

/* A command or response is AA AA, its ID and its whole size, a payload, and a checksum. */
#define PHYSIOLOGX_PAYLOAD_AT 6
#define PHYSIOLOGX_OVERHEAD 8
#define PHYSIOLOGX_MAX_COMMAND 0x6E

/* The bits of Config I/O for TTL1. Those for TTL2 are one place lower. */
#define PHYSIOLOGX_TTL1_INPUT 0x20
#define PHYSIOLOGX_TTL1_HIGH 0x02

enum physiologx_id {
	PHYSIOLOGX_ACKNOWLEDGE = 0x00,
	PHYSIOLOGX_INFO = 0x02,
	PHYSIOLOGX_READ_INFO = 0x03,
	PHYSIOLOGX_WRITE_INFO = 0x04,
	PHYSIOLOGX_EEPROM = 0x05,
	PHYSIOLOGX_READ_EEPROM = 0x06,
	PHYSIOLOGX_WRITE_EEPROM = 0x07,
	PHYSIOLOGX_CONFIG_IO = 0x08,
	PHYSIOLOGX_TONE = 0x09,
	PHYSIOLOGX_LIGHT = 0x0A,
	PHYSIOLOGX_START = 0x0B,
	PHYSIOLOGX_STOP = 0x0C
};

/* What can end the dialogue's wait, as bits. */
enum physiologx_await {
	PHYSIOLOGX_AWAIT_ACKNOWLEDGE = 1,
	PHYSIOLOGX_AWAIT_REFUSAL = 2,
	PHYSIOLOGX_AWAIT_INFO = 4,
	PHYSIOLOGX_AWAIT_EEPROM = 8,
	PHYSIOLOGX_AWAIT_PACKET = 16
};

/* What the dialogue tells the decoder: the physiologx_await bits that end its wait. */
#define PHYSIOLOGX_AWAITS 1

struct physiologx {
	int32_t eeg;
	int32_t aux;
	int32_t status;
	uint64_t packets; /* Since the latest Start. */

	unsigned int awaited;
	bool unsettled;    /* A reply is overdue, and could be taken for the next command's. */
	char refusal[192]; /* Why the command was refused, or empty. */

	bool identified;
	uint16_t hardware_version;
	uint32_t serial_number;

	uint8_t eeprom_range[2]; /* The address and size asked for. */
	uint8_t eeprom[PHYSIOLOGX_EEPROM_SIZE];
};

/* wire.c */
size_t bioamp_physiologx_pack(uint8_t *command, enum physiologx_id id, const uint8_t *payload,
			      size_t size);
enum bioamp_scan bioamp_physiologx_scan(const void *state, const uint8_t *bytes, size_t size,
					struct bioamp_frame *frame);
uint32_t bioamp_physiologx_scan_run(const void *state, const uint8_t *bytes, size_t size,
				    uint32_t most);
void bioamp_physiologx_decode(bioamp_link *link, void *state, const uint8_t *bytes,
			      const struct bioamp_frame *frame);
void bioamp_physiologx_sent(bioamp_link *link, void *state, const uint8_t *bytes, size_t size);

/* dialogue.c */
void bioamp_physiologx_send(bioamp_link *link, enum physiologx_id id, const uint8_t *payload,
			    size_t size);
int32_t bioamp_physiologx_ask(bioamp_link *link, struct physiologx *device, enum physiologx_id id,
			      const uint8_t *payload, size_t size);
int32_t bioamp_physiologx_open(bioamp_link *link, void *state);
int32_t bioamp_physiologx_start(bioamp_link *link, void *state);
int32_t bioamp_physiologx_stop(bioamp_link *link, void *state);
int32_t bioamp_physiologx_get(bioamp_link *link, void *state, const char *key);
int32_t bioamp_physiologx_set(bioamp_link *link, void *state, const char *key, const char *value);

/* commands.c */
int32_t bioamp_physiologx_command(bioamp_link *link, void *state, const char *name,
				  const bioamp_options *arguments);

#endif /* BIOAMP_PROTOCOLS_PHYSIOLOGX_H */
