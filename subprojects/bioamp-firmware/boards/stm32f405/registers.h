/* SPDX-License-Identifier: MIT */

/* The STM32F405's registers that are used here, under their names in RM0090 and PM0214. */

#ifndef STM32F405_REGISTERS_H
#define STM32F405_REGISTERS_H

#include <stdint.h>

#define BIT(n) (1U << (n))
#define REGISTER(address) (*(volatile uint32_t *)(address))

#define RCC_CR REGISTER(0x40023800)
#define RCC_CR_HSIRDY BIT(1)
#define RCC_CR_HSEON BIT(16)
#define RCC_CR_HSERDY BIT(17)
#define RCC_CR_PLLON BIT(24)
#define RCC_CR_PLLRDY BIT(25)
#define RCC_PLLCFGR REGISTER(0x40023804)
#define RCC_PLLCFGR_RESERVED 0xf0bc8000U
#define RCC_PLLCFGR_M(divider) (divider)
#define RCC_PLLCFGR_N(factor) ((factor) << 6)
#define RCC_PLLCFGR_P(divider) (((divider) / 2 - 1) << 16)
#define RCC_PLLCFGR_SRC_HSE BIT(22)
#define RCC_PLLCFGR_Q(divider) ((divider) << 24)
#define RCC_CFGR REGISTER(0x40023808)
#define RCC_CFGR_SW (3U << 0)
#define RCC_CFGR_SW_PLL BIT(1)
#define RCC_CFGR_SWS (3U << 2)
#define RCC_CFGR_SWS_PLL BIT(3)
#define RCC_CFGR_PPRE1_DIV4 (5U << 10)
#define RCC_CFGR_PPRE2_DIV2 (4U << 13)
#define RCC_AHB1ENR REGISTER(0x40023830)
#define RCC_AHB1ENR_GPIOA_TO_C (BIT(0) | BIT(1) | BIT(2))
#define RCC_AHB1ENR_BKPSRAM BIT(18)
#define RCC_APB1ENR REGISTER(0x40023840)
#define RCC_APB1ENR_TIM2_TO_5 (BIT(0) | BIT(1) | BIT(2) | BIT(3))
#define RCC_APB1ENR_USART2 BIT(17)
#define RCC_APB1ENR_PWR BIT(28)
#define RCC_APB2ENR REGISTER(0x40023844)
#define RCC_APB2ENR_USART1 BIT(4)
#define RCC_APB2ENR_SPI1 BIT(12)

#define FLASH_ACR REGISTER(0x40023c00)
#define FLASH_ACR_LATENCY_5 5U
#define FLASH_ACR_PRFTEN BIT(8)
#define FLASH_ACR_ICEN BIT(9)
#define FLASH_ACR_DCEN BIT(10)

#define PWR_CR REGISTER(0x40007000)
#define PWR_CR_DBP BIT(8)
#define PWR_CSR REGISTER(0x40007004)
#define PWR_CSR_BRR BIT(3)
#define PWR_CSR_BRE BIT(9)
#define BKPSRAM 0x40024000

struct gpio {
	volatile uint32_t moder, otyper, ospeedr, pupdr, idr, odr, bsrr, lckr, afr[2];
};

#define GPIO(port) ((struct gpio *)(0x40020000 + 0x400 * (port)))

struct usart {
	volatile uint32_t sr, dr, brr, cr1;
};

#define USART1 ((struct usart *)0x40011000)
#define USART2 ((struct usart *)0x40004400)
#define USART_SR_FE BIT(1)
#define USART_SR_ORE BIT(3)
#define USART_SR_RXNE BIT(5)
#define USART_SR_TXE BIT(7)
#define USART_CR1_RE BIT(2)
#define USART_CR1_TE BIT(3)
#define USART_CR1_RXNEIE BIT(5)
#define USART_CR1_TXEIE BIT(7)
#define USART_CR1_UE BIT(13)

struct tim {
	volatile uint32_t cr1, cr2, smcr, dier, sr, egr, ccmr[2], ccer, cnt, psc, arr, rcr, ccr[4];
};

#define TIM2 ((struct tim *)0x40000000)
#define TIM3 ((struct tim *)0x40000400)
#define TIM4 ((struct tim *)0x40000800)
#define TIM5 ((struct tim *)0x40000c00)
#define TIM_CR1_CEN BIT(0)
#define TIM_CR1_ARPE BIT(7)
#define TIM_EGR_UG BIT(0)
#define TIM_CCMR_PWM1 (6U << 4 | BIT(3)) /* With preload. An even channel's is 8 bits up. */
#define TIM_CCER_CCE(index) BIT(4 * (index))

struct spi {
	volatile uint32_t cr1, cr2, sr, dr;
};

#define SPI1 ((struct spi *)0x40013000)
#define SPI_CR1_CPHA BIT(0)
#define SPI_CR1_MSTR BIT(2)
#define SPI_CR1_BR(code) ((code) << 3) /* Divides by 2 << code. */
#define SPI_CR1_SPE BIT(6)
#define SPI_CR1_SSI BIT(8)
#define SPI_CR1_SSM BIT(9)
#define SPI_SR_RXNE BIT(0)
#define SPI_SR_BSY BIT(7)

#define STK_CTRL REGISTER(0xe000e010)
#define STK_CTRL_ENABLE BIT(0)
#define STK_CTRL_TICKINT BIT(1)
#define STK_CTRL_CLKSOURCE BIT(2)
#define STK_LOAD REGISTER(0xe000e014)
#define STK_VAL REGISTER(0xe000e018)

#define NVIC_ISER(irq) REGISTER(0xe000e100 + (irq) / 32 * 4)
#define NVIC_ISPR(irq) REGISTER(0xe000e200 + (irq) / 32 * 4)
#define NVIC_BIT(irq) BIT((irq) % 32)
#define IRQ_USART1 37
#define IRQ_USART2 38

#define SCB_ICSR REGISTER(0xe000ed04)
#define SCB_ICSR_PENDSTSET BIT(26)
#define SCB_VTOR REGISTER(0xe000ed08)
#define SCB_SHPR3 REGISTER(0xe000ed20)
#define SCB_SHPR3_SYSTICK(priority) ((priority) << 28)

static inline void interrupts_off(void)
{
	__asm__ volatile("cpsid i" ::: "memory");
}

static inline void interrupts_on(void)
{
	__asm__ volatile("cpsie i" ::: "memory");
}

/* Returns once an interrupt is pending, even while they are off. */
static inline void wait_for_interrupt(void)
{
	__asm__ volatile("dsb; wfi" ::: "memory");
}

/* Keeps the compiler from moving memory accesses across it, which is enough on one core. */
static inline void barrier(void)
{
	__asm__ volatile("" ::: "memory");
}

#endif /* STM32F405_REGISTERS_H */
