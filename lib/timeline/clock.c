/* SPDX-License-Identifier: MIT */

#include "timeline/clock.h"

/* No crystal wanders this far from its line: beyond it, one of the clocks has jumped. */
#define STEP 0.02
#define STEP_AFTER 5.0

/* A silence counts as no more than this, or a stall on each side of an outage would be a jump. */
#define LONGEST_STRIDE 1.0

/* How far bursts alone can tilt a young fit, and the age by which that has passed. */
#define TILT 0.005
#define YOUTH 30.0

void ba_clock_init(struct ba_clock *clock)
{
	*clock = (struct ba_clock){
		.prior = 1, .line.slope = 1, .broken = -INFINITY, .late_at = NAN
	};
}

void ba_clock_break(struct ba_clock *clock, double device)
{
	if (clock->count == 0)
		return;

	if (ba_clock_is_steady(clock))
		clock->prior = clock->line.slope;
	clock->before = clock->line;
	clock->line.slope = clock->prior;
	clock->broken = device;
	clock->count = 0;
	clock->late_at = NAN;
}

bool ba_clock_is_steady(const struct ba_clock *clock)
{
	/* Outside these slopes the source is no device in real time, but a flood or a trickle. */
	return clock->count > 0 && clock->span >= 0.25 && clock->line.slope > 0.2 &&
	       clock->line.slope < 5;
}

static double slope_between(const struct ba_point *a, const struct ba_point *b)
{
	return (b->host - a->host) / (b->device - a->device);
}

static double lateness(const struct ba_line *line, const struct ba_point *point)
{
	return point->host - ba_line_at(line, point->device);
}

/*
 * Of all lines under the points, the one with the least mean delay: the edge of their lower hull
 * that spans the middle.
 */
static double hull_slope(const struct ba_point *points, size_t count)
{
	double middle = (points[0].device + points[count - 1].device) / 2;
	const struct ba_point *hull[BA_CLOCK_POINTS] = { &points[0], &points[1] };
	size_t size = 2, edge = 1;

	for (size_t i = 2; i < count; i++) {
		while (size >= 2 && slope_between(hull[size - 2], hull[size - 1]) >=
					    slope_between(hull[size - 1], &points[i]))
			size--;
		hull[size++] = &points[i];
	}

	while (edge + 1 < size && hull[edge]->device < middle)
		edge++;

	return slope_between(hull[edge - 1], hull[edge]);
}

static void refit(struct ba_clock *clock)
{
	const struct ba_point *points = clock->points;
	double span = points[clock->count - 1].device - points[0].device;
	double change = hull_slope(points, clock->count) - clock->prior;
	double drift = change * span / 2, doubt = TILT * fmax(1 - span / YOUTH, 0);

	if (doubt > 0)
		change *= fmin(drift * drift / (9 * doubt * doubt), 1);

	clock->span = fmax(clock->span, span);
	clock->line = (struct ba_line){ points[0], fmax(clock->prior + change, 1e-6) };
	for (size_t i = 1; i < clock->count; i++) {
		if (lateness(&clock->line, &points[i]) < 0)
			clock->line.through = points[i];
	}
}

/* A backlog is late too, but catches up. A device that has paused stays as late as it is. */
static bool has_jumped(struct ba_clock *clock, const struct ba_point *point)
{
	double late = lateness(&clock->line, point);

	if (late < STEP) {
		clock->late_at = NAN;
		return late < -STEP && point->device - clock->points[0].device > STEP_AFTER;
	}

	if (isnan(clock->late_at) || late < clock->late_by - TILT) {
		clock->late_for = 0;
		clock->late_by = late;
	} else {
		clock->late_for += fmin(point->host - clock->late_at, LONGEST_STRIDE);
	}
	clock->late_at = point->host;

	return clock->late_for > STEP_AFTER && late < clock->late_by + STEP;
}

static void open_stretch(struct ba_clock *clock, const struct ba_point *point)
{
	if (clock->count == BA_CLOCK_POINTS)
		memmove(clock->points, clock->points + 1, --clock->count * sizeof(*point));

	clock->points[clock->count++] = *point;

	/* Short stretches at first, so that the rate is soon known. */
	clock->closes =
		point->device + fmin(0.02 + (point->device - clock->points[0].device) / 8, 1);
}

/* A stretch stays open until a backlog has caught up, or a young fit would lean on its delay. */
static bool is_catching_up(const struct ba_clock *clock, const struct ba_point *point)
{
	double before = lateness(&clock->line, &clock->points[clock->count - 1]);

	return before > STEP && lateness(&clock->line, point) < before;
}

void ba_clock_observe(struct ba_clock *clock, double device, double host)
{
	struct ba_point point = { device, host };

	if (ba_clock_is_steady(clock) && has_jumped(clock, &point))
		ba_clock_break(clock, -INFINITY);

	if (clock->count > 0 && device <= clock->points[clock->count - 1].device)
		return;

	if (clock->count == 0 || (device >= clock->closes && !is_catching_up(clock, &point))) {
		/* Only closed stretches shape the slope: a new one may begin with a stall. */
		if (clock->count >= 2)
			refit(clock);
		open_stretch(clock, &point);
	} else {
		struct ba_point *open = &clock->points[clock->count - 1];

		if (lateness(&clock->line, &point) < lateness(&clock->line, open))
			*open = point;
	}

	/* Nothing arrives before it is taken. */
	if (clock->count == 1)
		clock->line.through = clock->points[0];
	else if (lateness(&clock->line, &point) < 0)
		clock->line.through = point;
}
