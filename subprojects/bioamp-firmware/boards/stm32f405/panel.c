/* SPDX-License-Identifier: MIT */

/* The status LED, the digital pins, and the lights and tones, which are PWM outputs. */

#include "stm32f405.h"

#define GREEN_PIN PB(12)
#define RED_PIN PB(13)
#define FIRST_PIN PC(0)
#define AF_TIM3_TO_5 2

#define PWM_HZ MHZ
#define LIGHT_PERIOD 255
#define MAX_PERIOD 65536

struct pwm {
	struct tim *tim;
	uint8_t index; /* The timer's channel, from 0. */
	uint8_t pin;
};

static const struct pwm lights[FW_SIDES] = { { TIM3, 2, PB(0) }, { TIM3, 3, PB(1) } };
static const struct pwm tones[FW_SIDES] = { { TIM4, 0, PB(6) }, { TIM5, 0, PA(0) } };

static enum fw_led wanted = FW_LED_GREEN, shown;
static bool has_fault;

static void init_pwm(const struct pwm *pwm)
{
	struct tim *tim = pwm->tim;

	tim->psc = clock_rates.timer_hz / PWM_HZ - 1;
	tim->arr = LIGHT_PERIOD - 1;
	tim->ccmr[pwm->index / 2] |= TIM_CCMR_PWM1 << pwm->index % 2 * 8;
	tim->ccer |= TIM_CCER_CCE(pwm->index);
	tim->egr = TIM_EGR_UG;
	tim->cr1 = TIM_CR1_CEN | TIM_CR1_ARPE;
	gpio_alternate(pwm->pin, AF_TIM3_TO_5, PULL_NONE);
}

static void update_led(void)
{
	enum fw_led led = has_fault ? FW_LED_RED : wanted;

	if (led == shown)
		return;
	shown = led;
	gpio_output(GREEN_PIN, led == FW_LED_GREEN || led == FW_LED_ORANGE);
	gpio_output(RED_PIN, led == FW_LED_RED || led == FW_LED_ORANGE);
}

void panel_init(void)
{
	for (enum fw_side side = FW_LEFT; side < FW_SIDES; side++) {
		init_pwm(&lights[side]);
		init_pwm(&tones[side]);
	}
	for (unsigned int pin = 0; pin < FW_PINS; pin++)
		fw_board_set_pin(NULL, pin, FW_PIN_INPUT);
}

void panel_show_fault(bool fault)
{
	has_fault = fault;
	update_led();
}

void fw_board_set_led(struct fw_board *board, enum fw_led led)
{
	(void)board;
	wanted = led;
	update_led();
}

void fw_board_set_pin(struct fw_board *board, unsigned int pin, enum fw_pin_mode mode)
{
	(void)board;
	if (mode == FW_PIN_INPUT)
		gpio_input(FIRST_PIN + pin, PULL_DOWN);
	else
		gpio_output(FIRST_PIN + pin, mode == FW_PIN_HIGH);
}

unsigned int fw_board_read_pins(const struct fw_board *board)
{
	(void)board;
	return GPIO(FIRST_PIN / 16)->idr >> FIRST_PIN % 16 & (BIT(FW_PINS) - 1);
}

void fw_board_set_light(struct fw_board *board, enum fw_side side, uint8_t intensity)
{
	(void)board;
	lights[side].tim->ccr[lights[side].index] = intensity;
}

/* Both registers are preloaded, so a tone changes only between two of its periods. */
void fw_board_set_tone(struct fw_board *board, enum fw_side side, uint16_t frequency_hz)
{
	const struct pwm *tone = &tones[side];
	uint32_t period = frequency_hz ? PWM_HZ / frequency_hz : LIGHT_PERIOD;

	(void)board;
	if (period > MAX_PERIOD)
		period = MAX_PERIOD;
	tone->tim->arr = period - 1;
	tone->tim->ccr[tone->index] = frequency_hz ? period / 2 : 0;
}
