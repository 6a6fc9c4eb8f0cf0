/* SPDX-License-Identifier: MIT */

/* A consumer of a session: its place in each stream and in the events. */

#ifndef BA_HANDLE_H
#define BA_HANDLE_H

#include "session/session.h"

/* The cursor of the events comes after those of the streams. */
#define BA_EVENTS BIOAMP_MAX_STREAMS

#define BA_OVERRUNS 64

enum ba_interest {
	BA_INTEREST_UNKNOWN,
	BA_INTEREST_SHOWN, /* It has been read. */
	BA_INTEREST_NONE,  /* The handle waited for something else without ever reading it. */
};

struct ba_cursor {
	uint64_t position;
	int64_t next_index;
	enum ba_interest interest;
	int waiters;
	uint64_t lacking; /* The fewest samples that would let one of them return. */
	bool in_vain;     /* It had nothing to give, and nothing else has been read since. */
};

struct ba_overrun {
	int32_t stream;
	int64_t index;
	int64_t length;
	double time;
};

struct bioamp_device {
	struct ba_session *session;
	bioamp_device *next;
	struct ba_recording *recording; /* Whose handle it is; NULL for a user's. */
	int calls;
	bool closing;
	bool is_eager; /* Its recording waits for `news`. */

	struct ba_cursor cursors[BA_EVENTS + 1];
	int idle_waiters; /* Calls that wait for the end, and read nothing. */
	struct ba_flag readable;
	struct ba_spool spool; /* For a capture. */

	/* The time of its first sample of stream 0; NAN until there is one. */
	double origin;
	uint64_t first;

	/* Gaps that only this handle has, and events that it missed, both yet to be read. */
	struct ba_overrun overruns[BA_OVERRUNS];
	int overrun_count;
	uint64_t missed_events;
};

/* Where samples go. Each array may be NULL. */
struct ba_block {
	double *values;
	int64_t *counts;
	double *times;
	int64_t *indices;
	bool one_scale; /* Stop short of a change of scale or rate, and report them. */
	double *scales;
	double *offsets;
	double rate;
	uint64_t epoch;
	int32_t size;
	int32_t capacity;
};

/* handle.c. The caller holds the session's lock, but for ba_handle_enter(). */

bioamp_device *ba_handle_new(struct ba_session *session, struct ba_recording *recording);
void ba_handle_free(bioamp_device *device);

/* Brackets a public call: takes the lock, or gives NULL and an error. */
struct ba_session *ba_handle_enter(bioamp_device *device);
int ba_handle_leave(bioamp_device *device, int ret);

/* A stream by number, or NULL and an error. */
struct ba_stream *ba_handle_stream(const bioamp_device *device, int32_t stream);

/* The samples or events that a cursor has yet to read. */
uint64_t ba_handle_unread(const bioamp_device *device, int cursor);

/* Whether one of its rings is half full. */
bool ba_handle_is_behind(const bioamp_device *device);

/* Call this after a handle has read. */
void ba_handle_has_read(bioamp_device *device);

/* Whether a patient source has to wait for a consumer. */
bool ba_handles_hold_back(const struct ba_session *session);

/* Call this after anything has been published, or the session's state has changed. */
void ba_handles_notify(struct ba_session *session);

/* Likewise, but leaves it to the caller to wake `news`, and returns whether it must. */
bool ba_handles_update(struct ba_session *session);

/* cursor.c */

/* Adds waiting samples to a block. Returns false if it can take no more. */
bool ba_cursor_take(bioamp_device *device, int32_t stream, struct ba_block *block);

/* Returns false if no event is waiting. */
bool ba_cursor_take_event(bioamp_device *device, struct bioamp_event *event);

/* Queues a gap event for this handle alone. */
void ba_cursor_add_overrun(bioamp_device *device, const struct ba_overrun *overrun);

/* device.c */

/* Makes a session and its first handle. `prepare` runs under the lock. */
int ba_device_open(bioamp_device **device, const char *source, const bioamp_options *options,
		   int (*prepare)(struct ba_session *session));

/* decoder.c */

/*
 * Decodes what a decoder has been fed, as far as its consumers leave room. Returns whether it did.
 */
bool ba_decoder_advance(struct ba_session *session);

#endif /* BA_HANDLE_H */
