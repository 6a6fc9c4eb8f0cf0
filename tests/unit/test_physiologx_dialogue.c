/* SPDX-License-Identifier: MIT */

#include "peer.h"
#include "physiologx_frames.h"

#include <stdio.h>
#include <string.h>

#define OPTIONS "protocol=physiologx"
#define READ_INFO "AAAA 0003 0008 FEA1"
#define START "AAAA 000B 0008 FE99"
#define STOP "AAAA 000C 0008 FE98"

static char reply[BIOAMP_TEXT_SIZE];

static int32_t command(bioamp_device *device, const char *name, const char *arguments)
{
	bioamp_options *parsed = options_from(arguments);
	int32_t status = bioamp_send(device, name, parsed, reply, sizeof(reply));

	bioamp_options_free(parsed);
	return status;
}

static struct bytes *expect_command(struct peer *peer, unsigned int id, const char *hex)
{
	struct bytes payload = { 0 }, message = { 0 }, *answer;

	bytes_add_hex(&payload, hex);
	add_message(&message, id, payload.data, payload.size);
	answer = peer_expect_bytes(peer, &message);
	bytes_free(&payload);
	bytes_free(&message);

	return answer;
}

static void expect_read_info(struct peer *peer)
{
	bytes_add_hex(peer_expect(peer, READ_INFO), INFO);
}

static void expect_start(struct peer *peer)
{
	struct bytes *answer = peer_expect(peer, START);

	add_acknowledge(answer, 0, "");
	add_packets(answer, 0, 10);
}

static void expect_stop(struct peer *peer)
{
	add_acknowledge(peer_expect(peer, STOP), 0, "");
	expect_read_info(peer);
}

static struct peer *idle_peer(void)
{
	struct peer *peer = peer_new();

	expect_read_info(peer);
	return peer;
}

/* Asserts that the ten packets of expect_start() come next, from this index on. */
static void assert_measurement(bioamp_device *device, int64_t first)
{
	int64_t counts[40 * 2], indices[40];

	assert_int_equal(bioamp_read_counts(device, 0, counts, NULL, indices, NULL, NULL, 40, 5000),
			 40);
	for (int i = 0; i < 40; i++) {
		assert_int_equal(counts[2 * i], COUNT_A(i));
		assert_int_equal(indices[i], first + i);
	}
}

static void assert_setting(bioamp_device *device, const char *key, const char *value)
{
	assert_int_equal(bioamp_get(device, key, reply, sizeof(reply)), 0);
	assert_string_equal(reply, value);
}

static void info_is_asked_for_only_while_stopped(void **state)
{
	struct peer *peer = idle_peer();
	bioamp_device *device;

	(void)state;

	expect_read_info(peer);
	expect_start(peer);
	expect_stop(peer);
	device = peer_open(peer, OPTIONS);

	assert_setting(device, "serial_number", "4275878552");
	assert_int_equal(bioamp_start(device), 0);
	assert_setting(device, "device_id", "4");
	assert_setting(device, "firmware_version", "258");
	assert_setting(device, "hardware_version", "3");
	peer_finish(peer);
}

static void a_second_start_is_no_loss(void **state)
{
	struct peer *peer = idle_peer();
	bioamp_device *device;

	(void)state;

	for (int i = 0; i < 2; i++) {
		expect_start(peer);
		expect_stop(peer);
	}
	device = peer_open(peer, OPTIONS);

	for (int i = 0; i < 2; i++) {
		assert_int_equal(bioamp_start(device), 0);
		assert_measurement(device, 40 * i);
		assert_int_equal(bioamp_stop(device), 0);
	}
	peer_finish(peer);
}

static void a_device_left_measuring_is_taken_over(void **state)
{
	struct peer *peer = peer_new();
	struct bytes *old = peer_expect(peer, READ_INFO);
	bioamp_device *device;

	(void)state;

	add_packets(old, 70, 30);
	bytes_remove(old, 0, 11);
	add_packets(peer_expect(peer, STOP), 100, 2);
	expect_read_info(peer);
	expect_start(peer);
	expect_stop(peer);
	device = peer_open(peer, OPTIONS);

	assert_int_equal(bioamp_start(device), 0);
	assert_measurement(device, 0);
	peer_finish(peer);
}

