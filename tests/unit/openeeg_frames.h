/* SPDX-License-Identifier: MIT */

/* Encoders for openeeg-p3 and openeeg-sync12. */

#ifndef TESTS_OPENEEG_FRAMES_H
#define TESTS_OPENEEG_FRAMES_H

#include "support.h"

#include <string.h>

/* A level for signals that differ in every sample and channel. Any other level is flat. */
#define LIVELY (-1)

#define SYNC12_ID                                                                                  \
	"\xFE\xFF"                                                                                 \
	"rev B\xFE\xFF"

static inline int64_t count_at(int64_t level, int64_t index, int64_t channel, int64_t range)
{
	return level == LIVELY ? (index * index * 7 + index * 90 + channel * 311) % range : level;
}

static inline void add_p3(struct bytes *wire, int64_t first, int64_t count, int channels,
			  int64_t level, bool id)
{
	for (int64_t n = first; n < first + count; n++) {
		const int64_t aux[8] = { [0] = id ? "mEEGv1.0"[n / 8 % 9] : 0, [4] = n / 40 % 16 };

		bytes_add_be(wire, n % 64 * 512 + aux[n % 8], 2);
		for (int channel = 0; channel < channels; channel += 2) {
			const int64_t even = count_at(level, n, channel, 1024);
			const int64_t odd = count_at(level, n, channel + 1, 1024);

			bytes_add_be(wire, even % 128, 1);
			bytes_add_be(wire, odd % 128, 1);
			bytes_add_be(wire, even / 128 * 16 + odd / 128, 1);
		}
		wire->data[wire->size - 1] |= 0x80;
	}
}

/* The ID includes its markers, and may be NULL. */
static inline void add_sync12(struct bytes *wire, int64_t first, int64_t count, int64_t level,
			      const char *id)
{
	for (int64_t n = first; n < first + count; n++) {
		const int64_t bit = id ? (uint8_t)id[n / 8 % strlen(id)] >> (7 - n % 8) & 1 : 0;

		for (int channel = 0; channel < 4; channel++) {
			const int64_t value = count_at(level, n, channel, 4096);

			bytes_add_be(wire, value / 32 * 2 + (channel == 0), 1);
			bytes_add_be(wire, value % 32 * 8 + (channel == 0 ? bit * 2 : 0), 1);
		}
	}
}

/* Asserts that each sample of a lively signal is right and at its index, counting from `first`. */
static inline void assert_lively(const struct decoded_stream *eeg, int64_t first, int64_t range)
{
	assert_true(eeg->samples > 0);
	for (size_t i = 0; i < eeg->samples * eeg->channels; i++)
		assert_int_equal(eeg->counts[i],
				 count_at(LIVELY, first + eeg->indices[i / eeg->channels],
					  (int64_t)(i % eeg->channels), range));
}

/* Asserts the value of `id` after these bytes. */
static inline void assert_id(const struct bytes *wire, const char *expected)
{
	char id[BIOAMP_TEXT_SIZE];
	bioamp_device *decoder;

	assert_int_equal(bioamp_decoder_open(&decoder, NULL), 0);
	assert_true(bioamp_decoder_feed(decoder, wire->data, (int32_t)wire->size, -1) >= 0);
	assert_true(bioamp_decoder_finish(decoder) >= 0);
	assert_true(bioamp_get(decoder, "id", id, sizeof(id)) >= 0);
	assert_string_equal(id, expected);
	bioamp_close(decoder);
}

#endif /* TESTS_OPENEEG_FRAMES_H */
