/* SPDX-License-Identifier: MIT */

#include "support.h"

#define OPTIONS "protocol=openeeg-p2"
#define PACKET_SIZE 17

/* Small enough to pass for a high byte, so that the range check alone finds no slip. */
#define COUNT(index, channel) (((int64_t)(index) + (channel)) % 4 * 0x101)

enum {
	EEG,
	STATUS
};

static void add_packet(struct bytes *wire, int64_t index, int64_t counter, uint8_t switches)
{
	bytes_add_hex(wire, "A5 5A 02");
	bytes_add_be(wire, counter, 1);
	for (int channel = 0; channel < 6; channel++)
		bytes_add_be(wire, COUNT(index, channel), 2);
	bytes_add_be(wire, switches, 1);
}

static void add_packets(struct bytes *wire, int64_t first, int64_t count, const char *after)
{
	for (int64_t index = first; index < first + count; index++) {
		add_packet(wire, index, index, index / 40 % 16);
		bytes_add_text(wire, after);
	}
}

/* Asserts that of so many packets, all but some came through, each at its right index. */
static void assert_packets(const struct decoded *out, size_t sent, size_t lost)
{
	const struct decoded_stream *eeg = &out->streams[EEG];

	assert_int_equal(out->status, BIOAMP_END);
	assert_int_equal(eeg->samples, sent - lost);
	assert_int_equal(eeg->lost, lost);

	for (size_t i = 0; i < eeg->samples; i++) {
		const int64_t at = eeg->indices[i];

		assert_counts(eeg, i, COUNT(at, 0), COUNT(at, 1), COUNT(at, 2), COUNT(at, 3),
			      COUNT(at, 4), COUNT(at, 5));
	}
}

static struct decoded *decode_worked_packet(const char *options)
{
	struct bytes wire = { 0 };
	struct decoded *out;

	bytes_add_hex(&wire, "A5 5A 02 FF  0000 03FF 0200 01FF 00A5 025A  F5");
	add_packets(&wire, 0, 10, "");
	out = decode(options, &wire);
	bytes_free(&wire);

	return out;
}

static void samples_are_unsigned_around_512(void **state)
{
	struct decoded *out = decode_worked_packet("");

	(void)state;

	assert_string_equal(out->protocol, "openeeg-p2");
	assert_counts(&out->streams[EEG], 0, 0, 1023, 512, 511, 165, 602);
	assert_counts(&out->streams[STATUS], 0, 1, 0, 1, 0);
	assert_near(out->streams[EEG].values[0], -256, 0);
	assert_near(out->streams[EEG].values[1], 255.5, 0);
	assert_near(out->streams[EEG].times[1], 1.0 / 256, 1e-12);
	assert_int_equal(decoded_count_events(out, BIOAMP_EVENT_EDGE), 2);
	decoded_free(out);
}

static void options_set_the_scale_and_rate(void **state)
{
	struct decoded *out = decode_worked_packet(OPTIONS " scale=2 sample_rate=125");

	(void)state;

	assert_near(out->streams[EEG].values[0], -1024, 0);
	assert_near(out->streams[EEG].values[2], 0, 0);
	assert_near(out->streams[EEG].times[1], 0.008, 1e-12);
	assert_near(out->streams[STATUS].rate, 125, 0);
	decoded_free(out);
}

static void a_rate_of_zero_is_refused(void **state)
{
	bioamp_options *options = options_from(OPTIONS " sample_rate=0");
	bioamp_device *decoder;

	(void)state;

	assert_fails(bioamp_decoder_open(&decoder, options), BIOAMP_ERR_ARGUMENT, "sample_rate");
	bioamp_options_free(options);
}

static void line_ends_after_packets_are_no_loss(void **state)
{
	struct bytes wire = { 0 };
	struct decoded *out;

	(void)state;

	add_packets(&wire, 0, 600, "\r\n");
	out = decode("", &wire);

	assert_packets(out, 600, 0);
	assert_int_equal(out->skipped, 0);
	assert_int_equal(decoded_count_events(out, BIOAMP_EVENT_MESSAGE), 0);
	decoded_free(out);
	bytes_free(&wire);
}

static void text_between_packets_is_a_message(void **state)
{
	static const char *const endings[] = { "\r\n", "\n", "\r", "", "\r\n\r\n" };

	(void)state;

	for (size_t i = 0; i < ARRAY_SIZE(endings); i++) {
		const struct decoded_event *message;
		struct bytes wire = { 0 };
		struct decoded *out;

		add_packets(&wire, 0, 10, "");
		bytes_add_text(&wire, "Battery at 80%s");
		bytes_add_text(&wire, endings[i]);
		add_packets(&wire, 10, 10, "");
		out = decode(OPTIONS, &wire);

		assert_packets(out, 20, 0);
		assert_int_equal(out->skipped, 0);
		assert_int_equal(out->event_count, 1);
		message = decoded_event(out, BIOAMP_EVENT_MESSAGE, 0);
		assert_string_equal(message->text, "Battery at 80%s");
		assert_int_equal(message->index, 10);
		decoded_free(out);
		bytes_free(&wire);
	}
}

