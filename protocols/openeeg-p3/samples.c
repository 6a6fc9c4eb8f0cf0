/* SPDX-License-Identifier: MIT */

/* Turns packets into samples, switches and the ID string. */

#include "p3.h"

#include <string.h>

/* The counter selects what the aux byte holds. */
#define SLOTS 8
#define SLOT_ID 0
#define SLOT_SWITCHES 4

static void adopt_size(bioamp_link *link, struct p3 *p3, const struct bioamp_frame *frame)
{
	const struct modulareeg_layout layout = {
		.channels = (frame->kind - HEAD_SIZE) / PAIR_SIZE * 2,
		.counter_bits = COUNTER_BITS,
		.packets_per_status = SLOTS,
	};

	if (p3->packet_size)
		bioamp_link_restart(link);

	p3->packet_size = frame->kind;
	p3->due = frame->counter;
	bioamp_modulareeg_add_streams(link, &p3->board, p3->options, &layout);
}

/* The text is known to end in a line feed. */
static void decode_lines(bioamp_link *link, const char *text, size_t size)
{
	size_t start = 0;

	for (size_t at = 0; at < size; at++) {
		if (text[at] != '\r' && text[at] != '\n')
			continue;
		if (at > start)
			bioamp_link_notify(link, BIOAMP_EVENT_MESSAGE, "%.*s", (int)(at - start),
					   text + start);
		start = at + 1;
	}
}

static void decode_samples(bioamp_link *link, const struct p3 *p3, const uint8_t *first,
			   uint32_t packets)
{
	int64_t counts[BIOAMP_MAX_RUN * 2 * MAX_PAIRS], *count = counts;
	const size_t size = p3->packet_size;

	for (const uint8_t *packet = first; packet < first + packets * size; packet += size) {
		for (size_t at = HEAD_SIZE; at < size; at += PAIR_SIZE) {
			*count++ = (packet[at + 2] & 0x70) << 3 | packet[at];
			*count++ = (packet[at + 2] & 0x07) << 7 | packet[at + 1];
		}
	}

	bioamp_link_emit(link, p3->board.eeg, first[0] >> 1, counts, (int32_t)packets);
}

static uint8_t aux_of(const uint8_t *packet)
{
	return (uint8_t)(packet[0] << 7 | packet[1]);
}

static bool ends_id(const uint8_t *packet)
{
	return (packet[0] >> 1) % SLOTS == SLOT_ID && aux_of(packet) == '\0';
}

/* Of so many packets that count on, those up to the first that ends the ID string, or all. */
static uint32_t count_to_id_end(const uint8_t *bytes, size_t size, uint32_t packets)
{
	for (uint32_t n = (SLOTS + SLOT_ID - (bytes[0] >> 1) % SLOTS) % SLOTS; n < packets;
	     n += SLOTS) {
		if (ends_id(bytes + n * size))
			return n + 1;
	}

	return packets;
}

/*
 * A table of numbers can count like packets do. But its other bytes stand still, and its count
 * carries into bit 7 where a packet's wraps.
 */
static void extend_streak(struct p3 *p3, const uint8_t *packet, int32_t counter)
{
	const uint8_t *fine = packet + HEAD_SIZE;
	const bool moves = fine[0] != p3->fine[0] && fine[1] != p3->fine[1];
	const bool spells = counter % SLOTS == SLOT_ID + 1 && p3->aux >= ' ' && packet[1] < ' ';

	p3->convincing = (p3->streak > 0 && (moves || spells)) || p3->streak > COUNTER_MASK + 1;
	p3->streak++;
	p3->aux = packet[1];
	memcpy(p3->fine, fine, sizeof(p3->fine));
}

static void decode_aux(bioamp_link *link, struct p3 *p3, const uint8_t *packet)
{
	const int32_t counter = packet[0] >> 1, due = p3->due;
	int64_t status[MODULAREEG_SWITCHES];

	p3->due = (counter + 1) & COUNTER_MASK;

	/* A counter that is out of step may be damaged, and then names the wrong slot. */
	if (counter != due) {
		p3->id.intact = false;
		p3->convincing = false;
		p3->streak = 0;
		return;
	}

	if (counter % SLOTS == SLOT_SWITCHES) {
		modulareeg_get_switches(status, aux_of(packet));
		bioamp_link_emit(link, p3->board.status, counter, status, 1);
	} else if (ends_id(packet)) {
		if (bioamp_spelling_end(&p3->id, link, "id"))
			bioamp_link_answer(link);
	} else if (counter % SLOTS == SLOT_ID) {
		bioamp_spelling_add(&p3->id, aux_of(packet));
	}

	if (!p3->convincing)
		extend_streak(p3, packet, counter);
}

void bioamp_p3_decode(bioamp_link *link, void *state, const uint8_t *bytes,
		      const struct bioamp_frame *frame)
{
	struct p3 *p3 = state;
	size_t size;

	if (frame->kind != 0)
		adopt_size(link, p3, frame);

	size = p3->packet_size;
	decode_lines(link, (const char *)bytes, frame->size - size);
	bytes += frame->size - size;

	/* A changed ID is an event, which comes after the samples up to it and before the rest. */
	for (uint32_t left = frame->count, packets; left > 0; left -= packets) {
		packets = count_to_id_end(bytes, size, left);
		decode_samples(link, p3, bytes, packets);
		for (uint32_t n = 0; n < packets; n++, bytes += size)
			decode_aux(link, p3, bytes);
	}
}
