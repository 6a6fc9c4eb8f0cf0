/* SPDX-License-Identifier: MIT */

#include "text.h"

#include "os/os.h"

/* The length of the UTF-8 character at `at`, or 0 if it is malformed. */
static size_t character_size(const uint8_t *at)
{
	static const uint32_t least[] = { 0, 0, 0x80, 0x800, 0x10000 };
	size_t size = 2 + (at[0] >= 0xe0) + (at[0] >= 0xf0);
	uint32_t code = at[0] & (0x7f >> size);

	if (at[0] < 0x80)
		return 1;
	if (at[0] < 0xc0 || at[0] > 0xf4)
		return 0;

	for (size_t i = 1; i < size; i++) {
		if ((at[i] & 0xc0) != 0x80)
			return 0;
		code = code << 6 | (at[i] & 0x3f);
	}

	if (code < least[size] || code > 0x10ffff || (code >= 0xd800 && code < 0xe000))
		return 0;

	return size;
}

void ba_text_copy(char *text, size_t size, const char *from)
{
	size_t used = 0;

	while (from[used]) {
		size_t length = character_size((const uint8_t *)from + used);

		if (used + BA_MAX(length, 1) >= size)
			break;

		if (length == 0)
			text[used++] = '?';
		for (; length > 0; length--, used++)
			text[used] = from[used];
	}

	text[used] = '\0';
}

void ba_text_vformat(char *text, size_t size, const char *format, va_list args)
{
	ba_os_vformat(text, size, format, args);
	ba_text_copy(text, size, text);
}

void ba_text_format(char *text, size_t size, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	ba_text_vformat(text, size, format, args);
	va_end(args);
}

void ba_text_append(char *text, size_t size, const char *format, ...)
{
	size_t used = strlen(text);
	va_list args;

	va_start(args, format);
	ba_text_vformat(text + used, size - used, format, args);
	va_end(args);
}

void ba_text_list(char *text, size_t size, const char *item)
{
	ba_text_append(text, size, "%s%s", text[0] ? ", " : "", item);
}

static int lower(int c)
{
	return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c;
}

bool ba_text_same(const char *a, const char *b)
{
	while (*a && lower(*a) == lower(*b)) {
		a++;
		b++;
	}

	return *a == *b;
}

char *ba_text_dup(const char *text)
{
	size_t size = strlen(text) + 1;
	char *copy = malloc(size);

	return copy ? memcpy(copy, text, size) : NULL;
}
