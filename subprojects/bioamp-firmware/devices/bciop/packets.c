/* SPDX-License-Identifier: MIT */

/*
 * The seven kinds of data packet. Brackets repeat `count` times.
 *
 *   0x81  data                                  \
 *   0x82  count [data]                           |
 *   0x83  timestamp data                         | of the current channel
 *   0x84  count [timestamp data]                 |
 *   0x85  channel timestamp(4 octets) data      /
 *   0x86  count [timestamp channel data]        \ of all channels
 *   0x87  count timestamp [channel data]        /
 */

#include "bciop.h"

static bool has_all_channels(enum bciop_tag tag)
{
	return tag >= BCIOP_ADDRESSED_BURST;
}

bool fw_bciop_can_send(const struct bciop_profile *profile, enum bciop_tag tag)
{
	if (tag >= BCIOP_TIMED && !profile->timestamp_width)
		return false;

	/* One timestamp for channels that were sampled in turn would put them out of phase. */
	return tag != BCIOP_SIMULTANEOUS || !profile->multiplexed;
}

/* The rows that a packet of this kind could take from the buffer. */
uint32_t fw_bciop_waiting(const struct bciop *amp, enum bciop_tag tag)
{
	return amp->rows - amp->sent[has_all_channels(tag) ? 0 : amp->channel];
}

static void add_data(struct bciop *amp, uint32_t row, unsigned int channel)
{
	const struct bciop_profile *profile = amp->profile;
	uint64_t word = amp->buffer[row % BCIOP_BUFFER_ROWS][channel];

	/* Gray code must not see a sign extension, and a wider sample has the count at its top. */
	for (unsigned int width = profile->width; width < 4; width++)
		word &= ~(0xffU << 8 * width);
	for (unsigned int width = 4; width < profile->width; width++)
		word <<= 8;

	fw_bciop_add(amp, profile->code == BCIOP_GRAY ? word ^ word >> 1 : word, profile->width);
}

static void add_timestamp(struct bciop *amp, uint32_t row, unsigned int channel, size_t width)
{
	const struct bciop_profile *profile = amp->profile;
	uint32_t lag = profile->multiplexed ? channel * amp->divider / profile->channels : 0;

	fw_bciop_add(amp, row * amp->divider + lag, width);
}

static uint32_t rows_that_fit(const struct bciop *amp, enum bciop_tag tag, uint32_t row_size)
{
	uint32_t room = (BCIOP_MAX_LENGTH - 1) / row_size, waiting = fw_bciop_waiting(amp, tag);

	return waiting < room ? waiting : room;
}

static void add_one_channel(struct bciop *amp, enum bciop_tag tag)
{
	uint32_t stamp_width = tag >= BCIOP_TIMED ? amp->profile->timestamp_width : 0;
	uint32_t count = 1;

	if (tag == BCIOP_ADDRESSED) {
		fw_bciop_add(amp, amp->channel, 1);
		stamp_width = 4;
	} else if (tag == BCIOP_DATA_BURST || tag == BCIOP_TIMED_BURST) {
		count = rows_that_fit(amp, tag, stamp_width + amp->profile->width);
		fw_bciop_add(amp, count, 1);
	}

	while (count--) {
		uint32_t row = amp->sent[amp->channel]++;

		add_timestamp(amp, row, amp->channel, stamp_width);
		add_data(amp, row, amp->channel);
	}
}

static void add_all_channels(struct bciop *amp, enum bciop_tag tag)
{
	const struct bciop_profile *profile = amp->profile;
	uint32_t pack_size = profile->timestamp_width + 1U + profile->width;
	bool shared = tag == BCIOP_SIMULTANEOUS;
	uint32_t count = shared ? 1 : rows_that_fit(amp, tag, profile->channels * pack_size);
	uint32_t packs = count * profile->channels;

	fw_bciop_add(amp, packs, 1);
	for (uint32_t row = amp->sent[0]; count--; row++) {
		for (unsigned int channel = 0; channel < profile->channels; channel++) {
			if (!shared || channel == 0)
				add_timestamp(amp, row, channel, profile->timestamp_width);
			fw_bciop_add(amp, channel, 1);
			add_data(amp, row, channel);
			amp->sent[channel] = row + 1;
		}
	}
}

/* Sends one packet. At least one row must be waiting. */
void fw_bciop_send_data(struct bciop *amp, enum bciop_tag tag)
{
	fw_bciop_begin(amp, tag);
	if (has_all_channels(tag))
		add_all_channels(amp, tag);
	else
		add_one_channel(amp, tag);
	fw_bciop_finish(amp);
}

/* Empties the buffer in the profile's own kind of packet, giving each channel its turn. */
void fw_bciop_send_all(struct bciop *amp)
{
	enum bciop_tag tag = amp->profile->packet;
	unsigned int turns = has_all_channels(tag) ? 1 : amp->profile->channels;

	while (amp->sent[0] != amp->rows) {
		for (unsigned int channel = 0; channel < turns; channel++) {
			if (turns > 1)
				amp->channel = (uint8_t)channel;
			if (turns > 1 && tag != BCIOP_ADDRESSED)
				fw_bciop_send(amp, BCIOP_CHANNEL, channel, 1);
			fw_bciop_send_data(amp, tag);
		}
	}
}
