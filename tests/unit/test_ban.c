/* SPDX-License-Identifier: MIT */

#include "ban_frames.h"

#define OPTIONS "protocol=ban"

enum {
	EEG,
	IMPEDANCE,
	DC,
	ACCEL
};

static struct bytes wire;
static struct decoded *out;

static int clean_up(void **state)
{
	(void)state;

	bytes_free(&wire);
	if (out)
		decoded_free(out);
	out = NULL;

	return 0;
}

/* Decodes the wire, and asserts that each EEG sample is right for its index. */
static void assert_eeg(const char *options, size_t packets, int64_t lost, size_t restarts)
{
	const struct decoded_stream *eeg;

	if (out)
		decoded_free(out);
	out = decode(options, &wire);
	eeg = &out->streams[EEG];

	assert_int_equal(out->status, BIOAMP_END);
	assert_int_equal(eeg->samples, 16 * packets);
	assert_int_equal(eeg->lost, 16 * lost);
	assert_int_equal(out->streams[IMPEDANCE].samples, 4 * packets);
	assert_int_equal(out->streams[IMPEDANCE].lost, 4 * lost);
	assert_int_equal(decoded_count_events(out, BIOAMP_EVENT_RESTART), restarts);
	for (size_t i = 0; i < 8 * eeg->samples; i++)
		assert_int_equal(eeg->counts[i], COUNT(eeg->indices[i / 8], i % 8));
}

static void add_words(size_t count, uint32_t timestamp, uint8_t id)
{
	add_data_header(&wire, 6 + 2 * count, timestamp, id);
	for (size_t i = 0; i < count; i++)
		bytes_add_le(&wire, i - 4, 2);
}

/* The second DC packet is lost, and the accelerometer begins a quarter of a second late. */
static void add_all_streams(void)
{
	add_text(&wire, "sRun|On|");
	for (uint32_t n = 0; n < 4; n++) {
		add_eeg(&wire, (int)(8 * n), 8, 4096 + 8 * n * 4096, 4096);
		if (n != 1)
			add_words(162, 4096 + n * 18 * 1024, 0x20);
		add_words(96, 4096 + 16384 + n * 32 * 1024, 0x10);
	}
}

static void four_streams_share_a_timeline(void **state)
{
	(void)state;

	add_all_streams();
	assert_eeg("", 32, 0, 0);
	assert_string_equal(out->protocol, "ban");
	assert_near(out->streams[EEG].values[0], -5, 0);
	assert_int_equal(out->streams[IMPEDANCE].counts[17], 201);
	assert_near(out->streams[IMPEDANCE].values[17], 16 * 201, 0);
	assert_counts(&out->streams[DC], 1, 5, 6, 7, 8, 9, 10, 11, 12, 13);
	assert_counts(&out->streams[ACCEL], 0, -4, -3, -2);

	assert_int_equal(out->streams[DC].lost, 18);
	assert_near(out->streams[EEG].times[144], 0.5625, 1e-9);
	assert_near(out->streams[IMPEDANCE].times[36], 0.5625, 1e-9);
	assert_near(out->streams[DC].times[18], 0.5625, 1e-9);
	assert_near(out->streams[ACCEL].times[20], 0.5625, 1e-9);
}

static void stale_timestamps_are_a_restart(void **state)
{
	static const uint32_t stale[] = { 8192, 901120, 0x9a000000, 0xffff0000 };

	for (size_t i = 0; i < 4 * ARRAY_SIZE(stale); i++) {
		const int count = i % 2 ? 3 : 1;

		add_text(&wire, i & 2 ? "sRun|On|" : "");
		add_eeg(&wire, 0, count, stale[i / 4], 4096);
		add_eeg(&wire, count, 5, 4096, 4096);
		assert_eeg(OPTIONS, count + 5, 0, 1);
		clean_up(state);
	}
}

static void loss_right_after_a_start_is_loss(void **state)
{
	(void)state;

	add_text(&wire, "sRun|On|");
	add_eeg(&wire, 0, 1, 8192, 4096);
	add_eeg(&wire, 3, 5, 5 * 4096, 4096);
	assert_eeg(OPTIONS, 6, 2, 0);
}

static void an_unasked_stop_and_start_is_a_restart(void **state)
{
	(void)state;

	add_eeg(&wire, 0, 4, 4096, 4096);
	add_text(&wire, "sRun|Off|;sRun|On|");
	add_eeg(&wire, 4, 4, 100 * 4096, 4096);
	assert_eeg(OPTIONS, 8, 0, 1);
}

