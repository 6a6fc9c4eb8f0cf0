/* SPDX-License-Identifier: MIT */

/*
 * OpenEEG's packet version 2: A5 5A 02, a counter, six big-endian 10-bit samples, the switches.
 * The boards stream from power-on and take no commands, so there is no dialogue.
 */

#include "shared/load.h"
#include "shared/modulareeg.h"

#include <string.h>

#define PACKET_SIZE 17
#define COUNTER_AT 3
#define SAMPLES_AT 4
#define SWITCHES_AT 16
#define CHANNELS 6

/* In four samples, read as a little-endian number. */
#define SPARE_BITS UINT64_C(0x00FC00FC00FC00FC)

/* The header has 24 bits. The samples' 36 spare bits count for less, as zeros are common. */
#define PACKET_EVIDENCE 48

/* A byte inserted into a packet pushes one out at its end, which must not pass for text. */
#define MIN_TEXT 2
#define MAX_TEXT BIOAMP_MAX_VALUE

enum kind {
	KIND_PACKET,
	KIND_TEXT
};

static const uint8_t header[] = { 0xA5, 0x5A, 0x02 };

static bool has_ten_bit_samples(const uint8_t *packet)
{
	const uint8_t *samples = packet + SAMPLES_AT;

	return !((load_le64(samples) | load_le32(samples + 8)) & SPARE_BITS);
}

static enum bioamp_scan scan_packet(const uint8_t *bytes, size_t size, struct bioamp_frame *frame)
{
	if (size < sizeof(header))
		return memcmp(bytes, header, size) == 0 ? BIOAMP_SCAN_MORE : BIOAMP_SCAN_NOTHING;
	if (memcmp(bytes, header, sizeof(header)) != 0)
		return BIOAMP_SCAN_NOTHING;
	if (size < PACKET_SIZE)
		return BIOAMP_SCAN_MORE;

	frame->size = PACKET_SIZE;
	if (!has_ten_bit_samples(bytes))
		return BIOAMP_SCAN_DAMAGED;

	frame->evidence = PACKET_EVIDENCE;
	frame->counter = bytes[COUNTER_AT];
	frame->next = (uint8_t)(bytes[COUNTER_AT] + 1);
	return BIOAMP_SCAN_FRAME;
}

/* The length of the text at the start of some bytes. */
static size_t text_length(const uint8_t *bytes, size_t size)
{
	size_t length = 0;

	while (length < size &&
	       (bytes[length] == '\t' || (bytes[length] >= ' ' && bytes[length] <= '~')))
		length++;

	return length;
}

/* Finds a bare CR LF, or text up to a line end or the next packet. */
static enum bioamp_scan scan_text(const uint8_t *bytes, size_t size, struct bioamp_frame *frame)
{
	size_t length = text_length(bytes, size > MAX_TEXT ? MAX_TEXT + 1 : size);
	size_t end = length;

	if (length > MAX_TEXT)
		return BIOAMP_SCAN_NOTHING;
	if (end < size && bytes[end] == '\r')
		end++;
	if (end == size)
		return BIOAMP_SCAN_MORE;
	if (bytes[end] == '\n')
		end++;

	if (length < MIN_TEXT && !(length == 0 && end == 2))
		return BIOAMP_SCAN_NOTHING;
	if (end == length && bytes[end] != header[0])
		return BIOAMP_SCAN_NOTHING;

	frame->size = (uint32_t)end;
	frame->kind = KIND_TEXT;
	frame->sealed = end > length;
	return BIOAMP_SCAN_FRAME;
}

static enum bioamp_scan scan(const void *state, const uint8_t *bytes, size_t size,
			     struct bioamp_frame *frame)
{
	(void)state;

	if (bytes[0] == header[0])
		return scan_packet(bytes, size, frame);

	return scan_text(bytes, size, frame);
}

static uint32_t scan_run(const void *state, const uint8_t *bytes, size_t size, uint32_t most)
{
	const uint8_t first = bytes[COUNTER_AT];
	uint32_t n = 0;

	(void)state;

	while (n < most && memcmp(bytes, header, sizeof(header)) == 0 &&
	       bytes[COUNTER_AT] == (uint8_t)(first + n) && has_ten_bit_samples(bytes)) {
		bytes += size;
		n++;
	}

	return n;
}

static int64_t sample(const uint8_t *pair)
{
	return pair[0] << 8 | pair[1];
}

static void decode_packets(bioamp_link *link, const struct modulareeg *board, const uint8_t *first,
			   int32_t count)
{
	int64_t eeg[BIOAMP_MAX_RUN][CHANNELS], status[BIOAMP_MAX_RUN][MODULAREEG_SWITCHES];
	const uint8_t *packet = first;

	for (int32_t n = 0; n < count; n++, packet += PACKET_SIZE) {
		for (size_t channel = 0; channel < CHANNELS; channel++)
			eeg[n][channel] = sample(packet + SAMPLES_AT + 2 * channel);
		modulareeg_get_switches(status[n], packet[SWITCHES_AT]);
	}

	bioamp_link_emit(link, board->eeg, first[COUNTER_AT], (const int64_t *)eeg, count);
	bioamp_link_emit(link, board->status, first[COUNTER_AT], (const int64_t *)status, count);
}

static void decode_text(bioamp_link *link, const uint8_t *bytes, size_t size)
{
	size_t length = text_length(bytes, size);

	if (length)
		bioamp_link_notify(link, BIOAMP_EVENT_MESSAGE, "%.*s", (int)length,
				   (const char *)bytes);
}

static void decode(bioamp_link *link, void *state, const uint8_t *bytes,
		   const struct bioamp_frame *frame)
{
	if (frame->kind == KIND_PACKET)
		decode_packets(link, state, bytes, (int32_t)frame->count);
	else
		decode_text(link, bytes, frame->size);
}

static int32_t setup(bioamp_link *link, void *state, const bioamp_options *options)
{
	const struct modulareeg_layout layout = {
		.channels = CHANNELS,
		.counter_bits = 8,
		.packets_per_status = 1,
	};

	return bioamp_modulareeg_add_streams(link, state, options, &layout);
}

const struct bioamp_protocol bioamp_openeeg_p2_protocol = {
	.size = sizeof(struct bioamp_protocol),
	.version = BIOAMP_PROTOCOL_VERSION,
	.name = "openeeg-p2",
	.title = "OpenEEG packet version 2: ModularEEG, Olimex EEG-SMT and EKG/EMG shields",
	.bauds = (const int32_t[]){ 57600, 115200, 0 },
	.usb_ids = BIOAMP_STRINGS("0403:6001"),
	.options = bioamp_modulareeg_options,
	.state_size = sizeof(struct modulareeg),
	.setup = setup,
	.scan = scan,
	.scan_run = scan_run,
	.decode = decode,
};
