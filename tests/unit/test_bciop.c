/* SPDX-License-Identifier: MIT */

#include "support.h"

#include <stdio.h>

#define OPTIONS "protocol=bciop"
/* Unsigned 16-bit samples, 16-bit timestamps, and every fourth millisecond. */
#define PRELUDE "AA010110 AA03020212 AA04020202 AA050164 AA070104 AA100102"
#define FORMATS " data_format=u16 timestamp_format=u16 sample_rate=250 timestamp_step=4"

static struct decoded *decode_hex(const char *options, const char *prelude, const char *hex)
{
	struct bytes bytes = { 0 };
	struct decoded *decoded;

	bytes_add_hex(&bytes, prelude);
	bytes_add_hex(&bytes, hex);
	decoded = decode(options, &bytes);
	bytes_free(&bytes);

	return decoded;
}

static void add_header(struct bytes *bytes, unsigned int tag, unsigned int length)
{
	bytes_add_be(bytes, 0xAA0000 | tag << 8 | length, 3);
}

/* Sample n of a channel is 1000 times the channel, plus n. */
static void add_turn(struct bytes *bytes, unsigned int tag, unsigned int channel, uint64_t n)
{
	static const uint8_t lengths[] = { 2, 3, 4, 5, 7, 6 };

	if (tag < 0x85) {
		add_header(bytes, 0x80, 1);
		bytes_add_be(bytes, channel, 1);
	}
	add_header(bytes, tag, lengths[tag - 0x81]);
	if (tag % 2 == 0)
		bytes_add_be(bytes, 1, 1);
	if (tag == 0x85)
		bytes_add_be(bytes, channel, 1);
	if (tag >= 0x83)
		bytes_add_be(bytes, 4 * n + channel, tag == 0x85 ? 4 : 2);
	if (tag == 0x86)
		bytes_add_be(bytes, channel, 1);
	bytes_add_be(bytes, n + UINT64_C(1000) * channel, 2);
}

static void add_rows(struct bytes *bytes, uint64_t first, uint64_t count)
{
	for (uint64_t n = first; n < first + count; n++) {
		bytes_add_hex(bytes, "AA 87 09 02");
		bytes_add_be(bytes, 65500 + 4 * n, 2);
		bytes_add_be(bytes, n, 3);
		bytes_add_be(bytes, 0x10000 + 1000 + n, 3);
	}
}

/* The first cycle is cut, and cycle 10 lacks a channel: each of the three in turn. */
static void channels_sent_in_turn_make_rows(void **state)
{
	(void)state;

	for (unsigned int run = 0; run < 6 * 3; run++) {
		struct bytes bytes = { 0 };
		struct decoded *decoded;
		const struct decoded_stream *eeg;

		bytes_add_hex(&bytes, PRELUDE);
		for (unsigned int turn = 1; turn < 3 * 40; turn++) {
			if (turn != 30 + run % 3)
				add_turn(&bytes, 0x81 + run / 3, turn % 3, turn / 3);
		}

		decoded = decode(OPTIONS, &bytes);
		eeg = &decoded->streams[0];
		assert_int_equal(eeg->samples, 38);
		assert_int_equal(eeg->lost, 1);
		for (size_t i = 0; i < eeg->samples; i++) {
			int64_t n = eeg->indices[i] + 1;

			assert_counts(eeg, i, n, 1000 + n, 2000 + n);
		}
		if (run % 3 == 0)
			assert_chunking_is_invisible(OPTIONS FORMATS " channels=3", &bytes);
		decoded_free(decoded);
		bytes_free(&bytes);
	}
}

static void bursts_are_interleaved(void **state)
{
	struct decoded *decoded = decode_hex(OPTIONS, PRELUDE,
					     "AA800102 AA8205 02 0001 0002 "
					     "AA800105 AA8205 02 0003 0004 AA100100");

	(void)state;

	assert_int_equal(decoded->streams[0].samples, 2);
	assert_counts(&decoded->streams[0], 0, 1, 3);
	assert_counts(&decoded->streams[0], 1, 2, 4);
	decoded_free(decoded);
}

