/* SPDX-License-Identifier: MIT */

/* The controller's commands, and when each is allowed. */

#include "bytes.h"
#include "physiologx.h"

#define DEVICE_INFO 0x0002
#define EEPROM_DATA 0x0005

/* The specification gives neither value. */
#define DEVICE_ID 0x0004
#define SOFTWARE_VERSION 0x0102

/* The store holds the user's bytes (Spec.7), then the hardware version and serial number. */
#define EEPROM_SIZE 246
#define IDENTITY_AT EEPROM_SIZE
#define IDENTITY_SIZE 6

#define RANGE_SIZE 2  /* An address and a size. */
#define WRITE_MAX 100 /* What fits in the largest Write EEPROM, of 0x6e bytes. */

enum when {
	IDLE = 1,
	MEASURING = 2,
	ALWAYS = IDLE | MEASURING
};

struct command {
	uint16_t id;
	enum when when;
	uint8_t payload_size;
	bool has_data; /* The payload's second byte counts further bytes. */
	void (*run)(struct pl4 *pl4, const uint8_t *payload);
};

static void succeed(struct pl4 *pl4)
{
	fw_pl4_acknowledge(pl4, PL4_NO_ERROR, 0, 0, "No error");
}

static void store(struct pl4 *pl4, uint8_t address, const uint8_t *bytes, uint8_t size)
{
	if (fw_board_write_store(pl4->board, address, bytes, size)) {
		succeed(pl4);
		return;
	}
	/* No cause fits, but the host must not believe that the bytes are safe. */
	fw_pl4_acknowledge(pl4, PL4_OUT_OF_RANGE, address, size, "EEPROM write failed");
	pl4->system_error = true;
}

/* Spec.6 */
static void read_info(struct pl4 *pl4, const uint8_t *payload)
{
	uint8_t message[PL4_OVERHEAD + 4 + IDENTITY_SIZE];
	uint8_t *end = message + PL4_PAYLOAD_AT;

	(void)payload;
	end = fw_put_be(end, DEVICE_ID, 2);
	end = fw_put_be(end, SOFTWARE_VERSION, 2);
	fw_board_read_store(pl4->board, IDENTITY_AT, end, IDENTITY_SIZE);
	fw_pl4_respond(pl4, DEVICE_INFO, message, sizeof(message) - PL4_OVERHEAD);
}

/* Spec.5 */
static void write_info(struct pl4 *pl4, const uint8_t *payload)
{
	store(pl4, IDENTITY_AT, payload, IDENTITY_SIZE);
}

static bool check_range(struct pl4 *pl4, uint8_t address, uint8_t size)
{
	if (address < EEPROM_SIZE && address + size <= EEPROM_SIZE)
		return true;
	fw_pl4_acknowledge(pl4, PL4_OUT_OF_RANGE, address, size, "Outside the EEPROM");
	return false;
}

static void read_eeprom(struct pl4 *pl4, const uint8_t *payload)
{
	uint8_t message[PL4_MESSAGE_MAX];
	uint8_t *response = message + PL4_PAYLOAD_AT;

	if (!check_range(pl4, payload[0], payload[1]))
		return;
	fw_copy(response, payload, RANGE_SIZE);
	fw_board_read_store(pl4->board, payload[0], response + RANGE_SIZE, payload[1]);
	fw_pl4_respond(pl4, EEPROM_DATA, message, RANGE_SIZE + payload[1]);
}

static void write_eeprom(struct pl4 *pl4, const uint8_t *payload)
{
	if (check_range(pl4, payload[0], payload[1]))
		store(pl4, payload[0], payload + RANGE_SIZE, payload[1]);
}

static enum fw_pin_mode pin_mode(bool input, bool high)
{
	if (input)
		return FW_PIN_INPUT;
	return high ? FW_PIN_HIGH : FW_PIN_LOW;
}

/* Spec.24, Spec.25. TTL1 has the higher bits here, but the lower one in the status byte. */
static void configure_io(struct pl4 *pl4, const uint8_t *payload)
{
	fw_board_set_pin(pl4->board, PL4_TTL1, pin_mode(*payload & 0x20, *payload & 0x02));
	fw_board_set_pin(pl4->board, PL4_TTL2, pin_mode(*payload & 0x10, *payload & 0x01));
}

/* Spec.2 */
static void start(struct pl4 *pl4, const uint8_t *payload)
{
	(void)payload;
	succeed(pl4);
	pl4->system_error = false;
	fw_pl4_datapump_start(pl4);
}

static void stop(struct pl4 *pl4, const uint8_t *payload)
{
	(void)payload;
	fw_pl4_datapump_stop(pl4);
	/* No command could end the program from here on. */
	fw_pl4_program_stop(pl4);
	succeed(pl4);
}

static const struct command commands[] = {
	{ 0x0003, IDLE, 0, false, read_info },
	{ 0x0004, IDLE, IDENTITY_SIZE, false, write_info },
	{ 0x0006, IDLE, RANGE_SIZE, false, read_eeprom },
	{ 0x0007, IDLE, RANGE_SIZE, true, write_eeprom },
	{ 0x0008, MEASURING, 1, false, configure_io },
	{ 0x0009, MEASURING, 12, false, fw_pl4_program_tone },
	{ 0x000a, MEASURING, 12, false, fw_pl4_program_light },
	{ 0x000b, IDLE, 0, false, start },
	{ 0x000c, ALWAYS, 0, false, stop },
};

static const struct command *find(uint16_t id)
{
	for (size_t i = 0; i < FW_ARRAY_SIZE(commands); i++)
		if (commands[i].id == id)
			return &commands[i];
	return NULL;
}

static bool size_fits(const struct command *command, const uint8_t *payload, size_t size)
{
	if (command->has_data && size >= RANGE_SIZE)
		return payload[1] <= WRITE_MAX && size - RANGE_SIZE == payload[1];
	return size == command->payload_size;
}

bool fw_pl4_is_command(uint16_t id)
{
	return find(id) != NULL;
}

void fw_pl4_execute(struct pl4 *pl4, uint16_t id, const uint8_t *payload, size_t size)
{
	const struct command *command = find(id);

	if (!command)
		fw_pl4_acknowledge(pl4, PL4_WRONG_COMMAND, id, 0, "Unknown command");
	else if (!size_fits(command, payload, size))
		fw_pl4_acknowledge(pl4, PL4_WRONG_PAYLOAD_SIZE, id, (uint32_t)size + PL4_OVERHEAD,
				   "Wrong payload size");
	else if (command->when & (pl4->measuring ? MEASURING : IDLE))
		command->run(pl4, payload);
	else if (!pl4->measuring)
		fw_pl4_acknowledge(pl4, PL4_WRONG_COMMAND, id, 0, "Allowed only while measuring");
}
