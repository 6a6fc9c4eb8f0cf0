/* SPDX-License-Identifier: MIT */

#include <string.h>

#include "os.h"
#include "tool.h"

#define BYTE_ORDER_MARK "\xef\xbb\xbf"

/* Moves a cut back to the start of the character that it would split. */
static size_t cut_between_characters(const char *line, size_t length)
{
	while (length > 0 && (line[length] & 0xc0) == 0x80)
		length--;

	return length;
}

static void end_line(struct session *session)
{
	struct marks *marks = &session->marks;
	size_t length = marks->length, most = sizeof(marks->line) - 1;
	const char *text = marks->line;

	if (length > most)
		length = cut_between_characters(text, most);
	marks->line[length] = '\0';
	if (strncmp(text, BYTE_ORDER_MARK, 3) == 0)
		text += 3;

	/* Enter alone is the quickest mark there is. */
	if (bioamp_mark(session->device, *text ? text : "mark") < 0)
		say("bioamp: a mark was not placed: %s", bioamp_last_error());
	else if (marks->length > most)
		say("bioamp: a mark of %zu bytes was cut to %zu", marks->length, length);

	marks->length = 0;
}

void marks_take(struct session *session, int timeout_ms)
{
	struct marks *marks = &session->marks;
	char bytes[4096];
	int size = os_read_input(bytes, sizeof(bytes), timeout_ms);

	for (int i = 0; i < size; i++) {
		if (bytes[i] == '\n') {
			end_line(session);
		} else if (bytes[i] != '\r' && bytes[i] != '\0') {
			if (marks->length < sizeof(marks->line))
				marks->line[marks->length] = bytes[i];
			marks->length++;
		}
	}

	/* The end of the marks is not the end of the recording. */
	marks->open = size >= 0;
	if (!marks->open && marks->length > 0)
		end_line(session);
}
