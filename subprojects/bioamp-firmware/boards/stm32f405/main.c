/* SPDX-License-Identifier: MIT */

/* The main loop, which hands the device what the interrupts have queued, one thing at a time. */

#include "stm32f405.h"

/* With interrupts off, none can slip in between the look and the sleep. */
static void sleep_if_idle(void)
{
	interrupts_off();
	if (!timer_has_work() && !uart_has_input())
		wait_for_interrupt();
	interrupts_on();
}

/* One of each, so that neither a flood of commands nor a backlog of samples starves the other. */
static void serve(const struct fw_device *device, void *state)
{
	uint8_t byte;

	if (timer_take_sample())
		device->sample(state);
	if (timer_take_tick())
		device->tick(state);
	for (unsigned int port = 0; port < FW_PORTS; port++)
		if (uart_take(port, &byte) && device->receive)
			device->receive(state, port, byte);
}

void run_device(void)
{
	const struct fw_device *device = image.device;
	void *state = image_state();
	bool has_source;

	clock_init();
	store_init();
	has_source = source_init();
	for (unsigned int port = 0; port < FW_PORTS; port++)
		if (device->variants[0].baud[port])
			uart_init(port, device->variants[0].baud[port]);
	panel_init();
	panel_show_fault(!has_source);
	timer_init();

	device->boot(state, NULL, 0);
	for (;;) {
		serve(device, state);
		sleep_if_idle();
	}
}
