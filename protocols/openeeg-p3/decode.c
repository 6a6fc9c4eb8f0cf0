/* SPDX-License-Identifier: MIT */

/* Turns packets into samples, switches and the ID string. */

#include "p3.h"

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

/* Packets that count on, unpacked and waiting to be emitted together. */
struct batch {
	int32_t counter;
	int32_t rows;
	int64_t counts[BIOAMP_MAX_RUN * 2 * MAX_PAIRS];
};

static void unpack(struct batch *batch, const uint8_t *packet, size_t size)
{
	int64_t *count = batch->counts + (size_t)batch->rows * ((size - HEAD_SIZE) / PAIR_SIZE * 2);

	if (batch->rows++ == 0)
		batch->counter = packet[0] >> 1;

	for (size_t at = HEAD_SIZE; at < size; at += PAIR_SIZE) {
		*count++ = (packet[at + 2] & 0x70) << 3 | packet[at];
		*count++ = (packet[at + 2] & 0x07) << 7 | packet[at + 1];
	}
}

static void emit(bioamp_link *link, const struct p3 *p3, struct batch *batch)
{
	if (batch->rows > 0)
		bioamp_link_emit(link, p3->board.eeg, batch->counter, batch->counts, batch->rows);
	batch->rows = 0;
}

/* Whatever may raise an event comes after the samples up to its packet. */
static void decode_aux(bioamp_link *link, struct p3 *p3, struct batch *batch, const uint8_t *packet)
{
	const uint8_t aux = (uint8_t)(packet[0] << 7 | packet[1]);
	const int32_t counter = packet[0] >> 1;
	int64_t status[4];

	if (counter % SLOTS == SLOT_SWITCHES) {
		emit(link, p3, batch);
		bioamp_put_lines(status, aux);
		bioamp_link_emit(link, p3->board.status, counter, status, 1);
	} else if (counter % SLOTS == SLOT_ID && aux != '\0') {
		bioamp_spelling_add(&p3->id, aux);
	} else if (counter % SLOTS == SLOT_ID) {
		emit(link, p3, batch);
		if (bioamp_spelling_end(&p3->id, link, "id"))
			bioamp_link_answer(link);
	}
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

void bioamp_p3_decode(bioamp_link *link, void *state, const uint8_t *bytes,
		      const struct bioamp_frame *frame)
{
	struct p3 *p3 = state;
	const uint8_t *packet;
	struct batch batch;

	if (frame->kind != 0)
		adopt_size(link, p3, frame);

	packet = bytes + frame->size - p3->packet_size;
	batch.rows = 0;

	for (uint32_t n = 0; n < frame->count; n++, packet += frame->size) {
		const int32_t counter = packet[0] >> 1;

		if (frame->size > p3->packet_size) {
			emit(link, p3, &batch);
			decode_lines(link, (const char *)packet + p3->packet_size - frame->size,
				     frame->size - p3->packet_size);
		}
		unpack(&batch, packet, p3->packet_size);

		/* A counter that is out of step may be damaged, and then names the wrong slot. */
		if (counter == p3->due) {
			decode_aux(link, p3, &batch, packet);
			if (!p3->convincing)
				extend_streak(p3, packet, counter);
		} else {
			p3->id.intact = false;
			p3->convincing = false;
			p3->streak = 0;
		}

		p3->due = (counter + 1) & COUNTER_MASK;
	}

	emit(link, p3, &batch);
}
