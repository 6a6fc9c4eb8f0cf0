/* SPDX-License-Identifier: MIT */

/*
 * Maps a device's own seconds to the host's. Delay is only ever positive, so the truth runs along
 * the lower envelope of the arrival times.
 */

#ifndef BA_CLOCK_H
#define BA_CLOCK_H

#include "common.h"

/* At one a second, long enough to see through the beat of samples against USB bursts. */
#define BA_CLOCK_POINTS 180

struct ba_point {
	double device;
	double host;
};

struct ba_line {
	struct ba_point through;
	double slope; /* Host seconds in a device second. */
};

struct ba_clock {
	/* The earliest arrival in each stretch of time, oldest first. The last is still open. */
	struct ba_point points[BA_CLOCK_POINTS];
	size_t count;
	double closes; /* The device time at which the last stretch ends. */
	double prior;  /* The slope to believe until the points say otherwise. */
	double span;   /* The longest that the points have covered. */

	struct ba_line line;
	struct ba_line before; /* Holds for device times before `broken`. */
	double broken;

	double late_at;  /* The host time of the last arrival if that was late, or NAN. */
	double late_for; /* How long all has been late by `late_by`. */
	double late_by;
};

void ba_clock_init(struct ba_clock *clock);

/* Notes that the sample taken at `device` had arrived by `host`. */
void ba_clock_observe(struct ba_clock *clock, double device, double host);

/* The device's time ran on while the host's jumped: fit anew from `device`, at the same rate. */
void ba_clock_break(struct ba_clock *clock, double device);

/* Whether the fit is good enough to tell that something is late. */
bool ba_clock_is_steady(const struct ba_clock *clock);

static inline double ba_line_at(const struct ba_line *line, double device)
{
	return line->through.host + (device - line->through.device) * line->slope;
}

static inline double ba_clock_time(const struct ba_clock *clock, double device)
{
	return ba_line_at(device < clock->broken ? &clock->before : &clock->line, device);
}

#endif /* BA_CLOCK_H */
