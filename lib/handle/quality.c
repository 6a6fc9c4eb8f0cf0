/* SPDX-License-Identifier: MIT */

/* Figures on a channel's latest second, which tell whether its electrode sits well. */

#include "handle/handle.h"

#define TAU 6.283185307179586

#define MOST_SAMPLES 16384 /* Bounds the time for which the device's thread is locked out. */
#define LEAST_SHARE 0.25   /* Of the window. Fewer samples cannot tell 50 Hz from 60 Hz. */

#define RAIL_MARGIN 0.005  /* Of the range, at either end. */
#define PLATEAU_SWING 1024 /* Counts. The peaks of a smaller wave repeat by rounding alone. */
#define PLATEAU_SHARE 0.05

struct point {
	double place; /* In samples, from the middle of the window. */
	double value;
	double count;
};

/* A copy, so that the arithmetic needs no lock. */
struct window {
	struct point *points;
	int size;
	double length; /* In samples, lost ones too. */
	double rate;
	double lowest; /* The counts that the channel's width allows. */
	double highest;
	bool digital;
};

static struct point read_point(const struct ba_stream *stream, uint64_t position, int32_t channel)
{
	const double *factors =
		ba_stream_epoch(stream, ba_stream_row(stream, position)->epoch)->factors;
	int64_t count = ba_stream_counts(stream, position)[channel];
	struct point point = { .count = stream->is_signed ? (double)count
							  : (double)(uint64_t)count };

	if (stream->real)
		memcpy(&point.value, &count, sizeof(point.value));
	else
		point.value = point.count * factors[channel] + factors[stream->channels + channel];

	return point;
}

/* Copies the rows before `end` that lie in the window, back to a change of rate. */
static int copy_window(struct window *window, const struct ba_stream *stream, int32_t channel,
		       uint64_t end)
{
	const struct ba_row *last = ba_stream_row(stream, end - 1);

	window->rate = ba_stream_epoch(stream, last->epoch)->rate;
	window->length = fmin(fmax(round(window->rate), 2), MOST_SAMPLES);
	window->lowest = stream->is_signed ? -ldexp(1, stream->bits - 1) : 0;
	window->highest = window->lowest + ldexp(1, stream->bits) - 1;
	window->digital = stream->kind == BIOAMP_KIND_DIGITAL;
	window->points = calloc((size_t)window->length, sizeof(*window->points));
	if (!window->points)
		return ba_no_memory();

	while (end-- > ba_stream_oldest(stream)) {
		const struct ba_row *row = ba_stream_row(stream, end);
		double age = (double)(last->index - row->index);

		if (age >= window->length ||
		    ba_stream_epoch(stream, row->epoch)->rate != window->rate)
			break;

		window->points[window->size] = read_point(stream, end, channel);
		window->points[window->size++].place = (window->length - 1) / 2 - age;
	}

	return 0;
}

static int take_window(struct window *window, const bioamp_device *device, int32_t number,
		       int32_t channel, int32_t kind)
{
	const struct ba_stream *stream = ba_handle_stream(device, number);
	uint64_t end;
	int ret = 0;

	if (!stream)
		return BIOAMP_ERR_ARGUMENT;
	if (channel < 0 || channel >= stream->channels)
		return ba_fail(BIOAMP_ERR_ARGUMENT, "%s has no channel %d; valid: 0 to %d",
			       stream->name, channel, stream->channels - 1);
	if (kind < BIOAMP_CHANNEL_RMS || kind > BIOAMP_CHANNEL_RAILED)
		return ba_fail(BIOAMP_ERR_ARGUMENT, "there is no figure %d", kind);
	if (kind == BIOAMP_CHANNEL_RAILED && stream->real)
		return ba_fail(BIOAMP_ERR_ARGUMENT,
			       "%s is derived, and has no rails; ask its source", stream->name);

	/* A patient source is ahead of its consumers, whose present is what they have read. */
	end = device->cursors[number].position;
	if (!device->session->patient || end <= ba_stream_oldest(stream))
		end = stream->head;

	if (end > ba_stream_oldest(stream))
		ret = copy_window(window, stream, channel, end);
	if (ret == 0 && window->size < fmax(2, LEAST_SHARE * window->length))
		return ba_fail(BIOAMP_ERR_STATE, "the latest second of %s has too few samples",
			       stream->name);

	return ret;
}

