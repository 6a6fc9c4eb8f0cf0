/* SPDX-License-Identifier: MIT */

/* Accounts for every index of an AMBER that sends the ramp: as a right sample, or in a gap. */

#ifndef TESTS_LEDGER_H
#define TESTS_LEDGER_H

#include "support.h"

#define AMBER_RATE 250
#define AMBER_CHANNELS 32

struct ledger {
	bioamp_device *device;
	bioamp_event *event;
	double (*taken)(int64_t index); /* When a sample was truly taken. */
	double origin;                  /* What that clock lacks to the device's; NAN if unknown. */
	int64_t first;                  /* The ramp's n at index 0. */

	int64_t next;
	int64_t lost;
	int64_t gaps;
	double latest;
	int64_t heap;

	/* The errors of the times, once the clock has settled. */
	int64_t timed;
	double squares;
	double worst;
};

static inline int32_t ramp(int64_t n, int channel)
{
	return (int32_t)((4099 * n + 65537 * channel) & 0xffffff) - 0x800000;
}

/* Reads and checks one block. Returns as bioamp_read() does. */
int32_t ledger_read(struct ledger *ledger, int32_t timeout_ms);

/* Checks the totals against the device's own, prints them and closes the device. */
void ledger_close(struct ledger *ledger);

#endif /* TESTS_LEDGER_H */
