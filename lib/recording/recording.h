/* SPDX-License-Identifier: MIT */

/* A consumer with a thread of its own, which hands what it reads to a sink. */

#ifndef BA_RECORDING_H
#define BA_RECORDING_H

#include "handle/handle.h"

/* The caller holds the session's lock, but for ba_recordings_free(). */

struct ba_sink_format;

/* Makes the file and starts writing it. Returns the number of the recording. */
int ba_recording_start(struct ba_session *session, const char *path,
		       const struct ba_sink_format *format, const bioamp_options *options);

/* As bioamp_recording_status() and bioamp_recording_stop(). */
int ba_recording_status(const struct ba_recording *recording);
int ba_recording_stop(struct ba_recording *recording);

/* Raises a warning event. */
void ba_recording_warn(struct ba_recording *recording, const char *text);

/* Notes that a recording has missed `samples` that were delivered. */
void ba_recording_overrun(struct ba_recording *recording, const struct ba_overrun *overrun,
			  uint64_t samples);

/* The most samples of a stream that any recording has missed. */
uint64_t ba_recordings_missed(const struct ba_session *session, int32_t stream);

/* Waits for all recordings of a source that has ended. Returns the first failure. */
int ba_recordings_finish(struct ba_session *session);

void ba_recordings_free(struct ba_session *session);

#endif /* BA_RECORDING_H */
