/* SPDX-License-Identifier: MIT */

/* What the files of `bioamp monitor` share. */

#ifndef BIOAMP_MONITOR_H
#define BIOAMP_MONITOR_H

#include "../tool.h"

#define MAX_CHANNELS 256
#define MAX_SECTIONS 3
#define LONGEST_SPAN 10 /* Seconds across the screen. */
#define NOTICES 8
#define MARKS 64

/* run.c, or absent.c in a build without ncurses */

int monitor_run(const struct args *args);

/* filter.c: filters for the eye alone */

struct section {
	double b[3];
	double a[3];
};

struct filter {
	int preset; /* 0 is none. */
	double rate;
	int size;
	struct section sections[MAX_SECTIONS];
	double offsets[MAX_CHANNELS];
	double states[MAX_CHANNELS][MAX_SECTIONS][2];
};

/* Takes this preset, or else the next one that the rate allows. */
void filter_choose(struct filter *filter, int preset, double rate);
const char *filter_name(const struct filter *filter);
/* Goes on as if a channel had always had this value. */
void filter_settle(struct filter *filter, int channel, double value);
double filter_apply(struct filter *filter, int channel, double value);

/* history.c: the latest samples */

struct sample {
	double time;
	bool follows; /* It comes right after the one before, so that a line may join them. */
	bool after_gap;
};

/* A ring. Positions count the samples ever taken. */
struct history {
	int channels;
	int64_t capacity;
	int64_t end;
	int64_t next_index;
	double origin; /* The time of the very first sample. */
	struct sample *samples;
	double *values;
	double *filtered;
	struct filter filter;
};

bool history_init(struct history *history, int channels, double rate);
void history_clear(struct history *history);
void history_add(struct history *history, const double *values, double time, int64_t index);
/* Filters anew all that is kept. */
void history_set_filter(struct history *history, int preset, double rate);
/* The oldest position that is kept and at most this many seconds before the newest. */
int64_t history_since(const struct history *history, double seconds);
const struct sample *history_sample(const struct history *history, int64_t position);
double history_value(const struct history *history, int64_t position, int channel);
/* The time of the newest sample, or minus infinity. */
double history_time(const struct history *history);

/* watch.c: all that is known of the source */

struct quality {
	double rms;
	double hum_50;
	double hum_60;
	bool flat;
	bool railed;
};

struct notice {
	double time;
	bool is_fault;
	char text[320];
};

struct watch {
	struct session *session;
	int32_t input; /* The device's stream behind the one that is shown. */
	bool paced;    /* It is a file, and is played at the speed of its samples. */
	double began;
	double heard; /* When samples last came. */
	double input_time;
	double quality_due;
	bool event_waits;
	int32_t end; /* The status that ended the source, or 0. */
	char reason[512];

	struct history history;
	struct quality qualities[MAX_CHANNELS];
	struct notice notices[NOTICES]; /* A ring, as are the marks. */
	int64_t notice_count;
	double marks[MARKS];
	int64_t mark_count;
};

/* Call history_clear() afterwards. */
int watch_begin(struct watch *watch, struct session *session);
/* Takes what has arrived, without waiting. */
void watch_update(struct watch *watch);
void watch_note(struct watch *watch, double time, bool is_fault, const char *format, ...)
	TOOL_PRINTF(4, 5);

/* terminal.c: ncurses, and how text gets to it */

enum style {
	STYLE_PLAIN,
	STYLE_FAINT,
	STYLE_STRONG,
	STYLE_BAR,
	STYLE_TRACE,
	STYLE_OTHER_TRACE,
	STYLE_GOOD,
	STYLE_NOTE,
	STYLE_FAULT,
	STYLE_ALARM,
};

/* Refuses a terminal that will not do. Call it before there are threads. */
int terminal_check(void);
int terminal_open(struct session *session);
void terminal_close(void);
bool terminal_has_unicode(void);
/* Returns ERR if no key came in time. */
int terminal_key(int timeout_ms);
/* Writes what fits before the column `end`, and returns the column after it. */
int terminal_put(int row, int column, int end, enum style style, const char *format, ...)
	TOOL_PRINTF(5, 6);
/* Repeats a character from a column to before `end`. */
void terminal_fill(int row, int column, int end, enum style style, const char *character);

/* trace.c: the plots */

struct plot {
	int left;
	int width;
	double span;  /* Seconds across. */
	double scale; /* From a trace's middle to its edge. */
};

#define MAX_PLOT_WIDTH 1000
#define MAX_TRACE_ROWS 16

/* Half the distance from a channel's lowest value on the screen to its highest. */
double trace_reach(const struct history *history, int channel, double span);
void trace_draw(const struct history *history, const struct plot *plot, int channel, int top,
		int rows, enum style style);
void trace_draw_axis(const struct watch *watch, const struct plot *plot, int row);

/* screen.c: the layout */

/* What the user has chosen, and what of it fitted. */
struct view {
	double span;
	double scale;
	bool fixed_scale;
	bool dense;
	bool help;
	int first; /* The page that holds this channel is shown. */
	int page_size;
	int marks;
};

void screen_draw(const struct watch *watch, struct view *view);
/* The scale that is this many steps of 1, 2, 5 above the least one that holds `value`. */
double screen_scale(double value, int steps);

/* status.c: the lines around the traces */

void status_draw_title(const struct watch *watch, int row);
void status_draw_link(const struct watch *watch, int row);
void status_draw_notices(const struct watch *watch, int top, int rows);
void status_draw_keys(const struct watch *watch, int row);
void status_draw_help(void);

#endif /* BIOAMP_MONITOR_H */
