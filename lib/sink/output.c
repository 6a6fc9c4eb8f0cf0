/* SPDX-License-Identifier: MIT */

#include "sink/output.h"

#include "os/os.h"
#include "text.h"

char *ba_output_reserve(struct ba_output *output, size_t size)
{
	if (size > BA_OUTPUT_SIZE - output->used)
		ba_output_flush(output);

	return output->bytes + output->used;
}

void ba_output_commit(struct ba_output *output, const char *end)
{
	output->used = (size_t)(end - output->bytes);
}

void ba_output_write(struct ba_output *output, const void *bytes, size_t size)
{
	for (size_t at = 0, part; at < size; at += part) {
		part = BA_MIN(size - at, BA_OUTPUT_SIZE);
		memcpy(ba_output_reserve(output, part), (const char *)bytes + at, part);
		output->used += part;
	}
}

void ba_output_patch(struct ba_output *output, uint64_t offset, const void *bytes, size_t size)
{
	ba_output_flush(output);
	if (!output->error)
		output->error = ba_file_patch(output->fd, offset, bytes, size);
	output->unsynced = true;
}

void ba_output_flush(struct ba_output *output)
{
	size_t written = 0, whole;

	if (!output->error && output->used > 0) {
		output->error = ba_file_write(output->fd, output->bytes, output->used, &written);
		output->unsynced = true;
	}
	output->used = 0;

	for (whole = written; output->error && output->lines && whole > 0; whole--) {
		if (output->bytes[whole - 1] == '\n')
			break;
	}
	if (whole < written)
		ba_file_cut(output->fd, written - whole);
}

void ba_output_sync(struct ba_output *output)
{
	ba_output_flush(output);
	if (!output->error && output->unsynced)
		output->error = ba_file_sync(output->fd);
	output->unsynced = false;
}

void ba_output_close(struct ba_output *output)
{
	int error;

	ba_output_flush(output);
	error = ba_file_close(output->fd);
	if (!output->error)
		output->error = error;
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