static void every_code_is_read_in_full(void **state)
{
	static const struct {
		const char *options, *hex;
		int64_t count;
	} cases[] = {
		{ "", "AA03020111 AA8101 FF", 255 },
		{ "", "AA030201B1 AA8101 80", -128 },
		{ "", "AA03020222 AA8102 8000", 65535 },
		{ "", "AA030202A2 AA8102 8001", -2 },
		{ "", "AA030203B3 AA8103 FFFFFE", -2 },
		{ " byte_order=little", "AA030203B3 AA8103 010280", -0x7FFDFF },
		{ "", "AA03020413 AA8104 FFFFFFFF", 0xFFFFFFFF },
		{ "", "AA030205B4 AA8105 8000000001", -0x7FFFFFFFFF },
		{ "", "AA03020624 AA8106 800000000000", 0xFFFFFFFFFFFF },
		{ "", "AA03020714 AA8107 FF000000000001", 0xFF000000000001 },
		{ "", "AA030208B4 AA8108 8000000000000001", INT64_MIN + 1 },
	};

	(void)state;

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		struct decoded *decoded;
		char options[64];

		snprintf(options, sizeof(options), OPTIONS " channels=1%s", cases[i].options);
		decoded = decode_hex(options, PRELUDE, cases[i].hex);
		assert_int_equal(decoded->streams[0].samples, 1);
		assert_counts(&decoded->streams[0], 0, cases[i].count);
		decoded_free(decoded);
	}
}

static void a_lone_row_in_any_order_is_delivered(void **state)
{
	struct decoded *decoded = decode_hex(OPTIONS " sync=off scale=0.5",
					     "010110 03020212 040101 0504001E8480 070102 AAAAAAAA",
					     "8708 02 07 010005 000006");

	(void)state;

	assert_near(decoded->streams[0].rate, 250, 1e-9);
	assert_counts(&decoded->streams[0], 0, 6, 5);
	assert_near(decoded->streams[0].values[0], 3, 1e-9);
	assert_int_equal(decoded->skipped, 0);
	decoded_free(decoded);
}

static void bursts_of_sync_and_errors_cost_no_row(void **state)
{
	struct bytes bytes = { 0 };
	struct decoded *decoded;

	(void)state;

	bytes_add_hex(&bytes, PRELUDE);
	for (uint64_t run = 2; run < 140; run++) {
		add_rows(&bytes, run - 2, 1);
		for (uint64_t i = 0; i < run; i++)
			bytes_add_hex(&bytes, "AA");
	}
	bytes_add_hex(&bytes, "AA000191 AA000111 AA070100 AA81FF");
	add_rows(&bytes, 140, 10);

	decoded = decode("", &bytes);
	assert_string_equal(decoded->protocol, "bciop");
	assert_int_equal(decoded->streams[0].samples, 148);
	assert_int_equal(decoded->streams[0].lost, 2);
	assert_int_equal(decoded->skipped, 7);
	assert_says(decoded_event(decoded, BIOAMP_EVENT_ERROR, 0)->text, "error of the ADC");
	assert_says(decoded_event(decoded, BIOAMP_EVENT_WARNING, 0)->text, "buffer is full");
	assert_chunking_is_invisible(OPTIONS FORMATS, &bytes);
	decoded_free(decoded);
	bytes_free(&bytes);
}

static void a_gained_byte_is_no_sync_burst(void **state)
{
	struct decoded *decoded = decode_hex(OPTIONS, PRELUDE,
					     "AA8706 01 0000 00 0001  AA8706 01 0004 00 55 00AA "
					     "AA8706 01 0008 00 0003  AA8706 01 000C 00 0004");

	(void)state;

	assert_int_equal(decoded->streams[0].lost, 1);
	assert_counts(&decoded->streams[0], 1, 3);
	decoded_free(decoded);
}

static void channels_that_go_away_make_a_new_stream(void **state)
{
	(void)state;

	for (unsigned int kept = 0; kept < 2; kept++) {
		struct bytes bytes = { 0 };
		struct decoded *decoded;

		bytes_add_hex(&bytes, PRELUDE);
		add_rows(&bytes, 9, 10);
		for (uint64_t n = 10; n < 100; n++)
			add_turn(&bytes, 0x86, kept, n);

		decoded = decode(OPTIONS, &bytes);
		assert_int_equal(decoded->stream_count, 2);
		assert_counts(&decoded->streams[1], decoded->streams[1].samples - 1,
			      1000 * kept + 99);
		decoded_free(decoded);
		bytes_free(&bytes);
	}
}

