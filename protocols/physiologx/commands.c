/* SPDX-License-Identifier: MIT */

/* The commands. Whatever is written to the device's memory is read back. */

#include "physiologx.h"

#include <string.h>

/* What fits in the longest command, beside an address and a size. */
#define WRITE_CHUNK (PHYSIOLOGX_MAX_COMMAND - PHYSIOLOGX_OVERHEAD - 2)
#define PROGRAM_SIZE 12

static uint32_t argument(const bioamp_options *arguments, const char *key, uint32_t otherwise)
{
	return (uint32_t)bioamp_options_number(arguments, key, otherwise);
}

static int32_t not_stored(bioamp_link *link, const char *what)
{
	return bioamp_link_fail(link, BIOAMP_ERR_PROTOCOL,
				"the device took the %s, but reads back something else: "
				"its memory may be worn out",
				what);
}

static int32_t write_info(bioamp_link *link, struct physiologx *device,
			  const bioamp_options *arguments)
{
	uint32_t hardware, serial;
	uint8_t payload[6];
	int32_t status;

	if (bioamp_options_number(arguments, "hardware_version", -1) < 0 &&
	    bioamp_options_number(arguments, "serial_number", -1) < 0)
		return bioamp_link_fail(link, BIOAMP_ERR_ARGUMENT,
					"write_info needs hardware_version, serial_number or both");

	status = bioamp_physiologx_ask(link, device, PHYSIOLOGX_READ_INFO, NULL, 0);
	if (status < 0)
		return status;

	hardware = argument(arguments, "hardware_version", device->hardware_version);
	serial = argument(arguments, "serial_number", device->serial_number);
	bioamp_put_be(bioamp_put_be(payload, hardware, 2), serial, 4);

	status = bioamp_physiologx_ask(link, device, PHYSIOLOGX_WRITE_INFO, payload,
				       sizeof(payload));
	if (status == 0)
		status = bioamp_physiologx_ask(link, device, PHYSIOLOGX_READ_INFO, NULL, 0);
	if (status == 0 &&
	    (device->hardware_version != hardware || device->serial_number != serial))
		return not_stored(link, "device info");

	return status;
}

static int32_t check_range(bioamp_link *link, size_t address, size_t size)
{
	if (address + size <= PHYSIOLOGX_EEPROM_SIZE)
		return 0;

	return bioamp_link_fail(link, BIOAMP_ERR_ARGUMENT,
				"%zu bytes from address %zu pass the end of the EEPROM, "
				"whose last address is %d",
				size, address, PHYSIOLOGX_EEPROM_SIZE - 1);
}

/* Refreshes a part of device->eeprom. */
static int32_t fetch(bioamp_link *link, struct physiologx *device, size_t address, size_t size)
{
	device->eeprom_range[0] = (uint8_t)address;
	device->eeprom_range[1] = (uint8_t)size;

	return bioamp_physiologx_ask(link, device, PHYSIOLOGX_READ_EEPROM, device->eeprom_range,
				     sizeof(device->eeprom_range));
}

static int32_t store(bioamp_link *link, struct physiologx *device, size_t address,
		     const uint8_t *data, size_t size)
{
	uint8_t payload[2 + WRITE_CHUNK] = { (uint8_t)address, (uint8_t)size };
	int32_t status;

	memcpy(payload + 2, data, size);
	status = bioamp_physiologx_ask(link, device, PHYSIOLOGX_WRITE_EEPROM, payload, 2 + size);
	if (status == 0)
		status = fetch(link, device, address, size);
	if (status == 0 && memcmp(device->eeprom + address, data, size) != 0)
		return not_stored(link, "EEPROM data");

	return status;
}

static int32_t read_eeprom(bioamp_link *link, struct physiologx *device,
			   const bioamp_options *arguments)
{
	const uint32_t address = argument(arguments, "address", 0);
	const uint32_t size = argument(arguments, "size", PHYSIOLOGX_EEPROM_SIZE - address);
	int32_t status = check_range(link, address, size);

	if (status == 0)
		status = fetch(link, device, address, size);

	for (size_t i = 0; status == 0 && i < size; i++)
		bioamp_link_reply(link, "%02x", device->eeprom[address + i]);

	return status;
}

static int32_t write_eeprom(bioamp_link *link, struct physiologx *device,
			    const bioamp_options *arguments)
{
	uint8_t data[PHYSIOLOGX_EEPROM_SIZE];
	const size_t address = argument(arguments, "address", 0);
	const size_t size = bioamp_options_bytes(arguments, "data", data, sizeof(data));
	int32_t status = check_range(link, address, size);

	for (size_t done = 0; status == 0 && done < size; done += WRITE_CHUNK) {
		const size_t part = size - done < WRITE_CHUNK ? size - done : WRITE_CHUNK;

		status = store(link, device, address + done, data + done, part);
	}

	return status;
}

/* An argument's place in a tone or light program. */
struct field {
	const char *key;
	size_t size;
};

static const struct field tone[] = {
	{ "duration", 2 }, { "frequency", 2 }, { "left_on", 2 }, { "left_off", 2 },
	{ "right_on", 2 }, { "right_off", 2 }, { NULL },
};

static const struct field light[] = {
	{ "duration", 2 }, { "left_on", 2 },   { "left_off", 2 },        { "left_intensity", 1 },
	{ "right_on", 2 }, { "right_off", 2 }, { "right_intensity", 1 }, { NULL },
};

static int32_t play(bioamp_link *link, enum physiologx_id id, const struct field *field,
		    const bioamp_options *arguments)
{
	uint8_t program[PROGRAM_SIZE], *at = program;

	for (; field->key; field++)
		at = bioamp_put_be(at, argument(arguments, field->key, 0), field->size);

	bioamp_physiologx_send(link, id, program, sizeof(program));
	return 0;
}

int32_t bioamp_physiologx_command(bioamp_link *link, void *state, const char *name,
				  const bioamp_options *arguments)
{
	if (strcmp(name, "write_info") == 0)
		return write_info(link, state, arguments);
	if (strcmp(name, "read_eeprom") == 0)
		return read_eeprom(link, state, arguments);
	if (strcmp(name, "write_eeprom") == 0)
		return write_eeprom(link, state, arguments);
	if (strcmp(name, "tone") == 0)
		return play(link, PHYSIOLOGX_TONE, tone, arguments);

	return play(link, PHYSIOLOGX_LIGHT, light, arguments);
}
