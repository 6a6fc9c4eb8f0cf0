/* SPDX-License-Identifier: MIT */

/*
 * All streams and events of a device, on one clock. Samples are written as their frames are
 * decoded, and published, with their times, after each read.
 */

#ifndef BA_TIMELINE_H
#define BA_TIMELINE_H

#include "link/framer.h"
#include "timeline/clock.h"
#include "timeline/event.h"
#include "timeline/track.h"

enum ba_gate {
	BA_GATE_OPEN,
	BA_GATE_TENTATIVE, /* Samples are kept unpublished, in case a start comes soon. */
	BA_GATE_SHUT,      /* Samples are passed over. */
};

/* Samples that arrived late, kept unpublished until it is clear whether they are a backlog. */
struct ba_delay {
	bool suspected;
	double since; /* When the delay was last seen to shrink, and what it then was. */
	double then;
	double least;
	double from; /* The device times between which the samples can have been lost. */
	double until;
	double began;  /* When the first of them arrived. */
	double newest; /* The device time of the last. */
};

#define BA_MARKS 256

struct ba_mark {
	double time;
	char text[BIOAMP_MAX_VALUE + 1];
};

/* Marks whose samples have yet to arrive, oldest first. */
struct ba_marks {
	struct ba_mark *waiting; /* Room for BA_MARKS. */
	int count;
};

/* How the samples arrive. Reads in quick succession are one burst. */
struct ba_bursts {
	uint64_t position; /* Of the main stream after the latest, */
	double arrived;    /* when that came, */
	double delay;      /* how late, */
	double length;     /* and with how many seconds of signal so far. */
	double count;      /* Of those before it, with their sums. */
	double delays;
	double squared_delays;
	double lengths;
	double squared_lengths;
};

struct ba_timeline {
	struct ba_track tracks[BIOAMP_MAX_STREAMS];
	int32_t count;
	/*
	 * The one that sets the clock: stream 0, or what has replaced it as its channels changed.
	 */
	struct ba_track *main;
	struct ba_tally tally;
	uint64_t discarded; /* Bytes of whole frames that had no place. */

	double buffer; /* The seconds, and the least rows, that a ring holds. */
	double least_rows;
	double duration;
	enum ba_gate gate;
	bool on_demand;
	bool full;     /* Publish before decoding more. */
	bool finished; /* The duration is reached. */
	bool warned;   /* Of a rate far from the nominal one. */

	double now;     /* The latest arrival; NAN if the input has no times. */
	double newest;  /* The device time of the newest sample seen to arrive. */
	double arrived; /* When it did. */
	struct ba_clock clock;
	struct ba_delay delay;
	struct ba_bursts bursts;
	struct ba_marks marks;
	struct ba_log log;
};

/* The memory must be zeroed. Clear it even if this fails. */
int ba_timeline_init(struct ba_timeline *timeline, double buffer, double least_rows,
		     double duration);
void ba_timeline_clear(struct ba_timeline *timeline);

/* As bioamp_link_add_stream(). */
int ba_timeline_add_stream(struct ba_timeline *timeline, const struct bioamp_stream_info *info);

/* Adds a stream whatever its name, with a ring of at least so many rows. */
int ba_timeline_add_track(struct ba_timeline *timeline, const struct bioamp_stream_info *info,
			  double rows);

/*
 * Enlarges a ring if its rate has risen, or warns that it cannot. This waits for the first sample
 * at that rate, as a device that is being set up may pass through absurd ones.
 */
void ba_timeline_fit_ring(struct ba_timeline *timeline, struct ba_stream *stream);

/* Adds a blank event. */
struct bioamp_event *ba_timeline_add(struct ba_timeline *timeline, enum bioamp_event_code kind);

/* Adds an event of the whole device, before the next sample of stream 0. */
struct bioamp_event *ba_timeline_note(struct ba_timeline *timeline, enum bioamp_event_code kind,
				      const char *text);

/* The samples from this device time on owe nothing to the times of those before. */
void ba_timeline_break(struct ba_timeline *timeline, double device);

/* Sampling has stopped. If it goes on, that is a restart. */
void ba_timeline_halt(struct ba_timeline *timeline);

/* Opens or shuts the gate. Tentative samples are delivered or forgotten with it. */
void ba_timeline_gate(struct ba_timeline *timeline, enum ba_gate gate);

/* publish.c */

/* Times and publishes what is ready. With `last`, no further read will come to explain a delay. */
void ba_timeline_publish(struct ba_timeline *timeline, bool last);

/* The rate of the device's clock over its nominal one; 0 if unknown. */
double ba_timeline_pace(const struct ba_timeline *timeline);

/* bursts.c */

/* Notes the arrival that the clock has just been fitted to. */
void ba_bursts_observe(struct ba_timeline *timeline);

/* As BIOAMP_STAT_JITTER and BIOAMP_STAT_BURST. */
double ba_bursts_jitter(const struct ba_bursts *bursts);
double ba_bursts_length(const struct ba_bursts *bursts);

/* marks.c */

void ba_marks_add(struct ba_timeline *timeline, double time, const char *text);

/*
 * Makes events of the marks whose samples are published, and by estimate of all before `overdue`.
 */
void ba_marks_place(struct ba_timeline *timeline, double overdue);

/* No more samples will come, so the marks that wait go on the last. */
void ba_marks_finish(struct ba_timeline *timeline);

/* outage.c */

/* Whether the newest samples are so late that the counter may have turned, and it is unclear. */
bool ba_outage_is_suspected(struct ba_timeline *timeline);

/* Decides early, as the samples can wait no longer, and moves them to where they belong. */
void ba_outage_conclude(struct ba_timeline *timeline);

#endif /* BA_TIMELINE_H */
