/* SPDX-License-Identifier: MIT */

#include <curses.h>
#include <math.h>

#include "monitor.h"

#define SILENCE_SECONDS 1.5

static const struct key {
	const char *keys;
	const char *word; /* For the bottom line, which has no room for all. */
	const char *meaning;
} keys[] = {
	{ "q", "quit", "Quit, and finish the recordings" },
	{ "?", "help", "Show or hide this help" },
	{ "+ -", "scale", "Larger or smaller traces; also Up and Down" },
	{ "a", NULL, "Let the scale follow the signal again" },
	{ "f", "filter", "The next filter, for the traces alone" },
	{ "t", "time", "1, 2, 5 or 10 seconds across" },
	{ "n p", "page", "The next or previous channels; also Page Down and Page Up" },
	{ "d", "dense", "More channels on a page, or fewer again" },
	{ "m", "mark", "Place a numbered mark; also Space" },
};

/* What went wrong with the first recording that has failed, or NULL. */
static const char *recording_failure(const struct session *session)
{
	for (int i = 0; i < session->output_count; i++) {
		if (bioamp_recording_status(session->device, session->outputs[i].recording) <
		    BIOAMP_END)
			return bioamp_last_error();
	}

	return NULL;
}

/* Seconds of signal since the first sample. */
static double elapsed(const struct watch *watch, double time)
{
	return watch->history.end ? fmin(fmax(time - watch->history.origin, 0), 1e9) : 0;
}

void status_draw_title(const struct watch *watch, int row)
{
	const struct session *session = watch->session;
	bioamp_device *device = session->device;
	int seconds = (int)elapsed(watch, history_time(&watch->history)), end = COLS - 9;

	terminal_fill(row, 0, COLS, STYLE_BAR, " ");
	terminal_put(row, end, COLS, STYLE_BAR, "%5d:%02d", seconds / 60, seconds % 60);
	if (session->args->output_count && !watch->end && !recording_failure(session)) {
		end -= 5;
		terminal_put(row, end, COLS, STYLE_ALARM, " REC ");
	}
	terminal_put(row, 1, end - 1, STYLE_BAR, "%s  %s %g Hz  %s  %s",
		     bioamp_device_protocol(device), bioamp_stream_name(device, session->stream),
		     bioamp_stream_rate(device, session->stream), session->args->operands[0],
		     bioamp_stream_filters(device, session->stream));
}

/* These count the channels of all pages. */
static int put_alarms(const struct watch *watch, int row)
{
	double silence = bioamp_now() - watch->heard;
	int flat = 0, railed = 0, column = 1;

	if (!watch->end && silence > SILENCE_SECONDS + 2 / watch->history.filter.rate)
		return terminal_put(row, column, COLS, STYLE_ALARM, "NO DATA for %.0f s", silence) +
		       2;

	for (int i = 0; i < watch->history.channels; i++) {
		railed += watch->qualities[i].railed;
		flat += watch->qualities[i].flat && !watch->qualities[i].railed;
	}
	if (railed)
		column = terminal_put(row, column, COLS, STYLE_FAULT, "%d railed  ", railed);
	if (flat)
		column = terminal_put(row, column, COLS, STYLE_FAULT, "%d flat  ", flat);

	return column;
}

static int put_pair(int row, int column, const char *name, enum style style, const char *text)
{
	column = terminal_put(row, column, COLS, STYLE_FAINT, "%s ", name);

	return terminal_put(row, column, COLS, style, "%s  ", text);
}

void status_draw_link(const struct watch *watch, int row)
{
	bioamp_device *device = watch->session->device;
	struct tally tally = summary_tally(device, watch->input);
	double rate = bioamp_stat(device, watch->input, BIOAMP_STAT_MEASURED_RATE);
	int column = put_alarms(watch, row);
	char text[64];

	snprintf(text, sizeof(text), "%.0f (%.2f%%)", tally.lost,
		 100 * tally.lost / fmax(tally.samples + tally.lost, 1));
	column = put_pair(row, column, "lost", tally.lost > 0 ? STYLE_FAULT : STYLE_GOOD, text);

	snprintf(text, sizeof(text), "%.2f Hz", rate);
	column = put_pair(row, column, "rate", STYLE_PLAIN, rate > 0 ? text : "-");

	snprintf(text, sizeof(text), "%.1f ms", 1e3 * bioamp_stat(device, 0, BIOAMP_STAT_JITTER));
	put_pair(row, column, "jitter", STYLE_PLAIN,
		 bioamp_stat(device, 0, BIOAMP_STAT_BURST) > 0 ? text : "-");
}

void status_draw_notices(const struct watch *watch, int top, int rows)
{
	int64_t first = watch->notice_count > rows ? watch->notice_count - rows : 0;

	for (int64_t i = first; i < watch->notice_count; i++, top++) {
		const struct notice *notice = &watch->notices[i % NOTICES];
		int tenths = (int)fmod(10 * elapsed(watch, notice->time), 1e9);
		int column = terminal_put(top, 0, COLS, STYLE_FAINT, "%2d:%02d.%d  ", tenths / 600,
					  tenths / 10 % 60, tenths % 10);

		terminal_put(top, column, COLS, notice->is_fault ? STYLE_FAULT : STYLE_PLAIN, "%s",
			     notice->text);
	}
}

void status_draw_keys(const struct watch *watch, int row)
{
	const char *failure = recording_failure(watch->session);
	enum style style = failure || watch->end < BIOAMP_END ? STYLE_ALARM : STYLE_BAR;
	int column = 1;

	if (failure || watch->end) {
		terminal_fill(row, 0, COLS, style, " ");
		terminal_put(row, 1, COLS, style, "q quits; %s", failure ? failure : watch->reason);
		return;
	}

	for (size_t i = 0; i < ARRAY_SIZE(keys); i++) {
		if (!keys[i].word)
			continue;
		column = terminal_put(row, column, COLS, STYLE_STRONG, "%s", keys[i].keys);
		column = terminal_put(row, column, COLS, STYLE_FAINT, " %s  ", keys[i].word);
	}
}

void status_draw_help(void)
{
	static const char *const legend[] = {
		"The figures are of the latest second, before any filter.",
		"RMS         About the mean",
		"50Hz 60Hz   The RMS of the mains hum",
		"HUM         Hum is over half of the power",
		"FLAT        The value does not change",
		"RAILED      1% or more of the samples are clipped",
		"x           On the time axis: samples are missing",
	};
	int row = 2;

	for (size_t i = 0; i < ARRAY_SIZE(keys) && row < LINES - 1; i++, row++) {
		terminal_put(row, 1, COLS, STYLE_STRONG, "%s", keys[i].keys);
		terminal_put(row, 6, COLS, STYLE_PLAIN, "%s", keys[i].meaning);
	}
	for (size_t i = 0; i < ARRAY_SIZE(legend) && ++row < LINES - 1; i++)
		terminal_put(row, 1, COLS, STYLE_PLAIN, "%s", legend[i]);
}
