/* SPDX-License-Identifier: MIT */

#include "physiologx-host.h"

static void spec_5_6_device_info_survives_power_loss(void **state)
{
	static const uint8_t info[] = { 0, 4, 1, 2, 0, 7, 0xde, 0xad, 0xbe, 0xef };

	command(WRITE_INFO, info + 4, 6);
	expect_ok();
	fw_sim_power_cycle(rig.sim);
	command(READ_INFO, NULL, 0);
	assert_memory_equal(response(2, 0x12), info, sizeof(info));
}

static void spec_7_eeprom_holds_246_bytes_apart_from_the_info(void **state)
{
	uint8_t payload[2 + 82];
	const uint8_t *read;

	for (unsigned int address = 0; address < 246; address += 82) {
		payload[0] = address;
		payload[1] = 82;
		for (unsigned int i = 0; i < 82; i++)
			payload[2 + i] = (address + i) ^ 0x5a;
		command(WRITE_EEPROM, payload, sizeof(payload));
		expect_ok();
	}
	command(WRITE_INFO, BYTES(0, 0, 0, 0, 0, 0));
	expect_ok();
	fw_sim_power_cycle(rig.sim);

	command(READ_EEPROM, BYTES(0, 246));
	read = response(5, 256);
	assert_int_equal(big_endian(read, 2), 246);
	for (unsigned int i = 0; i < 246; i++)
		assert_int_equal(read[2 + i], i ^ 0x5a);
}

static void spec_7_eeprom_ends_at_245(void **state)
{
	command(WRITE_EEPROM, BYTES(245, 2, 1, 2));
	expect_ack(OUT_OF_RANGE, 245, 2, "Outside the EEPROM");
	command(READ_EEPROM, BYTES(255, 255));
	expect_ack(OUT_OF_RANGE, 255, 255, "Outside the EEPROM");
	command(READ_EEPROM, BYTES(245, 1));
	assert_int_equal(big_endian(response(5, 11), 3), 0xf501ff);
}

static void errors_carry_arguments_and_text(void **state)
{
	uint8_t payload[103] = { 0, 100 };

	send_raw(BYTES(0xaa, 0xaa, 0x00, 0x0b, 0x00, 0x08, 0x12, 0x34));
	expect_ack(WRONG_CHECKSUM, 0x1234, 0xfe99, "Wrong checksum");
	command(0x42, NULL, 0);
	expect_ack(WRONG_ID, 0x42, 0, "Unknown command");
	command(WRITE_INFO, payload, 10);
	expect_ack(WRONG_SIZE, WRITE_INFO, 0x12, "Wrong payload size");
	command(WRITE_EEPROM, BYTES(0, 2, 1));
	expect_ack(WRONG_SIZE, WRITE_EEPROM, 11, "Wrong payload size");
	command(WRITE_EEPROM, NULL, 0);
	expect_ack(WRONG_SIZE, WRITE_EEPROM, 8, "Wrong payload size");
	command(WRITE_EEPROM, payload, 102);
	expect_ok();
	payload[1] = 101;
	command(WRITE_EEPROM, payload, 103);
	expect_ack(WRONG_SIZE, WRITE_EEPROM, 0x6f, "Wrong payload size");
	send_raw(BYTES(0xaa, 0xaa, 0x00, 0x0b, 0xff, 0xff));
	expect_ack(WRONG_SIZE, START, 0xffff, "Impossible command size");
	rig_wait(SECOND);
	assert_int_equal(rig_pending(0), 0);
}

static void stimuli_need_a_measurement(void **state)
{
	command(IO, BYTES(0x03));
	expect_ack(WRONG_ID, IO, 0, "Allowed only while measuring");
	command(TONE, BYTES(1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1));
	expect_ack(WRONG_ID, TONE, 0, "Allowed only while measuring");
	command(LIGHT, BYTES(1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1));
	expect_ack(WRONG_ID, LIGHT, 0, "Allowed only while measuring");
	assert_int_equal(rig.bench->pins[0], FW_PIN_INPUT);
	assert_int_equal(rig.bench->tone_hz[FW_LEFT], 0);
	assert_int_equal(rig.bench->light[FW_LEFT], 0);
}

