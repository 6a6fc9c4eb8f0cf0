/* SPDX-License-Identifier: MIT */

/* The Mind Media PhysioLOGx-4. "Spec.N" refers to its firmware specification, revision 1.2. */

#ifndef FW_PHYSIOLOGX_H
#define FW_PHYSIOLOGX_H

#include <bioamp-firmware/board.h>

/* A message is the header, an ID, its whole size, a payload and a checksum. */
#define PL4_PAYLOAD_AT 6
#define PL4_OVERHEAD 8
#define PL4_MESSAGE_MAX 256
#define PL4_PACKET_SIZE 37

enum pl4_pin {
	PL4_TTL1,
	PL4_TTL2
};

enum pl4_cause {
	PL4_NO_ERROR,
	PL4_WRONG_CHECKSUM,
	PL4_WRONG_COMMAND,
	PL4_WRONG_PAYLOAD_SIZE,
	PL4_OUT_OF_RANGE,
};

enum pl4_stimulus {
	PL4_NONE,
	PL4_TONE,
	PL4_LIGHT
};

struct pl4_circuit {
	uint16_t on_ms;
	uint16_t off_ms;
	uint16_t level; /* A light's intensity or a tone's frequency. */
};

/* Light and tone displace each other, so one program serves both. */
struct pl4_program {
	enum pl4_stimulus stimulus;
	uint16_t duration_ms;
	uint16_t elapsed_ms;
	struct pl4_circuit circuits[FW_SIDES];
};

struct pl4 {
	struct fw_board *board;
	bool measuring;
	bool system_error;
	uint16_t blink_ms;

	uint8_t received[PL4_MESSAGE_MAX];
	size_t received_size;
	uint8_t silent_ms;

	struct pl4_program program;

	uint8_t packet[PL4_PACKET_SIZE];
	uint8_t *packet_end;
	bool packet_spoilt;
	uint32_t samples;
};

/* link.c */
void fw_pl4_link_receive(struct pl4 *pl4, uint8_t byte);
void fw_pl4_link_tick(struct pl4 *pl4);
/* Frames and sends the payload that the caller has put at message + PL4_PAYLOAD_AT. */
void fw_pl4_respond(struct pl4 *pl4, uint16_t id, uint8_t *message, size_t payload_size);
void fw_pl4_acknowledge(struct pl4 *pl4, enum pl4_cause cause, uint32_t arg1, uint32_t arg2,
			const char *text);

/* commands.c */
bool fw_pl4_is_command(uint16_t id);
void fw_pl4_execute(struct pl4 *pl4, uint16_t id, const uint8_t *payload, size_t size);

/* program.c */
void fw_pl4_program_tone(struct pl4 *pl4, const uint8_t *payload);
void fw_pl4_program_light(struct pl4 *pl4, const uint8_t *payload);
void fw_pl4_program_stop(struct pl4 *pl4);
void fw_pl4_program_tick(struct pl4 *pl4);

/* datapump.c */
void fw_pl4_datapump_start(struct pl4 *pl4);
void fw_pl4_datapump_stop(struct pl4 *pl4);
void fw_pl4_datapump_sample(struct pl4 *pl4);

#endif /* FW_PHYSIOLOGX_H */
