/* SPDX-License-Identifier: MIT */

/* SPI1 as a master in mode 1, polled. */

#include "stm32f405.h"

#define SCK_PIN PA(5)
#define MISO_PIN PA(6)
#define MOSI_PIN PA(7)
#define AF_SPI1 5

#define MAX_HZ (6 * MHZ)
#define MAX_POLLS 1000 /* A byte takes fewer than 300 of the core's cycles. */

void spi_init(void)
{
	unsigned int code = 0;

	while (clock_rates.apb2_hz >> (code + 1) > MAX_HZ)
		code++;
	SPI1->cr1 = SPI_CR1_MSTR | SPI_CR1_SSM | SPI_CR1_SSI | SPI_CR1_CPHA | SPI_CR1_BR(code);
	SPI1->cr1 |= SPI_CR1_SPE;

	gpio_alternate(SCK_PIN, AF_SPI1, PULL_DOWN);
	gpio_alternate(MOSI_PIN, AF_SPI1, PULL_NONE);
	/* So that a missing chip reads as zeros and not as noise. */
	gpio_alternate(MISO_PIN, AF_SPI1, PULL_DOWN);
}

uint8_t spi_transfer(uint8_t byte)
{
	SPI1->dr = byte;
	for (unsigned int i = 0; i < MAX_POLLS; i++)
		if ((SPI1->sr & (SPI_SR_RXNE | SPI_SR_BSY)) == SPI_SR_RXNE)
			return (uint8_t)SPI1->dr;
	return 0;
}