static void spec_1_4_controller_is_mute_while_measuring(void **state)
{
	start();
	rig_wait(4 * MS);
	packet();
	command(READ_INFO, NULL, 0);
	command(READ_EEPROM, BYTES(0, 1));
	command(WRITE_INFO, BYTES(1, 2, 3, 4, 5, 6));
	command(WRITE_EEPROM, BYTES(0, 1, 9));
	command(IO, BYTES(0));
	command(0x42, NULL, 0);
	command(START, NULL, 0);
	assert_int_equal(rig_pending(0), 0);
	for (size_t i = 0; i < FW_STORE_SIZE; i++)
		assert_int_equal(rig.bench->store[i], 0xff);
	rig_wait(4 * MS);
	assert_int_equal(packet()[1], 1);
	command(STOP, NULL, 0);
	expect_ok();
}

static void spec_28_failed_store_blinks_red(void **state)
{
	rig.bench->store_faulty = true;
	command(WRITE_EEPROM, BYTES(3, 1, 9));
	expect_ack(OUT_OF_RANGE, 3, 1, "EEPROM write failed");
	for (int i = 0; i < 6; i++) {
		assert_int_equal(rig.bench->led, i % 2 ? FW_LED_OFF : FW_LED_RED);
		rig_wait(250 * MS);
	}
	start();
	assert_int_equal(rig.bench->led, FW_LED_ORANGE);
}

static void slow_command_is_whole(void **state)
{
	static const uint8_t stop[] = { 0xaa, 0xaa, 0x00, 0x0c, 0x00, 0x08, 0xfe, 0x98 };

	for (size_t i = 0; i < sizeof(stop); i++) {
		rig_wait(40 * MS);
		send_raw(stop + i, 1);
	}
	expect_ok();
}

static void command_inside_a_payload_is_data(void **state)
{
	command(WRITE_EEPROM, BYTES(0, 8, 0xaa, 0xaa, 0x00, 0x0b, 0x00, 0x08, 0xfe, 0x99));
	expect_ok();
	rig_wait(SECOND);
	assert_int_equal(rig_pending(0), 0);
}

/* Whatever came before, Read device info is answered last and the parser comes to rest. */
static void expect_recovery(void)
{
	command(READ_INFO, NULL, 0);
	rig_wait(50 * MS);
	while (rig_pending(0) > 0x12)
		assert_int_not_equal(response(0, 0x31)[0], OK);
	response(2, 0x12);
	assert_true(fw_sim_next(rig.sim) == UINT64_MAX);
}

static void parser_recovers_from_half_commands(void **state)
{
	static const uint8_t cut[0x6e] = { 0xaa, 0xaa, 0x00, 0x07, 0x00, 0x6e, 0, 100 };

	for (size_t size = 1; size < sizeof(cut); size++) {
		send_raw(cut, size);
		expect_recovery();
	}
}

static void parser_recovers_from_garbage(void **state)
{
	static const uint8_t likely[] = { 0xaa, 0xaa, 0xaa, 0, 0, 7, 8, 0xff };
	uint32_t seed = 1;

	for (int round = 0; round < 2000; round++) {
		for (int i = 0; i < round % 400; i++) {
			seed = seed * 1664525 + 1013904223;
			send_raw(BYTES(round % 2 ? likely[seed >> 29] : seed >> 24));
		}
		expect_recovery();
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		TEST(spec_5_6_device_info_survives_power_loss),
		TEST(spec_7_eeprom_holds_246_bytes_apart_from_the_info),
		TEST(spec_7_eeprom_ends_at_245),
		TEST(errors_carry_arguments_and_text),
		TEST(stimuli_need_a_measurement),
		TEST(spec_1_4_controller_is_mute_while_measuring),
		TEST(spec_28_failed_store_blinks_red),
		TEST(slow_command_is_whole),
		TEST(command_inside_a_payload_is_data),
		TEST(parser_recovers_from_half_commands),
		TEST(parser_recovers_from_garbage),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