static void endless_text_is_damage(void **state)
{
	struct bytes wire = { 0 };
	struct decoded *out;

	(void)state;

	add_packets(&wire, 0, 10, "");
	for (int i = 0; i < 2000; i++)
		bytes_add_text(&wire, "0123456789");
	add_packets(&wire, 10, 10, "");
	out = decode(OPTIONS, &wire);

	assert_packets(out, 20, 1);
	decoded_free(out);
	bytes_free(&wire);
}

static void a_standing_counter_is_no_loss(void **state)
{
	struct bytes wire = { 0 };
	struct decoded *out;

	(void)state;

	for (int index = 0; index < 800; index++)
		add_packet(&wire, index, index < 400 ? 0 : index - 400, 0);
	out = decode(OPTIONS, &wire);

	assert_packets(out, 800, 0);
	decoded_free(out);
	bytes_free(&wire);
}

static void a_sample_above_ten_bits_is_damage(void **state)
{
	(void)state;

	for (int channel = 0; channel < 6; channel++) {
		struct bytes wire = { 0 };
		struct decoded *out;

		add_packets(&wire, 0, 20, "");
		wire.data[10 * PACKET_SIZE + 4 + 2 * channel] |= 4 << channel;
		out = decode(OPTIONS, &wire);

		assert_packets(out, 20, 1);
		assert_int_equal(decoded_event(out, BIOAMP_EVENT_GAP, 0)->index, 10);
		assert_int_equal(decoded_event(out, BIOAMP_EVENT_GAP, 0)->cause,
				 BIOAMP_CAUSE_DAMAGED);
		decoded_free(out);
		bytes_free(&wire);
	}
}

static void assert_slip_is_found(const char *after, uint8_t switches, size_t at, bool insert)
{
	struct bytes wire = { 0 };
	struct decoded *out;

	add_packets(&wire, 0, 10, after);
	at += wire.size;
	add_packet(&wire, 10, 10, switches);
	bytes_add_text(&wire, after);
	add_packets(&wire, 11, 9, after);
	if (insert)
		bytes_insert(&wire, at, 1);
	else
		bytes_remove(&wire, at, 1);
	out = decode(OPTIONS, &wire);

	/* A broken header also leaves the packet before it unconfirmed. */
	assert_in_range(out->streams[EEG].lost, 1, 2);
	assert_packets(out, 20, out->streams[EEG].lost);
	decoded_free(out);
	bytes_free(&wire);
}

/* The switch byte that an inserted byte pushes out may look like a line end or text. */
static void a_lost_or_inserted_byte_is_always_found(void **state)
{
	static const uint8_t switches[] = { 0x0F, '\n', '\r', '\t', '0' };

	(void)state;

	for (size_t i = 0; i < ARRAY_SIZE(switches); i++) {
		for (size_t at = 1; at < PACKET_SIZE; at++) {
			assert_slip_is_found("", switches[i], at, true);
			assert_slip_is_found("", switches[i], at, false);
			assert_slip_is_found("\r\n", switches[i], at, true);
			assert_slip_is_found("\r\n", switches[i], at, false);
		}
	}
}

static void text_alone_is_no_device(void **state)
{
	struct bytes wire = { 0 };
	struct decoded *out;

	(void)state;

	for (int i = 0; i < 2000; i++)
		bytes_add_text(&wire, "$GPGGA,,,,,,0,00,,,M,,M,,*66\r\n");
	out = decode("", &wire);

	assert_string_equal(out->protocol, "");
	assert_int_equal(out->status, BIOAMP_ERR_PROTOCOL);
	decoded_free(out);
	bytes_free(&wire);
}

static void chunking_is_invisible(void **state)
{
	struct bytes wire = { 0 };

	(void)state;

	bytes_add_text(&wire, "Starting\r\n");
	add_packets(&wire, 0, 200, "");
	add_packets(&wire, 200, 100, "\r\n");
	add_packets(&wire, 310, 20, "tick\r");
	add_packets(&wire, 330, 20, "tock");
	add_packets(&wire, 0, 100, "");

	assert_chunking_is_invisible(OPTIONS, &wire);
	assert_chunking_is_invisible("", &wire);
	bytes_free(&wire);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(samples_are_unsigned_around_512),
		cmocka_unit_test(options_set_the_scale_and_rate),
		cmocka_unit_test(a_rate_of_zero_is_refused),
		cmocka_unit_test(line_ends_after_packets_are_no_loss),
		cmocka_unit_test(text_between_packets_is_a_message),
		cmocka_unit_test(endless_text_is_damage),
		cmocka_unit_test(a_standing_counter_is_no_loss),
		cmocka_unit_test(a_sample_above_ten_bits_is_damage),
		cmocka_unit_test(a_lost_or_inserted_byte_is_always_found),
		cmocka_unit_test(text_alone_is_no_device),
		cmocka_unit_test(chunking_is_invisible),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
