/* SPDX-License-Identifier: MIT */

/* The bytes of the Cyton: data packets, and the text between measurements. */

#include "cyton.h"
#include "shared/load.h"

#include <string.h>

#define HEADER 0xA0
#define FIRST_END 0xC0
#define LAST_END 0xC6
#define END_AT (CYTON_PACKET_SIZE - 1)

/* Only the end byte counts: a channel's top byte can rest at the header's value. */
#define PACKET_EVIDENCE 4
#define TEXT_EVIDENCE 48
#define LONGEST_REPLY 256

/* Text counts only if it begins as the firmware's does, since data is often printable too. */
static const struct opening {
	const char *words;
	size_t longest;
	uint8_t evidence;
} openings[] = {
	{ CYTON_BANNER, LONGEST_REPLY, BIOAMP_PROOF },
	/* The dongle's own answer, when its board is off. */
	{ "Failure: Communications timeout", LONGEST_REPLY, BIOAMP_PROOF },
	{ "Failure: ", LONGEST_REPLY, TEXT_EVIDENCE },
	{ "Success: ", LONGEST_REPLY, TEXT_EVIDENCE },
	{ "Timeout processing", LONGEST_REPLY, TEXT_EVIDENCE },
	{ "Channel set for ", LONGEST_REPLY, TEXT_EVIDENCE },
	{ "Lead off set for ", LONGEST_REPLY, TEXT_EVIDENCE },
	{ "updating channel settings", LONGEST_REPLY, TEXT_EVIDENCE },
	{ "daisy removed", LONGEST_REPLY, TEXT_EVIDENCE },
	{ "Time stamp O", LONGEST_REPLY, TEXT_EVIDENCE },
	/* The dongle sends the comma as it passes the command on. */
	{ ",Time stamp ON", LONGEST_REPLY, TEXT_EVIDENCE },
	{ "\nBoard ADS Registers", CYTON_MAX_TEXT, TEXT_EVIDENCE },
	{ NULL },
};

static bool is_text(uint8_t byte)
{
	return (byte >= ' ' && byte <= '~') || byte == '\n' || byte == '\r' || byte == '\t';
}

static bool ends_with(const uint8_t *bytes, size_t size, const char *words)
{
	const size_t length = strlen(words);

	return size > length && memcmp(bytes + size - length, words, length) == 0;
}

static enum bioamp_scan scan_to_end(const struct opening *opening, const uint8_t *bytes,
				    size_t size, struct bioamp_frame *frame)
{
	for (size_t length = strlen(opening->words) + 1; length <= size; length++) {
		/* A reply that has lost its end must not swallow a banner. */
		if (length > opening->longest || !is_text(bytes[length - 1]) ||
		    ends_with(bytes, length, CYTON_BANNER))
			return BIOAMP_SCAN_NOTHING;

		if (ends_with(bytes, length, "$$$")) {
			frame->size = (uint32_t)length;
			frame->kind = CYTON_TEXT;
			frame->evidence = opening->evidence;
			frame->sealed = true;
			return BIOAMP_SCAN_FRAME;
		}
	}

	return BIOAMP_SCAN_MORE;
}

/* Bad text is never DAMAGED, as that would bear out the packet before it. */
static enum bioamp_scan scan_text(const uint8_t *bytes, size_t size, struct bioamp_frame *frame)
{
	if (!is_text(bytes[0]))
		return BIOAMP_SCAN_NOTHING;

	for (const struct opening *opening = openings; opening->words; opening++) {
		size_t same = 0;

		while (same < size && opening->words[same] &&
		       (uint8_t)opening->words[same] == bytes[same])
			same++;
		if (same == size || !opening->words[same])
			return scan_to_end(opening, bytes, size, frame);
	}

	return BIOAMP_SCAN_NOTHING;
}

static bool is_end(uint8_t byte)
{
	return byte >= FIRST_END && byte <= LAST_END;
}

/*
 * If channel 1 rests at the header's value, the counter before it passes for an end byte seven
 * times in a row. Such a false packet has the true end byte and header just before its own end.
 */
static bool may_be_shifted(const uint8_t *packet)
{
	return packet[END_AT - 1] == HEADER && is_end(packet[END_AT - 2]);
}

