/* SPDX-License-Identifier: MIT */

/* The Cyton's text. None is sent while streaming, so it never holds up a sample. */

#include "cyton.h"

#define LONGEST_TEXT 160

static uint8_t *put_text(uint8_t *at, const char *text)
{
	while (*text)
		*at++ = (uint8_t)*text++;
	return at;
}

static void send(const struct cyton *cyton, const uint8_t *text, const uint8_t *end)
{
	if (!cyton->streaming)
		fw_board_transmit(cyton->board, 0, text, (size_t)(end - text));
}

void fw_cyton_say(const struct cyton *cyton, const char *text)
{
	const char *end = text;

	while (*end)
		end++;
	send(cyton, (const uint8_t *)text, (const uint8_t *)end);
}

/* A reply that only newer firmware gives. */
void fw_cyton_confirm(const struct cyton *cyton, const char *text, const char *more)
{
	uint8_t reply[LONGEST_TEXT];

	if (!cyton->is_old)
		send(cyton, reply, put_text(put_text(put_text(reply, text), more), "$$$"));
}

void fw_cyton_send_banner(const struct cyton *cyton)
{
	uint8_t banner[LONGEST_TEXT], *at = banner;

	at = put_text(at, cyton->is_old ? "OpenBCI V3 16 channel\n"
					: "OpenBCI V3 8-16 channel\nOn Board ");
	at = put_text(at, "ADS1299 Device ID: 0x3E\n");
	at = put_text(at, cyton->uses_daisy ? "On Daisy ADS1299 Device ID: 0x3E\n" : "");
	at = put_text(at, "LIS3DH Device ID: 0x33\n");
	send(cyton, banner, put_text(at, cyton->is_old ? "$$$" : "Firmware: v3.1.2\n$$$"));
}

static uint8_t *put_hex(uint8_t *at, unsigned int value)
{
	at = put_text(at, ", ");
	*at++ = (uint8_t) "0123456789ABCDEF"[value >> 4 & 15];
	*at++ = (uint8_t) "0123456789ABCDEF"[value & 15];
	return at;
}

static void send_register(const struct cyton *cyton, const char *name, unsigned int address,
			  unsigned int value)
{
	uint8_t line[LONGEST_TEXT];
	uint8_t *at = put_hex(put_hex(put_text(line, name), address), value);

	for (int bit = 7; bit >= 0; bit--)
		at = put_text(at, value >> bit & 1 ? ", 1" : ", 0");
	send(cyton, line, put_text(at, "\r\n"));
}

/* Only the registers that commands change. */
static void send_chip(const struct cyton *cyton, unsigned int chip)
{
	const unsigned int first = chip * CYTON_CHIP_CHANNELS;
	uint8_t name[sizeof("CH1SET")];

	fw_cyton_say(cyton, chip ? "\nDaisy ADS Registers\r\n" : "\nBoard ADS Registers\r\n");
	send_register(cyton, "CONFIG2", 0x02, 0xd0 | cyton->test);
	*put_text(name, "CH1SET") = 0;
	for (unsigned int i = 0; i < CYTON_CHIP_CHANNELS; i++, name[2]++)
		send_register(cyton, (const char *)name, 0x05 + i, cyton->channel_set[first + i]);
	send_register(cyton, "BIAS_SENSP", 0x0d, cyton->bias >> first);
	send_register(cyton, "LOFF_SENSP", 0x0f, cyton->lead_off_p >> first);
	send_register(cyton, "LOFF_SENSN", 0x10, cyton->lead_off_n >> first);
	send_register(cyton, "MISC1", 0x15, cyton->srb1[chip] ? 0x20 : 0);
}

void fw_cyton_send_registers(const struct cyton *cyton)
{
	send_chip(cyton, 0);
	if (cyton->uses_daisy)
		send_chip(cyton, 1);
	fw_cyton_say(cyton, "$$$");
}
