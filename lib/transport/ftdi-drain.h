/* SPDX-License-Identifier: MIT */

/*
 * Keeps an FTDI chip's FIFO empty, from a thread of its own.
 *
 * ftdi_read_data() cannot do that. It has no transfer queued between calls, while the FIFO lasts
 * 2.5 ms at 1 Mbaud; it does not return while bytes flow; and it drops the status bytes, which
 * alone tell of an overrun.
 */

#ifndef BA_FTDI_DRAIN_H
#define BA_FTDI_DRAIN_H

#include "link/packet.h"
#include "os/os.h"

struct ba_ftdi_drain;
struct ftdi_context;

/* Each counts USB packets. */
struct ba_ftdi_faults {
	unsigned int overruns; /* Bytes were lost before it, in the chip or after. */
	unsigned int framing;
};

int ba_ftdi_drain_start(struct ba_ftdi_drain **started, struct ftdi_context *ftdi);

/* Takes NULL too. */
void ba_ftdi_drain_stop(struct ba_ftdi_drain *drain);

/* As a transport's `read`, except that BIOAMP_ERR_DISCONNECTED comes without a message. */
int ba_ftdi_drain_read(struct ba_ftdi_drain *drain, struct ba_packet *packet,
		       const struct ba_flag *wake, double deadline);

/* The faults since the last call. */
struct ba_ftdi_faults ba_ftdi_drain_faults(struct ba_ftdi_drain *drain);

/* Forgets the bytes and faults so far, for a new baud rate. */
void ba_ftdi_drain_forget(struct ba_ftdi_drain *drain);

#endif /* BA_FTDI_DRAIN_H */
