/* SPDX-License-Identifier: MIT */

/* openeeg-p3 and openeeg-sync12 have so little framing that other data can have it by accident. */

#include "openeeg_frames.h"

#define FRAMES 700

/* Frees the bytes. The protocol is empty for bytes that must not be recognised. */
static void assert_detected(struct bytes *wire, const char *protocol)
{
	struct decoded *out = decode("", wire);

	assert_string_equal(out->protocol, protocol);
	assert_int_equal(out->status, protocol[0] ? BIOAMP_END : BIOAMP_ERR_PROTOCOL);
	assert_int_equal(out->streams[0].samples, protocol[0] ? FRAMES : 0);
	decoded_free(out);
	bytes_free(wire);
}

static void p3_is_found_at_any_level(void **state)
{
	static const int64_t levels[] = { LIVELY, 0, 1, 128, 129, 511, 512, 640, 1022, 1023 };

	(void)state;

	for (size_t i = 0; i < 6 * ARRAY_SIZE(levels); i++) {
		struct bytes wire = { 0 };

		add_p3(&wire, 5, FRAMES, (int)(2 + i % 3 * 2), levels[i / 6], i % 2);
		assert_detected(&wire, "openeeg-p3");
	}
}

static void sync12_is_found_at_any_level(void **state)
{
	static const int64_t levels[] = { LIVELY, 0, 16, 2047, 2048, 2064, 4095 };
	struct bytes wire = { 0 };

	(void)state;

	for (size_t i = 0; i < ARRAY_SIZE(levels); i++) {
		add_sync12(&wire, 21, FRAMES, levels[i], SYNC12_ID);
		assert_detected(&wire, "openeeg-sync12");
	}

	add_sync12(&wire, 0, FRAMES, LIVELY, NULL);
	assert_detected(&wire, "openeeg-sync12");
}

static void frames_with_the_framing_of_both_are_told_apart(void **state)
{
	struct bytes wire = { 0 };

	(void)state;

	for (int64_t n = 0; n < FRAMES; n++) {
		bytes_add_be(&wire, n % 64 * 2, 1);
		bytes_add_hex(&wire, "00  00 00 44  00 00 C5");
	}
	assert_detected(&wire, "openeeg-p3");

	add_sync12(&wire, 0, FRAMES, 0, SYNC12_ID);
	for (size_t n = 0; n < FRAMES; n++)
		wire.data[8 * n + 7] = 0x80;
	assert_detected(&wire, "openeeg-sync12");
}

static void arrays_of_integers_are_no_device(void **state)
{
	static const int64_t lines[][2] = {
		{ 0, 0 }, { 1, 0 }, { -2, 0 },  { 128, 0 },
		{ 0, 1 }, { 1, 2 }, { 256, 2 }, { 128, 512 },
	};
	struct bytes wire = { 0 };

	(void)state;

	for (size_t i = 0; i < 8 * ARRAY_SIZE(lines); i++) {
		for (int64_t n = 0; n < FRAMES; n++)
			(i % 2 ? bytes_add_be : bytes_add_le)(&wire,
							      lines[i / 8][0] + n * lines[i / 8][1],
							      (size_t)1 << i / 2 % 4);
		assert_detected(&wire, "");
	}
}

static void arrays_of_doubles_are_no_device(void **state)
{
	struct bytes wire = { 0 };

	(void)state;

	for (int i = 0; i < 4; i++) {
		for (int n = 0; n < FRAMES; n++) {
			const double value = i < 2 ? 1 : 2048 + n;
			uint64_t bits;

			memcpy(&bits, &value, sizeof(bits));
			(i % 2 ? bytes_add_be : bytes_add_le)(&wire, bits, 8);
		}
		assert_detected(&wire, "");
	}
}

/* The body of a WAV or EDF file: one quiet 16-bit channel, and three that are unused. */
static void quiet_recordings_are_no_device(void **state)
{
	struct bytes wire = { 0 };
	struct rng rng = { 12 };

	(void)state;

	for (int64_t offset = -256; offset <= 256; offset += 128) {
		for (int n = 0; n < FRAMES; n++) {
			bytes_add_le(&wire, offset + 2 * rng_between(&rng, 0, 20), 2);
			bytes_add_le(&wire, 0, 6);
		}
		assert_detected(&wire, "");
	}
}

static void text_and_noise_are_no_device(void **state)
{
	static const char line[] = "1,0,3,2,5,4,7,8,";
	struct bytes wire = { 0 };
	struct rng rng = { 3 };

	(void)state;

	for (size_t width = 1; width <= 4; width *= 2) {
		for (size_t n = 0; n < 4000; n++)
			bytes_add_le(&wire, (uint8_t)line[n % strlen(line)], width);
		assert_detected(&wire, "");
	}

	bytes_add_noise(&wire, &rng, 200000);
	assert_detected(&wire, "");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(p3_is_found_at_any_level),
		cmocka_unit_test(sync12_is_found_at_any_level),
		cmocka_unit_test(frames_with_the_framing_of_both_are_told_apart),
		cmocka_unit_test(arrays_of_integers_are_no_device),
		cmocka_unit_test(arrays_of_doubles_are_no_device),
		cmocka_unit_test(quiet_recordings_are_no_device),
		cmocka_unit_test(text_and_noise_are_no_device),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
