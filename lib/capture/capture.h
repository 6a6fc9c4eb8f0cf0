/* SPDX-License-Identifier: MIT */

/* Captures: all the packets of a session, as pcapng. docs/files/pcapng.md has the layout. */

#ifndef BA_CAPTURE_H
#define BA_CAPTURE_H

#include "link/packet.h"
#include "options.h"

#define BA_PCAPNG_SECTION 0x0a0d0d0a
#define BA_PCAPNG_INTERFACE 1
#define BA_PCAPNG_SIMPLE_PACKET 3
#define BA_PCAPNG_PACKET 6
#define BA_PCAPNG_BYTE_ORDER 0x1a2b3c4d
#define BA_PCAPNG_USER0 147

#define BA_PCAPNG_COMMENT 1
#define BA_PCAPNG_FLAGS 2       /* Of a packet, where the lowest two bits are its direction. */
#define BA_PCAPNG_NAME 2        /* Of an interface. */
#define BA_PCAPNG_APPLICATION 4 /* Of a section. */
#define BA_PCAPNG_RESOLUTION 9
#define BA_PCAPNG_OFFSET 14
#define BA_PCAPNG_INBOUND 1
#define BA_PCAPNG_OUTBOUND 2

#define BA_CAPTURE_SIGNATURE "libbioamp capture "

/* The longest text of a cue, and the most that a block adds to its packet's bytes. */
#define BA_CUE_TEXT 1024
#define BA_CAPTURE_OVERHEAD (BA_CUE_TEXT + 128)

enum ba_past_link {
	BA_PAST_BYTES, /* Nobody started or stopped it: all samples count. */
	BA_PAST_LISTENED,
	BA_PAST_TALKED,
};

/* How the packets of a source came about, which a capture must know to give the same result. */
struct ba_past {
	enum ba_past_link link;
	bool timed;
	int64_t wall_offset; /* Nanoseconds from their times to those since 1970. */
};

/* The word that a packet's comment begins with; NULL for a plain read or write. */
extern const char *const ba_packet_kind_names[BA_PACKET_KINDS];

/* head.c: the section's comment, which begins with BA_CAPTURE_SIGNATURE. */

/* The room that it needs, which is less than an option of pcapng can hold. */
#define BA_HEAD_TEXT 65000

int ba_head_write(char *text, const struct ba_past *past, const bioamp_options *options);

/* The text needs no NUL. Fails, with the file's `name`, for a version that is not known here. */
int ba_head_read(struct ba_past *past, bioamp_options *options, const char *name, const char *text,
		 size_t size);

/* encode.c. Each returns the end of the blocks that it has written. */

#define BA_CAPTURE_HEAD_SIZE (BA_HEAD_TEXT + 256)

/* NULL, with an error, if the options are too long. */
uint8_t *ba_capture_put_head(uint8_t *block, const struct ba_past *past,
			     const bioamp_options *options, bool side);
uint8_t *ba_capture_put_packet(uint8_t *block, const struct ba_past *past,
			       const struct ba_packet *packet);

/* spool.c: blocks on their way from the reader thread to a file. Zeroed, it is absent. */

struct ba_spool {
	uint8_t *bytes;
	size_t capacity;
	uint64_t read;
	uint64_t written;
	uint64_t dropped; /* Packets that there was no room for. */
};

int ba_spool_init(struct ba_spool *spool, size_t capacity);
void ba_spool_clear(struct ba_spool *spool);
int ba_spool_add_head(struct ba_spool *spool, const struct ba_past *past,
		      const bioamp_options *options, bool side);
void ba_spool_add(struct ba_spool *spool, const struct ba_past *past,
		  const struct ba_packet *packet);

/* The oldest bytes that lie in one piece. They stay until `read` is advanced past them. */
size_t ba_spool_peek(const struct ba_spool *spool, const uint8_t **bytes);

static inline bool ba_spool_is_filling(const struct ba_spool *spool)
{
	return spool->written - spool->read > spool->capacity / 2;
}

#endif /* BA_CAPTURE_H */
