/* SPDX-License-Identifier: MIT */

/* The vector table, and what runs before and after everything else. */

#include "stm32f405.h"

/* From image.ld. */
extern uint32_t stack_top[], data_start[], data_end[], bss_start[], bss_end[];
extern const uint32_t data_load[];

/* Falls silent, so that the host reports a stall, and leaves no stimulus running. */
static _Noreturn void halt(void)
{
	for (enum fw_side side = FW_LEFT; side < FW_SIDES; side++) {
		fw_board_set_light(NULL, side, 0);
		fw_board_set_tone(NULL, side, 0);
	}
	panel_show_fault(true);
	for (;;)
		wait_for_interrupt();
}

/* The fault may be that the stack has run out, so it begins anew. */
static void fault_handler(void)
{
	__asm__ volatile("mov sp, %0; bx %1" : : "r"(stack_top), "r"(halt));
}

/* Entries for what is never enabled are 0. The other faults escalate to a hard fault. */
static const struct {
	uint32_t *stack;
	void (*reset)(void);
	void (*nmi)(void);
	void (*hard_fault)(void);
	void (*unused[11])(void);
	void (*systick)(void);
	void (*irq[IRQ_USART2 + 1])(void);
} vectors __attribute__((section(".vectors"), used)) = {
	.stack = stack_top,
	.reset = reset_handler,
	.nmi = fault_handler,
	.hard_fault = fault_handler,
	.systick = systick_handler,
	.irq = { [IRQ_USART1] = usart1_handler, [IRQ_USART2] = usart2_handler },
};

static size_t words_between(const uint32_t *start, const uint32_t *end)
{
	return ((uintptr_t)end - (uintptr_t)start) / sizeof(*start);
}

void reset_handler(void)
{
	/* The built-in boot loader jumps here with its own table still in place. */
	SCB_VTOR = (uintptr_t)&vectors;

	for (size_t i = 0; i < words_between(data_start, data_end); i++)
		data_start[i] = data_load[i];
	for (size_t i = 0; i < words_between(bss_start, bss_end); i++)
		bss_start[i] = 0;
	barrier();
	run_device();
}
