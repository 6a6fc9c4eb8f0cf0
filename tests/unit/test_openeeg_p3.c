/* SPDX-License-Identifier: MIT */

#include "openeeg_frames.h"

#define OPTIONS "protocol=openeeg-p3"

enum {
	EEG,
	STATUS
};

/* Decodes and frees the bytes, which must hold so many samples from `first` on, less some lost. */
static struct decoded *expect(struct bytes *wire, int channels, int64_t first, size_t sent,
			      size_t lost)
{
	struct decoded *out = decode(OPTIONS, wire);

	assert_int_equal(out->status, BIOAMP_END);
	assert_int_equal(out->stream_count, 2);
	assert_int_equal(out->streams[EEG].channels, channels);
	assert_int_equal(out->streams[EEG].samples, sent - lost);
	assert_int_equal(out->streams[EEG].lost, lost);
	assert_lively(&out->streams[EEG], first, 1024);
	bytes_free(wire);

	return out;
}

static void a_worked_packet_has_samples_and_switches(void **state)
{
	struct bytes wire = { 0 };
	struct decoded *out;

	(void)state;

	bytes_add_hex(&wire, "78 05  00 7F 07  00 7F 43  25 5A 94");
	add_p3(&wire, 61, 30, 6, LIVELY, true);
	out = decode("", &wire);

	assert_string_equal(out->protocol, "openeeg-p3");
	assert_counts(&out->streams[EEG], 0, 0, 1023, 512, 511, 165, 602);
	assert_near(out->streams[EEG].values[0], -256, 0);
	assert_near(out->streams[EEG].rate, 256, 0);
	assert_int_equal(out->streams[STATUS].samples, 4);
	assert_counts(&out->streams[STATUS], 0, 1, 0, 1, 0);
	assert_counts(&out->streams[STATUS], 3, 0, 1, 0, 0);
	assert_near(out->streams[STATUS].times[1], 1.0 / 32, 1e-12);
	decoded_free(out);
	bytes_free(&wire);
}

static void a_cut_first_packet_does_not_decide_the_channels(void **state)
{
	(void)state;

	for (int channels = 2; channels <= 6; channels += 2) {
		for (int cut = 1; cut < 2 + channels / 2 * 3; cut++) {
			struct bytes wire = { 0 };

			add_p3(&wire, 0, 41, channels, LIVELY, true);
			bytes_remove(&wire, 0, cut);
			/* The worst case: what is left seems to have the right counter. */
			if (!(wire.data[0] & 0x80))
				wire.data[0] = 0;
			decoded_free(expect(&wire, channels, 1, 40, 0));
		}
	}
}

static void packets_of_another_size_are_damage(void **state)
{
	(void)state;

	for (int channels = 2; channels <= 6; channels += 2) {
		for (int other = 2; other <= 6; other += 2) {
			struct bytes wire = { 0 };

			add_p3(&wire, 0, 30, channels, LIVELY, true);
			add_p3(&wire, 30, 20, other, LIVELY, true);
			add_p3(&wire, 50, 30, channels, LIVELY, true);
			decoded_free(expect(&wire, channels, 0, 80, other == channels ? 0 : 20));
		}
	}
}

static void a_lasting_new_size_is_a_new_stream(void **state)
{
	struct bytes wire = { 0 };
	struct decoded *out;

	(void)state;

	add_p3(&wire, 0, 100, 6, LIVELY, true);
	add_p3(&wire, 0, 100, 2, LIVELY, true);
	out = decode(OPTIONS, &wire);

	assert_int_equal(out->streams[EEG].samples, 100);
	assert_string_equal(out->streams[2].name, "eeg-2");
	assert_int_equal(out->streams[2].samples, 100);
	assert_lively(&out->streams[2], 0, 1024);
	assert_near(out->streams[2].times[0], 100 / 256.0, 1e-12);
	assert_int_equal(decoded_count_events(out, BIOAMP_EVENT_WARNING), 1);
	decoded_free(out);
	bytes_free(&wire);
}

/* Feeds packets as they are taken, the first at `start`. Returns when the next is due. */
static double feed_live(bioamp_device *decoder, double start, int first, int count, int channels)
{
	for (int n = 0; n < count; n++) {
		struct bytes wire = { 0 };

		add_p3(&wire, first + n, 1, channels, LIVELY, true);
		assert_int_equal(bioamp_decoder_feed(decoder, wire.data, (int32_t)wire.size,
						     start + n / 256.0),
				 0);
		bytes_free(&wire);
	}

	return start + count / 256.0;
}

