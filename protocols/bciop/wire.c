/* SPDX-License-Identifier: MIT */

/* Finds packets. With no checksum, all rests on a length that suits the tag and the formats. */

#include "bciop.h"

/* Two sync octets in a row are more likely a packet that has gained a byte and ends in 0xAA. */
#define SHORTEST_SYNC_RUN 3
#define LONGEST_SYNC_RUN 64

#define SYNC_EVIDENCE 8

enum kind {
	KIND_DATA,
	KIND_REPORT,
	KIND_FILLER
};

static inline size_t data_length(uint8_t tag, size_t count, size_t width, size_t stamp_width)
{
	switch (tag) {
	case BCIOP_DATA:
		return width;
	case BCIOP_BURST:
		return 1 + count * width;
	case BCIOP_STAMPED:
		return stamp_width + width;
	case BCIOP_STAMPED_BURST:
		return 1 + count * (stamp_width + width);
	case BCIOP_TAGGED:
		return 1 + BCIOP_MAX_STAMP_WIDTH + width;
	case BCIOP_TAGGED_BURST:
		return 1 + count * (stamp_width + 1 + width);
	default:
		return 1 + stamp_width + count * (1 + width);
	}
}

/* A width that is not known may be any, so that a device is recognised from its data alone. */
static bool could_be_data(const struct bciop_format *format, uint8_t tag, size_t length,
			  size_t count)
{
	for (size_t width = 1; width <= BCIOP_MAX_WIDTH; width++) {
		if (format->width && width != format->width)
			continue;

		for (size_t stamp = 1; stamp <= BCIOP_MAX_STAMP_WIDTH; stamp++) {
			if ((!format->stamp_width || stamp == format->stamp_width) &&
			    length == data_length(tag, count, width, stamp))
				return true;
		}
	}

	return false;
}

static inline bool is_data(const struct bciop_format *format, uint8_t tag, size_t length,
			   size_t count)
{
	if (format->width && format->stamp_width)
		return length == data_length(tag, count, format->width, format->stamp_width);

	return could_be_data(format, tag, length, count);
}

static bool is_text(const uint8_t *value, size_t size)
{
	for (size_t i = 0; i < size; i++) {
		if (value[i] > '~' ||
		    (value[i] < ' ' && value[i] != '\0' && (value[i] < '\t' || value[i] > '\r')))
			return false;
	}

	return size == 0 || value[0] >= ' ';
}

static bool has_report_length(const struct bciop_format *format, uint8_t tag, size_t length)
{
	switch (tag) {
	case BCIOP_IDENT:
		return true;
	case BCIOP_DATA_FORMAT:
		return length == 2;
	case BCIOP_STAMP_FORMAT:
		return length <= 2;
	case BCIOP_QUANT:
		return length == 1 || length == 4;
	case BCIOP_STAMP:
		return format->stamp_width ? length == format->stamp_width
					   : length <= BCIOP_MAX_STAMP_WIDTH;
	default:
		return length == 1;
	}
}

static bool has_report_value(uint8_t tag, const uint8_t *value, size_t length)
{
	switch (tag) {
	case BCIOP_INIT:
		return value[0] >> 4 <= 9 && (value[0] & 0x0F) <= 9;
	case BCIOP_DATA_FORMAT:
		return value[0] >= 1 && value[0] <= BCIOP_MAX_WIDTH &&
		       (value[1] >> 4 & 7) >= BCIOP_BINARY &&
		       (value[1] >> 4 & 7) <= BCIOP_TWOS_COMPLEMENT;
	case BCIOP_STAMP_FORMAT:
		return value[0] >= 1 && value[0] <= BCIOP_MAX_STAMP_WIDTH;
	case BCIOP_QUANT:
	case BCIOP_DIVIDER:
		return bioamp_get_be(value, length) != 0;
	case BCIOP_STATUS:
		return value[0] <= BCIOP_FREE_RUNNING || value[0] == BCIOP_FAILED;
	default:
		return true;
	}
}

static enum bioamp_scan scan_report(const struct bciop_format *format, const uint8_t *packet,
				    size_t size, struct bioamp_frame *frame)
{
	size_t length = packet[1];
	bool whole = size >= 2 + length;

	if (!has_report_length(format, packet[0], length) ||
	    (packet[0] == BCIOP_IDENT && !is_text(packet + 2, whole ? length : size - 2)))
		return BIOAMP_SCAN_DAMAGED;
	if (!whole)
		return BIOAMP_SCAN_MORE;

	frame->kind = KIND_REPORT;
	frame->evidence = packet[0] == BCIOP_INIT ? 24 : 16;

	return has_report_value(packet[0], packet + 2, length) ? BIOAMP_SCAN_FRAME
							       : BIOAMP_SCAN_DAMAGED;
}

