/* SPDX-License-Identifier: MIT */

/* The header: ASCII fields, padded with spaces. Each field is given for all signals in turn. */

#include <time.h>

#include "sink/bdf/bdf.h"
#include "text.h"

#define GENERAL_SIZE 256
#define COUNT_OFFSET 236
#define LABEL_WIDTH 16

/* The dates that two digits for the year can mean: 1985 to 2084. */
#define FIRST_START 473385600.0
#define LAST_START 3629145599.0

enum field {
	LABEL,
	TRANSDUCER,
	UNIT,
	PHYSICAL_MIN,
	PHYSICAL_MAX,
	DIGITAL_MIN,
	DIGITAL_MAX,
	PREFILTER,
	SLOTS,
};

static const size_t widths[] = { LABEL_WIDTH, 80, 8, 8, 8, 8, 8, 80, 8 };

struct header {
	char *bytes;
	int32_t signals;
	int32_t signal; /* The one being described. */
};

/* Any other character than printable ASCII becomes an underscore. */
static char *put(char *at, size_t width, const char *text)
{
	memset(at, ' ', width);
	for (size_t used = 0; *text && used < width; text++) {
		if (*text >= ' ' && *text <= '~')
			at[used++] = *text;
		else if ((*text & 0xC0) != 0x80)
			at[used++] = '_';
	}

	return at + width;
}

static char *put_number(char *at, size_t width, int64_t value)
{
	char text[BA_NUMBER_SIZE];

	*ba_put_signed(text, value) = '\0';

	return put(at, width, text);
}

static char *field_of(const struct header *header, enum field field, int32_t signal)
{
	size_t before = 0;

	for (size_t i = 0; i < (size_t)field; i++)
		before += widths[i];

	return header->bytes + GENERAL_SIZE + before * (size_t)header->signals +
	       widths[field] * (size_t)signal;
}

static void set(const struct header *header, enum field field, const char *text)
{
	put(field_of(header, field, header->signal), widths[field], text);
}

static void set_number(const struct header *header, enum field field, int64_t value)
{
	put_number(field_of(header, field, header->signal), widths[field], value);
}

static void trim(char *text)
{
	size_t from = strspn(text, " "), to = strlen(text);

	while (to > from && text[to - 1] == ' ')
		to--;
	memmove(text, text + from, to - from);
	text[to - from] = '\0';
}

static bool is_taken(const struct header *header, const char *label)
{
	/* MNE takes a signal with either of the last two names for triggers, and masks it. */
	static const char *const reserved[] = { "", "BDF Annotations", "EDF Annotations", "Status",
						"Trigger" };
	char padded[LABEL_WIDTH];

	for (size_t i = 0; i < BA_COUNT(reserved); i++) {
		if (ba_text_same(label, reserved[i]))
			return true;
	}

	put(padded, LABEL_WIDTH, label);
	for (int32_t i = 0; i < header->signal; i++) {
		if (memcmp(field_of(header, LABEL, i), padded, LABEL_WIDTH) == 0)
			return true;
	}

	return false;
}

/* A label that does not fit as it is gets an annotation with its whole text. */
static void set_label(struct bdf *bdf, const struct header *header, const char *full,
		      const char *part)
{
	char ascii[LABEL_WIDTH + 1] = "", label[LABEL_WIDTH + 1], tail[BA_NUMBER_SIZE];
	char text[BIOAMP_MAX_VALUE + 1];
	int32_t number = header->signal + 1;

	put(ascii, LABEL_WIDTH, full);
	trim(ascii);
	ba_text_copy(tail, sizeof(tail), part);
	do {
		ba_text_format(label, sizeof(label), "%.*s%s", LABEL_WIDTH - (int)strlen(tail),
			       ascii, tail);
		ba_text_format(tail, sizeof(tail), "%s#%d", part, number++);
	} while (is_taken(header, label));
	set(header, LABEL, label);

	ba_text_format(text, sizeof(text), "%s%s", full, part);
	if (strcmp(text, label) != 0) {
		ba_text_format(text, sizeof(text), "Label of %s: %s", label, full);
		ba_bdf_note(bdf, 0, text);
	}
}

static void set_range(const struct header *header, const struct bdf_range *range)
{
	set(header, UNIT, range->unit);
	set(header, PHYSICAL_MIN, range->physical[0]);
	set(header, PHYSICAL_MAX, range->physical[1]);
	set_number(header, DIGITAL_MIN, range->digital[0]);
	set_number(header, DIGITAL_MAX, range->digital[1]);
}

