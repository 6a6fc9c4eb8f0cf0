/* SPDX-License-Identifier: MIT */

#include "sink/put.h"

#include "text.h"

char *ba_put_text(char *at, const char *text)
{
	while (*text)
		*at++ = *text++;

	return at;
}

/* At least `width` digits. */
static char *put_digits(char *at, uint64_t value, int width)
{
	char digits[20];
	int count = 0;

	do {
		digits[count++] = (char)('0' + value % 10);
		value /= 10;
	} while (value > 0 || count < width);

	while (count > 0)
		*at++ = digits[--count];

	return at;
}

char *ba_put_unsigned(char *at, uint64_t value)
{
	return put_digits(at, value, 1);
}

char *ba_put_signed(char *at, int64_t value)
{
	if (value < 0)
		*at++ = '-';

	return put_digits(at, value < 0 ? -(uint64_t)value : (uint64_t)value, 1);
}

char *ba_put_decimal(char *at, double value, int decimals, bool trim)
{
	static const double powers[] = { 1,   1e1, 1e2, 1e3,  1e4,  1e5, 1e6,
					 1e7, 1e8, 1e9, 1e10, 1e11, 1e12 };
	double scaled = decimals < (int)BA_COUNT(powers) ? fabs(value) * powers[decimals] : NAN;
	uint64_t digits, unit;

	if (!(scaled < 0x1p53)) {
		ba_text_format(at, BA_NUMBER_SIZE, "%.17g", value);
		return at + strlen(at);
	}

	digits = (uint64_t)llrint(scaled);
	for (; trim && decimals > 0 && digits % 10 == 0; decimals--)
		digits /= 10;
	unit = (uint64_t)powers[decimals];

	if (value < 0 && digits > 0)
		*at++ = '-';
	at = put_digits(at, digits / unit, 1);
	if (decimals == 0)
		return at;

	*at++ = '.';

	return put_digits(at, digits % unit, decimals);
}
