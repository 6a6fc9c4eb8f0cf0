/* SPDX-License-Identifier: MIT */

/* The controller's framing: finds commands in the bytes received, and sends responses. */

#include "bytes.h"
#include "physiologx.h"

#define HEADER 0xaaaa
#define ACKNOWLEDGE 0x0000
#define REPORT_SIZE 41
#define TEXT_SIZE 32

/* How long the rest of a command may take to come. Well above a USB bridge's delays. */
#define SILENCE_MS 50

static uint16_t checksum(const uint8_t *bytes, size_t size)
{
	return (uint16_t)(0x10000 - fw_sum(bytes, size));
}

void fw_pl4_respond(struct pl4 *pl4, uint16_t id, uint8_t *message, size_t payload_size)
{
	size_t size = payload_size + PL4_OVERHEAD;

	/* Spec.1, Spec.4: the datapump has the transmit line. */
	if (pl4->measuring)
		return;

	fw_put_be(message, HEADER, 2);
	fw_put_be(message + 2, id, 2);
	fw_put_be(message + 4, (uint32_t)size, 2);
	fw_put_be(message + size - 2, checksum(message, size - 2), 2);
	fw_board_transmit(pl4->board, 0, message, size);
}

void fw_pl4_acknowledge(struct pl4 *pl4, enum pl4_cause cause, uint32_t arg1, uint32_t arg2,
			const char *text)
{
	uint8_t message[PL4_OVERHEAD + REPORT_SIZE];
	uint8_t *end = message + PL4_PAYLOAD_AT;

	end = fw_put_be(end, cause, 1);
	end = fw_put_be(end, arg1, 4);
	end = fw_put_be(end, arg2, 4);
	for (size_t i = 0; i < TEXT_SIZE; i++)
		end[i] = *text && i < TEXT_SIZE - 1 ? (uint8_t)*text++ : 0;
	fw_pl4_respond(pl4, ACKNOWLEDGE, message, REPORT_SIZE);
}

/*
 * Returns how many bytes to drop, or 0 to wait for more. A failure drops only one, because a
 * whole command may begin inside a broken one.
 */
static size_t parse(struct pl4 *pl4, const uint8_t *bytes, size_t available)
{
	uint16_t id, size, stated, expected;

	if (available < PL4_PAYLOAD_AT)
		return 0;
	if (fw_get_be16(bytes) != HEADER)
		return 1;

	id = fw_get_be16(bytes + 2);
	size = fw_get_be16(bytes + 4);
	if (size < PL4_OVERHEAD || size > PL4_MESSAGE_MAX) {
		/* With an unknown ID as well, this is noise and deserves no answer. */
		if (fw_pl4_is_command(id))
			fw_pl4_acknowledge(pl4, PL4_WRONG_PAYLOAD_SIZE, id, size,
					   "Impossible command size");
		return 1;
	}
	if (available < size)
		return 0;

	stated = fw_get_be16(bytes + size - 2);
	expected = checksum(bytes, size - 2);
	if (stated != expected) {
		fw_pl4_acknowledge(pl4, PL4_WRONG_CHECKSUM, stated, expected, "Wrong checksum");
		return 1;
	}
	fw_pl4_execute(pl4, id, bytes + PL4_PAYLOAD_AT, size - PL4_OVERHEAD);
	return size;
}

static void scan(struct pl4 *pl4, bool more_may_come)
{
	size_t done = 0;

	while (done < pl4->received_size) {
		size_t used = parse(pl4, pl4->received + done, pl4->received_size - done);

		if (!used && more_may_come)
			break;
		done += used ? used : 1;
	}
	pl4->received_size -= done;
	if (done)
		fw_copy(pl4->received, pl4->received + done, pl4->received_size);
}

void fw_pl4_link_receive(struct pl4 *pl4, uint8_t byte)
{
	/* There is room: parse() never waits on a full buffer. */
	pl4->received[pl4->received_size++] = byte;
	pl4->silent_ms = 0;
	scan(pl4, true);
}

void fw_pl4_link_tick(struct pl4 *pl4)
{
	if (pl4->received_size && ++pl4->silent_ms >= SILENCE_MS)
		scan(pl4, false);
}
