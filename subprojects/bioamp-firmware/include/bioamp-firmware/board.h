/* SPDX-License-Identifier: MIT */

/*
 * What a board offers to a device's logic. A board defines struct fw_board and these functions,
 * and is chosen when linking. None of them waits for the hardware.
 */

#ifndef BIOAMP_FIRMWARE_BOARD_H
#define BIOAMP_FIRMWARE_BOARD_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define FW_PORTS 2
#define FW_PINS 8
#define FW_STORE_SIZE 256

struct fw_board;

enum fw_led {
	FW_LED_OFF,
	FW_LED_GREEN,
	FW_LED_ORANGE,
	FW_LED_RED
};
enum fw_side {
	FW_LEFT,
	FW_RIGHT,
	FW_SIDES
};
enum fw_pin_mode {
	FW_PIN_INPUT,
	FW_PIN_LOW,
	FW_PIN_HIGH
};

enum fw_source {
	FW_SOURCE_ELECTRODE,
	FW_SOURCE_SENSOR,  /* Something slow, such as a breathing belt. */
	FW_SOURCE_SHORTED, /* Nothing but the amplifier's own noise. */
	FW_SOURCE_TEST,    /* The converter's square wave. */
};

/* How a channel is converted. It is given with each conversion, so a gain may change at any. */
struct fw_input {
	enum fw_source source;
	uint8_t bits; /* 1 to 32. */
	bool is_signed;
	uint16_t rate_hz;      /* How often this channel is converted; at least 1. */
	int32_t counts_per_mv; /* With the gain; negative if the input inverts. */
	uint8_t gain; /* For a converter with its own amplifier; 0 if the device sets none. */
};

/* Queues one whole frame or reply. Port 0 carries data. */
void fw_board_transmit(struct fw_board *board, unsigned int port, const uint8_t *bytes,
		       size_t size);

/*
 * Has the device's sample() called so many times in so many seconds, neither being 0. The first
 * call comes one period from now. Starting again changes the rate.
 */
void fw_board_start_sampling(struct fw_board *board, uint32_t samples, uint32_t seconds);
void fw_board_stop_sampling(struct fw_board *board);

/* Turns the device's tick() on or off. Turning it on while it is on keeps its phase. */
void fw_board_set_ticking(struct fw_board *board, bool on);

/*
 * Selects a channel and gets its count, which is sample n of its stream. Returns false if the
 * converter did not signal that it was ready.
 */
bool fw_board_convert(struct fw_board *board, const struct fw_input *input, unsigned int channel,
		      uint32_t n, int64_t *count);

/* Whether conversions are measurements, in which case a device makes up no readings. */
bool fw_board_has_converters(const struct fw_board *board);

/* Whether conversions give the ramp, in which case a device makes its other data predictable. */
bool fw_board_has_ramp(const struct fw_board *board);

/* Pins begin as inputs. Bit i of a reading is the level of pin i, whatever its direction. */
void fw_board_set_pin(struct fw_board *board, unsigned int pin, enum fw_pin_mode mode);
unsigned int fw_board_read_pins(const struct fw_board *board);

/* An intensity or a frequency of 0 is off. */
void fw_board_set_light(struct fw_board *board, enum fw_side side, uint8_t intensity);
void fw_board_set_tone(struct fw_board *board, enum fw_side side, uint16_t frequency_hz);
void fw_board_set_led(struct fw_board *board, enum fw_led led);

/*
 * The non-volatile store, all 0xff when new. The caller keeps within FW_STORE_SIZE. A write
 * returns false if the store is faulty.
 */
void fw_board_read_store(const struct fw_board *board, size_t address, uint8_t *bytes, size_t size);
bool fw_board_write_store(struct fw_board *board, size_t address, const uint8_t *bytes,
			  size_t size);

#endif /* BIOAMP_FIRMWARE_BOARD_H */
