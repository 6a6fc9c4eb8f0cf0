/* SPDX-License-Identifier: MIT */

/* Each cell of the terminal is 2 x 4 dots of Braille, or 1 x 3 of ASCII. */

#include <math.h>

#include "monitor.h"

/* What falls into one column of dots. It is empty if `low` is above `high`. */
struct stroke {
	double low;
	double high;
};

struct canvas {
	int across; /* Dots in a cell. */
	int down;
	int width;    /* In dots. */
	double step;  /* Seconds for each dot. */
	double first; /* The left edge, in steps. */
	bool gaps[MAX_PLOT_WIDTH];
	struct stroke strokes[2 * MAX_PLOT_WIDTH];
};

/* Columns are fixed in time, so that a trace scrolls without changing its shape. */
static int dot_at(const struct canvas *canvas, double time)
{
	return (int)fmin(fmax(floor(time / canvas->step) - canvas->first, -1), canvas->width);
}

static void find_gaps(struct canvas *canvas, const struct history *history, double span)
{
	int64_t oldest = history_since(history, INFINITY);

	for (int64_t at = history_since(history, span); at < history->end; at++) {
		const struct sample *sample = history_sample(history, at);
		double half = 0.5 / history->filter.rate;
		int from, to;

		if (!sample->after_gap || at == oldest)
			continue;

		from = dot_at(canvas, history_sample(history, at - 1)->time + half);
		to = dot_at(canvas, sample->time - half);
		for (int x = from < 0 ? 0 : from; x <= to && x < canvas->width; x++)
			canvas->gaps[x / canvas->across] = true;
	}
}

static void prepare(struct canvas *canvas, const struct history *history, const struct plot *plot)
{
	canvas->across = terminal_has_unicode() ? 2 : 1;
	canvas->down = terminal_has_unicode() ? 4 : 3;
	canvas->width = plot->width * canvas->across;
	canvas->step = plot->span / canvas->width;
	canvas->first = floor(history_time(history) / canvas->step) + 1 - canvas->width;

	for (int x = 0; x < canvas->width; x++)
		canvas->strokes[x] = (struct stroke){ INFINITY, -INFINITY };
	find_gaps(canvas, history, plot->span);
}

static void touch(struct canvas *canvas, int x, double value)
{
	if (x < 0 || x >= canvas->width)
		return;

	canvas->strokes[x].low = fmin(canvas->strokes[x].low, value);
	canvas->strokes[x].high = fmax(canvas->strokes[x].high, value);
}

static void add_samples(struct canvas *canvas, const struct history *history, int channel,
			double span)
{
	int64_t first = history_since(history, span);
	double last_value = 0;
	int last_x = 0;

	for (int64_t at = first; at < history->end; at++) {
		const struct sample *sample = history_sample(history, at);
		double value = history_value(history, at, channel);
		int x = dot_at(canvas, sample->time);

		/* Neighbouring columns meet at the line's height on their border. */
		for (int i = last_x; i < x && sample->follows && at > first; i++) {
			double border = last_value +
					(value - last_value) * (i - last_x + 0.5) / (x - last_x);

			touch(canvas, i, border);
			touch(canvas, i + 1, border);
		}
		touch(canvas, x, value);
		last_value = value;
		last_x = x;
	}
}

static struct stroke extent(const struct history *history, int channel, double span)
{
	struct stroke all = { INFINITY, -INFINITY };

	for (int64_t at = history_since(history, span); at < history->end; at++) {
		all.low = fmin(all.low, history_value(history, at, channel));
		all.high = fmax(all.high, history_value(history, at, channel));
	}

	return all;
}

double trace_reach(const struct history *history, int channel, double span)
{
	struct stroke all = extent(history, channel, span);

	return fmax((all.high - all.low) / 2, 0);
}

/* Turns values into dots from the top. What is beyond the scale runs along the edge. */
static void to_dots(struct canvas *canvas, double middle, double scale, int height)
{
	/* The middle of a dot, as on a border the least noise would flicker. */
	double zero = floor(height / 2.0) + 0.5, gain = height / (2 * scale);

	for (int x = 0; x < canvas->width; x++) {
		struct stroke *stroke = &canvas->strokes[x];
		double top = floor(zero - (stroke->high - middle) * gain);
		double bottom = floor(zero - (stroke->low - middle) * gain);

		if (stroke->low <= stroke->high)
			*stroke = (struct stroke){ fmin(fmax(top, 0), height - 1),
						   fmin(fmax(bottom, 0), height - 1) };
	}
}

static unsigned int dots_of(const struct canvas *canvas, int row, int column)
{
	static const unsigned int bits[2][4] = { { 0x01, 0x02, 0x04, 0x40 },
						 { 0x08, 0x10, 0x20, 0x80 } };
	unsigned int dots = 0;

	for (int x = 0; x < canvas->across; x++) {
		const struct stroke *stroke = &canvas->strokes[column * canvas->across + x];

		for (int y = 0; y < canvas->down; y++) {
			int dot = row * canvas->down + y;

			if (dot >= stroke->low && dot <= stroke->high)
				dots |= bits[x][y];
		}
	}

	return dots;
}

static void put_dots(int row, int column, enum style style, unsigned int dots)
{
	if (terminal_has_unicode()) /* U+2800 plus the dots, in UTF-8. */
		terminal_put(row, column, column + 1, style, "\xe2%c%c", 0xa0 | dots >> 6,
			     0x80 | (dots & 0x3f));
	else
		terminal_put(row, column, column + 1, style, "%c", " '-\"_|,|"[dots & 7]);
}

void trace_draw(const struct history *history, const struct plot *plot, int channel, int top,
		int rows, enum style style)
{
	struct canvas canvas = { 0 };
	struct stroke all = { 0 };

	if (!history->end)
		return;

	prepare(&canvas, history, plot);
	add_samples(&canvas, history, channel, plot->span);
	if (!history->filter.preset) /* It still has its offset. */
		all = extent(history, channel, plot->span);
	to_dots(&canvas, (all.low + all.high) / 2, plot->scale, rows * canvas.down);

	for (int row = 0; row < rows; row++) {
		for (int x = 0; x < plot->width; x++) {
			unsigned int dots = dots_of(&canvas, row, x);
			int column = plot->left + x;

			if (dots)
				put_dots(top + row, column, canvas.gaps[x] ? STYLE_FAULT : style,
					 dots);
			else if (canvas.gaps[x])
				terminal_put(top + row, column, column + 1, STYLE_FAULT, "%s",
					     terminal_has_unicode() ? "░" : ":");
		}
	}
}

void trace_draw_axis(const struct watch *watch, const struct plot *plot, int row)
{
	int end = plot->left + plot->width;
	struct canvas canvas = { 0 };

	terminal_fill(row, plot->left, end, STYLE_FAINT, terminal_has_unicode() ? "─" : "-");
	terminal_put(row, plot->left, end, STYLE_FAINT, "-%g s ", plot->span);
	if (!watch->history.end)
		return;

	prepare(&canvas, &watch->history, plot);
	for (int x = 0; x < plot->width; x++) {
		if (canvas.gaps[x])
			terminal_put(row, plot->left + x, end, STYLE_FAULT, "x");
	}
	for (int i = 0; i < MARKS && i < watch->mark_count; i++) {
		int x = dot_at(&canvas, watch->marks[i]);

		if (x >= 0)
			terminal_put(row, plot->left + x / canvas.across, end, STYLE_NOTE, "%s",
				     terminal_has_unicode() ? "▲" : "^");
	}
}
