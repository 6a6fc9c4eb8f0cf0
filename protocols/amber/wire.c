/* SPDX-License-Identifier: MIT */

/*
 * Finds the lines of the DATA port, on the wire or in a terminal's log.
 *
 * A frame runs from a line's first letter to its first CR or LF. What lies between lines is
 * filler: the rest of a line end, a byte-order mark, a zero. The two byte orders of UTF-16 differ
 * only in which side of the line has that zero, so neither needs to be known.
 */

#include "amber.h"

#include <string.h>

/* Only DATA is 0, since a reply can announce lines of HELP. */
enum kind {
	DATA,
	REPLY,
	REGISTER,
	HEADING,
	HELP,
};

static enum bioamp_scan match(const char *prefix, const uint8_t *bytes, size_t size, size_t width)
{
	for (size_t at = 0; *prefix; prefix++, at += width) {
		if (at >= size)
			return BIOAMP_SCAN_MORE;
		if (bytes[at] != (uint8_t)*prefix)
			return BIOAMP_SCAN_NOTHING;
	}

	return BIOAMP_SCAN_FRAME;
}

static enum bioamp_scan scan_filler(const char *filler, const uint8_t *bytes, size_t size,
				    struct bioamp_frame *frame)
{
	frame->size = (uint32_t)strlen(filler);

	return match(filler, bytes, size, 1);
}

static size_t width_of(const uint8_t *line)
{
	return line[1] ? 1 : 2;
}

static enum bioamp_scan scan_line(enum kind kind, const char *prefix, const uint8_t *bytes,
				  size_t size, struct bioamp_frame *frame)
{
	const uint8_t *feed, *end;
	enum bioamp_scan scan;
	size_t limit, reach;

	if (size < 2)
		return BIOAMP_SCAN_MORE;

	scan = match(prefix, bytes, size, width_of(bytes));
	if (scan != BIOAMP_SCAN_FRAME)
		return scan;

	limit = AMBER_MAX_LINE * width_of(bytes);
	reach = size < limit ? size : limit;
	feed = memchr(bytes, '\n', reach);
	end = memchr(bytes, '\r', feed ? (size_t)(feed - bytes) : reach);
	if (!end)
		end = feed;
	if (!end)
		return size < limit ? BIOAMP_SCAN_MORE : BIOAMP_SCAN_DAMAGED;

	frame->size = (uint32_t)(end - bytes) + 1;
	frame->kind = kind;
	/* It counts only if decoding finds all 34 numbers. The other lines could be any text. */
	frame->evidence = kind == DATA ? BIOAMP_PROOF : 0;

	return BIOAMP_SCAN_FRAME;
}

enum bioamp_scan bioamp_amber_scan(const void *state, const uint8_t *bytes, size_t size,
				   struct bioamp_frame *frame)
{
	const struct amber *device = state;

	frame->sealed = true;

	switch (bytes[0]) {
	case '\0':
	case '\n':
	case '\r':
		frame->size = 1;
		return BIOAMP_SCAN_FRAME;
	case 0xef:
		return scan_filler("\xef\xbb\xbf", bytes, size, frame);
	case 0xfe:
		return scan_filler("\xfe\xff", bytes, size, frame);
	case 0xff:
		return scan_filler("\xff\xfe", bytes, size, frame);
	case 'D':
		return scan_line(DATA, "DATA:", bytes, size, frame);
	case 'C':
		return scan_line(REPLY, "CLI:", bytes, size, frame);
	case 'M':
		return scan_line(HEADING, "Module ", bytes, size, frame);
	case '\t':
		return scan_line(REGISTER, "\t", bytes, size, frame);
	default:
		return device->help_lines > 0 ? scan_line(HELP, "", bytes, size, frame)
					      : BIOAMP_SCAN_NOTHING;
	}
}

/* Copies a line without its end, one byte a character. Returns its length, or 0 if it is bad. */
static size_t copy_line(char *line, const uint8_t *bytes, size_t size)
{
	size_t length = size - 1;

	if (width_of(bytes) == 1) {
		memcpy(line, bytes, length);
	} else {
		if (length % 2)
			return 0;

		length /= 2;
		for (size_t i = 0; i < length; i++) {
			if (bytes[2 * i + 1])
				return 0;
			line[i] = (char)bytes[2 * i];
		}
	}

	while (length > 0 && (line[length - 1] == ' ' || line[length - 1] == '\t'))
		length--;
	memset(line + length, 0, AMBER_PADDING);

	return length;
}

static bool take_line(bioamp_link *link, struct amber *device, const uint8_t *bytes,
		      const struct bioamp_frame *frame)
{
	char line[AMBER_MAX_LINE + AMBER_PADDING];
	size_t length = copy_line(line, bytes, frame->size);

	if (length == 0)
		return false;
	if (frame->kind == DATA)
		return bioamp_amber_take_data(link, device, line + strlen("DATA:"), line + length);

	/* A line that has lost its end must not take the next sample with it. */
	if (strstr(line, "DATA:"))
		return false;

	if (frame->kind == REGISTER)
		return bioamp_amber_take_register(link, device, line);
	if (frame->kind == REPLY)
		bioamp_amber_take_reply(link, device, line + strlen("CLI:"));
	if (frame->kind == HELP)
		bioamp_amber_take_help(link, device, line);

	return true;
}

void bioamp_amber_decode(bioamp_link *link, void *state, const uint8_t *bytes,
			 const struct bioamp_frame *frame)
{
	bool filler = frame->kind == DATA && bytes[0] != 'D';

	if (!filler && !take_line(link, state, bytes, frame))
		bioamp_link_reject(link);
}
