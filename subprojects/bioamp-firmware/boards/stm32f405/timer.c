/* SPDX-License-Identifier: MIT */

/*
 * Sampling instants and ticks. They are times on the free-running clock, and SysTick is only the
 * alarm that is set for the next. So a late interrupt neither shifts nor loses a later instant.
 */

#include "stm32f405.h"

/* Below the UARTs, which hold one byte and could not wait for a converter to be read. */
#define PRIORITY 1U

/* A device's timeouts would run out at once if it got all the ticks of a long hold-up. */
#define MAX_LATE_TICKS 4

static struct {
	volatile bool on;
	volatile uint32_t reached; /* Instants, the start included. */
	uint32_t taken;
	uint32_t due;
	/* The period is whole + part / parts, and `carried` sums the parts. */
	uint32_t whole, part, parts, carried;
} sampling;

static struct {
	bool on;
	uint32_t due;
} ticking;

static void advance(void)
{
	sampling.due += sampling.whole;
	if (sampling.carried >= sampling.parts - sampling.part) {
		sampling.carried -= sampling.parts - sampling.part;
		sampling.due++;
	} else {
		sampling.carried += sampling.part;
	}
}

/* It wakes the main loop each millisecond for the ticks, but never just before an instant. */
static void set_alarm(void)
{
	int32_t wait = sampling.on ? clock_until(sampling.due) : INT32_MAX;

	if (wait > (int32_t)(CLOCK_MS * 3 / 2))
		wait = CLOCK_MS;
	if (wait < (int32_t)CLOCK_US)
		wait = CLOCK_US;
	STK_LOAD = (uint32_t)wait * (clock_rates.core_hz / CLOCK_HZ);
	STK_VAL = 0;
}

void systick_handler(void)
{
	while (sampling.on && clock_until(sampling.due) <= 0) {
		source_latch(sampling.reached, sampling.due);
		sampling.reached++;
		advance();
	}
	set_alarm();
}

void timer_init(void)
{
	SCB_SHPR3 = SCB_SHPR3_SYSTICK(PRIORITY);
	set_alarm();
	STK_CTRL = STK_CTRL_ENABLE | STK_CTRL_TICKINT | STK_CTRL_CLKSOURCE;
}

void fw_board_start_sampling(struct fw_board *board, uint32_t samples, uint32_t seconds)
{
	uint64_t counts = (uint64_t)seconds * CLOCK_HZ;

	fw_board_stop_sampling(board);
	source_set_rate(samples, seconds);

	sampling.whole = (uint32_t)(counts / samples);
	sampling.part = (uint32_t)(counts % samples);
	sampling.parts = samples;
	sampling.carried = 0;
	sampling.reached = 0;
	sampling.taken = 0;
	sampling.due = clock_now();
	barrier();
	sampling.on = true;
	SCB_ICSR = SCB_ICSR_PENDSTSET;
}

void fw_board_stop_sampling(struct fw_board *board)
{
	(void)board;
	sampling.on = false;
	barrier();
}

void fw_board_set_ticking(struct fw_board *board, bool on)
{
	(void)board;
	if (on && !ticking.on)
		ticking.due = clock_now() + CLOCK_MS;
	ticking.on = on;
}

static bool has_sample(void)
{
	return sampling.on && (int32_t)(sampling.reached - sampling.taken) > 1;
}

static bool has_tick(void)
{
	return ticking.on && clock_until(ticking.due) <= 0;
}

bool timer_has_work(void)
{
	return has_sample() || has_tick();
}

bool timer_take_sample(void)
{
	if (!has_sample())
		return false;
	sampling.taken++;
	return true;
}

uint32_t timer_instant(void)
{
	return sampling.taken;
}

bool timer_take_tick(void)
{
	if (!has_tick())
		return false;
	if (-clock_until(ticking.due) > (int32_t)(MAX_LATE_TICKS * CLOCK_MS))
		ticking.due = clock_now();
	ticking.due += CLOCK_MS;
	return true;
}
