/* SPDX-License-Identifier: MIT */

/* A sink writes one file format. It runs on its recording's thread, without the session's lock. */

#ifndef BA_SINK_H
#define BA_SINK_H

#include "handle/handle.h"
#include "sink/output.h"
#include "sink/put.h"

struct ba_sink;

struct ba_sink_format {
	const char *name; /* Also the ending of its files. */
	size_t state_size;
	/* It has no file, has a round as soon as there is news, and always gets values. */
	bool is_live;
	/* Checks the options and chooses what to get, before the file exists. */
	int (*prepare)(struct ba_sink *sink, const bioamp_options *options);
	void (*begin)(struct ba_sink *sink);
	/* The block holds counts, times, indices and factors; for a derived stream, values too. */
	void (*samples)(struct ba_sink *sink, int32_t stream, const struct ba_block *block);
	void (*event)(struct ba_sink *sink, const struct bioamp_event *event);
	/* In place of those two, reads through `device` itself. Only this has the lock. */
	void (*pull)(struct ba_sink *sink, bool last);
	/* After each round, about every 0.1 s: what it then holds back, a crash would lose. */
	void (*flush)(struct ba_sink *sink);
	void (*end)(struct ba_sink *sink);
	/* Frees what its state points to, even if it never began. */
	void (*clear)(struct ba_sink *sink);
};

struct ba_sink {
	const struct ba_sink_format *format;
	bioamp_device *device; /* For the public calls that describe it. */
	const char *path;
	void *state;
	bool wants[BA_EVENTS + 1];
	bool wants_packets;
	int32_t lead;  /* The stream that was asked for, or else the first. */
	bool alone;    /* It was asked for, and the others are left out. */
	double origin; /* The time of the recording's first sample; NAN until there is one. */
	struct ba_output output;
	struct ba_outcome failure;
};

/* A negative status ends the recording with this thread's message. `end` is still called. */
void ba_sink_check(struct ba_sink *sink, int status);

static inline bool ba_sink_has_failed(const struct ba_sink *sink)
{
	return sink->output.error || sink->failure.status < 0;
}

/* For `prepare`: wants the events, and the stream that the options name or else all. */
int ba_sink_choose_streams(struct ba_sink *sink, const bioamp_options *options);

extern const struct ba_sink_format ba_sink_bdf;
extern const struct ba_sink_format ba_sink_csv;
extern const struct ba_sink_format ba_sink_jsonl;
extern const struct ba_sink_format ba_sink_lsl;
extern const struct ba_sink_format ba_sink_pcapng;
extern const struct ba_sink_format ba_sink_xdf;

#endif /* BA_SINK_H */
