/* SPDX-License-Identifier: MIT */

/*
 * What the board's files offer each other. There is one board, so each file keeps its own state,
 * and the struct fw_board that a device is given is NULL.
 */

#ifndef STM32F405_H
#define STM32F405_H

#include <bioamp-firmware/device.h>

#include "registers.h"

#define MHZ 1000000U

/* image.c: what differs from one image to the next. */
struct image {
	const struct fw_device *device;
	uint8_t converters;
	uint8_t first_sensor; /* The converters' input for the device's sensor 0. */
};

extern const struct image image;

void *image_state(void);

/* startup.c, main.c */
_Noreturn void reset_handler(void);
_Noreturn void run_device(void);

/* clock.c */
#define CLOCK_HZ (4 * MHZ) /* Of clock_now(), which wraps. It divides every timer clock. */
#define CLOCK_US (CLOCK_HZ / MHZ)
#define CLOCK_MS (CLOCK_HZ / 1000)

struct clock_rates {
	uint32_t core_hz, apb1_hz, apb2_hz, timer_hz;
};

extern struct clock_rates clock_rates;

void clock_init(void);
bool wait_for_bits(const volatile uint32_t *reg, uint32_t bits);

static inline uint32_t clock_now(void)
{
	return TIM2->cnt;
}

/* Negative once the time has passed. */
static inline int32_t clock_until(uint32_t time)
{
	return (int32_t)(time - clock_now());
}

/* timer.c */
void timer_init(void);
void systick_handler(void);
bool timer_has_work(void);
bool timer_take_sample(void);
bool timer_take_tick(void);
/* The number of the instant that timer_take_sample() gave last. */
uint32_t timer_instant(void);

/* uart.c */
void uart_init(unsigned int port, uint32_t baud);
void usart1_handler(void);
void usart2_handler(void);
bool uart_has_input(void);
bool uart_take(unsigned int port, uint8_t *byte);

/* gpio.c */
#define PA(n) (n)
#define PB(n) (16 + (n))
#define PC(n) (32 + (n))

enum pull {
	PULL_NONE,
	PULL_UP,
	PULL_DOWN
};

void gpio_input(unsigned int pin, enum pull pull);
void gpio_output(unsigned int pin, bool high);
void gpio_alternate(unsigned int pin, unsigned int function, enum pull pull);
void gpio_write(unsigned int pin, bool high);
bool gpio_read(unsigned int pin);

/* panel.c */
void panel_init(void);
/* A fault keeps the LED red, whatever the device asks for. */
void panel_show_fault(bool fault);

/* store.c */
void store_init(void);

/* spi.c */
void spi_init(void);
uint8_t spi_transfer(uint8_t byte);

/* source-builtin.c or source-ads129x.c, which also defines fw_board_convert(). */
bool source_init(void);
/* While the timer is stopped. */
void source_set_rate(uint32_t samples, uint32_t seconds);
/* In the timer's interrupt, which was due at `time`. Instant 0 is the start, and no sample. */
void source_latch(uint32_t instant, uint32_t time);

#endif /* STM32F405_H */