static void the_timestamp_wraps(void **state)
{
	(void)state;

	add_eeg(&wire, 0, 8, 0xffffd000, 4096);
	assert_eeg(OPTIONS, 8, 0, 0);
}

static void a_changed_rate_is_followed(void **state)
{
	(void)state;

	add_eeg(&wire, 0, 4, 4096, 4096);
	add_text(&wire, "sSignals/Frequency|512|;sSignals/Frequency|0|");
	add_eeg(&wire, 4, 4, 5 * 4096, 2048);
	assert_eeg(OPTIONS, 8, 0, 1);
	assert_near(out->streams[EEG].times[96], 0.25 + 32.0 / 512, 1e-9);
	assert_near(out->streams[IMPEDANCE].times[24], 0.25 + 32.0 / 512, 1e-9);
}

static void an_untold_rate_shows_in_the_timestamps(void **state)
{
	(void)state;

	add_eeg(&wire, 0, 80, 700 * 2048, 2048);
	assert_eeg(OPTIONS, 80, 0, 0);
	assert_near(out->streams[EEG].rate, 512, 0);
	assert_near(out->streams[EEG].times[1], 1.0 / 512, 1e-9);
	assert_chunking_is_invisible(OPTIONS, &wire);
}

static void sample_rate_overrides_the_timestamps(void **state)
{
	(void)state;

	add_eeg(&wire, 0, 1, 4096, 1024);
	add_eeg(&wire, 2, 4, 6144, 1024);
	assert_eeg(OPTIONS " sample_rate=1024", 5, 1, 0);
	assert_near(out->streams[EEG].rate, 1024, 0);
}

static void a_given_scale_follows_the_gain(void **state)
{
	(void)state;

	add_eeg(&wire, 0, 1, 4096, 4096);
	add_text(&wire, "xGain/CH_1|4000|;sGain/CH_2|300|");
	add_eeg(&wire, 1, 1, 8192, 4096);
	assert_eeg(OPTIONS " scale=0.5", 2, 0, 0);
	assert_near(out->streams[EEG].values[121], (COUNT(15, 1) - 2048) * 0.5, 1e-9);
	assert_near(out->streams[EEG].values[128], (COUNT(16, 0) - 2048) * 0.5, 1e-9);
	assert_near(out->streams[EEG].values[129], (COUNT(16, 1) - 2048) * 2.0, 1e-9);
	assert_says(decoded_event(out, BIOAMP_EVENT_ERROR, 0)->text, "Gain/CH_1=4000");
}

static void a_wrong_length_costs_only_its_packet(void **state)
{
	(void)state;

	add_eeg(&wire, 0, 2, 4096, 4096);
	bytes_add_hex(&wire, "42414E FFFF 64  42414E FF03 65 4100  42414E 0000");
	add_eeg(&wire, 2, 2, 3 * 4096, 4096);
	assert_eeg(OPTIONS, 4, 0, 0);
}

static void text_is_no_headset(void **state)
{
	(void)state;

	for (int i = 0; i < 500; i++)
		bytes_add_text(&wire, "BANDS and BANNED BANKs\n");
	out = decode("", &wire);
	assert_string_equal(out->protocol, "");
}

static void chunking_is_invisible(void **state)
{
	(void)state;

	add_text(&wire, "eGain|1200|800|;gGain|800|;iGain|W||;rGain|Of all|;e||");
	add_all_streams();
	add_all_streams();
	assert_chunking_is_invisible(OPTIONS, &wire);
}

#define TEST(name) cmocka_unit_test_teardown(name, clean_up)

int main(void)
{
	const struct CMUnitTest tests[] = {
		TEST(four_streams_share_a_timeline),
		TEST(stale_timestamps_are_a_restart),
		TEST(loss_right_after_a_start_is_loss),
		TEST(an_unasked_stop_and_start_is_a_restart),
		TEST(the_timestamp_wraps),
		TEST(a_changed_rate_is_followed),
		TEST(an_untold_rate_shows_in_the_timestamps),
		TEST(sample_rate_overrides_the_timestamps),
		TEST(a_given_scale_follows_the_gain),
		TEST(a_wrong_length_costs_only_its_packet),
		TEST(text_is_no_headset),
		TEST(chunking_is_invisible),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
