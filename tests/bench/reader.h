/* SPDX-License-Identifier: MIT */

/* The contestants: each gets a Cyton's samples from a port to its caller. */

#ifndef READER_H
#define READER_H

#include "board.h"

#define MOST_SAMPLES 8192
#define PATIENCE_MS 200

/* How a caller wants its samples. */
struct habit {
	const char *name;
	int32_t block;   /* For a reader that can wait: so many at a time. */
	double interval; /* For one that cannot: the seconds that it sleeps when it has all. */
	bool flood;
};

struct samples {
	double values[MOST_SAMPLES][CHANNELS]; /* In microvolts. */
	int64_t indices[MOST_SAMPLES];
	bool has_indices;
};

struct reader {
	const char *name;
	/* Opens the port and starts the board. */
	void (*open)(const char *port, const struct habit *habit);
	/* Returns the number of samples, which is 0 after PATIENCE_MS without any. */
	int32_t (*read)(struct samples *samples, const struct habit *habit);
	void (*close)(void);
};

extern const struct reader reader_bare;
extern const struct reader reader_bioamp;
extern const struct reader reader_brainflow;

#endif /* READER_H */
