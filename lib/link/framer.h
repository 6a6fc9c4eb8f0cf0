/* SPDX-License-Identifier: MIT */

/* Cuts bytes into frames, and decides which of them to trust. */

#ifndef BA_FRAMER_H
#define BA_FRAMER_H

#include "link/packet.h"

/* How many frames may vouch for the first one after damage. */
#define BA_FRAMER_LOOKAHEAD 8

#define BA_FRAMER_SIZE (BA_PACKET_MAX + (BA_FRAMER_LOOKAHEAD + 2) * BIOAMP_MAX_FRAME)

/* So many calm frames settle every stream, and then they may be decoded in runs. */
#define BA_CALM 32

/* What is known of the bytes after the last. */
enum ba_horizon {
	BA_HORIZON_MORE,  /* They are on their way. */
	BA_HORIZON_PAUSE, /* A live port has none just now. */
	BA_HORIZON_END,   /* There will be none. */
};

/* Where the bytes so far have gone. */
struct ba_tally {
	uint64_t received;
	uint64_t framed; /* In trusted frames, up to the end of the one being decoded. */
	uint64_t skipped;
	uint64_t damaged; /* Stretches of skipped bytes. */
	/* Frames in a row that counted on, with nothing for the timeline to decide. */
	uint64_t calm;
	uint32_t frame_size; /* Of the frame being decoded. */
};

/* How much the frames so far look like their protocol. */
struct ba_evidence {
	uint64_t total;
	uint64_t run; /* Since the last skipped byte. */
	uint64_t best_run;
	struct bioamp_frame last;
	uint64_t covered; /* The bytes of frames that had any. */
	uint64_t start;   /* Where the first of them began. */
};

struct ba_framer {
	const struct bioamp_protocol *protocol;
	bioamp_link *link;
	void *state;
	struct ba_tally *tally;
	struct ba_evidence *evidence; /* NULL unless detecting. */
	bool named;  /* By the user, so that even a frame which proves nothing counts for a bit. */
	bool adrift; /* Bytes were skipped since the last frame. */
	bool rejected; /* By the protocol, while it decodes. */
	int32_t due;   /* The counter that the next frame should have. */
	/*
	 * The frame that was due but not trusted: its counter, and the tally of skipped bytes then.
	 */
	int32_t spoilt;
	uint64_t spoilt_at;
	size_t start;
	size_t end;
	uint8_t *bytes; /* Room for BA_FRAMER_SIZE. */
};

/* Takes one packet's bytes, once ba_framer_run() has returned true. */
void ba_framer_put(struct ba_framer *framer, const uint8_t *bytes, size_t size);

/* Decodes frames. Returns true if it needs more bytes, and false if `*stop` ended it early. */
bool ba_framer_run(struct ba_framer *framer, enum ba_horizon horizon, const bool *stop);

#endif /* BA_FRAMER_H */
