/* SPDX-License-Identifier: MIT */

/* What recording.c and the thread in writer.c share. */

#ifndef BA_WRITER_H
#define BA_WRITER_H

#include "recording/recording.h"
#include "sink/sink.h"

#define BLOCK_COUNTS 8192
#define BLOCK_SAMPLES 1024

struct ba_recording {
	struct ba_session *session;
	struct ba_thread thread;
	char *path;
	struct ba_writer *writer;  /* NULL once it has finished. */
	struct ba_outcome outcome; /* Its status is 0 until then. */
	bool decided;              /* The file has been made, or has failed to be. */
	bool stopping;
	bool warned;
	uint64_t missed[BIOAMP_MAX_STREAMS];
};

/* What a recording needs only while it runs. */
struct ba_writer {
	struct ba_sink sink;
	int64_t counts[BLOCK_COUNTS];
	double values[BLOCK_COUNTS];
	double times[BLOCK_SAMPLES];
	int64_t indices[BLOCK_SAMPLES];
	double scales[BIOAMP_MAX_CHANNELS];
	double offsets[BIOAMP_MAX_CHANNELS];
};

/* The thread of the recording that is its argument. */
void ba_writer_run(void *argument);

/* The thread calls these with the lock. */

/* Whether the next round is the last. */
bool ba_recording_is_over(const struct ba_recording *recording);
void ba_recording_warn_of_overrun(struct ba_recording *recording);

/* Keeps the outcome, tells of a failure, and frees the writer. */
void ba_recording_conclude(struct ba_recording *recording);

#endif /* BA_WRITER_H */
