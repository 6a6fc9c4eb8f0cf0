/* SPDX-License-Identifier: MIT */

/*
 * A plug-in for NeuroSky's ThinkGear stream, as the MindWave and the TGAM module send it.
 *
 *   cc -shared -fPIC thinkgear.c -o thinkgear.so $(pkg-config --cflags --libs bioamp)
 *   bioamp record /dev/rfcomm0 --plugin thinkgear.so -o eeg.csv
 *
 * A packet is AA AA, a length, that many bytes of rows, and the inverted sum of those bytes.
 */

#include <bioamp/protocol.h>

#define SYNC 0xaa
#define EXTENDED 0x55
#define HEADER_SIZE 3
#define MAX_PAYLOAD 169
#define BANDS 8

enum code {
	CODE_POOR_SIGNAL = 0x02,
	CODE_ATTENTION = 0x04,
	CODE_MEDITATION = 0x05,
	CODE_HAS_LENGTH = 0x80, /* Rows with a lower code have a value of one byte. */
	CODE_RAW = 0x80,
	CODE_POWERS = 0x83,
};

/* The channels of the second stream, after the bands. */
enum {
	POOR_SIGNAL = BANDS,
	ATTENTION,
	MEDITATION,
	SUMMARY_CHANNELS
};

struct thinkgear {
	int32_t eeg;
	int32_t summary;
	int64_t values[SUMMARY_CHANNELS]; /* The latest of each, since a packet may omit some. */
};

static int32_t setup(bioamp_link *link, void *state, const bioamp_options *options)
{
	const struct bioamp_stream_info eeg = {
		.name = "eeg",
		.rate = 512,
		.channels = 1,
		.kind = BIOAMP_KIND_EEG,
		.bits = 16,
		.is_signed = true,
	};
	const struct bioamp_stream_info summary = {
		.name = "summary",
		.rate = 1,
		.channels = SUMMARY_CHANNELS,
		.labels = BIOAMP_STRINGS("delta", "theta", "low_alpha", "high_alpha", "low_beta",
					 "high_beta", "low_gamma", "mid_gamma", "poor_signal",
					 "attention", "meditation"),
		.bits = 24,
		.sparse = true,
	};
	struct thinkgear *device = state;

	(void)options;
	device->eeg = bioamp_link_add_stream(link, &eeg);
	device->summary = bioamp_link_add_stream(link, &summary);

	return 0;
}

static enum bioamp_scan scan(const void *state, const uint8_t *bytes, size_t size,
			     struct bioamp_frame *frame)
{
	uint8_t sum = 0;

	(void)state;
	if (bytes[0] != SYNC || (size > 1 && bytes[1] != SYNC) ||
	    (size > 2 && bytes[2] > MAX_PAYLOAD))
		return BIOAMP_SCAN_NOTHING;
	if (size < HEADER_SIZE || size < HEADER_SIZE + bytes[2] + 1U)
		return BIOAMP_SCAN_MORE;

	frame->size = HEADER_SIZE + bytes[2] + 1U;
	frame->evidence = 24; /* Two sync bytes and the checksum. */
	for (size_t i = HEADER_SIZE; i < frame->size; i++)
		sum += bytes[i];

	return sum == 0xff ? BIOAMP_SCAN_FRAME : BIOAMP_SCAN_DAMAGED;
}

/* Returns whether the row completes a sample of the second stream. */
static bool take_row(bioamp_link *link, struct thinkgear *device, uint8_t code,
		     const uint8_t *value, size_t size)
{
	if (code == CODE_RAW && size == 2) {
		int64_t count = bioamp_signed(bioamp_get_be(value, 2), 16);

		bioamp_link_emit(link, device->eeg, BIOAMP_NO_COUNTER, &count, 1);
	} else if (code == CODE_POWERS && size == (size_t)3 * BANDS) {
		for (size_t band = 0; band < BANDS; band++)
			device->values[band] = (int64_t)bioamp_get_be(value + 3 * band, 3);
		return true;
	} else if (code == CODE_POOR_SIGNAL) {
		device->values[POOR_SIGNAL] = *value;
	} else if (code == CODE_ATTENTION) {
		device->values[ATTENTION] = *value;
	} else if (code == CODE_MEDITATION) {
		device->values[MEDITATION] = *value;
	}

	return false;
}

static void decode(bioamp_link *link, void *state, const uint8_t *bytes,
		   const struct bioamp_frame *frame)
{
	size_t at = HEADER_SIZE, end = frame->size - 1;
	struct thinkgear *device = state;
	bool extended = false, has_summary = false;

	while (at + 2 <= end) {
		uint8_t code = bytes[at++];
		size_t size;

		/* This prefix gives the code after it another meaning, and none is defined. */
		if (code == EXTENDED) {
			extended = true;
			continue;
		}

		size = code >= CODE_HAS_LENGTH ? bytes[at++] : 1;
		if (!extended && at + size <= end)
			has_summary |= take_row(link, device, code, bytes + at, size);
		at += size;
		extended = false;
	}

	if (has_summary)
		bioamp_link_emit(link, device->summary, BIOAMP_NO_COUNTER, device->values, 1);
}

const struct bioamp_protocol bioamp_plugin = {
	.size = sizeof(struct bioamp_protocol),
	.version = BIOAMP_PROTOCOL_VERSION,
	.name = "thinkgear",
	.title = "NeuroSky MindWave and TGAM",
	.bauds = (const int32_t[]){ 57600, 0 },
	.state_size = sizeof(struct thinkgear),
	.setup = setup,
	.scan = scan,
	.decode = decode,
};
