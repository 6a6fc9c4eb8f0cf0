/* SPDX-License-Identifier: MIT */

/* The simulated board as seen on a test bench: all that does not cross a serial port. */

#ifndef BIOAMP_FIRMWARE_SIM_BENCH_H
#define BIOAMP_FIRMWARE_SIM_BENCH_H

#include <bioamp-firmware/board.h>
#include <bioamp-firmware/sim.h>

struct fw_sim_bench {
	/* Set by the device. */
	enum fw_led led;
	uint8_t light[FW_SIDES];
	uint16_t tone_hz[FW_SIDES];
	enum fw_pin_mode pins[FW_PINS];
	uint64_t
		selections; /* The last eight channels converted, a byte each, the newest lowest. */
	uint8_t store[FW_STORE_SIZE];

	/* Set by the test. */
	unsigned int driven; /* Bit i is the level applied to pin i. An output overrides it. */
	bool converter_stuck;
	bool sensors_stuck;
	bool has_converters; /* Passes the signal off as measured. */
	bool store_faulty;
};

/* Valid until the simulator is freed. */
struct fw_sim_bench *fw_sim_bench(struct fw_sim *sim);

/* Cuts and restores the power at the present virtual time. The store survives. */
void fw_sim_power_cycle(struct fw_sim *sim);

#endif /* BIOAMP_FIRMWARE_SIM_BENCH_H */
