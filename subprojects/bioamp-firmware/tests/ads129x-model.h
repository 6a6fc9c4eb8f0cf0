/* SPDX-License-Identifier: MIT */

/*
 * A board with ADS1298 or ADS1299 chips, modelled register by register on a virtual clock. It
 * shares nothing with the driver, and fails the test when a rule of the data sheets is broken.
 */

#ifndef TESTS_ADS129X_MODEL_H
#define TESTS_ADS129X_MODEL_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <bioamp-firmware/ads129x.h>
#include <cmocka.h>

#define MODEL_REGISTERS 26
#define MODEL_FRAME 27

enum model_part {
	ADS1298,
	ADS1299
};

struct model_chip {
	enum model_part part;
	uint8_t id;
	uint8_t registers[MODEL_REGISTERS];

	/* Faults. */
	uint8_t stuck_low[MODEL_REGISTERS];
	bool start_cut, ready_stuck, bad_status;

	bool selected, continuous, converting, ready;
	bool data_hidden; /* RDATA came while START was low. */
	uint8_t opcode, address;
	unsigned int position, remaining; /* Within a command. */
	uint8_t pending[MODEL_FRAME], result[MODEL_FRAME];
	double done_ns, reference_on_ns, last_clock_ns, decoded_ns, deselected_ns;
};

/* Times are in nanoseconds since power came on. */
struct fw_board {
	struct model_chip chips[FW_ADS129X_MAX_CHIPS];
	unsigned int count;
	double now_ns, clock_hz, sclk_hz;
	uint8_t idle_miso;
	bool reset_high, start_high, was_reset;
	double reset_edge_ns, start_edge_ns;

	/* What is on a channel's pins during the conversion with that number, counted from 0. */
	double (*input_mv)(unsigned int channel, unsigned int conversion);
	unsigned int conversions;
};

void model_power_on(struct fw_board *board, enum model_part part, unsigned int chips);
void model_reset_chip(struct model_chip *chip);

/* As the chip's registers say. */
unsigned int model_gain(const struct model_chip *chip, unsigned int channel);
unsigned int model_data_rate(const struct model_chip *chip);

#endif /* TESTS_ADS129X_MODEL_H */
