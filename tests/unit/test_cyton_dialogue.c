/* SPDX-License-Identifier: MIT */

#include "cyton_frames.h"
#include "peer.h"

#define OPTIONS "protocol=cyton"

static char reply[BIOAMP_TEXT_SIZE];

static struct bytes *expect(struct peer *peer, const char *command, const char *text)
{
	struct bytes bytes = { 0 }, *answer;

	bytes_add_text(&bytes, command);
	answer = peer_expect_bytes(peer, &bytes);
	if (text)
		bytes_add_text(answer, text);
	bytes_free(&bytes);

	return answer;
}

static void expect_tidying(struct peer *peer)
{
	expect(peer, "~~", "Success: Sample rate is 250Hz$$$");
	expect(peer, "//", "Success: default$$$");
	expect(peer, ">", "Time stamp OFF$$$");
}

static struct peer *idle_peer(const char *banner)
{
	struct peer *peer = peer_new();

	expect(peer, "v", banner);
	expect(peer, "sv", banner);
	expect_tidying(peer);
	return peer;
}

static void expect_start(struct peer *peer)
{
	add_packets(expect(peer, "b", NULL), 0, 10);
}

static void expect_stop(struct peer *peer)
{
	expect(peer, "s>", "Time stamp OFF$$$");
}

static void assert_setting(bioamp_device *device, const char *key, const char *value)
{
	assert_int_equal(bioamp_get(device, key, reply, sizeof(reply)), 0);
	assert_string_equal(reply, value);
}

/* Asserts that ten packets come next, from this index on, with this gain on channel 3. */
static void assert_measurement(bioamp_device *device, int64_t first, int gain)
{
	double values[10 * 8];
	int64_t indices[10];

	assert_int_equal(bioamp_read(device, 0, values, NULL, indices, 10, 5000), 10);
	for (int i = 0; i < 10; i++) {
		assert_int_equal(indices[i], first + i);
		assert_near(values[8 * i + 1], (1000 + i) * MICROVOLTS / 24, 1e-9);
		assert_near(values[8 * i + 2], (2000 + i) * MICROVOLTS / gain, 1e-9);
	}
}

static void the_scale_changes_at_the_right_sample(void **state)
{
	struct peer *peer = idle_peer(BANNER);
	bioamp_device *device;
	struct bytes *last;

	(void)state;

	add_packets(expect(peer, "b", NULL), 0, 6);
	last = expect(peer, "s>", NULL);
	add_packets(last, 6, 4);
	bytes_add_text(last, "Time stamp OFF$$$");
	expect(peer, "x3020110X", "Success: Channel set for 3$$$");
	expect_start(peer);
	expect_stop(peer);
	device = peer_open(peer, OPTIONS);

	assert_int_equal(bioamp_start(device), 0);
	assert_int_equal(bioamp_set(device, "gain/3", "4"), 0);
	assert_measurement(device, 0, 24);
	assert_measurement(device, 10, 4);
	peer_finish(peer);
}

static void a_refusal_leaves_the_value_true(void **state)
{
	struct peer *peer = idle_peer(BANNER);
	bioamp_device *device;

	(void)state;

	expect(peer, "x3000110X", "Failure: too few chars$$$");
	expect_start(peer);
	expect_stop(peer);
	device = peer_open(peer, OPTIONS);

	assert_fails(bioamp_set(device, "gain/3", "1"), BIOAMP_ERR_REFUSED, "too few chars");
	assert_setting(device, "gain/3", "24");
	assert_int_equal(bioamp_start(device), 0);
	assert_measurement(device, 0, 24);
	peer_finish(peer);
}

static void an_unconfirmed_gain_bars_the_start(void **state)
{
	struct peer *peer = idle_peer(BANNER);
	bioamp_device *device;

	(void)state;

	expect(peer, "x3000110X", "Success: Channel set for 4$$$");
	expect_stop(peer);
	expect(peer, "d", "updating channel settings to default$$$");
	expect_start(peer);
	expect_stop(peer);
	device = peer_open(peer, OPTIONS);

	assert_fails(bioamp_set(device, "gain/3", "1"), BIOAMP_ERR_TIMEOUT, "gain/3");
	assert_fails(bioamp_start(device), BIOAMP_ERR_STATE, "channel 3 is in doubt");
	assert_int_equal(bioamp_send(device, "defaults", NULL, NULL, 0), 0);
	assert_int_equal(bioamp_start(device), 0);
	peer_finish(peer);
}