static void data_stands_in_for_the_acknowledge_of_start(void **state)
{
	struct peer *peer = idle_peer();
	bioamp_device *device;

	(void)state;

	add_packets(peer_expect(peer, START), 0, 10);
	expect_stop(peer);
	device = peer_open(peer, OPTIONS);

	assert_int_equal(bioamp_start(device), 0);
	assert_measurement(device, 0);
	peer_finish(peer);
}

static void stop_is_repeated_and_then_fails(void **state)
{
	struct peer *peer = idle_peer();
	bioamp_device *device;

	(void)state;

	expect_start(peer);
	for (int i = 0; i < 3; i++) {
		add_packets(peer_expect(peer, STOP), 10 + 10 * i, 5);
		add_packets(peer_expect(peer, READ_INFO), 15 + 10 * i, 5);
	}
	device = peer_open(peer, OPTIONS);

	assert_int_equal(bioamp_start(device), 0);
	assert_fails(bioamp_shutdown(device), BIOAMP_ERR_REFUSED, "goes on measuring");
	peer_finish(peer);
}

static void a_late_acknowledge_is_not_the_next_commands(void **state)
{
	struct peer *peer = idle_peer();
	bioamp_device *device;
	struct bytes *late;

	(void)state;

	expect_command(peer, 7, "00 01 77");
	add_acknowledge(peer_expect(peer, STOP), 0, "");
	late = peer_expect(peer, READ_INFO);
	add_acknowledge(late, 0, "");
	add_acknowledge(late, 0, "");
	bytes_add_hex(late, INFO);
	add_acknowledge(peer_expect(peer, START), 1, "sum");
	expect_stop(peer);
	device = peer_open(peer, OPTIONS);

	assert_fails(command(device, "write_eeprom", "confirm=yes address=0 data=77"),
		     BIOAMP_ERR_TIMEOUT, "Write EEPROM");
	assert_fails(bioamp_start(device), BIOAMP_ERR_REFUSED, "refused Start: wrong checksum");
	peer_finish(peer);
}

static void stimuli_and_ttl_lines_do_not_wait(void **state)
{
	struct peer *peer = idle_peer();
	bioamp_device *device;

	(void)state;

	expect_start(peer);
	expect_command(peer, 8, "12");
	expect_command(peer, 8, "02");
	expect_command(peer, 8, "03");
	expect_command(peer, 8, "21");
	expect_command(peer, 9, "01F4 03E8 FFFF 0001 FFFF 0001");
	expect_command(peer, 9, "0001 2710 0002 0003 0004 0005");
	expect_command(peer, 10, "0001 0002 0003 04 0005 0006 FF");
	expect_stop(peer);
	device = peer_open(peer, OPTIONS);

	assert_fails(command(device, "tone", ""), BIOAMP_ERR_STATE, "tone");
	assert_int_equal(bioamp_start(device), 0);
	assert_int_equal(bioamp_set(device, "ttl1", "high"), 0);
	assert_int_equal(bioamp_set(device, "ttl2", "low"), 0);
	assert_int_equal(bioamp_set(device, "ttl2", "high"), 0);
	assert_int_equal(bioamp_set(device, "ttl1", "input"), 0);
	assert_setting(device, "ttl2", "high");

	assert_fails(command(device, "tone", "frequency=199"), BIOAMP_ERR_ARGUMENT, "200");
	assert_int_equal(command(device, "tone", ""), 0);
	assert_int_equal(command(device, "tone",
				 "duration=1 frequency=10000 left_on=2 left_off=3 "
				 "right_on=4 right_off=5"),
			 0);
	assert_int_equal(command(device, "light",
				 "duration=1 left_on=2 left_off=3 left_intensity=4 "
				 "right_on=5 right_off=6 right_intensity=255"),
			 0);
	peer_finish(peer);
}

