/* SPDX-License-Identifier: MIT */

/* What one read or write moved, and a queue of them. */

#ifndef BA_PACKET_H
#define BA_PACKET_H

#include "common.h"

#define BA_PACKET_MAX 65536

enum ba_packet_kind {
	BA_PACKET_IN,
	BA_PACKET_OUT,
	BA_PACKET_QUERY, /* Sent to find the device, and so none of its protocol's business. */

	/*
	 * Cues: all else that changes what the bytes decode to. As packets they keep their place
	 * among the bytes. Some carry a text, with its NUL.
	 */
	BA_CUE_START,
	BA_CUE_STOP,
	BA_CUE_FORGET,  /* What was heard before the start is not to be delivered. */
	BA_CUE_FLUSH,   /* The partial frame will not be completed. */
	BA_CUE_WARNING, /* Its text. */
	BA_CUE_LOST,    /* The link is down; why. */
	BA_CUE_RESET,   /* What comes next is from a device in an unknown state. */
	BA_CUE_FOUND,   /* The link is back; where. */
	BA_CUE_MARK,    /* Its text. Its time is the mark's, and may be any. */
	BA_CUE_LABEL,   /* "STREAM CHANNEL LABEL" */
	BA_CUE_SETTING, /* "KEY=VALUE", as a dialogue has noted it. */
	BA_CUE_TELL,    /* "WHAT VALUE", likewise. */
	BA_CUE_WAIT,    /* The dialogue waits for an answer, */
	BA_CUE_TIMEOUT, /* and has had none. */
	BA_PACKET_KINDS,
};

struct ba_packet {
	enum ba_packet_kind kind;
	double time; /* NAN if unknown. */
	const uint8_t *bytes;
	size_t size;
	bool side; /* It is of the side port. */
};

static inline struct ba_packet ba_packet_cue(enum ba_packet_kind cue, double time, const char *text)
{
	return (struct ba_packet){ cue, time, (const uint8_t *)text, text ? strlen(text) + 1 : 0 };
}

/* Packets that wait to be decoded. Zeroed, it is empty. */
struct ba_backlog {
	struct ba_backlog_item *first;
	struct ba_backlog_item *last;
	size_t weight; /* The memory that it holds. */
};

int ba_backlog_push(struct ba_backlog *backlog, const struct ba_packet *packet);

/* The oldest packet, valid until it is popped, or NULL. */
const struct ba_packet *ba_backlog_peek(const struct ba_backlog *backlog);
/* The one after a packet of a backlog, or NULL. */
const struct ba_packet *ba_backlog_next(const struct ba_packet *packet);

void ba_backlog_pop(struct ba_backlog *backlog);
void ba_backlog_clear(struct ba_backlog *backlog);

#endif /* BA_PACKET_H */
