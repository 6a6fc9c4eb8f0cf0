/* SPDX-License-Identifier: MIT */

/* Packets: an optional sync octet, a tag, a length, and that many octets of value. */

#include "bciop.h"

#define SYNC 0xaa
#define PATIENCE_MS 50
#define AUTO_BAUD_HOLDOFF_MS 100

static size_t header_size(const struct bciop *amp)
{
	return amp->profile->no_sync ? 2 : 3;
}

void fw_bciop_begin(struct bciop *amp, enum bciop_tag tag)
{
	amp->packet_size = header_size(amp);
	amp->packet[0] = SYNC;
	amp->packet[amp->packet_size - 2] = (uint8_t)tag;
}

/* Adds the lowest octets of a number. Shifting by octets spares a 32-bit core a library call. */
void fw_bciop_add(struct bciop *amp, uint64_t value, size_t size)
{
	uint8_t *field = amp->packet + amp->packet_size;

	for (size_t i = 0; i < size; i++, value >>= 8)
		field[amp->profile->little_endian ? i : size - 1 - i] = (uint8_t)value;
	amp->packet_size += size;
}

void fw_bciop_finish(struct bciop *amp)
{
	amp->packet[header_size(amp) - 1] = (uint8_t)(amp->packet_size - header_size(amp));
	fw_board_transmit(amp->board, 0, amp->packet, amp->packet_size);
}

void fw_bciop_send(struct bciop *amp, enum bciop_tag tag, uint32_t value, size_t size)
{
	fw_bciop_begin(amp, tag);
	fw_bciop_add(amp, value, size);
	fw_bciop_finish(amp);
}

void fw_bciop_send_error(struct bciop *amp, enum bciop_error error)
{
	amp->last_error = (uint8_t)error;
	fw_bciop_send(amp, BCIOP_ERROR, error, 1);
}

/* The value of the packet in hand, which must be no longer than BCIOP_MAX_COMMAND. */
uint32_t fw_bciop_received_number(const struct bciop *amp)
{
	const struct bciop_receiver *receiver = &amp->receiver;
	size_t last = receiver->length - 1U;
	uint32_t number = 0;

	for (size_t i = 0; i < receiver->length; i++)
		number = number << 8 | receiver->value[amp->profile->little_endian ? last - i : i];
	return number;
}

/* Nonsense suggests a host at another baud rate, which can time these alternating bits. */
static void offer_auto_baud(struct bciop *amp)
{
	static const uint8_t burst[] = { SYNC, SYNC, SYNC, SYNC, SYNC, SYNC, SYNC, SYNC };

	/* While samples flow, the line has no room for it. */
	if (amp->receiver.holdoff_ms > 0 || amp->status == BCIOP_FREE_RUNNING)
		return;

	amp->receiver.holdoff_ms = AUTO_BAUD_HOLDOFF_MS;
	fw_board_transmit(amp->board, 0, burst, sizeof(burst));
}

void fw_bciop_receive(void *state, unsigned int port, uint8_t byte)
{
	struct bciop *amp = state;
	struct bciop_receiver *receiver = &amp->receiver;

	if (port != 0 || amp->profile->transmit_only)
		return;

	receiver->patience_ms = PATIENCE_MS;
	fw_board_set_ticking(amp->board, true);

	if (receiver->place == BCIOP_AT_LENGTH) {
		receiver->length = byte;
		receiver->received = 0;
		receiver->place = BCIOP_AT_VALUE;
	} else if (receiver->place == BCIOP_AT_VALUE) {
		/* A longer value is read to its end, so that no part of it passes for a command. */
		if (receiver->received < BCIOP_MAX_COMMAND)
			receiver->value[receiver->received] = byte;
		receiver->received++;
	} else if (byte == SYNC) {
		receiver->place = BCIOP_AT_TAG;
	} else if (receiver->place == BCIOP_AT_TAG || amp->profile->no_sync) {
		receiver->tag = byte;
		receiver->place = BCIOP_AT_LENGTH;
	} else {
		offer_auto_baud(amp);
	}

	if (receiver->place == BCIOP_AT_VALUE && receiver->received == receiver->length) {
		receiver->place = BCIOP_AT_START;
		if (!fw_bciop_obey(amp, receiver->tag, receiver->length))
			offer_auto_baud(amp);
	}
}

void fw_bciop_tick(void *state)
{
	struct bciop *amp = state;
	struct bciop_receiver *receiver = &amp->receiver;

	if (receiver->holdoff_ms > 0)
		receiver->holdoff_ms--;
	/* Otherwise one wrong length would swallow the next commands. */
	if (receiver->patience_ms > 0 && --receiver->patience_ms == 0)
		receiver->place = BCIOP_AT_START;

	fw_board_set_ticking(amp->board, receiver->holdoff_ms > 0 || receiver->patience_ms > 0);
}
