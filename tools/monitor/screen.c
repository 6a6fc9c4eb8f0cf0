/* SPDX-License-Identifier: MIT */

#include <curses.h>
#include <math.h>
#include <string.h>

#include "monitor.h"

#define LEAST_COLUMNS 30
#define LEAST_LINES 6
#define LABEL_WIDTH 12 /* At most. */
#define FIGURE_WIDTH 6
#define STATE_WIDTH 7
#define TOP 3 /* The title, the link and the heading. */

struct layout {
	struct plot plot;
	int figures; /* The column where they begin. */
	bool has_hum;
	int first;
	int count;
	int rows; /* Of each trace. */
	int axis;
	int notices;
};

static int clamp(int value, int least, int most)
{
	return value < least ? least : value > most ? most : value;
}

double screen_scale(double value, int steps)
{
	static const double digits[] = { 1, 2, 5 };
	const int lowest = -3 * 9, highest = 3 * 20;
	int step = lowest;

	while (step < highest &&
	       digits[(step - lowest) % 3] * pow(10, floor(step / 3.0)) < value * 0.999)
		step++;
	step = clamp(step + steps, lowest, highest);

	return digits[(step - lowest) % 3] * pow(10, floor(step / 3.0));
}

static const char *label_of(const struct watch *watch, int channel)
{
	return bioamp_channel_label(watch->session->device, watch->session->stream, channel);
}

static struct layout lay_out(const struct watch *watch, struct view *view)
{
	struct layout layout = { .has_hum = COLS >= 60, .notices = clamp((LINES - 12) / 4, 0, 5) };
	int channels = watch->history.channels, room = LINES - TOP - layout.notices - 2, label = 3;

	view->page_size = clamp(view->dense ? room : room / 2, 1, channels);
	layout.first = view->first - view->first % view->page_size;
	layout.count = clamp(channels - layout.first, 1, view->page_size);
	layout.rows = clamp(room / view->page_size, 1, MAX_TRACE_ROWS);
	layout.axis = TOP + layout.rows * view->page_size;
	layout.notices = clamp(LINES - layout.axis - 2, 0, NOTICES);

	for (int i = 0; i < channels; i++)
		label = clamp((int)strlen(label_of(watch, i)), label,
			      layout.has_hum ? LABEL_WIDTH : LABEL_WIDTH / 2);
	layout.plot.left = label + 2;
	layout.plot.width = clamp(COLS - layout.plot.left - STATE_WIDTH - 1 -
					  (layout.has_hum ? 3 : 1) * FIGURE_WIDTH,
				  1, MAX_PLOT_WIDTH);
	layout.plot.span = view->span;
	layout.figures = layout.plot.left + layout.plot.width;

	return layout;
}

static int compare(const void *one, const void *other)
{
	double a = *(const double *)one, b = *(const double *)other;

	return (a > b) - (a < b);
}

/* All share a scale, so that a bad channel stands out. The median keeps it from setting that. */
static void fit_scale(const struct watch *watch, struct view *view, const struct layout *layout)
{
	double reaches[MAX_CHANNELS], reach;
	size_t count = 0;

	for (int i = layout->first; i < layout->first + layout->count; i++) {
		reaches[count] = trace_reach(&watch->history, i, view->span);
		count += reaches[count] > 0 && !watch->qualities[i].flat &&
			 !watch->qualities[i].railed;
	}
	if (!count)
		return;

	qsort(reaches, count, sizeof(*reaches), compare);
	reach = reaches[(count - 1) / 2];

	/*
	 * Dots are scarce, so the highest peaks may be cut off. The slack keeps the scale steady.
	 */
	if (reach > 1.5 * view->scale || reach < 1.2 * screen_scale(view->scale, -1))
		view->scale = screen_scale(reach / 1.3, 0);
}

static int decimals_for(double value)
{
	if (value >= 0.0005 && value < 0.05) /* Such as an acceleration in g. */
		return 3;

	return value < 99.95 ? 1 : 0;
}

