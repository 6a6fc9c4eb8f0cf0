/* SPDX-License-Identifier: MIT */

/* Single pins, numbered by PA(), PB() and PC(). Only the main loop may change a pin's mode. */

#include "stm32f405.h"

#define SPEED_MEDIUM 1

enum mode {
	MODE_INPUT,
	MODE_OUTPUT,
	MODE_ALTERNATE
};

static void set_field(volatile uint32_t *reg, unsigned int index, unsigned int width,
		      uint32_t value)
{
	*reg = (*reg & ~((BIT(width) - 1) << index * width)) | value << index * width;
}

static void configure(unsigned int pin, enum mode mode, enum pull pull)
{
	struct gpio *gpio = GPIO(pin / 16);

	set_field(&gpio->ospeedr, pin % 16, 2, SPEED_MEDIUM);
	set_field(&gpio->pupdr, pin % 16, 2, pull);
	set_field(&gpio->moder, pin % 16, 2, mode);
}

void gpio_input(unsigned int pin, enum pull pull)
{
	configure(pin, MODE_INPUT, pull);
}

void gpio_output(unsigned int pin, bool high)
{
	gpio_write(pin, high);
	configure(pin, MODE_OUTPUT, PULL_NONE);
}

void gpio_alternate(unsigned int pin, unsigned int function, enum pull pull)
{
	set_field(&GPIO(pin / 16)->afr[pin % 16 / 8], pin % 8, 4, function);
	configure(pin, MODE_ALTERNATE, pull);
}

void gpio_write(unsigned int pin, bool high)
{
	GPIO(pin / 16)->bsrr = BIT(pin % 16 + (high ? 0 : 16));
}

bool gpio_read(unsigned int pin)
{
	return GPIO(pin / 16)->idr & BIT(pin % 16);
}