/* Looks at what follows the sync octet. */
static inline enum bioamp_scan scan_packet(const struct bciop_format *format, const uint8_t *packet,
					   size_t size, struct bioamp_frame *frame)
{
	uint8_t tag = packet[0];

	if ((tag & 0x7F) > BCIOP_DIVIDER && tag != BCIOP_STATUS)
		return BIOAMP_SCAN_DAMAGED;
	if (size < 2)
		return BIOAMP_SCAN_MORE;

	frame->size = 2 + packet[1];
	if (packet[1] == 0) {
		/* A request, as on a line that echoes. Without the sync octet, zeros would pass. */
		frame->kind = KIND_FILLER;
		return format->sync ? BIOAMP_SCAN_FRAME : BIOAMP_SCAN_DAMAGED;
	}

	if (tag < BCIOP_DATA)
		return scan_report(format, packet, size, frame);
	if (size < 3)
		return BIOAMP_SCAN_MORE;
	if (!is_data(format, tag, packet[1], packet[2]))
		return BIOAMP_SCAN_DAMAGED;

	frame->evidence = format->width ? 14 : 8;

	return size < frame->size ? BIOAMP_SCAN_MORE : BIOAMP_SCAN_FRAME;
}

/* The device's auto-baud burst. Its last octet may belong to the next packet. */
static enum bioamp_scan scan_sync_run(const struct bciop_format *format, const uint8_t *bytes,
				      size_t size, struct bioamp_frame *frame)
{
	uint32_t run = 1;

	frame->kind = KIND_FILLER;
	for (; run < size && bytes[run] == BCIOP_SYNC; run++) {
		if (run == LONGEST_SYNC_RUN + SHORTEST_SYNC_RUN) {
			frame->size = LONGEST_SYNC_RUN;
			return BIOAMP_SCAN_FRAME;
		}
	}

	if (run == size)
		return BIOAMP_SCAN_MORE;

	frame->size = run - format->sync;

	return run < SHORTEST_SYNC_RUN ? BIOAMP_SCAN_NOTHING : BIOAMP_SCAN_FRAME;
}

enum bioamp_scan bioamp_bciop_scan(const void *state, const uint8_t *bytes, size_t size,
				   struct bioamp_frame *frame)
{
	const struct bciop *device = state;
	const struct bciop_format *format = &device->format;
	enum bioamp_scan scan;

	if (bytes[0] != BCIOP_SYNC) {
		if (format->sync)
			return BIOAMP_SCAN_NOTHING;
	} else if (!format->sync || size < 2 || bytes[1] == BCIOP_SYNC) {
		return scan_sync_run(format, bytes, size, frame);
	}

	scan = scan_packet(format, bytes + format->sync, size - format->sync, frame);

	/* A tag alone is too weak a header to vouch for the packet before it. */
	if (!format->sync)
		return scan == BIOAMP_SCAN_DAMAGED ? BIOAMP_SCAN_NOTHING : scan;

	frame->size++;
	frame->evidence += frame->evidence ? SYNC_EVIDENCE : 0;

	/* Samples can spell a short report, so after damage whole packets must bear one out. */
	if (frame->kind == KIND_REPORT && device->heard_data && bytes[1] != BCIOP_INIT)
		frame->evidence = 1;

	return scan;
}

/* A polled device is asked for more after each row. */
uint32_t bioamp_bciop_scan_run(const void *state, const uint8_t *bytes, size_t size, uint32_t most)
{
	const struct bciop *device = state;

	if (!device->in_rows || device->polling ||
	    size != device->format.sync + 2 +
			    data_length(BCIOP_ROW, device->layout.channels, device->format.width,
					device->format.stamp_width))
		return 0;

	return bioamp_bciop_count_rows(device, bytes + device->format.sync, size, most);
}

void bioamp_bciop_decode(bioamp_link *link, void *state, const uint8_t *bytes,
			 const struct bioamp_frame *frame)
{
	struct bciop *device = state;
	const uint8_t *packet = bytes + device->format.sync;

	if (frame->count > 1)
		bioamp_bciop_take_rows(link, device, packet + 2, frame->size, frame->count);
	else if (frame->kind == KIND_DATA)
		bioamp_bciop_take_data(link, device, packet[0], packet + 2, packet[1]);
	else if (frame->kind == KIND_REPORT)
		bioamp_bciop_take_report(link, device, packet[0], packet + 2, packet[1]);
}

/* A device need not confirm that it starts, so the command itself must count. */
void bioamp_bciop_sent(bioamp_link *link, void *state, const uint8_t *bytes, size_t size)
{
	struct bciop *device = state;
	const uint8_t *packet = bytes + device->format.sync;

	device->addressed = true;
	if (size == 3U + device->format.sync && packet[0] == BCIOP_STATUS && packet[1] == 1 &&
	    (packet[2] == BCIOP_SINGLE_SHOT || packet[2] == BCIOP_FREE_RUNNING))
		bioamp_bciop_take_status(link, device, packet[2]);
}

/* Writes a packet whose value is a number of up to four octets, and returns its size. */
size_t bioamp_bciop_pack(const struct bciop_format *format, uint8_t *packet, uint8_t tag,
			 uint32_t value, size_t length)
{
	uint8_t *end = packet;

	if (format->sync)
		*end++ = BCIOP_SYNC;
	*end++ = tag;
	*end++ = (uint8_t)length;
	end = format->little_endian ? bioamp_put_le(end, value, length)
				    : bioamp_put_be(end, value, length);

	return (size_t)(end - packet);
}
