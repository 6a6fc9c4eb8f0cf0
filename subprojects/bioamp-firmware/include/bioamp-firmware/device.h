/* SPDX-License-Identifier: MIT */

/* What a device's logic offers to a board. */

#ifndef BIOAMP_FIRMWARE_DEVICE_H
#define BIOAMP_FIRMWARE_DEVICE_H

#include <bioamp-firmware/board.h>

struct fw_variant {
	const char *name;
	uint32_t baud[FW_PORTS]; /* 0 for a port that the device lacks. */
};

/*
 * The board provides state_size zeroed bytes, aligned for any type, and calls one handler at a
 * time, so devices need no locks. Handlers never wait. On hardware, interrupts only queue bytes
 * and latch samples; a command then cannot move the instant at which a sample is taken.
 */
struct fw_device {
	const char *name;
	const struct fw_variant *variants; /* The default first; ended by a NULL name. */
	size_t state_size;

	void (*boot)(void *state, struct fw_board *board, size_t variant);
	/* NULL if the device does not listen. */
	void (*receive)(void *state, unsigned int port, uint8_t byte);
	/* At the rate given to fw_board_start_sampling(). */
	void (*sample)(void *state);
	/* Each millisecond while fw_board_set_ticking() is on; NULL if it never is. */
	void (*tick)(void *state);
};

#define FW_DEVICE(name) extern const struct fw_device fw_##name;
#include <bioamp-firmware/devices.def>
#undef FW_DEVICE

#endif /* BIOAMP_FIRMWARE_DEVICE_H */
