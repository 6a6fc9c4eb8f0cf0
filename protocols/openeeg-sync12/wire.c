/* SPDX-License-Identifier: MIT */

#include "shared/load.h"
#include "sync12.h"

#define FRAME_SIZE 8
#define SYNC 0x01
#define ID_MARKER 0xFEFF

/* In a frame read as a little-endian number. */
#define SYNC_BITS UINT64_C(0x0101010101010101)
#define UNUSED_BITS UINT64_C(0x0600000000000000)
#define FINE_BITS 0xF800 /* The five lowest of the first sample. */
#define FLAG(byte, bit) (UINT64_C(1) << (8 * (byte) + (bit)))
#define BAT_BIT FLAG(1, 2)
#define AUX0_BIT FLAG(3, 1)
#define AUX1_BIT FLAG(3, 2)
#define ESR_BIT FLAG(5, 1)
#define TEMP_BIT FLAG(5, 2)

#define CREDIT_TO_COUNT 4
#define MAX_CREDIT 16

enum kind {
	KIND_FRAME,
	KIND_TWO_STARTS /* Either of two sync bytes may be the frame's own. */
};

static inline bool has_sync_bits(const uint8_t *bytes)
{
	return (load_le64(bytes) & SYNC_BITS) == SYNC;
}

enum bioamp_scan bioamp_sync12_scan(const void *state, const uint8_t *bytes, size_t size,
				    struct bioamp_frame *frame)
{
	const struct sync12 *sync12 = state;

	if (!(bytes[0] & SYNC))
		return BIOAMP_SCAN_NOTHING;
	if (size < FRAME_SIZE)
		return BIOAMP_SCAN_MORE;

	frame->size = FRAME_SIZE;
	if (bytes[1] & SYNC) {
		frame->kind = KIND_TWO_STARTS;
		if (size < ++frame->size)
			return BIOAMP_SCAN_MORE;
		bytes++;
	}
	if (!has_sync_bits(bytes))
		return BIOAMP_SCAN_DAMAGED;

	/*
	 * The eight sync bits find the place after damage as well as a counter would, so they stand
	 * in for one. They identify nothing, though: an array of 64-bit ones has them too.
	 */
	frame->counter = frame->next = 0;
	frame->evidence = sync12->identified || sync12->credit >= CREDIT_TO_COUNT;
	return BIOAMP_SCAN_FRAME;
}

uint32_t bioamp_sync12_scan_run(const void *state, const uint8_t *bytes, size_t size, uint32_t most)
{
	const struct sync12 *sync12 = state;
	uint32_t n = 0;

	while (n < most && !sync12->suspect && has_sync_bits(bytes)) {
		bytes += size;
		n++;
	}

	return n;
}

/* Noise stirs the lowest bits of most channels, where a table has one column that changes. */
static void weigh_signal(struct sync12 *sync12, uint64_t frame)
{
	const uint64_t changes = frame ^ sync12->previous;
	int stirred = 0;

	for (int channel = 0; channel < CHANNELS; channel++)
		stirred += (changes >> 16 * channel & FINE_BITS) != 0;

	if (stirred >= CHANNELS - 1 && !(frame & UNUSED_BITS))
		sync12->credit += sync12->credit < MAX_CREDIT;
	else
		sync12->credit -= sync12->credit > 0;
	sync12->previous = frame;
}

static void end_id(bioamp_link *link, struct sync12 *sync12)
{
	/* The marker ends between two characters only if frames were lost. */
	if (sync12->id_phase != 0)
		sync12->id.intact = false;
	sync12->id_phase = 0;

	if (bioamp_spelling_end(&sync12->id, link, "id")) {
		sync12->identified = true;
		bioamp_link_answer(link);
	}
}

/* Takes the low byte of the latest bits. */
static void take_id_byte(struct sync12 *sync12, uint16_t bits)
{
	const uint8_t byte = (uint8_t)bits;

	/* FE is no character, and the byte after it shows whether it begins the marker. */
	if (bits >> 8 == ID_MARKER >> 8)
		sync12->id.intact = false;
	if (byte != ID_MARKER >> 8)
		bioamp_spelling_add(&sync12->id, byte);
	if (sync12->id.intact && sync12->id.length >= 2 && byte > ' ')
		sync12->credit = MAX_CREDIT;
}

/* Takes the ID bits of frames up to one that completes a marker. Returns how many that were. */
static uint32_t take_id_bits(struct sync12 *sync12, const uint8_t *bytes, uint32_t count)
{
	unsigned int phase = sync12->id_phase;
	uint16_t bits = sync12->id_bits;
	uint32_t n = 0;

	do {
		if (!sync12->identified)
			weigh_signal(sync12, load_le64(bytes));

		bits = (uint16_t)(bits << 1 | (bytes[1] >> 1 & 1));
		phase = (phase + 1) % 8;
		if (phase == 0 && bits != ID_MARKER)
			take_id_byte(sync12, bits);
		bytes += FRAME_SIZE;
	} while (++n < count && bits != ID_MARKER);

	sync12->id_phase = phase;
	sync12->id_bits = bits;

	return n;
}

static int64_t sample(const uint8_t *pair)
{
	return pair[0] >> 1 << 5 | pair[1] >> 3;
}

static void decode_samples(bioamp_link *link, const struct sync12 *sync12, const uint8_t *bytes,
			   int32_t count)
{
	int64_t eeg[BIOAMP_MAX_RUN * CHANNELS], status[BIOAMP_MAX_RUN][3], bits[BIOAMP_MAX_RUN][2];

	for (size_t i = 0; i < (size_t)count * CHANNELS; i++)
		eeg[i] = sample(bytes + 2 * i);

	for (int32_t n = 0; n < count; n++, bytes += FRAME_SIZE) {
		const uint64_t frame = load_le64(bytes);

		status[n][0] = (frame & AUX0_BIT) != 0;
		status[n][1] = (frame & AUX1_BIT) != 0;
		status[n][2] = (frame & BAT_BIT) != 0;
		bits[n][0] = (frame & TEMP_BIT) != 0;
		bits[n][1] = (frame & ESR_BIT) != 0;
	}

	bioamp_link_emit(link, sync12->eeg, BIOAMP_NO_COUNTER, eeg, count);
	bioamp_link_emit(link, sync12->status, BIOAMP_NO_COUNTER, (const int64_t *)status, count);
	bioamp_link_emit(link, sync12->bits, BIOAMP_NO_COUNTER, (const int64_t *)bits, count);
}

void bioamp_sync12_decode(bioamp_link *link, void *state, const uint8_t *bytes,
			  const struct bioamp_frame *frame)
{
	struct sync12 *sync12 = state;

	/* The search goes on at the second sync byte, and finds a frame that must go as well. */
	if (frame->kind == KIND_TWO_STARTS || sync12->suspect) {
		sync12->suspect = frame->kind == KIND_TWO_STARTS;
		bioamp_link_reject(link);
		return;
	}

	/* A changed ID is an event, which comes after the samples up to it and before the rest. */
	for (uint32_t left = frame->count, frames; left > 0; left -= frames) {
		frames = take_id_bits(sync12, bytes, left);
		decode_samples(link, sync12, bytes, (int32_t)frames);
		if (sync12->id_bits == ID_MARKER)
			end_id(link, sync12);
		bytes += (size_t)frames * FRAME_SIZE;
	}
}
