/* SPDX-License-Identifier: MIT */

/* Takes the seven kinds of data packet apart into samples. */

#include "bciop.h"
#include "shared/load.h"

/* Enough to be sure that they are packets, before the user is asked for their format. */
#define MOST_UNREADABLE 4

_Static_assert(BIOAMP_MAX_RUN *(BCIOP_MAX_LENGTH / 2) <= BCIOP_MAX_CYCLE, "a run fits a cycle");

static inline int64_t get_count(const struct bciop_format *format, const uint8_t *bytes)
{
	uint64_t word = bciop_get(format, bytes, format->width);

	if (format->gray) {
		for (unsigned int shift = 1; shift < 64; shift *= 2)
			word ^= word >> shift;
	}

	return format->is_signed ? bioamp_signed(word, 8 * format->width) : (int64_t)word;
}

/* What is still unknown for reading such a packet, by the option that gives it; or NULL. */
const char *bioamp_bciop_missing_option(const struct bciop_format *format, uint8_t tag)
{
	bool stamped = tag >= BCIOP_STAMPED;

	if (!format->width)
		return "data_format";
	if (stamped && tag != BCIOP_TAGGED && !format->stamp_width)
		return "timestamp_format";
	if (format->rate == 0)
		return "sample_rate";

	return stamped && !format->divider ? "timestamp_step" : NULL;
}

/* Where the device can be asked, opening does so, and tells of what is missing after that. */
static bool is_readable(bioamp_link *link, struct bciop *device, uint8_t tag)
{
	const char *missing = bioamp_bciop_missing_option(&device->format, tag);

	if (missing && ++device->unreadable >= MOST_UNREADABLE &&
	    (device->transmit_only || (!device->addressed && !bioamp_link_can_talk(link))))
		bioamp_link_abort(link,
				  "the bciop device sends data without saying how to read it; "
				  "give the option %s",
				  missing);

	return !missing;
}

static void take(bioamp_link *link, struct bciop *device, const struct bciop_sample *sample)
{
	if (device->layout.channels)
		bioamp_bciop_place(link, device, sample);
	else
		bioamp_bciop_survey(link, device, sample);
}

static inline uint32_t stamp_of_row(const struct bciop_format *format, const uint8_t *value)
{
	return (uint32_t)bciop_get(format, value + 1, format->stamp_width);
}

/* Whether this is the usual packet, which holds just the stream's channels in their order. */
static inline bool is_whole_row(const struct bciop *device, const uint8_t *value)
{
	const uint8_t *pack = value + 1 + device->format.stamp_width;

	if (value[0] != device->layout.channels)
		return false;

	for (size_t i = 0; i < device->layout.channels; i++, pack += 1 + device->format.width) {
		if (pack[0] != device->layout.number[i])
			return false;
	}

	return true;
}

/* Of packets that lie `size` bytes apart, how many are whole rows that count on from the latest. */
uint32_t bioamp_bciop_count_rows(const struct bciop *device, const uint8_t *packet, size_t size,
				 uint32_t most)
{
	const uint32_t mask = (uint32_t)(((uint64_t)1 << device->stamp_bits) - 1);
	uint32_t due = device->stamp, n;

	for (n = 0; n < most; n++, packet += size) {
		due = (due + device->format.divider) & mask;
		if ((device->format.sync && packet[-1] != BCIOP_SYNC) || packet[0] != BCIOP_ROW ||
		    packet[1] != size - 2 - device->format.sync ||
		    !is_whole_row(device, packet + 2) ||
		    stamp_of_row(&device->format, packet + 2) != due)
			break;
	}

	return n;
}

static void get_row(const struct bciop_format *format, const uint8_t *pack, size_t channels,
		    int64_t *counts)
{
	/* In the usual format, a pack is a single load. */
	if (format->width == 3 && format->is_signed && !format->gray && !format->little_endian) {
		for (size_t i = 0; i < channels; i++, pack += 4)
			counts[i] = bioamp_signed(load_be32(pack), 24);
		return;
	}

	for (size_t i = 0; i < channels; i++, pack += 1 + format->width)
		counts[i] = get_count(format, pack + 1);
}

