/* SPDX-License-Identifier: MIT */

/* The comment that says how a capture is to be replayed, in both directions. */

#include "capture/capture.h"
#include "text.h"

/*
 * It rises with anything that an earlier release would misread, such as a new cue or line that
 * changes the result. Every earlier version stays readable: see tests/integration/stored/.
 */
#define VERSION "1"

/* The longest value, with its key and the word before it. */
#define LINE_SIZE (BIOAMP_TEXT_SIZE + 256)

static const char *const link_names[] = {
	[BA_PAST_BYTES] = "bytes",
	[BA_PAST_LISTENED] = "listened",
	[BA_PAST_TALKED] = "talked",
};

int ba_head_write(char *text, const struct ba_past *past, const bioamp_options *options)
{
	const size_t size = BA_HEAD_TEXT;

	ba_text_format(text, size, BA_CAPTURE_SIGNATURE VERSION "\nlink %s\n",
		       link_names[past->link]);
	if (past->timed)
		ba_text_append(text, size, "clock %lld\n", (long long)past->wall_offset);
	for (size_t i = 0; i < options->count; i++)
		ba_text_append(text, size, "option %s=%s\n", options->items[i].key,
			       options->items[i].value);

	/* A text that was cut ends within one character of its room. */
	if (strlen(text) + 4 >= size)
		return ba_fail(
			BIOAMP_ERR_ARGUMENT,
			"a capture holds up to 64 kB of options; give fewer or shorter labels");

	return 0;
}

/* What follows the word that a line begins with, or NULL if it begins otherwise. */
static char *after(char *line, const char *word)
{
	return strncmp(line, word, strlen(word)) == 0 ? line + strlen(word) : NULL;
}

static int read_link(struct ba_past *past, const char *name, const char *link)
{
	for (size_t i = 0; i < BA_COUNT(link_names); i++) {
		if (strcmp(link, link_names[i]) == 0) {
			past->link = (enum ba_past_link)i;
			return 0;
		}
	}

	return ba_fail(BIOAMP_ERR_PROTOCOL, "the capture %s is damaged: no link is called '%.20s'",
		       name, link);
}

/* Other lines are passed over, as a user may have added them. */
static int read_line(struct ba_past *past, bioamp_options *options, const char *name, char *line)
{
	const char *version = after(line, BA_CAPTURE_SIGNATURE), *link = after(line, "link ");
	const char *offset = after(line, "clock "), *key = after(line, "option ");
	char *sign = strchr(line, '=');

	if (version && strcmp(version, VERSION) != 0)
		return ba_fail(BIOAMP_ERR_PROTOCOL,
			       "%s is a capture of version %.20s, and libbioamp " BA_VERSION
			       " knows only version " VERSION "; update libbioamp",
			       name, version);
	if (link)
		return read_link(past, name, link);
	if (offset) {
		past->timed = true;
		past->wall_offset = strtoll(offset, NULL, 10);
	}
	if (!key || !sign)
		return 0;

	*sign = '\0';

	return bioamp_options_set(options, key, sign + 1);
}

int ba_head_read(struct ba_past *past, bioamp_options *options, const char *name, const char *text,
		 size_t size)
{
	char line[LINE_SIZE];
	size_t used = 0;
	int ret = 0;

	for (size_t at = 0; at <= size && ret == 0; at++) {
		if (at == size || text[at] == '\n') {
			line[used] = '\0';
			used = 0;
			ret = read_line(past, options, name, line);
		} else if (used + 1 < sizeof(line)) {
			line[used++] = text[at];
		}
	}

	return ret;
}