/* Asserts the end of a stream, which has lost so many samples of those sent. */
static void assert_ends(bioamp_device *decoder, const char *name, int sent, int lost, double end)
{
	static double values[4096][6], times[4096];
	static int64_t indices[4096];
	int32_t stream = bioamp_stream_find(decoder, name);
	int32_t count = bioamp_read(decoder, stream, values[0], times, indices, 4096, 0);

	assert_int_equal(count, sent - lost);
	assert_int_equal(indices[count - 1], sent - 1);
	assert_near(times[count - 1], end - 1 / 256.0, 0.002);
	assert_near(bioamp_stat(decoder, stream, BIOAMP_STAT_LOST), lost, 0);
}

static void outages_are_measured_after_the_channels_change(void **state)
{
	/* The pause at the change is no loss, though it lasts whole turns. */
	static const double pauses[] = { 0, 0.1, 1 };
	static const int outages[] = { 3 * 64 + 9, 128, 0 };

	(void)state;

	for (size_t run = 0; run < ARRAY_SIZE(pauses) * ARRAY_SIZE(outages); run++) {
		const double pause = pauses[run % ARRAY_SIZE(pauses)];
		const int lost = outages[run / ARRAY_SIZE(pauses)];
		bioamp_options *options = options_from(OPTIONS);
		bioamp_device *decoder;
		double now, left;

		assert_int_equal(bioamp_decoder_open(&decoder, options), 0);
		now = feed_live(decoder, 1000, 0, 500, 6);
		now = feed_live(decoder, now + pause, 0, 700, 2);
		left = feed_live(decoder, now + lost / 256.0, 700 + lost, 600, 2);
		now = feed_live(decoder, left + pause, 0, 700, 6);
		now = feed_live(decoder, now + lost / 256.0, 700 + lost, 600, 6);
		assert_int_equal(bioamp_decoder_finish(decoder), 0);

		assert_ends(decoder, "eeg-2", 1300 + lost, lost, left);
		assert_ends(decoder, "eeg", 1800 + lost, lost, now);
		bioamp_close(decoder);
		bioamp_options_free(options);
	}
}

static void a_mark_goes_to_the_stream_that_ran_at_its_time(void **state)
{
	bioamp_options *options = options_from(OPTIONS);
	bioamp_event *event = bioamp_event_new();
	bioamp_device *decoder;
	double changed;
	int marks = 0;

	(void)state;

	assert_int_equal(bioamp_decoder_open(&decoder, options), 0);
	changed = feed_live(decoder, 1000, 0, 500, 6);
	assert_int_equal(bioamp_mark_at(decoder, "eeg-2", changed + 100 / 256.0), 0);
	feed_live(decoder, changed, 500, 300, 2);
	assert_int_equal(bioamp_mark_at(decoder, "eeg", 1000 + 100 / 256.0), 0);

	while (bioamp_read_event(decoder, event, 0) == 1) {
		if (bioamp_event_kind(event) != BIOAMP_EVENT_MARK)
			continue;
		assert_string_equal(bioamp_stream_name(decoder, bioamp_event_stream(event)),
				    bioamp_event_text(event));
		assert_int_equal(bioamp_event_index(event), 100);
		assert_false(bioamp_event_is_estimated(event));
		marks++;
	}
	assert_int_equal(marks, 2);

	bioamp_close(decoder);
	bioamp_event_free(event);
	bioamp_options_free(options);
}

static void lost_and_inserted_bytes_give_no_wrong_sample(void **state)
{
	static const int inserted[] = { -1, 0x00, 0x0A, 0x55, 0x80, 0xF7 };

	(void)state;

	for (size_t kind = 0; kind < ARRAY_SIZE(inserted); kind++) {
		struct bytes wire = { 0 };
		struct decoded *out;

		for (int64_t at = 0; at < 11; at++) {
			const size_t start = wire.size;

			add_p3(&wire, 41 * at, 41, 6, LIVELY, true);
			if (inserted[kind] < 0)
				bytes_remove(&wire, start + 220 + at, 1);
			else
				bytes_insert(&wire, start + 220 + at, (uint8_t)inserted[kind]);
		}
		out = decode(OPTIONS, &wire);

		assert_lively(&out->streams[EEG], 0, 1024);
		assert_int_equal(out->streams[EEG].samples + out->streams[EEG].lost, 41 * 11);
		assert_in_range(out->streams[EEG].lost, 9, 12);
		decoded_free(out);
		bytes_free(&wire);
	}
}