static void describe(struct bdf *bdf, struct header *header, const struct bdf_track *track,
		     const struct bdf_channel *channel)
{
	char formula[BIOAMP_MAX_VALUE];

	ba_text_format(formula, sizeof(formula), "count * %.17g + %.17g %s", channel->scale,
		       channel->offset, track->unit);

	for (int i = 0; i < track->parts; i++, header->signal++) {
		const char *part = i == 0 ? ".lo" : i == track->parts - 1 ? ".hi" : ".mid";

		set_label(bdf, header, channel->label, track->parts > 1 ? part : "");
		set(header, TRANSDUCER, formula);
		set_range(header, &channel->ranges[i]);
		set(header, PREFILTER, track->prefilter);
		set_number(header, SLOTS, track->slots);
	}
}

/* Filters that their field cannot hold get an annotation too. */
static void note_filters(struct bdf *bdf, const char *filters)
{
	char text[BIOAMP_MAX_VALUE + BA_NAME_SIZE];
	bool fits = strlen(filters) <= widths[PREFILTER];

	for (const char *at = filters; *at; at++)
		fits &= *at >= ' ' && *at <= '~';

	ba_text_format(text, sizeof(text), "Filters: %s", filters);
	if (!fits)
		ba_bdf_note(bdf, 0, text);
}

static void describe_notes(const struct header *header, size_t room)
{
	static const struct bdf_range range = { { BDF_DIGITAL_MIN, BDF_DIGITAL_MAX },
						{ "-1", "1" },
						"" };

	set(header, LABEL, "BDF Annotations");
	set_range(header, &range);
	set_number(header, SLOTS, (int64_t)room / BDF_SAMPLE_SIZE);
}

static char *put_start(char *at, struct bdf_file *file, double start)
{
	static const char months[] = "JANFEBMARAPRMAYJUNJULAUGSEPOCTNOVDEC";
	bool known = start >= FIRST_START && start <= LAST_START;
	time_t seconds = (time_t)(known ? start : FIRST_START);
	char day[BA_NUMBER_SIZE] = "X", text[BIOAMP_MAX_VALUE];
	struct tm utc = { 0 };

	gmtime_r(&seconds, &utc);
	if (known) {
		file->fraction = (int64_t)((start - (double)seconds) * 1e6);
		ba_text_format(day, sizeof(day), "%02d-%.3s-%d", utc.tm_mday,
			       months + 3 * (size_t)utc.tm_mon, 1900 + utc.tm_year);
	}

	ba_text_format(text, sizeof(text), "Startdate %s X X libbioamp_" BA_VERSION, day);
	at = put(at, 80, text);
	ba_text_format(text, sizeof(text), "%02d.%02d.%02d%02d.%02d.%02d", utc.tm_mday,
		       utc.tm_mon + 1, utc.tm_year % 100, utc.tm_hour, utc.tm_min, utc.tm_sec);

	return put(at, 16, text);
}

static void put_general(char *at, struct bdf_file *file, double start)
{
	char duration[BA_NUMBER_SIZE];

	*ba_put_decimal(duration, file->duration, 6, true) = '\0';

	*at++ = '\xFF';
	at = put(at, 7, "BIOSEMI");
	at = put(at, 80, "X X X X");
	at = put_start(at, file, start);
	at = put_number(at, 8, (int64_t)file->header_size);
	at = put(at, 44, "BDF+C");
	at = put_number(at, 8, 0);
	at = put(at, 8, duration);
	put_number(at, 4, file->signals + 1);
}

int ba_bdf_write_header(struct bdf *bdf, double start)
{
	struct bdf_file *file = &bdf->file;
	struct header header = { .bytes = malloc(file->header_size), .signals = file->signals + 1 };

	if (!header.bytes)
		return ba_no_memory();

	memset(header.bytes, ' ', file->header_size);
	put_general(header.bytes, file, start);
	for (int32_t i = 0; i < file->track_count; i++) {
		for (int32_t n = 0; n < file->tracks[i].channel_count; n++)
			describe(bdf, &header, &file->tracks[i], &file->tracks[i].channels[n]);
		if (!isnan(file->known_time))
			note_filters(bdf, file->tracks[i].prefilter);
	}
	describe_notes(&header, file->room);

	ba_output_patch(&bdf->sink->output, 0, header.bytes, file->header_size);
	free(header.bytes);

	return 0;
}

void ba_bdf_write_count(struct bdf *bdf)
{
	char field[8];

	put_number(field, sizeof(field), bdf->file.written);
	ba_output_patch(&bdf->sink->output, COUNT_OFFSET, field, sizeof(field));
}
