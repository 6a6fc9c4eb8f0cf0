/* SPDX-License-Identifier: MIT */

/* Finds packets, which mark their end but not their start, and learns their size. */

#include "p3.h"
#include "shared/load.h"

#define END_BIT 0x80
#define SPARE_BIT 0x08 /* In the last byte of a pair. */
#define MIN_PACKET (HEAD_SIZE + PAIR_SIZE)
#define MAX_PACKET (HEAD_SIZE + MAX_PAIRS * PAIR_SIZE)
#define MAX_TEXT (BIOAMP_MAX_VALUE + 2)

/* A packet's tail looks like a shorter packet, so only so many in a row can show the size. */
#define RUN_TO_LEARN 4
#define RUN_TO_CHANGE 32

static bool is_text(uint8_t byte)
{
	return (byte >= ' ' && byte <= '~') || byte == '\t' || byte == '\r' || byte == '\n';
}

/* Finds the next end bit, which may be one packet beyond any text, and sets the frame's size. */
static enum bioamp_scan find_end(const uint8_t *bytes, size_t size, struct bioamp_frame *frame)
{
	size_t text = 0;

	for (size_t at = 0; at < text + MAX_PACKET; at++) {
		if (at == size)
			return BIOAMP_SCAN_MORE;
		if (bytes[at] & END_BIT) {
			frame->size = (uint32_t)at + 1;
			return BIOAMP_SCAN_FRAME;
		}
		if (text == at && text < MAX_TEXT && is_text(bytes[at]))
			text++;
	}

	return BIOAMP_SCAN_DAMAGED;
}

/* One character is too few: it may be a byte that was inserted into the packet. */
static bool are_lines(const uint8_t *bytes, size_t size)
{
	if (size < 2 || bytes[size - 1] != '\n')
		return false;

	for (size_t i = 0; i < size; i++) {
		if (!is_text(bytes[i]))
			return false;
	}

	return true;
}

/* Whether a frame ends in a packet of this size. If so, it gets the packet's counter. */
static inline bool holds_packet(const uint8_t *bytes, size_t packet_size,
				struct bioamp_frame *frame)
{
	const uint8_t *packet;

	if (frame->size < packet_size)
		return false;
	if (frame->size > packet_size && !are_lines(bytes, frame->size - packet_size))
		return false;

	packet = bytes + frame->size - packet_size;
	for (size_t at = MIN_PACKET - 1; at < packet_size; at += PAIR_SIZE) {
		if (packet[at] & SPARE_BIT)
			return false;
	}

	frame->counter = packet[0] >> 1;
	frame->next = (frame->counter + 1) & COUNTER_MASK;
	return true;
}

/* Checks that so many packets of one size follow each other, counting up. */
static enum bioamp_scan scan_series(const uint8_t *bytes, size_t size, size_t packet_size,
				    int packets)
{
	struct bioamp_frame frame = { 0 };

	for (int i = 0; i < packets; i++, bytes += frame.size, size -= frame.size) {
		const int32_t due = frame.next;
		const enum bioamp_scan found = find_end(bytes, size, &frame);

		if (found != BIOAMP_SCAN_FRAME)
			return found;
		if (!holds_packet(bytes, packet_size, &frame) || (i > 0 && frame.counter != due))
			return BIOAMP_SCAN_DAMAGED;
	}

	return BIOAMP_SCAN_FRAME;
}

static enum bioamp_scan scan_new_size(const struct p3 *p3, const uint8_t *bytes, size_t size,
				      struct bioamp_frame *frame)
{
	const int run = p3->packet_size ? RUN_TO_CHANGE : RUN_TO_LEARN;

	for (size_t packet_size = MIN_PACKET; packet_size <= MAX_PACKET; packet_size += PAIR_SIZE) {
		struct bioamp_frame first = *frame;
		enum bioamp_scan found;

		if (!holds_packet(bytes, packet_size, &first))
			continue;

		found = scan_series(bytes, size, packet_size, run);
		if (found == BIOAMP_SCAN_FRAME) {
			*frame = first;
			frame->kind = (uint16_t)packet_size;
			/* The run has vouched for it. */
			frame->sealed = true;
		}
		if (found != BIOAMP_SCAN_DAMAGED)
			return found;
	}

	return BIOAMP_SCAN_DAMAGED;
}

enum bioamp_scan bioamp_p3_scan(const void *state, const uint8_t *bytes, size_t size,
				struct bioamp_frame *frame)
{
	const struct p3 *p3 = state;
	enum bioamp_scan found;

	if (bytes[0] & END_BIT)
		return BIOAMP_SCAN_NOTHING;

	found = find_end(bytes, size, frame);
	if (found != BIOAMP_SCAN_FRAME)
		return found;

	if (!p3->packet_size || !holds_packet(bytes, p3->packet_size, frame))
		return scan_new_size(p3, bytes, size, frame);

	/* Any data that repeats can have the end bits, so it is the counter that tells. */
	frame->evidence = p3->convincing;
	return BIOAMP_SCAN_FRAME;
}

/* Whether this is a packet with no text before it. */
static inline bool is_bare_packet(const uint8_t *bytes, size_t size)
{
	/* Those that must be clear in a pair and the byte before it. */
	const uint32_t bits = END_BIT | END_BIT << 8 | END_BIT << 16 | SPARE_BIT << 24;
	/* In a short packet, the first, second and last pairs are not all different. */
	const uint8_t *first = bytes + HEAD_SIZE, *last = bytes + size - PAIR_SIZE;
	const uint8_t *second = size > MIN_PACKET ? first + PAIR_SIZE : first;
	const uint32_t set = load_le32(first - 1) | load_le32(second - 1) | load_le32(last - 1);

	return !(set & bits) && (~bytes[0] & bytes[size - 1] & END_BIT);
}

uint32_t bioamp_p3_scan_run(const void *state, const uint8_t *bytes, size_t size, uint32_t most)
{
	const struct p3 *p3 = state;
	const uint32_t first = bytes[0] >> 1;
	uint32_t n = 0;

	if (size != p3->packet_size)
		return 0;

	while (n < most && bytes[0] >> 1 == ((first + n) & COUNTER_MASK) &&
	       is_bare_packet(bytes, size)) {
		bytes += size;
		n++;
	}

	return n;
}
