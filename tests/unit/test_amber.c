/* SPDX-License-Identifier: MIT */

#include "support.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#define OPTIONS "protocol=amber"
#define CHANNELS 32
#define UV_PER_COUNT 0.5364418

/* Of every length and both signs. */
static int64_t count_of(uint32_t sequence, int channel)
{
	int64_t count = (8388607 - sequence % 1000) >> (channel % 24);

	return channel % 2 ? -count - 1 : count;
}

static void add_line(struct bytes *wire, uint32_t sequence, const char *tail)
{
	char field[24];

	snprintf(field, sizeof(field), "DATA:%u,", sequence);
	bytes_add_text(wire, field);
	for (int channel = 0; channel < CHANNELS; channel++) {
		snprintf(field, sizeof(field), "%d,", (int)count_of(sequence, channel));
		bytes_add_text(wire, field);
	}
	bytes_add_text(wire, tail);
}

static void add_lines(struct bytes *wire, uint32_t first, uint32_t count, const char *tail)
{
	for (uint32_t i = 0; i < count; i++)
		add_line(wire, first + i, tail);
}

static void assert_lines(const struct decoded *out, uint32_t first, size_t samples, int64_t lost)
{
	const struct decoded_stream *eeg = &out->streams[0];

	assert_int_equal(out->status, BIOAMP_END);
	assert_string_equal(out->protocol, "amber");
	assert_int_equal(eeg->samples, samples);
	assert_int_equal(eeg->lost, lost);
	for (size_t i = 0; i < samples * CHANNELS; i++)
		assert_int_equal(eeg->counts[i],
				 count_of(first + eeg->indices[i / CHANNELS], i % CHANNELS));
}

static double gain_at(const struct decoded *out, size_t sample, size_t channel)
{
	size_t at = sample * CHANNELS + channel - 1;

	return UV_PER_COUNT * out->streams[0].counts[at] / out->streams[0].values[at];
}

static void assert_gain(const struct decoded *out, size_t sample, size_t channel, int gain)
{
	assert_near(gain_at(out, sample, channel), gain, 1e-5);
}

static void finish(struct decoded *out, struct bytes *wire)
{
	decoded_free(out);
	bytes_free(wire);
}

static void marks_and_a_wrapping_sequence(void **state)
{
	const uint32_t first = UINT32_MAX - 199;
	struct bytes wire = { 0 };
	struct decoded *out;

	(void)state;
	add_lines(&wire, first, 200, "0\n\r");
	bytes_add_text(&wire, "CLI:Mark set to [-2147483648]\n\r");
	add_line(&wire, 0, "-2147483648\n\r");
	add_lines(&wire, 1, 20, "0\n\r");
	out = decode("", &wire);

	assert_lines(out, first, 221, 0);
	assert_int_equal(out->skipped, 0);
	assert_int_equal(out->event_count, 1);
	assert_int_equal(decoded_event(out, BIOAMP_EVENT_MARK, 0)->index, 200);
	assert_string_equal(decoded_event(out, BIOAMP_EVENT_MARK, 0)->text, "-2147483648");
	assert_gain(out, 0, 1, 24);
	assert_chunking_is_invisible(OPTIONS, &wire);
	finish(out, &wire);
}

static void the_scale_follows_the_replies(void **state)
{
	static const struct {
		const char *reply;
		int gain; /* Of channel 10, whose register is 0x1e. */
	} steps[] = {
		{ "", 6 },
		{ "CLI:CH 10 gain set to 12\n\r", 12 },
		{ "CLI:CH 10 gain set to 3\n\rCLI:CH 33 gain set to 2\n\r", 12 },
		{ "CLI:OK: Register 1e set to 20\n\r", 4 },
		{ "CLI:OK: Register 6 set to 10\n\rCLI:ERROR:SG: Invalid gain value\n\r", 4 },
		{ "CLI:Test mode turned on\n\r", 1 },
		{ "CLI:All channels set to ON\n\r", 1 },
		{ "\n\rModule 2 (CH 9-16)\n\r\t1e:CH2SET:40\n\r\n\r", 8 },
		{ "CLI:COMMAND SET\n\rsg [chan],[gain]\t\tSets it.\n\r", 8 },
		{ "CLI:EEG Reset\n\r", 24 },
	};
	struct bytes wire = { 0 };
	struct decoded *out;

	(void)state;
	for (uint32_t i = 0; i < ARRAY_SIZE(steps); i++) {
		bytes_add_text(&wire, steps[i].reply);
		add_lines(&wire, 3 * i, 3, "0\n\r");
	}
	out = decode(OPTIONS " initial_gain=6", &wire);

	assert_lines(out, 0, 3 * ARRAY_SIZE(steps), 0);
	assert_int_equal(out->skipped, 0);
	for (size_t i = 0; i < 3 * ARRAY_SIZE(steps); i++)
		assert_gain(out, i, 10, steps[i / 3].gain);
	assert_gain(out, 14, 9, 6);
	assert_says(decoded_event(out, BIOAMP_EVENT_ERROR, 0)->text, "Invalid gain value");
	assert_chunking_is_invisible(OPTIONS, &wire);
	finish(out, &wire);
}

static void a_boot_restores_the_gains(void **state)
{
	struct bytes wire = { 0 };
	struct decoded *out;

	(void)state;
	add_lines(&wire, 5000, 5, "0\n\r");
	add_lines(&wire, 0, 5, "0\n\r");
	out = decode(OPTIONS " initial_gain=2", &wire);

	assert_int_equal(out->streams[0].lost, 0);
	assert_gain(out, 4, 1, 2);
	assert_gain(out, 5, 1, 24);
	assert_int_equal(decoded_count_events(out, BIOAMP_EVENT_WARNING), 1);
	finish(out, &wire);
}