static void a_transmit_only_device_needs_options(void **state)
{
	static const char *const lacking[][2] = {
		{ "", "data_format" },
		{ "data_format=u16", "timestamp_format" },
		{ "data_format=u16 timestamp_format=u16", "sample_rate" },
		{ "data_format=u16 timestamp_format=u16 sample_rate=250", "timestamp_step" },
	};
	struct bytes bytes = { 0 };
	struct decoded *decoded;

	(void)state;

	add_rows(&bytes, 0, 50);
	for (size_t i = 0; i < ARRAY_SIZE(lacking); i++) {
		decoded = decode(lacking[i][0], &bytes);
		assert_fails(decoded->status, BIOAMP_ERR_PROTOCOL, lacking[i][1]);
		decoded_free(decoded);
	}

	decoded = decode("protocol=auto" FORMATS, &bytes);
	assert_int_equal(decoded->streams[0].samples, 50);
	assert_counts(&decoded->streams[0], 49, 49, 1049);
	decoded_free(decoded);
	bytes_free(&bytes);
}

static void samples_that_spell_a_report_change_nothing(void **state)
{
	/* The third packet has lost a byte, and holds what would set the divider to 12. */
	struct decoded *decoded =
		decode_hex(OPTIONS, PRELUDE,
			   "AA8709 02 0000 00 0001 01 0002 AA8709 02 0004 00 0003 01 0004"
			   "AA8709 02 00 AA07010C AA08"
			   "AA8709 02 000C 00 0007 01 0008 AA8709 02 0010 00 0009 01 000A"
			   "AA8709 02 0014 00 000B 01 000C");

	(void)state;
	assert_near(decoded->streams[0].rate, 250, 0);
	assert_int_equal(decoded->streams[0].samples, 5);
	assert_int_equal(decoded->streams[0].indices[4], 5);
	decoded_free(decoded);
}

static void long_series_of_rows_are_alike_in_any_chunking(void **state)
{
	struct bytes bytes = { 0 };
	struct decoded *decoded;
	const struct decoded_stream *eeg;

	(void)state;

	/* A gap, a damaged timestamp, channels in another order, and one channel twice. */
	bytes_add_hex(&bytes, PRELUDE);
	add_rows(&bytes, 0, 150);
	add_rows(&bytes, 157, 143);
	bytes_add_hex(&bytes, "AA 87 09 02 7777 00012C 010514");
	add_rows(&bytes, 301, 99);
	bytes_add_hex(&bytes, "AA 87 09 02 061C 010578 000190");
	add_rows(&bytes, 401, 99);
	bytes_add_hex(&bytes, "AA 87 09 02 07AC 0001F4 0005DC");
	add_rows(&bytes, 501, 99);

	decoded = decode(OPTIONS, &bytes);
	eeg = &decoded->streams[0];
	assert_int_equal(eeg->samples, 592);
	assert_int_equal(eeg->lost, 8);
	for (size_t i = 0; i < eeg->samples; i++)
		assert_counts(eeg, i, eeg->indices[i], 1000 + eeg->indices[i]);
	assert_chunking_is_invisible(OPTIONS FORMATS, &bytes);
	decoded_free(decoded);
	bytes_free(&bytes);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(channels_sent_in_turn_make_rows),
		cmocka_unit_test(bursts_are_interleaved),
		cmocka_unit_test(samples_that_spell_a_report_change_nothing),
		cmocka_unit_test(every_code_is_read_in_full),
		cmocka_unit_test(a_lone_row_in_any_order_is_delivered),
		cmocka_unit_test(bursts_of_sync_and_errors_cost_no_row),
		cmocka_unit_test(a_gained_byte_is_no_sync_burst),
		cmocka_unit_test(channels_that_go_away_make_a_new_stream),
		cmocka_unit_test(a_transmit_only_device_needs_options),
		cmocka_unit_test(long_series_of_rows_are_alike_in_any_chunking),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