static void daisy_channels_have_letters_and_their_own_srb1(void **state)
{
	struct peer *peer = idle_peer(DAISY_BANNER);
	bioamp_device *device;

	(void)state;

	expect(peer, "xW060111X", "Success: Channel set for 10$$$");
	expect(peer, "-", "Success: Configured internal test signal.$$$");
	expect(peer, "xI165111X", "Success: Channel set for 16$$$");
	expect(peer, "zQ01Z", "Success: Lead off set for 9$$$");
	device = peer_open(peer, OPTIONS);

	assert_int_equal(bioamp_set(device, "srb1/10", "on"), 0);
	assert_int_equal(bioamp_send(device, "test_signal", NULL, NULL, 0), 0);
	assert_int_equal(bioamp_set(device, "power/16", "off"), 0);
	assert_int_equal(bioamp_set(device, "lead_off/9", "n"), 0);
	assert_setting(device, "srb1/8", "off");
	assert_setting(device, "lead_off/9", "n");
	peer_finish(peer);
}

static void old_firmware_is_not_waited_for(void **state)
{
	struct peer *peer = peer_new();
	bioamp_device *device;

	(void)state;

	expect(peer, "v", OLD_BANNER);
	expect(peer, "sv", OLD_BANNER);
	expect(peer, "x3050110X", NULL);
	expect_start(peer);
	expect(peer, "s", NULL);
	device = peer_open(peer, OPTIONS);

	assert_fails(bioamp_set(device, "board_mode", "analog"), BIOAMP_ERR_REFUSED, "firmware 3");
	assert_int_equal(bioamp_set(device, "gain/3", "12"), 0);
	assert_int_equal(bioamp_start(device), 0);
	assert_fails(bioamp_send(device, "mark", NULL, NULL, 0), BIOAMP_ERR_STATE, "board_mode");
	assert_measurement(device, 0, 12);
	peer_finish(peer);
}

static void a_board_left_streaming_is_taken_over(void **state)
{
	struct peer *peer = peer_new();
	bioamp_device *device;

	(void)state;

	add_packets(expect(peer, "v", NULL), 70, 30);
	add_packets(expect(peer, "s", NULL), 100, 2);
	expect(peer, "v", BANNER);
	expect(peer, "~~", "Success: Sample rate is 1000Hz$$$");
	expect(peer, "~6", "Success: Sample rate is 250Hz$$$");
	expect(peer, "//", "Success: analog$$$");
	expect(peer, ">", "Time stamp OFF$$$");
	expect_start(peer);
	expect_stop(peer);
	device = peer_open(peer, OPTIONS);

	assert_setting(device, "board_mode", "analog");
	assert_int_equal(bioamp_stream_find(device, "aux"), 1);
	assert_int_equal(bioamp_start(device), 0);
	assert_measurement(device, 0, 24);
	peer_finish(peer);
}

static void a_streaming_daisy_is_detected_as_16_channels(void **state)
{
	bioamp_options *options = options_from("variant=daisy-streaming protocol=auto fast=on");
	bioamp_device *device;

	(void)state;

	assert_int_equal(bioamp_open(&device, "emu:cyton", options), 0);
	assert_int_equal(bioamp_stream_count(device), 2);
	assert_int_equal(bioamp_channel_count(device, 0), 16);
	bioamp_close(device);
	bioamp_options_free(options);
}

static void a_mark_comes_back_in_aux(void **state)
{
	bioamp_options *options = options_from("board_mode=marker fast=off signal=ramp");
	bioamp_options *arguments = options_from("value=115");
	int64_t words[3] = { 0 };
	bioamp_device *device;

	(void)state;

	assert_int_equal(bioamp_open(&device, "emu:cyton", options), 0);
	assert_int_equal(bioamp_start(device), 0);
	/* It is the letter that would stop the board. */
	assert_int_equal(bioamp_send(device, "mark", arguments, NULL, 0), 0);
	for (int i = 0; i < 2500 && !words[0]; i++)
		assert_int_equal(bioamp_read_counts(device, bioamp_stream_find(device, "aux"),
						    words, NULL, NULL, NULL, NULL, 1, 5000),
				 1);
	assert_int_equal(words[0], 115);

	bioamp_close(device);
	bioamp_options_free(options);
	bioamp_options_free(arguments);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(the_scale_changes_at_the_right_sample),
		cmocka_unit_test(a_refusal_leaves_the_value_true),
		cmocka_unit_test(an_unconfirmed_gain_bars_the_start),
		cmocka_unit_test(daisy_channels_have_letters_and_their_own_srb1),
		cmocka_unit_test(old_firmware_is_not_waited_for),
		cmocka_unit_test(a_board_left_streaming_is_taken_over),
		cmocka_unit_test(a_streaming_daisy_is_detected_as_16_channels),
		cmocka_unit_test(a_mark_comes_back_in_aux),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
