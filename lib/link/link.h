/* SPDX-License-Identifier: MIT */

/* One protocol at work on one stream of bytes. It has no I/O, thread or lock of its own. */

#ifndef BA_LINK_H
#define BA_LINK_H

#include "link/catalog.h"
#include "link/config.h"
#include "options.h"
#include "timeline/timeline.h"

#define BA_OUTBOX_WRITES 64

enum ba_link_role {
	BA_LINK_TRIAL,   /* Only weighs the evidence for its protocol. */
	BA_LINK_LIVE,    /* Cannot wait for its consumers. */
	BA_LINK_PATIENT, /* Is fed only as fast as they read. */
};

/* Writes that wait for their turn. */
struct ba_outbox {
	uint8_t bytes[2 * BIOAMP_MAX_FRAME];
	size_t sizes[BA_OUTBOX_WRITES];
	bool sides[BA_OUTBOX_WRITES];
	size_t count;
	size_t used;
};

struct ba_dialogue {
	/* Sends the outbox and decodes until there is an answer. NULL where there is no device. */
	int (*wait)(void *context, double seconds);
	/* Keeps for a capture what the dialogue, which a replay does not run, has changed. */
	void (*note)(void *context, enum ba_packet_kind cue, const char *text);
	void *context;
	bool replayed; /* There was a device when the capture was made. */
	struct ba_outbox outbox;
	bool has_side;
	bool use_side;
	bool asking;
	bool started;
	double interval; /* Of the protocol's timer; 0 if it is off. */
	char reply[BIOAMP_TEXT_SIZE];
};

struct bioamp_link {
	const struct bioamp_protocol *protocol;
	void *state;
	bioamp_options options;
	bool strict;

	struct ba_outcome fault; /* Why decoding cannot go on. */
	bool busy;               /* Bytes were put that ba_link_run() has yet to decode. */
	int depth; /* Above 0 while the protocol handles a packet, and is not in a dialogue. */
	enum ba_horizon horizon;
	uint64_t emitted; /* Batches, whether or not they passed the gate. */
	double heard;     /* When the last of them arrived, or the device was started. */
	bool stalled;

	struct ba_catalog settings;
	struct ba_catalog commands;
	struct ba_dialogue dialogue;
	struct ba_evidence evidence;
	struct ba_framer framer;
	struct ba_timeline timeline;
};

/* Takes the protocol's own keys from `options`, and passes over the others. */
int ba_link_new(bioamp_link **out, const struct bioamp_protocol *protocol,
		const struct ba_config *config, const bioamp_options *options,
		enum ba_link_role role);
void ba_link_free(bioamp_link *link);

/* Takes a packet, while the link is not busy, and runs. */
void ba_link_put(bioamp_link *link, const struct ba_packet *packet);

/* Decodes and publishes, but no more at a time than the rings have room for. */
void ba_link_run(bioamp_link *link);

/* Decodes all that is left, given what is known of further bytes. */
void ba_link_flush(bioamp_link *link, enum ba_horizon horizon);

/* Decodes all that is left at the end of the input. */
void ba_link_finish(bioamp_link *link);

/* Lets time pass without input. */
void ba_link_tick(bioamp_link *link, double now);

/* cue.c: the part of ba_link_put() for packets that are cues. */
void ba_link_cue(bioamp_link *link, const struct ba_packet *packet);

/* Delivers what has arrived, and no more samples after it. */
void ba_link_stop(bioamp_link *link, enum ba_horizon horizon);

/* Keeps a failure, with this thread's message, as what ends the source. Returns it. */
int ba_link_fault(bioamp_link *link, int status);

#endif /* BA_LINK_H */
