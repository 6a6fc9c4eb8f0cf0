/* SPDX-License-Identifier: MIT */

/*
 * The store lives in the backup SRAM, which a cell on VBAT keeps. The flash would need no cell,
 * but erasing it stalls the core, interrupts included, for hundreds of milliseconds.
 */

#include "bytes.h"
#include "stm32f405.h"

#define MAGIC 0x62696f31

struct backup {
	volatile uint32_t magic;
	volatile uint8_t bytes[FW_STORE_SIZE];
};

#define BACKUP ((struct backup *)BKPSRAM)

/* Reads come from here, so the store works until the next reset even with no backup SRAM. */
static uint8_t copy[FW_STORE_SIZE];

void store_init(void)
{
	bool is_new;

	PWR_CR |= PWR_CR_DBP;
	(void)PWR_CR;
	PWR_CSR |= PWR_CSR_BRE;
	(void)wait_for_bits(&PWR_CSR, PWR_CSR_BRR);

	is_new = BACKUP->magic != MAGIC;
	for (size_t i = 0; i < FW_STORE_SIZE; i++) {
		copy[i] = is_new ? 0xff : BACKUP->bytes[i];
		BACKUP->bytes[i] = copy[i];
	}
	BACKUP->magic = MAGIC;
}

void fw_board_read_store(const struct fw_board *board, size_t address, uint8_t *bytes, size_t size)
{
	(void)board;
	fw_copy(bytes, copy + address, size);
}

bool fw_board_write_store(struct fw_board *board, size_t address, const uint8_t *bytes, size_t size)
{
	(void)board;
	for (size_t i = 0; i < size; i++) {
		copy[address + i] = bytes[i];
		BACKUP->bytes[address + i] = bytes[i];
	}
	return true;
}
