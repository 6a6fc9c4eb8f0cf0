/* SPDX-License-Identifier: MIT */

/*
 * A simulated device and its faulty wire. It has no thread, clock or I/O: its owner moves time,
 * in seconds since power-on as the host counts them.
 */

#ifndef BA_RIG_H
#define BA_RIG_H

#include "emulator/faults.h"

#define BA_RIG_PORTS 2
#define BA_RIG_QUEUE 65536

/* What the device has sent on one port. The first `ready` bytes have reached the host. */
struct ba_rig_queue {
	size_t ready;
	size_t size;
	uint8_t bytes[BA_RIG_QUEUE];
};

struct ba_rig {
	struct fw_sim *sim;
	struct ba_faults faults;
	bool fast;
	double speed; /* Of the device's clock. */
	double now;
	double sim_time;   /* Behind `now` only while the host leaves much unread. */
	double held_until; /* When the bytes that are not ready arrive. */
	double last_frame;
	double frame_interval; /* The shortest since the latest command; 0 if unknown. */
	struct ba_rig_queue queues[BA_RIG_PORTS];
};

/* The first is `duration`, which an emu: source has from the options of every source. */
extern const struct bioamp_param ba_emulator_options[];

/* Powers a zeroed rig on. The options are checked ones. Close it even if this fails. */
int ba_rig_open(struct ba_rig *rig, const char *device, const bioamp_options *options);
void ba_rig_close(struct ba_rig *rig);

/* The baud rate of a port, or 0 if the device has no such port. */
uint32_t ba_rig_baud(const struct ba_rig *rig, unsigned int port);

/* Lets time pass up to `now`. */
void ba_rig_run(struct ba_rig *rig, double now);

/* Lets time pass until more bytes are ready on port 0, or up to `limit`. Returns which it was. */
bool ba_rig_skip(struct ba_rig *rig, double limit);

/* When it is next worth running in real time, if nothing is ready. May be INFINITY. */
double ba_rig_due(const struct ba_rig *rig);

/* Gives the device bytes from the host. */
void ba_rig_write(struct ba_rig *rig, unsigned int port, const uint8_t *bytes, size_t size);

/* Removes bytes that are ready. */
void ba_rig_consume(struct ba_rig *rig, unsigned int port, size_t size);

#endif /* BA_RIG_H */
