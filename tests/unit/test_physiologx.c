/* SPDX-License-Identifier: MIT */

#include "physiologx_frames.h"

#define OPTIONS "protocol=physiologx"

enum {
	EEG,
	AUX,
	STATUS
};

/* Asserts that of so many packets, all but some came through, each at its right index. */
static void assert_packets(const struct decoded *out, size_t sent, size_t lost)
{
	const struct decoded_stream *eeg = &out->streams[EEG], *aux = &out->streams[AUX];

	assert_int_equal(out->status, BIOAMP_END);
	assert_int_equal(eeg->samples, 4 * (sent - lost));
	assert_int_equal(eeg->lost, 4 * lost);
	assert_int_equal(aux->samples, sent - lost);
	assert_int_equal(aux->lost, lost);
	assert_int_equal(out->streams[STATUS].lost, 4 * lost);

	for (size_t i = 0; i < eeg->samples; i++)
		assert_counts(eeg, i, COUNT_A(eeg->indices[i]), COUNT_B(eeg->indices[i]));
	for (size_t i = 0; i < aux->samples; i++)
		assert_counts(aux, i, aux->indices[i], -aux->indices[i]);
}

static struct decoded *decode_worked_packet(void)
{
	struct bytes wire = { 0 };
	struct decoded *out;

	add_packets(&wire, 0, 1);
	bytes_add_hex(&wire, "AA 01  000001 FFFFFF  001000  7FFFFF 800000  010203 FEFDFD  FFF000"
			     "0186A0 000000  F1 02 A4 08  97");
	add_packets(&wire, 2, 20);
	out = decode(OPTIONS, &wire);
	bytes_free(&wire);

	return out;
}

static void samples_are_signed_and_interleaved(void **state)
{
	struct decoded *out = decode_worked_packet();

	(void)state;

	assert_counts(&out->streams[EEG], 4, 1, -1);
	assert_counts(&out->streams[EEG], 5, 8388607, -8388608);
	assert_counts(&out->streams[EEG], 6, 66051, -66051);
	assert_counts(&out->streams[EEG], 7, 100000, 0);
	assert_counts(&out->streams[AUX], 1, 4096, -4096);
	decoded_free(out);
}

static void values_are_inverted_and_timed(void **state)
{
	struct decoded *out = decode_worked_packet();

	(void)state;

	assert_near(out->streams[EEG].values[2 * 7], -1184.481006, 1e-9);
	assert_near(out->streams[AUX].values[2 * 1], -1, 0);
	assert_near(out->streams[EEG].times[7], 7.0 / 1024, 1e-12);
	assert_near(out->streams[AUX].times[1], 1.0 / 256, 1e-12);
	decoded_free(out);
}

static void status_bits_are_lines_with_edges(void **state)
{
	static const char *const lines[] = { "audio", "light", "TTL1", "TTL2" };
	struct decoded *out = decode_worked_packet();
	size_t rises = 0;

	(void)state;

	assert_counts(&out->streams[STATUS], 4, 1, 0, 0, 0);
	assert_counts(&out->streams[STATUS], 5, 0, 1, 0, 0);
	assert_counts(&out->streams[STATUS], 6, 0, 0, 1, 0);
	assert_counts(&out->streams[STATUS], 7, 0, 0, 0, 1);

	assert_int_equal(decoded_count_events(out, BIOAMP_EVENT_EDGE), 8);
	for (size_t i = 0; i < 8; i++) {
		const struct decoded_event *edge = decoded_event(out, BIOAMP_EVENT_EDGE, i);

		assert_string_equal(edge->text, lines[edge->channel]);
		assert_int_equal(edge->index, (edge->value ? 4 : 5) + edge->channel);
		rises += edge->value;
	}
	assert_int_equal(rises, 4);
	decoded_free(out);
}

static void it_is_detected_and_passes_counter_aa(void **state)
{
	struct bytes wire = { 0 };
	struct decoded *out;

	(void)state;

	add_acknowledge(&wire, 0, "");
	add_packets(&wire, 0, 600);
	add_acknowledge(&wire, 0, "");
	out = decode("", &wire);

	assert_string_equal(out->protocol, "physiologx");
	assert_packets(out, 600, 0);
	assert_int_equal(out->skipped, 0);
	decoded_free(out);
	bytes_free(&wire);
}

static void a_packet_that_begins_like_a_response_is_data(void **state)
{
	static const struct {
		const char *start;
		int64_t a, b;
	} cases[] = {
		{ "AAAA 0000 0031 0000", 0x000000, 0x310000 },
		{ "AAAA 0002 0012 0000", 0x000200, 0x120000 },
		{ "AAAA 0005 0100 00F6", 0x000501, 0x0000F6 },
		{ "AAAA 0005 7F7F 7F7F", 0x00057F, 0x7F7F7F },
	};

	(void)state;

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		struct bytes wire = { 0 };
		struct decoded *out;

		add_packets(&wire, 0xAA - 20, 20);
		bytes_add_hex(&wire, cases[i].start);
		bytes_add(&wire, (uint8_t[28]){ 0 }, 28);
		bytes_add_be(&wire, -bytes_sum(&wire, 20 * PACKET_SIZE), 1);
		add_packets(&wire, 0xAB, 20);
		out = decode_in_chunks(OPTIONS, &wire, 5, i);

		assert_int_equal(out->streams[EEG].samples, 4 * 41);
		assert_counts(&out->streams[EEG], 4 * 20, cases[i].a, cases[i].b);
		decoded_free(out);
		bytes_free(&wire);
	}
}

