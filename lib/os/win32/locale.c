/* SPDX-License-Identifier: MIT */

/*
 * msvcrt.dll has no locale for one thread, and its own printf() is older than C99. So numbers go
 * through the program's locale, and its decimal separator is exchanged.
 */

#include <locale.h>
#include <stdio.h>

#include "os/os.h"
#include "os/win32/wide.h"

#define FORMAT_SIZE 1024
#define NUMBER_SIZE 1024

/* The length of what the first `length` characters of a format give. */
static size_t measure(const char *format, size_t length, va_list args)
{
	char part[FORMAT_SIZE] = "";
	va_list copy;
	int size;

	memcpy(part, format, BA_MIN(length, sizeof(part) - 1));
	va_copy(copy, args);
	size = vsnprintf(NULL, 0, part, copy);
	va_end(copy);

	return (size_t)BA_MAX(size, 0);
}

/* Only within the numbers: the text around them may have commas of its own. */
static void restore_points(char *text, const char *separator, const char *format, va_list args)
{
	size_t width = strlen(separator), removed = 0;

	for (const char *at = strchr(format, '%'), *end; at; at = strchr(end + 1, '%')) {
		size_t from, to;
		char *found;

		end = at + 1 + strspn(at + 1, "#0123456789-+ .*hlLjzt");
		if (!*end)
			break;
		if (!strchr("aAeEfFgG", *end))
			continue;

		from = measure(format, (size_t)(at - format), args) - removed;
		to = measure(format, (size_t)(end + 1 - format), args) - removed;
		found = from < strlen(text) ? strstr(text + from, separator) : NULL;
		if (found && found < text + to) {
			*found = '.';
			memmove(found + 1, found + width, strlen(found + width) + 1);
			removed += width - 1;
		}
	}
}

void ba_os_vformat(char *text, size_t size, const char *format, va_list args)
{
	const char *separator = localeconv()->decimal_point;
	va_list copy;

	va_copy(copy, args);
	if (vsnprintf(text, size, format, copy) < 0)
		text[0] = '\0';
	va_end(copy);

	if (strcmp(separator, ".") != 0)
		restore_points(text, separator, format, args);
}

double ba_os_parse(const char *text, char **end)
{
	const char *separator = localeconv()->decimal_point;
	size_t length, point, used;
	char local[NUMBER_SIZE], *stop;
	double value;

	if (strcmp(separator, ".") == 0)
		return strtod(text, end);

	length = BA_MIN(strcspn(text, separator), sizeof(local) / 2);
	point = strcspn(text, ".");
	if (point < length)
		snprintf(local, sizeof(local), "%.*s%s%.*s", (int)point, text, separator,
			 (int)(length - point - 1), text + point + 1);
	else
		snprintf(local, sizeof(local), "%.*s", (int)length, text);

	value = strtod(local, &stop);
	used = (size_t)(stop - local);
	if (end)
		*end = (char *)text + used - (used > point ? strlen(separator) - 1 : 0);

	return value;
}

const char *ba_os_reason(int error)
{
	static _Thread_local char reason[512];
	DWORD flags = FORMAT_MESSAGE_FROM_SYSTEM | FORMAT_MESSAGE_IGNORE_INSERTS |
		      FORMAT_MESSAGE_MAX_WIDTH_MASK;
	DWORD code = ba_win32_code(error);
	wchar_t words[sizeof(reason) / 3];
	DWORD length = FormatMessageW(flags, NULL, code, 0, words, ARRAYSIZE(words), NULL);

	if (!code)
		return strerror(error);

	/* They are sentences, and go into the middle of one. */
	while (length > 0 && wcschr(L". ", words[length - 1]))
		words[--length] = '\0';
	if (!length ||
	    !WideCharToMultiByte(CP_UTF8, 0, words, -1, reason, sizeof(reason), NULL, NULL))
		snprintf(reason, sizeof(reason), "Windows error %lu", code);

	return reason;
}
