/* SPDX-License-Identifier: MIT */

/* An FT232R with a board on its serial line. It has no clock: its owner ticks it. */

#ifndef TESTS_FT232R_H
#define TESTS_FT232R_H

#include <stddef.h>

#include "standin.h"

#define FT232R_TICK 125e-6
#define FT232R_PACKET 64
#define FT232R_FIFO 256

struct ft232r {
	struct standin_device device;
	struct standin_state state;
	struct fw_sim *board;
	double now; /* Since power-on. */
	double last_packet;
	double credit; /* The bytes that the line has had time for. */
	bool break_frame;
	uint8_t errors;
	size_t filled;
	uint8_t fifo[FT232R_FIFO];
	size_t waiting;
	uint8_t line[16384]; /* What the board has yet to shift out. */
};

void ft232r_power_on(struct ft232r *chip, const struct standin_device *device);
void ft232r_power_off(struct ft232r *chip);
void ft232r_tick(struct ft232r *chip);

/* Returns the size of the reply, or -1 for a stall. */
int ft232r_request(struct ft232r *chip, uint8_t request, uint16_t value, uint16_t index,
		   uint8_t *reply);

void ft232r_write(struct ft232r *chip, const uint8_t *bytes, size_t size);

/* The host asks for a packet. Returns its size, or 0 if the chip has none yet. */
int ft232r_poll(struct ft232r *chip, uint8_t packet[FT232R_PACKET]);

#endif /* TESTS_FT232R_H */
