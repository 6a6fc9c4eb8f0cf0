/* SPDX-License-Identifier: MIT */

/* The packets of the headset. With no checksum, their shape is all that can be checked. */

#include "ban.h"

#include <string.h>

#define BOOTLOADER_LENGTH 22
#define EEG_LENGTH 326
#define DC_LENGTH 330
#define ACCEL_LENGTH 198
#define EEG_SIZE (BAN_HEADER_SIZE + EEG_LENGTH)

/* The preamble, the command, and a length that fits the ID or the strings. */
#define DATA_EVIDENCE 56
#define TEXT_EVIDENCE 48

static size_t data_length(uint8_t id)
{
	switch (id) {
	case BAN_ID_EEG:
		return EEG_LENGTH;
	case BAN_ID_DC:
		return DC_LENGTH;
	case BAN_ID_ACCEL:
		return ACCEL_LENGTH;
	default:
		return 0;
	}
}

/* The ticks from an EEG packet to one right behind it, or 0. They can tell an unknown rate. */
static uint16_t step_ahead(const uint8_t *bytes, size_t size)
{
	uint32_t step;

	if (size < 2 * (size_t)EEG_SIZE || memcmp(bytes, bytes + EEG_SIZE, BAN_TIMESTAMP_AT) != 0 ||
	    bytes[BAN_ID_AT] != BAN_ID_EEG || bytes[EEG_SIZE + BAN_ID_AT] != BAN_ID_EEG)
		return 0;

	step = (uint32_t)(bioamp_get_le(bytes + EEG_SIZE + BAN_TIMESTAMP_AT, 4) -
			  bioamp_get_le(bytes + BAN_TIMESTAMP_AT, 4));

	return step <= UINT16_MAX ? (uint16_t)step : 0;
}

static enum bioamp_scan scan_data(const struct ban *device, const uint8_t *bytes, size_t size,
				  struct bioamp_frame *frame)
{
	if (size <= BAN_ID_AT)
		return BIOAMP_SCAN_MORE;
	if (frame->size != BAN_HEADER_SIZE + data_length(bytes[BAN_ID_AT]))
		return BIOAMP_SCAN_DAMAGED;
	if (size < frame->size)
		return BIOAMP_SCAN_MORE;

	frame->evidence = DATA_EVIDENCE;
	frame->kind = device->fresh ? 0 : step_ahead(bytes, size);
	return BIOAMP_SCAN_FRAME;
}

/*
 * Checks for `least` to `most` strings. The next packet's length reads as a control character or
 * as one string too many, so a length that damage has raised is found out early.
 */
static enum bioamp_scan scan_text(const uint8_t *bytes, size_t size, struct bioamp_frame *frame,
				  size_t least, size_t most)
{
	size_t strings = 0;

	for (size_t i = BAN_HEADER_SIZE + 1; i < size && i < frame->size; i++) {
		const bool is_space = bytes[i] == '\t' || bytes[i] == '\n' || bytes[i] == '\r';

		if (strings == most || (bytes[i] && bytes[i] < ' ' && !is_space))
			return BIOAMP_SCAN_DAMAGED;
		strings += bytes[i] == '\0';
	}

	if (size < frame->size)
		return BIOAMP_SCAN_MORE;

	frame->evidence = TEXT_EVIDENCE;
	return strings < least || bytes[frame->size - 1] ? BIOAMP_SCAN_DAMAGED : BIOAMP_SCAN_FRAME;
}

enum bioamp_scan bioamp_ban_scan(const void *state, const uint8_t *bytes, size_t size,
				 struct bioamp_frame *frame)
{
	size_t length;

	if (bytes[0] != 'B' || (size > 1 && bytes[1] != 'A') || (size > 2 && bytes[2] != 'N'))
		return BIOAMP_SCAN_NOTHING;
	if (size <= BAN_HEADER_SIZE)
		return BIOAMP_SCAN_MORE;

	length = bioamp_get_le(bytes + 3, 2);
	if (length == 0 || length > BAN_MAX_TEXT)
		return BIOAMP_SCAN_DAMAGED;

	frame->size = (uint32_t)(BAN_HEADER_SIZE + length);
	switch (bytes[BAN_HEADER_SIZE]) {
	case BAN_DATA:
		return scan_data(state, bytes, size, frame);
	case BAN_BOOTLOADER:
		if (length != BOOTLOADER_LENGTH)
			return BIOAMP_SCAN_DAMAGED;

		/* A bootloader may say nothing else, so this has to do. */
		frame->evidence = BIOAMP_PROOF;
		return size < frame->size ? BIOAMP_SCAN_MORE : BIOAMP_SCAN_FRAME;
	case BAN_ENUMERATE:
		return scan_text(bytes, size, frame, 2, BAN_MAX_TEXT);
	case BAN_INFORMATION:
		return scan_text(bytes, size, frame, 3, 3);
	case BAN_GET:
	case BAN_SET:
	case BAN_FLASH:
	case BAN_ERROR:
	case BAN_REMARK:
		return scan_text(bytes, size, frame, 2, 2);
	default:
		return BIOAMP_SCAN_DAMAGED;
	}
}

static void decode_bootloader(bioamp_link *link, struct ban *device)
{
	if (device->running)
		bioamp_link_notify(link, BIOAMP_EVENT_ERROR,
				   "the headset has gone back to its bootloader and lost its "
				   "settings; stop it and start it again");

	device->running = false;
	device->in_bootloader = true;
	if (device->request.command)
		bioamp_link_answer(link);
}

void bioamp_ban_decode(bioamp_link *link, void *state, const uint8_t *bytes,
		       const struct bioamp_frame *frame)
{
	struct ban *device = state;

	device->in_bootloader = false;

	if (bytes[BAN_HEADER_SIZE] == BAN_DATA)
		bioamp_ban_take_data(link, device, bytes, frame->kind);
	else if (bytes[BAN_HEADER_SIZE] == BAN_BOOTLOADER)
		decode_bootloader(link, device);
	else
		bioamp_ban_take_text(link, device, (const char *)bytes + BAN_HEADER_SIZE,
				     frame->size - BAN_HEADER_SIZE);
}
