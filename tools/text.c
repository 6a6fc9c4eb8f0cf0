/* SPDX-License-Identifier: MIT */

/* Text for people and for JSON. The program never sets LC_NUMERIC, so no locale changes it. */

#include <stdarg.h>
#include <string.h>

#include "tool.h"

#define LINE_SIZE (2 * BIOAMP_TEXT_SIZE)
#define REPLACEMENT 0xFFFD
#define ESCAPE_SIZE 16

/* The width of the line that say_in_place() left on the terminal. */
static int width_in_place;

/* Reads one character of UTF-8 and returns its size. A byte that starts none is REPLACEMENT. */
static size_t read_character(const char *text, uint32_t *character)
{
	static const uint32_t least[] = { 0, 0, 0x80, 0x800, 0x10000 };
	const unsigned char *bytes = (const unsigned char *)text;
	size_t size = bytes[0] >= 0xF0 ? 4 : bytes[0] >= 0xE0 ? 3 : 2;
	uint32_t code = bytes[0] & (0x7FU >> size);

	*character = bytes[0] < 0x80 ? bytes[0] : REPLACEMENT;
	if (bytes[0] < 0xC0 || bytes[0] > 0xF4)
		return 1;

	for (size_t i = 1; i < size; i++) {
		if ((bytes[i] & 0xC0) != 0x80)
			return 1;
		code = code << 6 | (bytes[i] & 0x3F);
	}
	if (code < least[size] || code > 0x10FFFF || (code >= 0xD800 && code <= 0xDFFF))
		return 1;
	*character = code;

	return size;
}

static bool is_unprintable(uint32_t character)
{
	return character < 0x20 || (character >= 0x7F && character < 0xA0) ||
	       character == REPLACEMENT;
}

static void put_text(FILE *file, const char *text)
{
	while (*text) {
		uint32_t character;
		size_t size = read_character(text, &character);

		if (character == '\t')
			fputc(' ', file);
		else if (character != '\n' && is_unprintable(character))
			fputc('?', file);
		else
			fwrite(text, 1, size, file);
		text += size;
	}
}

/* Takes one character off a text, and spells it as a JSON string has it. */
static const char *escape_next(const char **text, char escaped[ESCAPE_SIZE])
{
	uint32_t character;
	size_t size = read_character(*text, &character);

	if (character == '"' || character == '\\')
		snprintf(escaped, ESCAPE_SIZE, "\\%c", **text);
	else if (is_unprintable(character))
		snprintf(escaped, ESCAPE_SIZE, "\\u%04x", (unsigned int)character);
	else
		snprintf(escaped, ESCAPE_SIZE, "%.*s", (int)size, *text);
	*text += size;

	return escaped;
}

void print_json_string(FILE *file, const char *text)
{
	char escaped[ESCAPE_SIZE];

	fputc('"', file);
	while (*text)
		fputs(escape_next(&text, escaped), file);
	fputc('"', file);
}

bool match_text(FILE *file, const char *text)
{
	while (*text && fgetc(file) == (unsigned char)*text)
		text++;

	return !*text;
}

bool match_json_string(FILE *file, const char *text)
{
	bool same = match_text(file, "\"");
	char escaped[ESCAPE_SIZE];

	while (same && *text)
		same = match_text(file, escape_next(&text, escaped));

	return same && match_text(file, "\"");
}

void print_text(FILE *file, const char *format, ...)
{
	char line[LINE_SIZE];
	va_list values;

	va_start(values, format);
	vsnprintf(line, sizeof(line), format, values);
	va_end(values);

	put_text(file, line);
}

/* With spaces, since not every console knows the escape code for it. */
static void erase_in_place(void)
{
	if (width_in_place)
		fprintf(stderr, "\r%*s\r", width_in_place, "");
	width_in_place = 0;
}

void say(const char *format, ...)
{
	char line[LINE_SIZE];
	va_list values;

	va_start(values, format);
	vsnprintf(line, sizeof(line), format, values);
	va_end(values);

	fflush(stdout);
	erase_in_place();
	put_text(stderr, line);
	fputc('\n', stderr);
	fflush(stderr); /* Windows has no line buffering. */
}

void say_in_place(const char *format, ...)
{
	char line[80]; /* One that wraps could not be replaced. */
	va_list values;

	va_start(values, format);
	vsnprintf(line, sizeof(line), format, values);
	va_end(values);

	erase_in_place();
	put_text(stderr, line);
	fflush(stderr);
	/* A terminal echoes ^C behind it. */
	width_in_place = (int)strlen(line) + 2;
}

int fail(int code, const char *format, ...)
{
	/* One failure can arrive as an event, as a status, and again from the shutdown. */
	static char recent[MAX_OUTPUTS + 2][LINE_SIZE];
	static size_t count;
	char line[LINE_SIZE];
	va_list values;

	va_start(values, format);
	vsnprintf(line, sizeof(line), format, values);
	va_end(values);

	for (size_t i = 0; i < ARRAY_SIZE(recent); i++) {
		if (strcmp(recent[i], line) == 0)
			return code;
	}
	memcpy(recent[count++ % ARRAY_SIZE(recent)], line, strlen(line) + 1);
	say("bioamp: %s", line);

	return code;
}

int check(int32_t status)
{
	if (status >= 0)
		return 0;

	return fail(status == BIOAMP_ERR_ARGUMENT ? EXIT_USAGE : EXIT_FAILURE, "%s",
		    bioamp_last_error());
}
