/* SPDX-License-Identifier: MIT */

#include "cyton_frames.h"

#define OPTIONS "protocol=cyton"

static struct decoded *finish(const char *options, struct bytes *wire)
{
	struct decoded *out = decode(options, wire);

	bytes_free(wire);
	return out;
}

/* Asserts that each delivered sample is right for its index, and that the rest are reported. */
static void assert_packets(const struct decoded *out, int64_t sent)
{
	const struct decoded_stream *eeg = &out->streams[0];

	assert_int_equal(eeg->channels, 8);
	assert_int_equal(eeg->samples + eeg->lost, sent);
	for (size_t i = 0; i < 8 * eeg->samples; i++)
		assert_int_equal(eeg->counts[i], COUNT(eeg->indices[i / 8], i % 8));
}

static void samples_are_signed_and_scaled(void **state)
{
	struct bytes wire = { 0 };
	struct decoded *out;

	(void)state;

	add_packets(&wire, 0, 5);
	bytes_add_hex(&wire, "A0 05 000001 FFFFFF 7FFFFF 800000 010203 FEFDFD 000000 0186A0"
			     "FFD0 00B0 1F40 C0");
	add_packets(&wire, 6, 30);
	out = finish("", &wire);

	assert_string_equal(out->protocol, "cyton");
	assert_counts(&out->streams[0], 5, 1, -1, 8388607, -8388608, 66051, -66051, 0, 100000);
	assert_near(out->streams[0].values[8 * 5 + 2], 187500, 1e-6);
	assert_string_equal(out->streams[1].name, "accel");
	assert_int_equal(out->streams[1].samples, 1);
	assert_counts(&out->streams[1], 0, -48, 176, 8000);
	assert_near(out->streams[1].values[2], 1, 1e-12);
	assert_near(out->streams[1].times[0], 5.0 / 250, 1e-12);
	decoded_free(out);
}

static void a_repeated_reading_is_one_sample(void **state)
{
	struct bytes wire = { 0 };
	struct decoded *out;

	(void)state;

	bytes_add_text(&wire, OLD_BANNER);
	for (int i = 0; i < 20; i++)
		add_packet(&wire, i, i < 10 ? "0010 0020 0030 C0" : "0010 0020 0040 C0");
	out = finish("", &wire);

	assert_packets(out, 20);
	assert_int_equal(out->streams[1].samples, 2);
	decoded_free(out);
}

static void a_daisy_pairs_odd_packets_with_the_next(void **state)
{
	(void)state;

	for (int with_banner = 0; with_banner < 2; with_banner++) {
		struct bytes wire = { 0 };
		const struct decoded_stream *eeg;
		struct decoded *out;

		if (with_banner)
			bytes_add_text(&wire, DAISY_BANNER);
		/* The halves on either side of the gap must not be joined. */
		add_packets(&wire, 0, 100);
		add_packets(&wire, 102, 499);
		out = finish(with_banner ? "" : "channels=16", &wire);
		eeg = &out->streams[0];

		assert_near(eeg->rate, 125, 0);
		assert_int_equal(eeg->channels, 16);
		assert_int_equal(eeg->samples, 298);
		assert_int_equal(eeg->lost, 2);
		for (size_t i = 0; i < 16 * eeg->samples; i++)
			assert_int_equal(
				eeg->counts[i],
				COUNT(2 * eeg->indices[i / 16] + 1 + (i % 16 >= 8), i % 8));
		decoded_free(out);
	}
}

static void the_end_byte_chooses_the_streams(void **state)
{
	static const struct {
		const char *first, *rest, *name;
		size_t streams, samples;
	} cases[] = {
		{ "0102 0304 0506 C1", "0102 0304 0506 C1", "aux", 2, 30 },
		{ "0102 0304 0506 C2", "0102 0304 0506 C2", "aux", 2, 30 },
		{ "0102 F000 0001 C3", "0102 F000 0001 C4", "accel", 3, 3 },
		{ "0102 F000 0001 C5", "0102 F000 0001 C6", "aux1", 3, 30 },
	};

	(void)state;

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		struct bytes wire = { 0 };
		struct decoded *out;

		for (int n = 0; n < 30; n++)
			add_packet(&wire, n, n ? cases[i].rest : cases[i].first);
		out = finish(OPTIONS, &wire);

		assert_packets(out, 30);
		assert_int_equal(out->stream_count, cases[i].streams);
		assert_string_equal(out->streams[1].name, cases[i].name);
		assert_int_equal(out->streams[1].samples, cases[i].samples);
		assert_int_equal(out->streams[1].counts[0], 0x0102);
		if (cases[i].streams == 3)
			assert_counts(&out->streams[2], 29, 0xF0000001);
		else
			assert_counts(&out->streams[1], 29, 0x0102, 0x0304, 0x0506);
		decoded_free(out);
	}
}

static void one_odd_end_byte_adds_no_stream(void **state)
{
	struct bytes wire = { 0 };
	struct decoded *out;

	(void)state;

	add_packets(&wire, 0, 30);
	wire.data[15 * PACKET_SIZE - 1] ^= 1;
	out = finish(OPTIONS, &wire);

	assert_packets(out, 30);
	assert_int_equal(out->stream_count, 2);
	decoded_free(out);
}

