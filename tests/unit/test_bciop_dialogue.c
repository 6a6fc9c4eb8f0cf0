/* SPDX-License-Identifier: MIT */

#include "peer.h"

#define OPTIONS "protocol=bciop"
#define QUERY "0100 0100 0100 0100 0100 0100 AA0100 AA0100 AA0100 AA0100 AA0100"
#define ROW "AA8706 01 0000 00 0007 "
#define STOP "AA100100"

static void expect(struct peer *peer, const char *command, const char *reply)
{
	bytes_add_hex(peer_expect(peer, command), reply);
}

static struct peer *negotiating_peer(const char *reply_to_query)
{
	struct peer *peer = peer_new();

	expect(peer, QUERY, reply_to_query);
	expect(peer, "AA0100", "AA010110");
	expect(peer, "AA0200", "AA000105");
	expect(peer, "AA0300", "AA03020212");
	expect(peer, "AA0400", "AA040102");
	expect(peer, "AA0500", "AA050164");
	expect(peer, "AA0700", "AA070104");

	return peer;
}

static void assert_setting(bioamp_device *device, const char *key, const char *expected)
{
	char value[BIOAMP_TEXT_SIZE];

	assert_int_equal(bioamp_get(device, key, value, sizeof(value)), 0);
	assert_string_equal(value, expected);
}

static void refusals_and_silence_are_told(void **state)
{
	struct peer *peer = negotiating_peer("AA010110 AA010110 AA010110 AA010110 AA010110");
	bioamp_device *device;

	(void)state;

	expect(peer, "AA100101", "AA100101" ROW);
	expect(peer, STOP, STOP);
	expect(peer, "AA070101", "AA000105");
	expect(peer, "AA0504 000F4241", "AA050164");
	expect(peer, "AA0500", "AA050164");
	expect(peer, "AA0600", "");
	expect(peer, "AA100102", "AA000190");
	expect(peer, STOP, STOP);

	device = peer_open(peer, OPTIONS);
	assert_fails(bioamp_set(device, "divider", "1"), BIOAMP_ERR_REFUSED, "not supported");
	assert_fails(bioamp_set(device, "quant", "1000001"), BIOAMP_ERR_REFUSED, "has 1000000");
	assert_setting(device, "quant", "1000000");
	assert_fails(bioamp_get(device, "timestamp", (char[16]){ 0 }, 16), BIOAMP_ERR_TIMEOUT,
		     "no reply to TIMESTAMP");
	assert_fails(bioamp_start(device), BIOAMP_ERR_REFUSED, "no communication with the ADC");
	peer_finish(peer);
}

static void a_running_device_without_single_shots_is_taken_over(void **state)
{
	struct peer *peer = negotiating_peer(ROW ROW ROW ROW ROW ROW ROW ROW ROW ROW);

	(void)state;

	expect(peer, STOP, STOP);
	expect(peer, "AA100101", "AA000105");
	expect(peer, "AA100102", "AA100102" ROW);
	expect(peer, STOP, STOP);

	assert_setting(peer_open(peer, OPTIONS), "acquisition", "free");
	peer_finish(peer);
}

static void held_shots_are_fetched_by_channel(void **state)
{
	static const char fetch[] = "AA800100 AA8500 AA800101 AA8500";
	struct peer *peer = negotiating_peer("AA010110 AA010110 AA010110 AA010110 AA010110");
	bioamp_device *device;
	int64_t counts[2];

	(void)state;

	expect(peer, "AA100101", STOP);
	expect(peer, "AA8700", "AA000105");
	expect(peer, "AA8600", "AA000105");
	expect(peer, fetch, "AA8507 00 00000000 0001 AA8507 01 00000000 0002");
	expect(peer, STOP, STOP);
	expect(peer, "AA100101", STOP);
	expect(peer, fetch, "AA8507 00 00001000 0003 AA8507 01 00001000 0004");
	expect(peer, STOP, STOP);

	device = peer_open(peer, OPTIONS " channels=2");
	assert_setting(device, "acquisition", "polled");
	assert_int_equal(bioamp_set(device, "acquisition", "single"), 0);
	assert_int_equal(bioamp_start(device), 0);
	assert_int_equal(bioamp_send(device, "shot", NULL, NULL, 0), 0);
	assert_int_equal(bioamp_read_counts(device, 0, counts, NULL, NULL, NULL, NULL, 1, 5000), 1);
	assert_int_equal(counts[0], 3);
	assert_int_equal(counts[1], 4);
	peer_finish(peer);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(refusals_and_silence_are_told),
		cmocka_unit_test(a_running_device_without_single_shots_is_taken_over),
		cmocka_unit_test(held_shots_are_fetched_by_channel),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
