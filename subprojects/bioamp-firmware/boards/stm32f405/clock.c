/* SPDX-License-Identifier: MIT */

/* The clock tree, and TIM2 as the clock that all times are read from. */

#include "stm32f405.h"

#define HSI_MHZ 16

struct clock_rates clock_rates;

static const struct clock_rates on_pll = { 168 * MHZ, 42 * MHZ, 84 * MHZ, 84 * MHZ };
static const struct clock_rates on_hsi = { 16 * MHZ, 16 * MHZ, 16 * MHZ, 16 * MHZ };

/* QEMU models no RCC. Its core always has 168 MHz, and its timers count nanoseconds. */
static const struct clock_rates without_rcc = { 168 * MHZ, 42 * MHZ, 84 * MHZ, 1000 * MHZ };

/* Gives up after at least 0.1 s on the HSI, and 10 ms on the PLL. It needs no timer. */
bool wait_for_bits(const volatile uint32_t *reg, uint32_t bits)
{
	for (unsigned int attempt = 0; attempt < 200; attempt++) {
		if ((*reg & bits) == bits)
			return true;
		for (unsigned int spin = 0; spin < 3000; spin++)
			__asm__ volatile("nop");
	}
	return false;
}

/* Returns the PLL's source, divided to 1 MHz: the crystal if it starts, or else the HSI. */
static uint32_t start_oscillator(void)
{
	RCC_CR |= RCC_CR_HSEON;
	if (wait_for_bits(&RCC_CR, RCC_CR_HSERDY))
		return RCC_PLLCFGR_SRC_HSE | RCC_PLLCFGR_M(CRYSTAL_MHZ);
	RCC_CR &= ~RCC_CR_HSEON;
	return RCC_PLLCFGR_M(HSI_MHZ);
}

static void wait_until_clear(const volatile uint32_t *reg, uint32_t bits)
{
	for (unsigned int i = 0; i < 10000 && *reg & bits; i++)
		continue;
}

/*
 * A boot loader may have left the PLL on, and it can be set up only once it has stopped. The buses
 * keep their dividers until the core has slowed down.
 */
static void switch_to_hsi(void)
{
	RCC_CFGR &= ~RCC_CFGR_SW;
	wait_until_clear(&RCC_CFGR, RCC_CFGR_SWS);
	RCC_CFGR = 0;
	RCC_CR &= ~RCC_CR_PLLON;
	wait_until_clear(&RCC_CR, RCC_CR_PLLRDY);
}

static bool switch_to_pll(uint32_t source)
{
	RCC_PLLCFGR = (RCC_PLLCFGR & RCC_PLLCFGR_RESERVED) | source | RCC_PLLCFGR_N(336) |
		      RCC_PLLCFGR_P(2) | RCC_PLLCFGR_Q(7);
	RCC_CR |= RCC_CR_PLLON;
	if (!wait_for_bits(&RCC_CR, RCC_CR_PLLRDY))
		return false;

	/* The flash and the buses must be slowed before the core speeds up. */
	FLASH_ACR = FLASH_ACR_LATENCY_5 | FLASH_ACR_PRFTEN | FLASH_ACR_ICEN | FLASH_ACR_DCEN;
	if (!wait_for_bits(&FLASH_ACR, FLASH_ACR_LATENCY_5))
		return false;
	RCC_CFGR = RCC_CFGR_PPRE1_DIV4 | RCC_CFGR_PPRE2_DIV2;
	RCC_CFGR |= RCC_CFGR_SW_PLL;
	return wait_for_bits(&RCC_CFGR, RCC_CFGR_SWS_PLL);
}

static const struct clock_rates *start_core_clock(void)
{
	switch_to_hsi();
	if (switch_to_pll(start_oscillator()))
		return &on_pll;
	switch_to_hsi();

	/* A chip that runs on its HSI cannot say that the HSI is not ready. */
	return RCC_CR & RCC_CR_HSIRDY ? &on_hsi : &without_rcc;
}

void clock_init(void)
{
	clock_rates = *start_core_clock();

	RCC_AHB1ENR |= RCC_AHB1ENR_GPIOA_TO_C | RCC_AHB1ENR_BKPSRAM;
	RCC_APB1ENR |= RCC_APB1ENR_TIM2_TO_5 | RCC_APB1ENR_USART2 | RCC_APB1ENR_PWR;
	RCC_APB2ENR |= RCC_APB2ENR_USART1 | RCC_APB2ENR_SPI1;
	/* A peripheral's clock takes a few cycles to arrive, which reading back waits out. */
	(void)RCC_APB2ENR;

	TIM2->psc = clock_rates.timer_hz / CLOCK_HZ - 1;
	TIM2->arr = UINT32_MAX;
	TIM2->egr = TIM_EGR_UG;
	TIM2->cr1 = TIM_CR1_CEN;
}
