/* SPDX-License-Identifier: MIT */

#include "openeeg_frames.h"

#define OPTIONS "protocol=openeeg-sync12"
#define ID_FRAMES 72

enum {
	EEG,
	STATUS,
	BITS
};

static struct decoded *decode_worked_frames(const char *options)
{
	struct bytes wire = { 0 };
	struct decoded *out;

	bytes_add_hex(&wire, "01 04  FE FA  80 04  AA E6");
	bytes_add_hex(&wire, "FF F8  00 04  7E FA  12 18");
	add_sync12(&wire, 2, 30, LIVELY, NULL);
	out = decode(options, &wire);
	bytes_free(&wire);

	return out;
}

static void worked_frames_give_counts_and_flags(void **state)
{
	struct decoded *out = decode_worked_frames(OPTIONS);

	(void)state;

	assert_counts(&out->streams[EEG], 0, 0, 0xFFF, 0x800, 0xABC);
	assert_counts(&out->streams[EEG], 1, 0xFFF, 0, 0x7FF, 0x123);
	assert_counts(&out->streams[STATUS], 0, 1, 0, 1);
	assert_counts(&out->streams[STATUS], 1, 0, 1, 0);
	assert_counts(&out->streams[BITS], 0, 1, 0);
	assert_counts(&out->streams[BITS], 1, 0, 1);
	assert_near(out->streams[EEG].values[1], 4095, 0);
	assert_near(out->streams[EEG].times[1], 1.0 / 512, 1e-12);
	assert_int_equal(decoded_count_events(out, BIOAMP_EVENT_EDGE), 4);
	decoded_free(out);
}

static void a_scale_is_around_2048(void **state)
{
	struct decoded *out = decode_worked_frames(OPTIONS " scale=0.25");

	(void)state;

	assert_near(out->streams[EEG].values[0], -512, 0);
	assert_near(out->streams[EEG].values[2], 0, 0);
	decoded_free(out);
}

static void the_id_is_found_from_any_bit(void **state)
{
	(void)state;

	for (int64_t first = 0; first < ID_FRAMES; first++) {
		struct bytes wire = { 0 };

		add_sync12(&wire, first, (int64_t)2 * ID_FRAMES, LIVELY,
			   first % 2 ? SYNC12_ID : "\xFE\xFFrev B");
		assert_id(&wire, "rev B");
		bytes_free(&wire);
	}
}

static void a_spoilt_id_is_not_believed(void **state)
{
	char endless[300] = "\xFE\xFF";
	struct bytes wire = { 0 };

	(void)state;

	memset(endless + 2, 'x', 256);
	add_sync12(&wire, 0, 2100, LIVELY, endless);
	add_sync12(&wire, 0, ID_FRAMES, LIVELY, "\xFE\xFFre\x01 B\xFE\xFF");
	add_sync12(&wire, 0, 55, LIVELY, SYNC12_ID);
	add_sync12(&wire, 56, 16, LIVELY, SYNC12_ID);
	assert_id(&wire, "");

	add_sync12(&wire, 0, ID_FRAMES, LIVELY, SYNC12_ID);
	add_sync12(&wire, 0, ID_FRAMES, LIVELY, "\xFE\xFFrev C\xFE\xFF");
	assert_id(&wire, "rev B");
	add_sync12(&wire, 0, ID_FRAMES, LIVELY, "\xFE\xFFrev C\xFE\xFF");
	assert_id(&wire, "rev C");
	bytes_free(&wire);
}

static void lost_and_inserted_bytes_are_estimated_gaps(void **state)
{
	static const int inserted[] = { -1, 0x54, 0x55 };

	(void)state;

	for (size_t i = 0; i < 8 * ARRAY_SIZE(inserted); i++) {
		struct bytes wire = { 0 };
		struct decoded *out;

		add_sync12(&wire, 0, 60, LIVELY, SYNC12_ID);
		if (inserted[i / 8] < 0)
			bytes_remove(&wire, 240 + i % 8, 1);
		else
			bytes_insert(&wire, 240 + i % 8, (uint8_t)inserted[i / 8]);
		out = decode(OPTIONS, &wire);

		assert_lively(&out->streams[EEG], 0, 4096);
		assert_in_range(out->streams[EEG].lost, 1, 2);
		for (size_t stream = EEG; stream <= BITS; stream++)
			assert_int_equal(out->streams[stream].samples + out->streams[stream].lost,
					 60);
		assert_true(decoded_event(out, BIOAMP_EVENT_GAP, 0)->estimated);
		decoded_free(out);
		bytes_free(&wire);
	}
}

static int32_t open_and_get_id(const char *text, char id[BIOAMP_TEXT_SIZE])
{
	bioamp_options *options = options_from(text);
	bioamp_device *device;
	int32_t status = bioamp_open(&device, "emu:openeeg-sync12", options);

	bioamp_options_free(options);
	if (status < 0)
		return status;

	assert_true(bioamp_get(device, "id", id, BIOAMP_TEXT_SIZE) >= 0);
	bioamp_close(device);

	return 0;
}

static void opening_waits_for_the_id(void **state)
{
	char id[BIOAMP_TEXT_SIZE];

	(void)state;

	assert_int_equal(open_and_get_id("fast=on", id), 0);
	assert_string_equal(id, "OpenEEG sync12");
	assert_fails(open_and_get_id("fast=on variant=anonymous id_timeout=0.2", id),
		     BIOAMP_ERR_TIMEOUT, "no whole ID string within 0.2 s");
	assert_int_equal(open_and_get_id("fast=on variant=anonymous require_id=off", id), 0);
	assert_string_equal(id, "");
}

static void a_flat_signal_needs_no_id_if_none_is_required(void **state)
{
	struct bytes wire = { 0 };
	struct decoded *out;

	(void)state;

	add_sync12(&wire, 0, 100, 0, NULL);
	bytes_remove(&wire, 0, 3);
	out = decode("require_id=off", &wire);
	assert_int_equal(out->streams[EEG].samples, 99);
	decoded_free(out);
	bytes_free(&wire);
}

static void chunking_is_invisible(void **state)
{
	struct bytes wire = { 0 };

	(void)state;

	add_sync12(&wire, 0, 1200, LIVELY, SYNC12_ID);
	bytes_insert(&wire, 801, 0x55);
	assert_chunking_is_invisible(OPTIONS, &wire);
	assert_chunking_is_invisible("", &wire);
	bytes_free(&wire);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(worked_frames_give_counts_and_flags),
		cmocka_unit_test(a_scale_is_around_2048),
		cmocka_unit_test(the_id_is_found_from_any_bit),
		cmocka_unit_test(a_spoilt_id_is_not_believed),
		cmocka_unit_test(lost_and_inserted_bytes_are_estimated_gaps),
		cmocka_unit_test(opening_waits_for_the_id),
		cmocka_unit_test(a_flat_signal_needs_no_id_if_none_is_required),
		cmocka_unit_test(chunking_is_invisible),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