static void write_info_keeps_the_rest_and_is_checked(void **state)
{
	static const uint8_t written[] = { 0, 4, 1, 2, 0, 9, 0xFE, 0xDC, 0xBA, 0x98 };
	struct peer *peer = idle_peer();
	bioamp_device *device;

	(void)state;

	expect_read_info(peer);
	add_acknowledge(expect_command(peer, 4, "0009 FEDCBA98"), 0, "");
	add_message(peer_expect(peer, READ_INFO), 2, written, sizeof(written));
	expect_read_info(peer);
	add_acknowledge(expect_command(peer, 4, "0003 00000001"), 0, "");
	expect_read_info(peer);
	device = peer_open(peer, OPTIONS);

	assert_true(command(device, "write_info", "hardware_version=9") < 0);
	assert_fails(command(device, "write_info", "confirm=yes"), BIOAMP_ERR_ARGUMENT, "needs");
	assert_int_equal(command(device, "write_info", "hardware_version=9 confirm=yes"), 0);
	assert_fails(command(device, "write_info", "serial_number=1 confirm=yes"),
		     BIOAMP_ERR_PROTOCOL, "reads back something else");
	peer_finish(peer);
}

static void read_eeprom_takes_only_its_own_reply(void **state)
{
	struct peer *peer = idle_peer();
	bioamp_device *device;

	(void)state;

	add_message(expect_command(peer, 6, "F4 02"), 5, (uint8_t[]){ 244, 2, 0xAA, 0x0B }, 4);
	add_message(expect_command(peer, 6, "00 01"), 5, (uint8_t[]){ 1, 1, 0x55 }, 3);
	device = peer_open(peer, OPTIONS);

	assert_int_equal(command(device, "read_eeprom", "address=244"), 0);
	assert_string_equal(reply, "aa0b");
	assert_fails(command(device, "read_eeprom", "address=244 size=3"), BIOAMP_ERR_ARGUMENT,
		     "last address is 245");
	assert_fails(command(device, "read_eeprom", "size=1"), BIOAMP_ERR_TIMEOUT, "Read EEPROM");
	peer_finish(peer);
}

/* Each byte holds its own address. */
static void expect_write_eeprom(struct peer *peer, uint8_t address, uint8_t size)
{
	uint8_t payload[2 + 100] = { address, size };
	struct bytes write = { 0 }, read = { 0 };

	for (int i = 0; i < size; i++)
		payload[2 + i] = address + i;
	add_message(&write, 7, payload, 2 + size);
	add_message(&read, 6, payload, 2);

	add_acknowledge(peer_expect_bytes(peer, &write), 0, "");
	add_message(peer_expect_bytes(peer, &read), 5, payload, 2 + size);
	bytes_free(&write);
	bytes_free(&read);
}

static void write_eeprom_goes_in_hundreds(void **state)
{
	char arguments[600] = "confirm=yes address=0 data=";
	struct peer *peer = idle_peer();
	bioamp_device *device;

	(void)state;

	for (int i = 0; i < 246; i++)
		snprintf(arguments + strlen(arguments), 3, "%02x", i);
	expect_write_eeprom(peer, 0, 100);
	expect_write_eeprom(peer, 100, 100);
	expect_write_eeprom(peer, 200, 46);
	add_acknowledge(expect_command(peer, 7, "05 01 77"), 4, "address");
	device = peer_open(peer, OPTIONS);

	assert_int_equal(command(device, "write_eeprom", arguments), 0);
	assert_fails(command(device, "write_eeprom", "confirm=yes address=245 data=0102"),
		     BIOAMP_ERR_ARGUMENT, "last address is 245");
	assert_fails(command(device, "write_eeprom", "confirm=yes address=5 data=77"),
		     BIOAMP_ERR_REFUSED, "Write EEPROM: an argument is out of range");
	peer_finish(peer);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(info_is_asked_for_only_while_stopped),
		cmocka_unit_test(a_second_start_is_no_loss),
		cmocka_unit_test(a_device_left_measuring_is_taken_over),
		cmocka_unit_test(data_stands_in_for_the_acknowledge_of_start),
		cmocka_unit_test(stop_is_repeated_and_then_fails),
		cmocka_unit_test(a_late_acknowledge_is_not_the_next_commands),
		cmocka_unit_test(stimuli_and_ttl_lines_do_not_wait),
		cmocka_unit_test(write_info_keeps_the_rest_and_is_checked),
		cmocka_unit_test(read_eeprom_takes_only_its_own_reply),
		cmocka_unit_test(write_eeprom_goes_in_hundreds),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
