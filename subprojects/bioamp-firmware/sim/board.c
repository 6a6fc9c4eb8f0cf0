/* SPDX-License-Identifier: MIT */

/* The board interface, in memory and virtual time. */

#include <bioamp-firmware/signal.h>

#include "bytes.h"
#include "internal.h"

#define NS_PER_SECOND UINT64_C(1000000000)

static void start_timer(struct fw_timer *timer, uint64_t now_ns, uint32_t times, uint32_t seconds)
{
	*timer = (struct fw_timer){
		.due_ns = now_ns,
		.whole_ns = seconds * NS_PER_SECOND / times,
		.part = seconds * NS_PER_SECOND % times,
		.parts = times,
	};
	fw_timer_advance(timer);
}

void fw_board_reset(struct fw_board *board)
{
	fw_board_stop_sampling(board);
	fw_board_set_ticking(board, false);
	fw_board_set_led(board, FW_LED_OFF);
	for (enum fw_side side = FW_LEFT; side < FW_SIDES; side++) {
		fw_board_set_light(board, side, 0);
		fw_board_set_tone(board, side, 0);
	}
	for (unsigned int pin = 0; pin < FW_PINS; pin++)
		fw_board_set_pin(board, pin, FW_PIN_INPUT);
}

void fw_board_transmit(struct fw_board *board, unsigned int port, const uint8_t *bytes, size_t size)
{
	if (board->config.transmit)
		board->config.transmit(board->config.context, port, bytes, size);
}

void fw_board_start_sampling(struct fw_board *board, uint32_t samples, uint32_t seconds)
{
	start_timer(&board->sampling, board->now_ns, samples, seconds);
}

void fw_board_stop_sampling(struct fw_board *board)
{
	board->sampling.due_ns = FW_NEVER;
}

void fw_board_set_ticking(struct fw_board *board, bool on)
{
	if (!on)
		board->ticking.due_ns = FW_NEVER;
	else if (board->ticking.due_ns == FW_NEVER)
		start_timer(&board->ticking, board->now_ns, 1000, 1);
}

bool fw_board_convert(struct fw_board *board, const struct fw_input *input, unsigned int channel,
		      uint32_t n, int64_t *count)
{
	board->bench.selections = board->bench.selections << 8 | channel;
	if (board->bench.converter_stuck)
		return false;
	if (board->bench.sensors_stuck && input->source == FW_SOURCE_SENSOR)
		return false;
	*count = board->config.ramp ? fw_signal_ramp(input, channel, n)
				    : fw_signal_lifelike(input, channel, n, board->config.seed);
	return true;
}

bool fw_board_has_converters(const struct fw_board *board)
{
	return board->bench.has_converters;
}

bool fw_board_has_ramp(const struct fw_board *board)
{
	return board->config.ramp;
}

void fw_board_set_pin(struct fw_board *board, unsigned int pin, enum fw_pin_mode mode)
{
	board->bench.pins[pin] = mode;
}

unsigned int fw_board_read_pins(const struct fw_board *board)
{
	unsigned int levels = 0;

	for (unsigned int pin = 0; pin < FW_PINS; pin++) {
		if (board->bench.pins[pin] == FW_PIN_INPUT)
			levels |= board->bench.driven & 1U << pin;
		else if (board->bench.pins[pin] == FW_PIN_HIGH)
			levels |= 1U << pin;
	}
	return levels;
}

void fw_board_set_light(struct fw_board *board, enum fw_side side, uint8_t intensity)
{
	board->bench.light[side] = intensity;
}

void fw_board_set_tone(struct fw_board *board, enum fw_side side, uint16_t frequency_hz)
{
	board->bench.tone_hz[side] = frequency_hz;
}

void fw_board_set_led(struct fw_board *board, enum fw_led led)
{
	board->bench.led = led;
}

void fw_board_read_store(const struct fw_board *board, size_t address, uint8_t *bytes, size_t size)
{
	fw_copy(bytes, board->bench.store + address, size);
}

bool fw_board_write_store(struct fw_board *board, size_t address, const uint8_t *bytes, size_t size)
{
	if (board->bench.store_faulty)
		return false;
	fw_copy(board->bench.store + address, bytes, size);
	return true;
}
