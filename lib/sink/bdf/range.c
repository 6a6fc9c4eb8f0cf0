/* SPDX-License-Identifier: MIT */

/*
 * A header gives a scale as two points, with 8 characters for each number. Where the counts leave
 * room, the points move outwards to where those characters are exact.
 */

#include "sink/bdf/bdf.h"
#include "text.h"

#define WIDTH 8
#define TRIES 4096

/* What rounding can cost, as in -100000.5, and the half count by which 24 bits are lopsided. */
#define RELATIVE_ERROR 5.1e-6
#define COUNT_ERROR 0.505

/* digits * 10^exponent */
struct number {
	double digits;
	int exponent;
};

static double value_of(struct number number)
{
	double power = pow(10, abs(number.exponent));

	return number.exponent < 0 ? number.digits / power : number.digits * power;
}

static int digits_in(double value)
{
	return value < 10 ? 1 : (int)log10(value) + 1;
}

static int plain_length(struct number number)
{
	int digits = digits_in(fabs(number.digits));

	return number.exponent >= 0 ? digits + number.exponent
				    : BA_MAX(digits, 1 - number.exponent) + 1;
}

static int scientific_length(struct number number)
{
	return digits_in(fabs(number.digits)) + 1 + (number.exponent < 0) +
	       digits_in(abs(number.exponent));
}

/* The nearest number that `width` characters hold, beside its sign. */
static struct number shorten(double value, int width)
{
	struct number number = { 0 };

	for (int kept = width; value != 0 && kept > 0; kept--) {
		number.exponent = (int)floor(log10(fabs(value))) + 1 - kept;
		number.digits = round(value / pow(10, number.exponent));
		for (; fmod(number.digits, 10) == 0; number.exponent++)
			number.digits /= 10;

		if (BA_MIN(plain_length(number), scientific_length(number)) <= width)
			break;
	}

	return number;
}

static void print(char *text, struct number number, int width)
{
	if (plain_length(number) <= width)
		ba_text_format(text, BA_NUMBER_SIZE, "%.*f", BA_MAX(-number.exponent, 0),
			       value_of(number));
	else
		ba_text_format(text, BA_NUMBER_SIZE, "%.0fe%d", number.digits, number.exponent);
}

/*
 * Chooses one end, from `digital` outwards. Returns its error in counts. Opposite ends get the same
 * digits if `mirrored`, so that their errors cancel at zero.
 */
static double fit_end(struct bdf_range *range, int end, double digital, double scale, double offset,
		      bool mirrored)
{
	double outwards = end ? 1 : -1, best = INFINITY;
	double limit = end || mirrored ? BDF_DIGITAL_MAX : -BDF_DIGITAL_MIN;

	for (int i = 0; i < TRIES && fabs(best) > 1e-7; i++) {
		double exact = digital * scale + offset;
		int width = WIDTH - (mirrored || exact < 0);
		struct number number = shorten(exact, width);
		double meant = (value_of(number) - offset) / scale, error = meant - digital;

		if (fabs(error) < fabs(best)) {
			best = error;
			range->digital[end] = (int32_t)digital;
			print(range->physical[end], number, width);
		}

		/* Where the numbers are coarser than the counts, go to the next of them. */
		if (error * outwards > 0.5)
			digital = outwards * round(meant * outwards);
		else
			digital += outwards * fmax(1, round(-error * outwards));
		if (digital * outwards > limit)
			break;
	}

	return best;
}

/* The worst error at the ends and at zero, as a share of what is allowed there. */
static double fit(struct bdf_range *range, int32_t least, int32_t most, double scale, double offset,
		  bool mirrored)
{
	double low = fit_end(range, 0, least, scale, offset, mirrored);
	double high = fit_end(range, 1, most, scale, offset, mirrored);
	double zero = -offset / scale, span = (double)range->digital[1] - range->digital[0];
	const double points[] = { least, most, fmin(fmax(zero, least), most) };
	double worst = strcmp(range->physical[0], range->physical[1]) == 0 ? INFINITY : 0;

	for (size_t i = 0; i < BA_COUNT(points); i++) {
		double error = low + (high - low) * (points[i] - range->digital[0]) / span;

		worst = fmax(worst,
			     fabs(error) / (COUNT_ERROR + RELATIVE_ERROR * fabs(points[i] - zero)));
	}

	return worst;
}

bool ba_bdf_fit_range(struct bdf_range *range, int32_t least, int32_t most, double scale,
		      double offset)
{
	struct bdf_range other = *range;
	double error = fit(range, least, most, scale, offset, true), other_error;

	if (least == -most && offset == 0)
		return error <= 1;

	other_error = fit(&other, least, most, scale, offset, false);
	if (other_error < error)
		*range = other;

	return fmin(error, other_error) <= 1;
}