/* Takes whole rows that lie `size` bytes apart. As no cycle is in hand, they use its room. */
void bioamp_bciop_take_rows(bioamp_link *link, struct bciop *device, const uint8_t *value,
			    size_t size, uint32_t rows)
{
	const struct bciop_format *format = &device->format;
	const size_t channels = device->layout.channels;

	for (size_t n = 0; n < rows; n++)
		get_row(format, value + n * size + 1 + format->stamp_width, channels,
			device->cycle.counts + n * channels);

	device->in_rows = true;
	device->stamp = stamp_of_row(format, value + (rows - 1) * size);
	bioamp_bciop_emit(link, device, stamp_of_row(format, value), device->cycle.counts,
			  (int32_t)rows);
}

static void take_row(bioamp_link *link, struct bciop *device, const uint8_t *value, size_t length)
{
	const struct bciop_format *format = &device->format;
	const uint8_t *packs[BCIOP_CHANNELS] = { NULL };
	struct bciop_sample sample = {
		.stamp = stamp_of_row(format, value),
		.leads_packet = true,
	};

	/* They were sampled at once, so their order means nothing. */
	for (size_t at = 1 + format->stamp_width; at < length; at += 1 + format->width) {
		if (packs[value[at]]) {
			bioamp_link_reject(link);
			return;
		}
		packs[value[at]] = value + at;
	}

	for (size_t channel = 0; channel < BCIOP_CHANNELS; channel++) {
		if (!packs[channel])
			continue;

		sample.channel = (uint8_t)channel;
		sample.count = get_count(format, packs[channel] + 1);
		take(link, device, &sample);
		sample.leads_packet = false;
	}

	/* A measurement goes on in another packet only if this one is full. */
	if (packs[0] && length + 1 + format->width <= BCIOP_MAX_LENGTH)
		bioamp_bciop_end_survey(link, device);
}

static void take_samples(bioamp_link *link, struct bciop *device, uint8_t tag, const uint8_t *value,
			 size_t length)
{
	const struct bciop_format *format = &device->format;
	struct bciop_sample sample = { .channel = device->channel, .leads_packet = true };
	const uint8_t *end = value + length;
	size_t stamp_width = device->stamp_bits / 8;

	if (tag == BCIOP_TAGGED)
		sample.channel = *value++;
	else if (tag != BCIOP_DATA && tag != BCIOP_STAMPED)
		value++; /* The count, which the length has borne out. */

	for (; value < end; value += format->width) {
		sample.stamp = (uint32_t)bciop_get(format, value, stamp_width);
		value += stamp_width;
		if (tag == BCIOP_TAGGED_BURST)
			sample.channel = *value++;
		sample.count = get_count(format, value);
		take(link, device, &sample);
		sample.leads_packet = false;
	}
}

void bioamp_bciop_take_data(bioamp_link *link, struct bciop *device, uint8_t tag,
			    const uint8_t *value, size_t length)
{
	unsigned int stamp_bits = tag < BCIOP_STAMPED ? 0 : 8 * device->format.stamp_width;
	bool named = tag >= BCIOP_TAGGED || device->channel_is_fresh;

	device->heard_data = true;
	device->channel_is_fresh = false;
	device->in_rows = false;
	if (!is_readable(link, device, tag))
		return;

	if (tag == BCIOP_TAGGED)
		stamp_bits = 8 * BCIOP_MAX_STAMP_WIDTH;
	if (stamp_bits != device->stamp_bits || device->stream < 0) {
		bioamp_bciop_end_cycle(link, device);
		device->stamp_bits = stamp_bits;
		bioamp_bciop_describe(link, device);
	}

	/* Among several channels, data that no CHANNEL announces has lost it, and could be any. */
	if (!named && device->layout.channels > 1 &&
	    (device->cycle.usual_depth || device->cycle.total))
		device->cycle.spoilt = true;
	else if (tag != BCIOP_ROW)
		take_samples(link, device, tag, value, length);
	else if (value[0] == 0)
		return;
	else if (!device->cycle.total && !device->cycle.spoilt && is_whole_row(device, value))
		bioamp_bciop_take_rows(link, device, value, length, 1);
	else
		take_row(link, device, value, length);
}