static int put_figure(int row, int column, enum style style, double value)
{
	static const char *const prefixes[] = { "", "k", "M", "G", "T", "P", "E" };
	size_t power = 0;
	char text[32] = "-";

	for (; value >= 999.5 && power + 1 < ARRAY_SIZE(prefixes); power++)
		value /= 1000;
	if (!isnan(value))
		snprintf(text, sizeof(text), "%.*f%s", decimals_for(value), value, prefixes[power]);

	return terminal_put(row, column, COLS, style, "%*s", FIGURE_WIDTH, text);
}

/* More than half of the channel's power. */
static bool dominates(double hum, const struct quality *quality)
{
	return hum > sqrt(0.5) * quality->rms;
}

static void draw_figures(const struct quality *quality, const struct layout *layout, int row)
{
	bool hum_50 = dominates(quality->hum_50, quality);
	bool hum_60 = dominates(quality->hum_60, quality);
	int column = put_figure(row, layout->figures, STYLE_PLAIN, quality->rms);

	if (layout->has_hum) {
		column =
			put_figure(row, column, hum_50 ? STYLE_NOTE : STYLE_PLAIN, quality->hum_50);
		column =
			put_figure(row, column, hum_60 ? STYLE_NOTE : STYLE_PLAIN, quality->hum_60);
	}

	if (quality->railed || quality->flat)
		terminal_put(row, column + 1, COLS, STYLE_ALARM,
			     quality->railed ? "RAILED" : "FLAT");
	else if (hum_50 || hum_60)
		terminal_put(row, column + 1, COLS, STYLE_NOTE, "HUM");
}

static void draw_heading(const struct watch *watch, const struct view *view,
			 const struct layout *layout)
{
	const struct session *session = watch->session;
	int row = TOP - 1, end = layout->figures, column = 1;

	if (view->page_size < watch->history.channels)
		column = terminal_put(row, column, end, STYLE_STRONG, "%d-%d of %d  ",
				      layout->first + 1, layout->first + layout->count,
				      watch->history.channels);
	terminal_put(row, column, end, STYLE_FAINT, "%s%g %s%s  %s",
		     terminal_has_unicode() ? "±" : "+-", view->scale,
		     bioamp_channel_unit(session->device, session->stream, layout->first),
		     view->fixed_scale ? "" : " auto", filter_name(&watch->history.filter));
	terminal_put(row, end, COLS, STYLE_FAINT,
		     layout->has_hum ? "   RMS  50Hz  60Hz" : "   RMS");
}

static void draw_channels(const struct watch *watch, struct view *view)
{
	struct layout layout = lay_out(watch, view);

	if (!view->fixed_scale)
		fit_scale(watch, view, &layout);
	layout.plot.scale = view->scale;

	draw_heading(watch, view, &layout);
	for (int i = 0; i < layout.count; i++) {
		int channel = layout.first + i, top = TOP + i * layout.rows;
		enum style style = i % 2 ? STYLE_OTHER_TRACE : STYLE_TRACE;

		terminal_put(top + layout.rows / 2, 1, layout.plot.left - 1, style, "%s",
			     label_of(watch, channel));
		trace_draw(&watch->history, &layout.plot, channel, top, layout.rows, style);
		draw_figures(&watch->qualities[channel], &layout, top + layout.rows / 2);
	}
	trace_draw_axis(watch, &layout.plot, layout.axis);
	status_draw_notices(watch, layout.axis + 1, layout.notices);
}

void screen_draw(const struct watch *watch, struct view *view)
{
	erase();
	if (COLS < LEAST_COLUMNS || LINES < LEAST_LINES) {
		terminal_put(0, 0, COLS, STYLE_PLAIN, "Too small");
		terminal_put(1, 0, COLS, STYLE_PLAIN, "Needs %dx%d", LEAST_COLUMNS, LEAST_LINES);
	} else {
		status_draw_title(watch, 0);
		if (view->help) {
			status_draw_help();
		} else {
			status_draw_link(watch, 1);
			draw_channels(watch, view);
		}
		status_draw_keys(watch, LINES - 1);
	}
	refresh();
}
