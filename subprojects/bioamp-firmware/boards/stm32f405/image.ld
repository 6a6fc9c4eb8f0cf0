/* SPDX-License-Identifier: MIT */

/* The regions are as long as the limits, so an image that outgrows one does not link. */
MEMORY
{
	FLASH (rx) : ORIGIN = 0x08000000, LENGTH = 32K
	RAM (rw) : ORIGIN = 0x20000000, LENGTH = 8K
}

ENTRY(reset_handler)

SECTIONS
{
	.text : {
		KEEP(*(.vectors))
		*(.text*)
		*(.rodata*)
	} > FLASH

	.ARM.exidx : { *(.ARM.exidx*) } > FLASH

	/* First in RAM, so that an overflow faults and does not overwrite variables. */
	.stack (NOLOAD) : {
		. += 1536;
		stack_top = .;
	} > RAM

	.data : ALIGN(4) {
		data_start = .;
		*(.data*)
		. = ALIGN(4);
		data_end = .;
	} > RAM AT > FLASH
	data_load = LOADADDR(.data);

	.bss (NOLOAD) : ALIGN(4) {
		bss_start = .;
		*(.bss* COMMON)
		. = ALIGN(4);
		bss_end = .;
	} > RAM AT > RAM
}
