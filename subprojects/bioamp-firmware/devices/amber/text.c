/* SPDX-License-Identifier: MIT */

/* Reading and writing text without a C library. */

#include "amber.h"

static void put_byte(struct amber_text *out, char byte)
{
	if (out->size < sizeof(out->bytes))
		out->bytes[out->size++] = (uint8_t)byte;
}

void fw_amber_put(struct amber *amber, const char *text)
{
	while (*text)
		put_byte(&amber->out, *text++);
}

/* In base 10 or 16, with at least so many digits, up to 10. */
void fw_amber_put_unsigned(struct amber *amber, uint32_t value, uint32_t base, size_t digits)
{
	char reversed[10];
	size_t size = 0;

	do {
		reversed[size++] = "0123456789abcdef"[value % base];
		value /= base;
	} while (value || size < digits);

	while (size)
		put_byte(&amber->out, reversed[--size]);
}

void fw_amber_put_signed(struct amber *amber, int32_t value)
{
	if (value < 0)
		put_byte(&amber->out, '-');
	fw_amber_put_unsigned(amber, value < 0 ? 0 - (uint32_t)value : (uint32_t)value, 10, 1);
}

void fw_amber_send(struct amber *amber, unsigned int port)
{
	fw_board_transmit(amber->board, port, amber->out.bytes, amber->out.size);
	amber->out.size = 0;
}

bool fw_amber_same(const char *one, const char *other)
{
	while (*one && *one == *other) {
		one++;
		other++;
	}
	return *one == *other;
}

/* Ends a text at its first separator, and returns the rest, which may be empty. */
char *fw_amber_split(char *text, char separator)
{
	while (*text && *text != separator)
		text++;
	if (*text)
		*text++ = '\0';
	return text;
}

/* Reads as far as there are digits, so that no number at all is 0. */
int32_t fw_amber_number(const char *text, uint32_t base)
{
	bool negative = *text == '-';
	uint32_t value = 0;

	for (text += negative;; text++) {
		if (*text >= '0' && *text <= '9')
			value = value * base + (uint32_t)(*text - '0');
		else if (base == 16 && *text >= 'a' && *text <= 'f')
			value = value * base + (uint32_t)(*text - 'a' + 10);
		else
			return (int32_t)(negative ? 0 - value : value);
	}
}