enum bioamp_scan bioamp_cyton_scan(const void *state, const uint8_t *bytes, size_t size,
				   struct bioamp_frame *frame)
{
	(void)state;

	if (bytes[0] != HEADER)
		return scan_text(bytes, size, frame);
	if (size < 2)
		return BIOAMP_SCAN_MORE;

	frame->counter = bytes[1];
	frame->next = (uint8_t)(bytes[1] + 1);
	if (size < CYTON_PACKET_SIZE)
		return BIOAMP_SCAN_MORE;

	frame->size = CYTON_PACKET_SIZE;
	if (may_be_shifted(bytes))
		frame->next = BIOAMP_NO_COUNTER;
	else
		frame->evidence = PACKET_EVIDENCE;

	return is_end(bytes[END_AT]) ? BIOAMP_SCAN_FRAME : BIOAMP_SCAN_DAMAGED;
}

uint32_t bioamp_cyton_scan_run(const void *state, const uint8_t *bytes, size_t size, uint32_t most)
{
	const uint8_t first = bytes[1];
	uint32_t n = 0;

	(void)state;

	while (n < most && bytes[0] == HEADER && bytes[1] == (uint8_t)(first + n) &&
	       is_end(bytes[END_AT]) && !may_be_shifted(bytes)) {
		bytes += size;
		n++;
	}

	return n;
}

static inline void unpack(int64_t *counts, const uint8_t *packet)
{
	for (size_t i = 0; i < CYTON_CHIP_CHANNELS; i++)
		counts[i] = load_s24(packet + 2 + 3 * i);
}

/* Packets whose last seven bytes say nothing new are emitted together with the next. */
static void take_whole(bioamp_link *link, struct cyton *board, const uint8_t *packet,
		       uint32_t count)
{
	int64_t counts[BIOAMP_MAX_RUN][CYTON_CHIP_CHANNELS];
	int32_t rows = 0;

	for (; count > 0; count--, packet += CYTON_PACKET_SIZE) {
		unpack(counts[rows++], packet);
		if (count > 1 && bioamp_cyton_extras_rest(&board->extras, packet))
			continue;

		bioamp_link_emit(link, board->eeg, (uint8_t)(packet[1] + 1 - rows),
				 (const int64_t *)counts, rows);
		bioamp_cyton_take_extras(link, board, packet, NULL);
		rows = 0;
	}
}

/* An odd packet holds the board's channels, and the even one after it the Daisy's. */
static void take_half(bioamp_link *link, struct cyton *board, const uint8_t *packet)
{
	const bool completes = board->has_half && packet[1] == (uint8_t)(board->half[1] + 1);
	int64_t counts[CYTON_MAX_CHANNELS];

	board->has_half = packet[1] & 1;
	if (board->has_half)
		memcpy(board->half, packet, sizeof(board->half));
	if (!completes)
		return;

	unpack(counts, board->half);
	unpack(counts + CYTON_CHIP_CHANNELS, packet);
	bioamp_link_emit(link, board->eeg, board->half[1], counts, 1);
	bioamp_cyton_take_extras(link, board, board->half, packet);
}

/* Packets do not show a Daisy, so where a banner is to come they must not settle the channels. */
static bool is_stale(const bioamp_link *link, const struct cyton *board)
{
	return board->resetting ||
	       (!board->declared && !board->banners && bioamp_link_can_talk(link));
}

void bioamp_cyton_decode(bioamp_link *link, void *state, const uint8_t *bytes,
			 const struct bioamp_frame *frame)
{
	struct cyton *board = state;

	if (frame->kind == CYTON_TEXT) {
		bioamp_cyton_take_text(link, board, bytes, frame->size - strlen("$$$"));
		return;
	}

	board->packets += frame->count;
	if (is_stale(link, board) || (!board->declared && bioamp_cyton_declare(link, board) < 0))
		return;

	if (board->channels == CYTON_CHIP_CHANNELS)
		take_whole(link, board, bytes, frame->count);
	else
		for (size_t n = 0; n < frame->count; n++)
			take_half(link, board, bytes + n * CYTON_PACKET_SIZE);

	if (board->awaits_packet)
		bioamp_link_answer(link);
}
