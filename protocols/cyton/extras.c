/* SPDX-License-Identifier: MIT */

/* A packet's six auxiliary bytes, whose meaning its end byte tells, and their streams. */

#include "cyton.h"

#include <stdio.h>
#include <string.h>

#define EXTRAS_AT 26

/* With time stamps, the axes come in the packets whose counters end in 7, 8 and 9. */
#define X_AXIS_DIGIT 7

enum layout {
	ACCEL = 0xC0,
	AUX = 0xC1,
	STAMPED_ACCEL = 0xC4,
	STAMPED_AUX = 0xC6
};

#define EVERY_PACKET .rate = 250, .counter_bits = 8, .counter_step = 1

static const struct bioamp_stream_info accel = {
	.name = "accel",
	.rate = 25,
	.channels = 3,
	.labels = BIOAMP_STRINGS("X", "Y", "Z"),
	.kind = BIOAMP_KIND_ACCEL,
	.unit = "g",
	.scale = 0.000125,
	.bits = 16,
	.is_signed = true,
	.sparse = true,
};

static const struct bioamp_stream_info aux = {
	.name = "aux",
	.channels = 3,
	.labels = BIOAMP_STRINGS("AUX1", "AUX2", "AUX3"),
	.kind = BIOAMP_KIND_AUX,
	.bits = 16,
	.is_signed = true,
	EVERY_PACKET,
};

static const struct bioamp_stream_info aux1 = {
	.name = "aux1",
	.channels = 1,
	.labels = BIOAMP_STRINGS("AUX1"),
	.kind = BIOAMP_KIND_AUX,
	.bits = 16,
	.is_signed = true,
	EVERY_PACKET,
};

static const struct bioamp_stream_info board_clock = {
	.name = "clock",
	.channels = 1,
	.labels = BIOAMP_STRINGS("uptime"),
	.unit = "ms",
	.scale = 1,
	.bits = 32,
	EVERY_PACKET,
};

/* C2 is as free in its use as C1; C3 and C5 only tell that the time stamps have just begun. */
static uint8_t layout_of(uint8_t end)
{
	static const uint8_t layouts[] = { ACCEL,         AUX,         AUX,        STAMPED_ACCEL,
					   STAMPED_ACCEL, STAMPED_AUX, STAMPED_AUX };

	return layouts[end - ACCEL];
}

static void add_streams(bioamp_link *link, struct cyton_extras *extras, uint8_t layout)
{
	extras->layout = layout;
	if (extras->layout == ACCEL || extras->layout == STAMPED_ACCEL)
		extras->accel_stream = bioamp_link_add_stream(link, &accel);
	else
		extras->aux_stream =
			bioamp_link_add_stream(link, extras->layout == AUX ? &aux : &aux1);

	if (extras->layout >= STAMPED_ACCEL)
		extras->clock_stream = bioamp_link_add_stream(link, &board_clock);
}

/* Adds the streams of the board's mode ahead of their samples, for a program to find. */
void bioamp_cyton_expect_extras(bioamp_link *link, struct cyton *board)
{
	if (board->mode <= CYTON_MODE_DEBUG)
		add_streams(link, &board->extras, board->timestamps ? STAMPED_ACCEL : ACCEL);
	else
		add_streams(link, &board->extras, board->timestamps ? STAMPED_AUX : AUX);
}

static int64_t word(const uint8_t *packet, size_t number)
{
	return bioamp_signed(bioamp_get_be(packet + EXTRAS_AT + 2 * number, 2), 16);
}

/* Between readings the bytes are 0, or with the oldest firmware those of the last reading. */
static void take_accel(struct cyton_extras *extras, const uint8_t *packet)
{
	static const uint8_t none[sizeof(extras->last_bytes)];
	const uint8_t *bytes = packet + EXTRAS_AT;

	if (memcmp(bytes, extras->last_bytes, sizeof(none)) == 0)
		return;

	memcpy(extras->last_bytes, bytes, sizeof(none));
	if (memcmp(bytes, none, sizeof(none)) == 0)
		return;

	for (size_t axis = 0; axis < 3; axis++)
		extras->accel[axis] = word(packet, axis);
	extras->fresh = true;
}

static void take_axis(struct cyton_extras *extras, const uint8_t *packet)
{
	const int axis = packet[1] % 10 - X_AXIS_DIGIT;
	const bool in_order = axis == 0 || (axis > 0 && packet[1] == extras->next_axis);

	extras->next_axis = in_order ? packet[1] + 1 : 0;
	if (!in_order)
		return;

	extras->accel[axis] = word(packet, 0);
	extras->fresh = axis == 2 && (extras->accel[0] || extras->accel[1] || extras->accel[2]);
}

static void take_aux(bioamp_link *link, const struct cyton *board, const uint8_t *packet)
{
	const int64_t words[] = { word(packet, 0), word(packet, 1), word(packet, 2) };
	char mark[8];

	bioamp_link_emit(link, board->extras.aux_stream, packet[1], words, 1);
	if (board->mode != CYTON_MODE_MARKER || !words[0])
		return;

	(void)snprintf(mark, sizeof(mark), "%d", (int)words[0]);
	bioamp_link_mark(link, board->eeg, mark);
}

/* Nothing guards the end byte, so it takes two packets in a row to change the layout. */
static bool is_believed(bioamp_link *link, struct cyton_extras *extras, uint8_t end)
{
	const uint8_t layout = layout_of(end);

	if (layout != extras->layout && (!extras->layout || layout == extras->last_layout))
		add_streams(link, extras, layout);
	extras->last_layout = layout;

	return layout == extras->layout;
}

static void take(bioamp_link *link, struct cyton *board, const uint8_t *packet)
{
	struct cyton_extras *extras = &board->extras;

	if (!is_believed(link, extras, packet[CYTON_PACKET_SIZE - 1]))
		return;

	if (extras->layout == ACCEL)
		take_accel(extras, packet);
	else if (extras->layout == STAMPED_ACCEL)
		take_axis(extras, packet);
	else
		take_aux(link, board, packet);

	if (extras->layout >= STAMPED_ACCEL) {
		const int64_t uptime = (int64_t)bioamp_get_be(packet + EXTRAS_AT + 2, 4);

		bioamp_link_emit(link, extras->clock_stream, packet[1], &uptime, 1);
	}
}

bool bioamp_cyton_extras_rest(const struct cyton_extras *extras, const uint8_t *packet)
{
	return extras->layout == ACCEL && extras->last_layout == ACCEL &&
	       packet[CYTON_PACKET_SIZE - 1] == ACCEL &&
	       memcmp(packet + EXTRAS_AT, extras->last_bytes, sizeof(extras->last_bytes)) == 0;
}

/* Takes the packets of the EEG sample just emitted: the second is the Daisy's, or NULL. */
void bioamp_cyton_take_extras(bioamp_link *link, struct cyton *board, const uint8_t *first,
			      const uint8_t *second)
{
	struct cyton_extras *extras = &board->extras;

	take(link, board, first);
	if (second)
		take(link, board, second);

	if (extras->fresh)
		bioamp_link_emit(link, extras->accel_stream, BIOAMP_NO_COUNTER, extras->accel, 1);
	extras->fresh = false;
}