static void a_damaged_counter_invents_no_switches(void **state)
{
	struct bytes wire = { 0 };
	struct decoded *out;

	(void)state;

	add_p3(&wire, 0, 40, 6, LIVELY, true);
	wire.data[(size_t)8 * 11] = 12 * 2;
	out = expect(&wire, 6, 0, 40, 0);

	assert_int_equal(out->streams[STATUS].samples, 5);
	assert_int_equal(decoded_count_events(out, BIOAMP_EVENT_EDGE), 0);
	decoded_free(out);
}

static void lines_between_packets_are_no_loss(void **state)
{
	(void)state;

	for (int channels = 2; channels <= 6; channels += 2) {
		struct bytes wire = { 0 };
		struct decoded *out;

		for (int n = 0; n < 60; n++) {
			add_p3(&wire, n, 1, channels, LIVELY, true);
			bytes_add_text(&wire, n == 30 ? "\r\nBattery OK\r\n" : "\r\n");
		}
		out = expect(&wire, channels, 0, 60, 0);

		assert_int_equal(decoded_count_events(out, BIOAMP_EVENT_MESSAGE), 1);
		assert_string_equal(decoded_event(out, BIOAMP_EVENT_MESSAGE, 0)->text,
				    "Battery OK");
		decoded_free(out);
	}
}

static void a_standing_counter_is_no_loss(void **state)
{
	struct bytes wire = { 0 };

	(void)state;

	add_p3(&wire, 0, 300, 6, LIVELY, true);
	for (size_t n = 64; n <= 192; n++)
		wire.data[n * 11] = 0;
	decoded_free(expect(&wire, 6, 0, 300, 0));
}

static void the_id_is_never_a_part_of_the_string(void **state)
{
	struct bytes wire = { 0 };

	(void)state;

	add_p3(&wire, 20, 70, 4, LIVELY, true);
	assert_id(&wire, "");
	add_p3(&wire, 100, 60, 4, LIVELY, true);
	assert_id(&wire, "");
	add_p3(&wire, 160, 60, 4, LIVELY, true);
	assert_id(&wire, "mEEGv1.0");
	bytes_free(&wire);
}

static void a_board_opens_with_or_without_an_id(void **state)
{
	static const char *const cases[][2] = {
		{ "fast=on variant=2ch", "mEEGv1.0" },
		{ "variant=anonymous", "" },
	};

	(void)state;

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		bioamp_options *options = options_from(cases[i][0]);
		char id[BIOAMP_TEXT_SIZE];
		bioamp_device *device;

		assert_int_equal(bioamp_open(&device, "emu:openeeg-p3", options), 0);
		assert_true(bioamp_get(device, "id", id, sizeof(id)) >= 0);
		assert_string_equal(id, cases[i][1]);
		bioamp_close(device);
		bioamp_options_free(options);
	}
}

static void chunking_is_invisible(void **state)
{
	(void)state;

	for (int channels = 2; channels <= 6; channels += 2) {
		struct bytes wire = { 0 };

		add_p3(&wire, 0, 300, channels, LIVELY, true);
		bytes_add_text(&wire, "Battery OK\r\n");
		add_p3(&wire, 310, 900, channels, LIVELY, true);
		bytes_remove(&wire, 0, 3);
		assert_chunking_is_invisible(channels == 4 ? "" : OPTIONS, &wire);
		bytes_free(&wire);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_worked_packet_has_samples_and_switches),
		cmocka_unit_test(a_cut_first_packet_does_not_decide_the_channels),
		cmocka_unit_test(packets_of_another_size_are_damage),
		cmocka_unit_test(a_lasting_new_size_is_a_new_stream),
		cmocka_unit_test(outages_are_measured_after_the_channels_change),
		cmocka_unit_test(a_mark_goes_to_the_stream_that_ran_at_its_time),
		cmocka_unit_test(lost_and_inserted_bytes_give_no_wrong_sample),
		cmocka_unit_test(a_damaged_counter_invents_no_switches),
		cmocka_unit_test(lines_between_packets_are_no_loss),
		cmocka_unit_test(a_standing_counter_is_no_loss),
		cmocka_unit_test(the_id_is_never_a_part_of_the_string),
		cmocka_unit_test(a_board_opens_with_or_without_an_id),
		cmocka_unit_test(chunking_is_invisible),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
