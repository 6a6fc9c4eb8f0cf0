/* SPDX-License-Identifier: MIT */

/*
 * A simulated board, which runs a device's logic on the host in virtual time. It has no thread,
 * clock or global, and allocates only in fw_sim_new().
 */

#ifndef BIOAMP_FIRMWARE_SIM_H
#define BIOAMP_FIRMWARE_SIM_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct fw_sim;

struct fw_sim_config {
	const char *device;  /* A name from fw_sim_device_name(). */
	const char *variant; /* One from fw_sim_variant_name(), or NULL for the first. */
	bool ramp;           /* The exact test signal instead of the EEG-like one. */
	uint32_t seed;
	/* Gets what the device transmits, one whole frame or reply a call. Port 0 carries data. */
	void (*transmit)(void *context, unsigned int port, const uint8_t *bytes, size_t size);
	void *context;
};

/* The devices by number, then NULL. */
const char *fw_sim_device_name(size_t device);

/* A device's variants by number, then NULL. Every device has at least one. */
const char *fw_sim_variant_name(const char *device, size_t variant);

/* Powers a device on at time 0. Returns NULL for an unknown name or a lack of memory. */
struct fw_sim *fw_sim_new(const struct fw_sim_config *config);
void fw_sim_free(struct fw_sim *sim);

/* The baud rate of a port, or 0 if the device has no such port. */
uint32_t fw_sim_baud(const struct fw_sim *sim, unsigned int port);

/* Gives the device bytes at the present virtual time. It may reply at once. */
void fw_sim_receive(struct fw_sim *sim, unsigned int port, const uint8_t *bytes, size_t size);

/* The next time, in nanoseconds, at which the device may transmit unasked; UINT64_MAX if never. */
uint64_t fw_sim_next(const struct fw_sim *sim);

/* Runs all that is due up to and including this time. */
void fw_sim_run(struct fw_sim *sim, uint64_t until_ns);

#endif /* BIOAMP_FIRMWARE_SIM_H */
