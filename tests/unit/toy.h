/* SPDX-License-Identifier: MIT */

/* A protocol made for testing the core: 250 Hz, with a counter of any width. */

#ifndef TESTS_TOY_H
#define TESTS_TOY_H

#include "support.h"

#define TOY_RATE 250
#define TOY_FRAME 12

/* Streams: `eeg` (the value) and `line` (its bit 8). Options: the counter's `bits` and `step`. */
int toy_register(void **state);

void toy_frame(struct bytes *bytes, uint32_t counter, int32_t value, uint8_t mark);
/* Frames whose counters and values both run from `first` to before `end`. */
void toy_frames(struct bytes *bytes, int32_t first, int32_t end);
/* A frame that makes a count worth this many microvolts. */
void toy_gain(struct bytes *bytes, int32_t scale);
/* A frame that changes the rate of both streams, in Hz. */
void toy_rate(struct bytes *bytes, int32_t rate);

/* Opens a decoder with further options as for options_from(). */
bioamp_device *toy_decoder(const char *text);
/* Feeds the bytes, and frees them. */
void toy_feed(bioamp_device *decoder, struct bytes *bytes, double arrival);

#endif /* TESTS_TOY_H */
