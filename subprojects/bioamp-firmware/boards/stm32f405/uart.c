/* SPDX-License-Identifier: MIT */

/* The serial ports: 8N1, with a queue each way between the main loop and the interrupt. */

#include "stm32f405.h"

#define AF_USART 7
#define CR1_IDLE (USART_CR1_UE | USART_CR1_TE | USART_CR1_RE | USART_CR1_RXNEIE)

/* One side moves `in` and the other `out`, so it needs no lock. The size is a power of two. */
struct queue {
	volatile uint8_t *bytes;
	uint32_t size;
	volatile uint32_t in, out;
};

#define QUEUE(capacity)                                                                            \
	{                                                                                          \
		.bytes = (uint8_t[capacity]){ 0 }, .size = (capacity)                              \
	}

static struct uart {
	struct usart *usart;
	uint8_t irq, tx_pin, rx_pin;
	struct queue tx, rx;
} uarts[FW_PORTS] = {
	{ USART1, IRQ_USART1, PA(9), PA(10), QUEUE(2048), QUEUE(256) },
	{ USART2, IRQ_USART2, PA(2), PA(3), QUEUE(1024), QUEUE(128) },
};

static uint32_t used(const struct queue *queue)
{
	return queue->in - queue->out;
}

static void put(struct queue *queue, uint8_t byte)
{
	queue->bytes[queue->in & (queue->size - 1)] = byte;
	queue->in++;
}

static uint8_t take(struct queue *queue)
{
	uint8_t byte = queue->bytes[queue->out & (queue->size - 1)];

	queue->out++;
	return byte;
}

void uart_init(unsigned int port, uint32_t baud)
{
	struct uart *uart = &uarts[port];
	uint32_t bus_hz = uart->usart == USART1 ? clock_rates.apb2_hz : clock_rates.apb1_hz;

	uart->usart->brr = (bus_hz + baud / 2) / baud;
	uart->usart->cr1 = CR1_IDLE;
	gpio_alternate(uart->tx_pin, AF_USART, PULL_UP);
	gpio_alternate(uart->rx_pin, AF_USART, PULL_UP);
	NVIC_ISER(uart->irq) = NVIC_BIT(uart->irq);
}

static void serve(struct uart *uart)
{
	struct usart *usart = uart->usart;
	uint32_t status = usart->sr;

	/* Reading SR and then DR also clears an overrun. */
	if (status & (USART_SR_RXNE | USART_SR_ORE)) {
		uint8_t byte = (uint8_t)usart->dr;
		/* An overrun alone leaves the last byte in DR, and a break reads as 0. */
		bool is_good = (status & (USART_SR_RXNE | USART_SR_FE)) == USART_SR_RXNE;

		if (is_good && used(&uart->rx) < uart->rx.size)
			put(&uart->rx, byte);
	}

	/* A chip takes two bytes at most. QEMU 7.2 takes all, and never interrupts on TXE. */
	while (used(&uart->tx) && usart->sr & USART_SR_TXE)
		usart->dr = take(&uart->tx);
	usart->cr1 = CR1_IDLE | (used(&uart->tx) ? USART_CR1_TXEIE : 0);
}

void usart1_handler(void)
{
	serve(&uarts[0]);
}

void usart2_handler(void)
{
	serve(&uarts[1]);
}

void fw_board_transmit(struct fw_board *board, unsigned int port, const uint8_t *bytes, size_t size)
{
	struct uart *uart = &uarts[port];

	(void)board;
	/* All or nothing: a missing frame shows in the next one's counter, and harms no other. */
	if (size > uart->tx.size - used(&uart->tx))
		return;
	for (size_t i = 0; i < size; i++)
		put(&uart->tx, bytes[i]);

	/* Raised from here, so that only the handler ever touches the USART. */
	NVIC_ISPR(uart->irq) = NVIC_BIT(uart->irq);
}

bool uart_has_input(void)
{
	return used(&uarts[0].rx) || used(&uarts[1].rx);
}

bool uart_take(unsigned int port, uint8_t *byte)
{
	if (!used(&uarts[port].rx))
		return false;
	*byte = take(&uarts[port].rx);
	return true;
}
