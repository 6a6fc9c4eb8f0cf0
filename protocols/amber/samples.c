/* SPDX-License-Identifier: MIT */

/* A data line: the sequence number, 32 counts and the mark, in decimal between commas. */

#include "amber.h"
#include "shared/load.h"

#include <inttypes.h>
#include <stdio.h>

#define EACH_BYTE(value) (UINT64_C(0x0101010101010101) * (value))
#define FULL_SCALE (1 << 23)

/* More than damage would give in a row. */
#define LONGER_LINES_TO_GIVE_UP 3

/* No one damaged digit turns a number above this into 0. */
#define SURELY_NOT_ZERO 100

/* Of the characters of a line, only digits have this bit. */
#define DIGIT_BIT 0x10

/* How many of the next seven characters are digits, if the line is sound. */
static inline size_t count_digits(const char *text)
{
	uint64_t word = load_le64((const uint8_t *)text);
	uint64_t others = (word & EACH_BYTE(DIGIT_BIT) >> 8) ^ EACH_BYTE(DIGIT_BIT);

#ifdef __GNUC__
	return (unsigned int)__builtin_ctzll(others) / 8;
#else
	return (size_t)((((others - 1) & ~others) >> 7 & EACH_BYTE(1)) * EACH_BYTE(1) >> 56);
#endif
}

/*
 * Reads a count and its comma, and returns what follows, or NULL. All digits are taken at once,
 * because a loop would be mispredicted whenever their number changes. The comma is found first,
 * so that the processor can begin on the next count meanwhile.
 */
static inline const char *read_count(const char *text, int64_t *count)
{
	const char *comma = text + 1 + count_digits(text + 1);
	int64_t negative = *text == '-';
	const char *digits = text + negative;
	uint64_t word = load_le64((const uint8_t *)digits) ^ EACH_BYTE('0');

	if (comma == digits || *comma != ',')
		return NULL;

	word <<= 64 - 8 * (comma - digits);
	if ((word | (word + EACH_BYTE(0x80 - 10))) & EACH_BYTE(0x80))
		return NULL;

	/* Neighbours merge into numbers of two, four and eight digits. */
	word = word * (10 << 8 | 1) >> 8 & UINT64_C(0x00ff00ff00ff00ff);
	word = word * (100 << 16 | 1) >> 16 & UINT64_C(0x0000ffff0000ffff);
	word = word * (UINT64_C(10000) << 32 | 1) >> 32;
	*count = ((int64_t)word ^ -negative) + negative;

	return (uint64_t)(*count + FULL_SCALE) < 2 * FULL_SCALE ? comma + 1 : NULL;
}

/* Reads up to ten digits, as the device prints them, and returns what follows, or NULL. */
static const char *read_number(const char *text, int64_t *number)
{
	bool negative = *text == '-';
	const char *digits = text + negative, *at = digits;
	int64_t value = 0;

	while (*at >= '0' && *at <= '9' && at - digits < 10)
		value = 10 * value + (*at++ - '0');
	*number = negative ? -value : value;

	return at == digits || (*digits == '0' && at - text > 1) ? NULL : at;
}

/* Some old firmware has one more column, and nothing says where. */
static bool take_odd_line(bioamp_link *link, struct amber *device, const char *text,
			  const char *end)
{
	int commas = 0;

	for (; text < end; text++)
		commas += *text == ',';

	if (device->has_samples || commas != AMBER_CHANNELS + 2 ||
	    ++device->longer_lines < LONGER_LINES_TO_GIVE_UP)
		return false;

	bioamp_link_abort(link,
			  "the AMBER lines have 35 columns instead of 34 (sequence number, 32 "
			  "channels, mark), and the place of the extra one is unknown; "
			  "remove it, or update the firmware");
	return true;
}

/* A device that has booted counts from 0 again, and has forgotten its gains. */
static void follow_sequence(bioamp_link *link, struct amber *device, uint32_t sequence)
{
	bool counts_on = sequence == device->sequence + 1;
	uint32_t back = device->confirmed - sequence;

	if (device->has_samples && back > 0 && back <= INT32_MAX &&
	    (counts_on || (sequence == 0 && back > SURELY_NOT_ZERO))) {
		bioamp_amber_learn_all(link, device, AMBER_BOOT_GAIN, "shorted");
		bioamp_link_notify(link, BIOAMP_EVENT_WARNING,
				   "the device has restarted, which shorts its inputs; the command "
				   "all_inputs switches them on");
		counts_on = true;
	}

	if (counts_on)
		device->confirmed = sequence;
	else if (!device->has_samples)
		device->confirmed = sequence > INT32_MAX ? sequence : 0;
	device->sequence = sequence;
	device->has_samples = true;
}

static void take_mark(bioamp_link *link, struct amber *device, int64_t mark)
{
	char text[24];

	snprintf(text, sizeof(text), "%" PRId64, mark);
	bioamp_link_mark(link, device->eeg, text);
	device->pending_mark = 0;
}

bool bioamp_amber_take_data(bioamp_link *link, struct amber *device, const char *text,
			    const char *end)
{
	int64_t counts[AMBER_CHANNELS], sequence, mark = 0;
	const char *at = read_number(text, &sequence);

	at = at && *at == ',' ? at + 1 : NULL;
	for (int i = 0; at && i < AMBER_CHANNELS; i++)
		at = read_count(at, &counts[i]);
	if (at)
		at = read_number(at, &mark);
	if (at != end || sequence < 0 || sequence > UINT32_MAX || mark < INT32_MIN ||
	    mark > INT32_MAX)
		return take_odd_line(link, device, text, end);

	follow_sequence(link, device, (uint32_t)sequence);
	bioamp_link_emit(link, device->eeg, sequence, counts, 1);
	if (mark)
		take_mark(link, device, mark);

	if (device->lines_to_settle > 0)
		device->lines_to_settle--;
	if (device->settling)
		bioamp_link_answer(link);

	return true;
}