static double rms(const struct window *window)
{
	double first = window->points[0].value, mean = 0, squares = 0;

	for (int i = 0; i < window->size; i++)
		mean += (window->points[i].value - first) / window->size;
	for (int i = 0; i < window->size; i++)
		squares += pow(window->points[i].value - first - mean, 2);

	return sqrt(squares / window->size);
}

/* Gauss's elimination, as far as it takes to know the last two unknowns. */
static double last_two_norm(double sums[4][5])
{
	double last;

	for (int pivot = 0; pivot < 3; pivot++) {
		for (int row = pivot + 1; row < 4; row++) {
			double factor = sums[row][pivot] / sums[pivot][pivot];

			for (int column = pivot; column < 5; column++)
				sums[row][column] -= factor * sums[pivot][column];
		}
	}
	last = sums[3][4] / sums[3][3];

	return hypot((sums[2][4] - sums[2][3] * last) / sums[2][2], last);
}

/*
 * Fits an offset, a slope and a sine by least squares, which unlike a Fourier sum is right
 * across gaps. Hann's weights keep other frequencies out, and let the mains be a little off.
 */
static double hum(const struct window *window, double frequency)
{
	double newest = window->points[0].place, oldest = window->points[window->size - 1].place;
	double sums[4][5] = { { 0 } };

	if (frequency > window->rate / 2 - 1) {
		ba_set_error("a rate of %g Hz cannot show hum at %g Hz", window->rate, frequency);
		return NAN;
	}

	for (int i = 0; i < window->size; i++) {
		const struct point *point = &window->points[i];
		double along = (point->place - oldest + 1) / (newest - oldest + 2);
		double weight = 1 - cos(TAU * along);
		double phase = TAU * frequency * point->place / window->rate;
		const double terms[] = { 1, along, cos(phase), sin(phase),
					 point->value - window->points[0].value };

		for (int row = 0; row < 4; row++) {
			for (int column = 0; column < 5; column++)
				sums[row][column] += weight * terms[row] * terms[column];
		}
	}

	return last_two_norm(sums) / sqrt(2);
}

static bool is_flat(const struct window *window)
{
	for (int i = 1; i < window->size; i++) {
		if (window->points[i].value != window->points[0].value)
			return false;
	}

	return true;
}

static double share_between(const struct window *window, double low, double high)
{
	int count = 0;

	for (int i = 0; i < window->size; i++)
		count += window->points[i].count >= low && window->points[i].count <= high;

	return (double)count / window->size;
}

/* A converter may be narrower than the counts on the wire. Its limits then show as plateaus. */
static double railed(const struct window *window)
{
	double margin = RAIL_MARGIN * (window->highest - window->lowest);
	double low = INFINITY, high = -INFINITY, share, bottom, top;

	if (window->digital)
		return 0;

	share = share_between(window, -INFINITY, window->lowest + margin) +
		share_between(window, window->highest - margin, INFINITY);

	for (int i = 0; i < window->size; i++) {
		low = fmin(low, window->points[i].count);
		high = fmax(high, window->points[i].count);
	}
	if (share > 0 || high - low < PLATEAU_SWING)
		return share;

	bottom = share_between(window, low, low);
	top = share_between(window, high, high);

	return (bottom >= PLATEAU_SHARE ? bottom : 0) + (top >= PLATEAU_SHARE ? top : 0);
}

static double measure(const struct window *window, int32_t kind)
{
	switch (kind) {
	case BIOAMP_CHANNEL_RMS:
		return rms(window);
	case BIOAMP_CHANNEL_HUM_50:
		return hum(window, 50);
	case BIOAMP_CHANNEL_HUM_60:
		return hum(window, 60);
	case BIOAMP_CHANNEL_FLAT:
		return is_flat(window);
	default:
		return railed(window);
	}
}

BIOAMP_API double bioamp_channel_stat(bioamp_device *device, int32_t stream, int32_t channel,
				      int32_t kind)
{
	struct window window = { 0 };
	double value = NAN;
	int ret;

	if (!ba_handle_enter(device))
		return NAN;

	ret = take_window(&window, device, stream, channel, kind);
	ba_handle_leave(device, 0);

	if (ret == 0 && window.points)
		value = measure(&window, kind);
	free(window.points);

	return value;
}