static void a_response_that_sums_like_a_packet_is_no_data(void **state)
{
	struct bytes wire = { 0 };
	struct decoded *out;

	(void)state;

	/* The text brings the sum of the first 37 bytes to 0x200. */
	add_packets(&wire, 0, 0xAA);
	add_acknowledge(&wire, 0, "k");
	assert_int_equal(bytes_sum(&wire, wire.size - 49) - bytes_sum(&wire, wire.size - 12),
			 0x200);
	add_packets(&wire, 0xAA, 30);
	out = decode_in_chunks(OPTIONS, &wire, 1, 0);

	assert_packets(out, 200, 0);
	assert_int_equal(out->skipped, 0);
	decoded_free(out);
	bytes_free(&wire);
}

static void refusals_that_nobody_awaits_are_events(void **state)
{
	static const char *const words[] = { "checksum", "unknown command", "payload size",
					     "out of range", "undocumented" };
	struct bytes wire = { 0 };
	struct decoded *out;

	(void)state;

	add_packets(&wire, 0, 20);
	for (size_t i = 0; i < ARRAY_SIZE(words); i++)
		add_acknowledge(&wire, i + 1, "no NUL ends these 32 \n\xff letters!");
	add_packets(&wire, 20, 20);
	out = decode(OPTIONS, &wire);

	assert_packets(out, 40, 0);
	for (size_t i = 0; i < ARRAY_SIZE(words); i++) {
		const char *text = decoded_event(out, BIOAMP_EVENT_ERROR, i)->text;

		assert_says(text, words[i]);
		assert_says(text, "7 and 9: no NUL ends these 32 ?? letters)");
	}
	decoded_free(out);
	bytes_free(&wire);
}

static void eeprom_data_past_the_end_is_skipped(void **state)
{
	struct bytes wire = { 0 };
	struct decoded *out;

	(void)state;

	bytes_add_hex(&wire, INFO);
	add_message(&wire, 5, (uint8_t[2 + 246]){ 0, 246 }, 2 + 246);
	add_message(&wire, 5, (uint8_t[2 + 200]){ 200, 200 }, 2 + 200);
	add_packets(&wire, 0, 20);
	out = decode(OPTIONS, &wire);

	assert_packets(out, 20, 0);
	assert_int_equal(out->skipped, 8 + 2 + 200);
	decoded_free(out);
	bytes_free(&wire);
}

static void lost_packets_are_an_exact_gap(void **state)
{
	struct bytes wire = { 0 };
	const struct decoded_event *gap;
	struct decoded *out;

	(void)state;

	add_packets(&wire, 0, 250);
	add_packets(&wire, 260, 40);
	out = decode(OPTIONS, &wire);

	assert_packets(out, 300, 10);
	gap = decoded_event(out, BIOAMP_EVENT_GAP, 0);
	assert_int_equal(gap->stream, EEG);
	assert_int_equal(gap->index, 1000);
	assert_int_equal(gap->value, 40);
	assert_false(gap->estimated);
	decoded_free(out);
	bytes_free(&wire);
}

/* Every place in the packets around counter 0xAA, where a header is the easiest to mistake. */
static void no_single_fault_gives_a_wrong_sample(void **state)
{
	(void)state;

	for (size_t at = 0xA8 * PACKET_SIZE; at < 0xAC * PACKET_SIZE; at++) {
		for (int fault = 0; fault < 4; fault++) {
			struct bytes wire = { 0 };
			struct decoded *out;

			add_packets(&wire, 0, 190);
			if (fault == 0)
				bytes_remove(&wire, at, 1);
			else if (fault == 1)
				wire.data[at] ^= 1 << at % 8;
			else
				bytes_insert(&wire, at, fault == 2 ? 0xAA : 0x17);
			out = decode(OPTIONS, &wire);

			assert_in_range(out->streams[AUX].lost, 0, 2);
			assert_packets(out, 190, out->streams[AUX].lost);
			decoded_free(out);
			bytes_free(&wire);
		}
	}
}

static void noise_gives_no_samples(void **state)
{
	struct bytes wire = { 0 };
	struct decoded *out;

	(void)state;

	bytes_add_noise(&wire, &(struct rng){ 1 }, 500000);
	out = decode(OPTIONS, &wire);

	assert_int_equal(out->streams[EEG].samples, 0);
	assert_int_equal(out->skipped, wire.size);
	decoded_free(out);
	bytes_free(&wire);
}

static void chunking_is_invisible(void **state)
{
	struct bytes wire = { 0 };

	(void)state;

	bytes_add_hex(&wire, INFO);
	add_acknowledge(&wire, 0, "");
	add_packets(&wire, 100, 150);
	add_acknowledge(&wire, 4, "frequency");
	add_packets(&wire, 255, 200);
	add_acknowledge(&wire, 0, "");

	assert_chunking_is_invisible(OPTIONS, &wire);
	assert_chunking_is_invisible("", &wire);
	bytes_free(&wire);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(samples_are_signed_and_interleaved),
		cmocka_unit_test(values_are_inverted_and_timed),
		cmocka_unit_test(status_bits_are_lines_with_edges),
		cmocka_unit_test(it_is_detected_and_passes_counter_aa),
		cmocka_unit_test(a_packet_that_begins_like_a_response_is_data),
		cmocka_unit_test(a_response_that_sums_like_a_packet_is_no_data),
		cmocka_unit_test(refusals_that_nobody_awaits_are_events),
		cmocka_unit_test(eeprom_data_past_the_end_is_skipped),
		cmocka_unit_test(lost_packets_are_an_exact_gap),
		cmocka_unit_test(no_single_fault_gives_a_wrong_sample),
		cmocka_unit_test(noise_gives_no_samples),
		cmocka_unit_test(chunking_is_invisible),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