/* Around counter C0, which passes for an end byte before the false header in channel 1. */
static void slip_each_byte(size_t first, size_t end)
{
	for (size_t at = first * PACKET_SIZE; at < end * PACKET_SIZE; at++) {
		for (int fault = 0; fault < 3; fault++) {
			struct bytes wire = { 0 };
			struct decoded *out;

			add_packets(&wire, 0, 220);
			if (fault == 0)
				bytes_remove(&wire, at, 1);
			else
				bytes_insert(&wire, at, fault == 1 ? 0xA0 : 'S');
			out = finish(OPTIONS, &wire);

			assert_in_range(out->streams[0].lost, 0, 2);
			assert_packets(out, 220);
			decoded_free(out);
		}
	}
}

/* Where the counter looks like the header, and where it looks like the end byte. */
static void no_lost_or_extra_byte_gives_a_wrong_sample(void **state)
{
	(void)state;

	slip_each_byte(0x9F, 0xA2);
	slip_each_byte(0xBD, 0xC4);
}

static void only_a_reply_confirms_the_packet_before_it(void **state)
{
	static const char *const texts[] = { "Time stamp OFF$$$", "abc$$$", "$$$",
					     "Success: \x01$$$", "Success: never ended" };

	(void)state;

	for (size_t i = 0; i < ARRAY_SIZE(texts); i++) {
		struct bytes wire = { 0 };
		struct decoded *out;

		add_packets(&wire, 0, 20);
		bytes_add_text(&wire, texts[i]);
		add_packets(&wire, 20, 20);
		out = finish(OPTIONS, &wire);

		assert_packets(out, 40);
		assert_int_equal(out->streams[0].lost, i > 0);
		decoded_free(out);
	}
}

static void a_banner_in_the_data_is_a_restart(void **state)
{
	struct bytes wire = { 0 };
	struct decoded *out;

	(void)state;

	bytes_add_text(&wire, "Success: cut sho" BANNER);
	add_packets(&wire, 0, 250);
	bytes_add_text(&wire, BANNER);
	add_packets(&wire, 0, 20);
	out = finish(OPTIONS, &wire);

	assert_int_equal(out->skipped, 16);
	assert_int_equal(out->streams[0].samples, 270);
	assert_int_equal(out->streams[0].lost, 0);
	assert_says(decoded_event(out, BIOAMP_EVENT_WARNING, 0)->text, "reset itself");
	decoded_free(out);
}

static void noise_gives_no_samples(void **state)
{
	struct bytes wire = { 0 };
	struct decoded *out;

	(void)state;

	bytes_add_noise(&wire, &(struct rng){ 1 }, 500000);
	out = finish(OPTIONS, &wire);

	assert_int_equal(out->streams[0].samples, 0);
	decoded_free(out);
}

static void chunking_is_invisible(void **state)
{
	struct bytes wire = { 0 };

	(void)state;

	add_packets(&wire, 100, 150);
	bytes_add_text(&wire, "Failure: too few chars$$$");
	for (int i = 255; i < 450; i++)
		add_packet(&wire, i, i % 10 ? "0000 0000 0000 C0" : "0010 0020 1F40 C0");

	assert_chunking_is_invisible(OPTIONS, &wire);
	assert_chunking_is_invisible(OPTIONS " channels=16", &wire);
	assert_chunking_is_invisible("", &wire);
	bytes_free(&wire);
}

/* It stands at the last packet before the damage, however many were decoded together with that. */
static void a_counter_that_stands_after_damage_is_no_restart(void **state)
{
	struct bytes wire = { 0 };
	struct decoded *out;

	(void)state;

	add_packets(&wire, 0, 80);
	bytes_add_hex(&wire, "01");
	for (int i = 0; i < 40; i++)
		add_packet(&wire, 78, "0000 0000 0000 C0");

	out = decode(OPTIONS, &wire);
	assert_int_equal(decoded_count_events(out, BIOAMP_EVENT_RESTART), 0);
	assert_int_equal(out->streams[0].samples, 79 + 40);
	assert_chunking_is_invisible(OPTIONS, &wire);
	decoded_free(out);
	bytes_free(&wire);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(samples_are_signed_and_scaled),
		cmocka_unit_test(a_repeated_reading_is_one_sample),
		cmocka_unit_test(a_daisy_pairs_odd_packets_with_the_next),
		cmocka_unit_test(the_end_byte_chooses_the_streams),
		cmocka_unit_test(one_odd_end_byte_adds_no_stream),
		cmocka_unit_test(no_lost_or_extra_byte_gives_a_wrong_sample),
		cmocka_unit_test(only_a_reply_confirms_the_packet_before_it),
		cmocka_unit_test(a_banner_in_the_data_is_a_restart),
		cmocka_unit_test(noise_gives_no_samples),
		cmocka_unit_test(chunking_is_invisible),
		cmocka_unit_test(a_counter_that_stands_after_damage_is_no_restart),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
