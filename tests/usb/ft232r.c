/* SPDX-License-Identifier: MIT */

#include "ft232r.h"

#include <bioamp-firmware/sim.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#define FORMAT_8N1 8
#define PAYLOAD (FT232R_PACKET - 2)

enum request {
	RESET = 0,
	MODEM_CONTROL = 1,
	SET_FLOW = 2,
	SET_BAUD = 3,
	SET_FORMAT = 4,
	SET_LATENCY = 9,
	GET_LATENCY = 10,
	SET_BITMODE = 11,
};

enum line_status {
	OVERRUN = 0x02,
	FRAMING = 0x08,
	TRANSMITTER_EMPTY = 0x60,
};

static void transmit(void *context, unsigned int port, const uint8_t *bytes, size_t size)
{
	struct ft232r *chip = context;

	if (port != 0 || size > sizeof(chip->line) - chip->waiting)
		return;

	memcpy(chip->line + chip->waiting, bytes, size);
	chip->waiting += size;
}

void ft232r_power_on(struct ft232r *chip, const struct standin_device *device)
{
	const struct fw_sim_config board = {
		device->firmware, device->variant, true, 1, transmit, chip
	};

	/* As an earlier program may have left it: bit-banging, 7E2 and RTS/CTS. */
	*chip = (struct ft232r){ .device = *device,
				 .state = { .bitbang = true,
					    .baud = 9600,
					    .latency = 16,
					    .format = 0x1207,
					    .flow = 1 } };
	chip->board = device->firmware ? fw_sim_new(&board) : NULL;
	if (device->firmware && !chip->board)
		abort();
}

void ft232r_power_off(struct ft232r *chip)
{
	fw_sim_free(chip->board);
	chip->board = NULL;
}

static double line_baud(const struct ft232r *chip)
{
	return chip->board ? fw_sim_baud(chip->board, 0) : chip->state.baud;
}

static bool ends_agree(const struct ft232r *chip)
{
	return fabs(chip->state.baud / line_baud(chip) - 1) < 0.03 &&
	       chip->state.format == FORMAT_8N1 && !chip->state.bitbang;
}

static void receive(struct ft232r *chip, uint8_t byte)
{
	if (chip->filled == FT232R_FIFO) {
		chip->errors |= OVERRUN;
		chip->state.overrun++;
		return;
	}

	if (chip->break_frame || !ends_agree(chip)) {
		chip->errors |= FRAMING;
		byte = (byte * 167 + 13) | 0xc1;
	}
	chip->break_frame = false;
	chip->fifo[chip->filled++] = byte;
}

void ft232r_tick(struct ft232r *chip)
{
	size_t count;

	chip->now += FT232R_TICK;
	if (chip->board)
		fw_sim_run(chip->board, (uint64_t)(chip->now * 1e9));

	chip->credit = fmin(chip->credit + FT232R_TICK * line_baud(chip) / 10, chip->waiting);
	count = (size_t)chip->credit;
	for (size_t i = 0; i < count; i++)
		receive(chip, chip->line[i]);

	chip->credit -= count;
	chip->waiting -= count;
	memmove(chip->line, chip->line + count, chip->waiting);
}

/* 3 MHz over a divisor of 14 whole bits and three that name an eighth. 0 and 1 are special. */
static double baud_of(uint16_t value, uint16_t index)
{
	static const int eighths[] = { 0, 4, 2, 1, 3, 5, 6, 7 };
	int code = (value >> 14) | (index & 1) << 2;

	if (code == 0 && value <= 1)
		return value ? 2e6 : 3e6;

	return 3e6 / ((value & 0x3fff) + eighths[code] / 8.0);
}

int ft232r_request(struct ft232r *chip, uint8_t request, uint16_t value, uint16_t index,
		   uint8_t *reply)
{
	struct standin_state *state = &chip->state;

	if (++state->requests == chip->device.failing_request)
		return -1;

	switch (request) {
	case RESET:
		/* 1 empties only the other direction, where nothing waits here. */
		if (value != 1)
			chip->filled = chip->errors = 0;
		return 0;
	case MODEM_CONTROL:
		state->modem = (state->modem & ~(value >> 8)) | (value & value >> 8);
		return 0;
	case SET_FLOW:
		state->flow = index >> 8;
		return 0;
	case SET_BAUD:
		state->baud = baud_of(value, index);
		return 0;
	case SET_FORMAT:
		state->format = value;
		return 0;
	case SET_LATENCY:
		state->latency = chip->device.stuck_latency ? state->latency : value & 0xff;
		return 0;
	case GET_LATENCY:
		*reply = (uint8_t)state->latency;
		return 1;
	case SET_BITMODE:
		state->bitbang = value >> 8;
		return 0;
	default:
		return -1;
	}
}

void ft232r_write(struct ft232r *chip, const uint8_t *bytes, size_t size)
{
	if (!chip->board)
		transmit(chip, 0, bytes, size);
	else if (ends_agree(chip))
		fw_sim_receive(chip->board, 0, bytes, size);
}

int ft232r_poll(struct ft232r *chip, uint8_t packet[FT232R_PACKET])
{
	size_t size = chip->filled < PAYLOAD ? chip->filled : PAYLOAD;

	if (size < PAYLOAD && chip->now - chip->last_packet < chip->state.latency * 1e-3)
		return 0;

	packet[0] = 0x01;
	packet[1] = TRANSMITTER_EMPTY | chip->errors;
	memcpy(packet + 2, chip->fifo, size);

	chip->filled -= size;
	memmove(chip->fifo, chip->fifo + size, chip->filled);
	chip->state.delivered += size;
	chip->last_packet = chip->now;
	chip->errors = 0;

	return (int)size + 2;
}
