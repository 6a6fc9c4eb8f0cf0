/* SPDX-License-Identifier: MIT */

/* The host's half of the PhysioLOGx-4 dialogue. */

#ifndef FW_TESTS_PHYSIOLOGX_HOST_H
#define FW_TESTS_PHYSIOLOGX_HOST_H

#include "rig.h"

enum {
	READ_INFO = 3,
	WRITE_INFO,
	READ_EEPROM = 6,
	WRITE_EEPROM,
	IO,
	TONE,
	LIGHT,
	START,
	STOP
};
enum {
	OK,
	WRONG_CHECKSUM,
	WRONG_ID,
	WRONG_SIZE,
	OUT_OF_RANGE
};

#define BYTES(...) (const uint8_t[]){ __VA_ARGS__ }, sizeof((const uint8_t[]){ __VA_ARGS__ })
#define TEST(name) cmocka_unit_test_setup_teardown(name, power_on, rig_close)

static inline int power_on(void **state)
{
	(void)state;
	rig_open("physiologx", NULL, true);
	return 0;
}

static inline void send_raw(const uint8_t *bytes, size_t size)
{
	fw_sim_receive(rig.sim, 0, bytes, size);
}

static inline unsigned int sum(const uint8_t *bytes, size_t size)
{
	unsigned int total = 0;

	while (size--)
		total += *bytes++;
	return total;
}

static inline void command(uint8_t id, const uint8_t *payload, size_t size)
{
	uint8_t head[] = { 0xaa, 0xaa, 0, id, (size + 8) >> 8, (size + 8) & 0xff };
	uint16_t check = 65536 - sum(head, 6) - sum(payload, size);

	send_raw(head, 6);
	send_raw(payload, size);
	send_raw(BYTES(check >> 8, check & 0xff));
}

/* Checks a response's frame and returns its payload. */
static inline const uint8_t *response(uint16_t id, size_t size)
{
	const uint8_t *bytes = rig_take(0, size);

	assert_int_equal(big_endian(bytes, 2), 0xaaaa);
	assert_int_equal(big_endian(bytes + 2, 2), id);
	assert_int_equal(big_endian(bytes + 4, 2), size);
	assert_int_equal((sum(bytes, size - 2) + big_endian(bytes + size - 2, 2)) % 65536, 0);
	return bytes + 6;
}

static inline void expect_ack(uint8_t cause, uint32_t arg1, uint32_t arg2, const char *text)
{
	const uint8_t *report = response(0, 0x31);

	assert_int_equal(report[0], cause);
	assert_int_equal(big_endian(report + 1, 4), arg1);
	assert_int_equal(big_endian(report + 5, 4), arg2);
	assert_int_equal(report[40], 0);
	assert_string_equal((const char *)report + 9, text);
}

static inline void expect_ok(void)
{
	expect_ack(OK, 0, 0, "No error");
}

static inline void start(void)
{
	send_raw(BYTES(0xaa, 0xaa, 0x00, 0x0b, 0x00, 0x08, 0xfe, 0x99));
	expect_ok();
}

static inline const uint8_t *packet(void)
{
	const uint8_t *bytes = rig_take(0, 37);

	assert_int_equal(bytes[0], 0xaa);
	assert_int_equal(sum(bytes, 37) % 256, 0);
	return bytes;
}

#endif /* FW_TESTS_PHYSIOLOGX_HOST_H */