static void a_damaged_sequence_number_is_no_boot(void **state)
{
	struct bytes wire = { 0 };
	struct decoded *out;

	(void)state;
	add_lines(&wire, 5, 5, "0\n\r");
	add_line(&wire, 0, "0\n\r");
	add_lines(&wire, 11, 5, "0\n\r");
	out = decode(OPTIONS " initial_gain=2", &wire);

	assert_gain(out, 10, 1, 2);
	assert_int_equal(decoded_count_events(out, BIOAMP_EVENT_WARNING), 0);
	finish(out, &wire);
}

static void a_reserved_gain_gives_no_microvolts(void **state)
{
	struct bytes wire = { 0 };
	struct decoded *out;

	(void)state;
	bytes_add_text(&wire, "CLI:OK: Register 5 set to 70\n\r");
	add_lines(&wire, 0, 3, "0\n\r");
	out = decode(OPTIONS, &wire);

	assert_true(isnan(out->streams[0].values[0]));
	assert_says(decoded_event(out, BIOAMP_EVENT_WARNING, 0)->text, "gain/1");
	finish(out, &wire);
}

static void assert_log(const char *tail, const char *mark, size_t width, bool big)
{
	struct bytes text = { 0 }, wire = { 0 };
	struct decoded *out;

	bytes_add_text(&text, "=~= Terminal log =~=\r\n17,-3,0\r\n");
	add_lines(&text, 7, 20, tail);
	bytes_add_text(&text, "CLI:CH 1 gain set to 2\r\n");
	add_lines(&text, 27, 20, tail);
	bytes_add_hex(&wire, mark);
	for (size_t i = 0; i < text.size; i++)
		(big ? bytes_add_be : bytes_add_le)(&wire, text.data[i], width);
	out = decode_in_chunks("", &wire, 100, 1);

	assert_lines(out, 7, 40, 0);
	assert_gain(out, 19, 1, 24);
	assert_gain(out, 20, 1, 2);
	bytes_free(&text);
	finish(out, &wire);
}

static void terminal_logs_are_detected(void **state)
{
	static const char *const tails[] = { "0\n\r", "0\r\n",    "0\n",
					     "0\r",   "0 \r\r\n", "0\r\n[12:00:00.004] " };

	(void)state;
	for (size_t i = 0; i < ARRAY_SIZE(tails); i++) {
		assert_log(tails[i], "", 1, false);
		assert_log(tails[i], "EFBBBF", 1, false);
		assert_log(tails[i], "", 2, false);
		assert_log(tails[i], "FFFE", 2, false);
		assert_log(tails[i], "", 2, true);
		assert_log(tails[i], "FEFF", 2, true);
	}
}

static void a_bad_line_costs_only_itself(void **state)
{
	static const char *const tails[] = {
		"\n\r", "0,0\n\r", "x\n\r",          "-\n\r",
		"0",    "0.5\n\r", "2147483648\n\r", "0CLI:CH 1 gain"
	};
	static const char *const counts[] = { "8388608", "-8388609", "123456789", "", "1 ", "--1" };
	struct bytes wire = { 0 };
	struct decoded *out;
	uint32_t n = 0;

	(void)state;
	for (size_t i = 0; i < ARRAY_SIZE(tails); i++, n += 4) {
		add_lines(&wire, n, 3, "0\n\r");
		add_line(&wire, n + 3, tails[i]);
	}
	for (size_t i = 0; i < ARRAY_SIZE(counts); i++, n += 4) {
		add_lines(&wire, n, 3, "0\n\r");
		bytes_add_text(&wire, "DATA:1,");
		bytes_add_text(&wire, counts[i]);
		for (int field = 0; field < CHANNELS; field++)
			bytes_add_text(&wire, ",0");
		bytes_add_text(&wire, "\n\r");
	}
	add_lines(&wire, n, 3, "0\n\r");
	out = decode(OPTIONS, &wire);

	assert_lines(out, 0, n / 4 * 3 + 3, n / 4);
	finish(out, &wire);
}

static void an_extra_column_is_named(void **state)
{
	struct bytes wire = { 0 };
	struct decoded *out;

	(void)state;
	add_lines(&wire, 0, 30, "0,0\n\r");
	out = decode("", &wire);

	assert_int_equal(out->status, BIOAMP_ERR_PROTOCOL);
	assert_says(bioamp_last_error(), "35 columns");
	finish(out, &wire);
}

static void other_text_is_not_taken(void **state)
{
	struct bytes wire = { 0 };
	struct decoded *out;

	(void)state;
	for (int i = 0; i < 300; i++)
		bytes_add_text(&wire, "DATA:1,2,3\nCLI:usage\nModule one\n\n");
	out = decode("", &wire);

	assert_string_equal(out->protocol, "");
	finish(out, &wire);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(marks_and_a_wrapping_sequence),
		cmocka_unit_test(the_scale_follows_the_replies),
		cmocka_unit_test(a_boot_restores_the_gains),
		cmocka_unit_test(a_damaged_sequence_number_is_no_boot),
		cmocka_unit_test(a_reserved_gain_gives_no_microvolts),
		cmocka_unit_test(terminal_logs_are_detected),
		cmocka_unit_test(a_bad_line_costs_only_itself),
		cmocka_unit_test(an_extra_column_is_named),
		cmocka_unit_test(other_text_is_not_taken),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
