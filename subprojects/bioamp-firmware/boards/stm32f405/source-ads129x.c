/* SPDX-License-Identifier: MIT */

/* Samples from ADS1298 or ADS1299 converters: their pins, and the frames that await the device. */

#include <bioamp-firmware/ads129x.h>

#include "stm32f405.h"

#define CS_PIN(chip) PC(8 + (chip))
#define START_PIN PB(10)
#define RESET_PIN PB(11)

#define FRAMES 4
#define MIN_CORE_HZ (168 * MHZ) /* Without the PLL, a latch overruns its time. */
#define MARGIN (10 * CLOCK_US)
#define LAST_MOMENT (4 * CLOCK_US) /* Less than a byte takes to arrive. */

static const uint8_t drdy_pins[FW_ADS129X_MAX_CHIPS] = { PB(8), PB(9), PB(14), PB(15) };

static struct fw_ads129x ads;

static struct slot {
	struct fw_ads129x_frame frame;
	volatile uint32_t instant; /* 0 if the frame is of no use. */
} slots[FRAMES];

static uint32_t start_due;
static bool started_on_time;

bool source_init(void)
{
	for (unsigned int chip = 0; chip < FW_ADS129X_MAX_CHIPS; chip++) {
		gpio_output(CS_PIN(chip), true);
		gpio_input(drdy_pins[chip], PULL_UP);
	}
	gpio_output(START_PIN, false);
	gpio_output(RESET_PIN, true);
	spi_init();
	return clock_rates.core_hz >= MIN_CORE_HZ &&
	       fw_ads129x_init(&ads, NULL, image.converters) == FW_ADS129X_OK;
}

void source_set_rate(uint32_t samples, uint32_t seconds)
{
	panel_show_fault(fw_ads129x_set_rate(&ads, samples, seconds) != FW_ADS129X_OK);
}

void source_latch(uint32_t instant, uint32_t time)
{
	struct slot *slot = &slots[instant % FRAMES];

	slot->instant = started_on_time ? instant : 0;
	start_due = time + image.converters * FW_ADS129X_LATCH_US * CLOCK_US - MARGIN;
	if (instant)
		fw_ads129x_latch(&ads, &slot->frame);
	else
		fw_ads129x_prime(&ads);
}

bool fw_board_has_converters(const struct fw_board *board)
{
	(void)board;
	return true;
}

bool fw_board_has_ramp(const struct fw_board *board)
{
	(void)board;
	return false;
}

bool fw_board_convert(struct fw_board *board, const struct fw_input *input, unsigned int channel,
		      uint32_t n, int64_t *count)
{
	const struct slot *slot = &slots[timer_instant() % FRAMES];
	bool converted;

	(void)board;
	(void)n;
	if (input->source == FW_SOURCE_SENSOR)
		channel += image.first_sensor;
	converted = fw_ads129x_convert(&ads, &slot->frame, input, channel, count);

	/* Afterwards, since a later frame may have taken the slot at any moment. */
	barrier();
	if (converted && slot->instant == timer_instant())
		return true;
	*count = 0;
	return false;
}

/*
 * The edge is the sampling instant. Serial traffic stretches the transfers before it, so it waits
 * for the end of the time that they are allowed.
 */
static void start_conversion(void)
{
	while (clock_until(start_due - LAST_MOMENT) > 0)
		continue;
	interrupts_off();
	while (clock_until(start_due) > 0)
		continue;
	gpio_write(START_PIN, true);
	started_on_time = clock_until(start_due + MARGIN) > 0;
	interrupts_on();
}

void fw_board_ads129x_set_start(struct fw_board *board, bool high)
{
	(void)board;
	if (high)
		start_conversion();
	else
		gpio_write(START_PIN, false);
}

void fw_board_ads129x_set_reset(struct fw_board *board, bool high)
{
	(void)board;
	gpio_write(RESET_PIN, high);
}

void fw_board_ads129x_select(struct fw_board *board, unsigned int chip, bool selected)
{
	(void)board;
	gpio_write(CS_PIN(chip), !selected);
}

bool fw_board_ads129x_is_ready(struct fw_board *board, unsigned int chip)
{
	(void)board;
	return !gpio_read(drdy_pins[chip]);
}

uint8_t fw_board_ads129x_transfer(struct fw_board *board, uint8_t byte)
{
	(void)board;
	return spi_transfer(byte);
}

void fw_board_ads129x_delay_us(struct fw_board *board, unsigned int us)
{
	uint32_t end = clock_now() + us * CLOCK_US;

	(void)board;
	while (clock_until(end) >= 0)
		continue;
}
