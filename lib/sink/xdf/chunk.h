/* SPDX-License-Identifier: MIT */

/* The chunks of XDF 1.0 and what they are made of. Only whole chunks stay in the file. */

#ifndef BA_XDF_CHUNK_H
#define BA_XDF_CHUNK_H

#include "sink/output.h"

/* The largest chunk is the header of the widest stream, with every byte of its texts escaped. */
#define BA_XDF_CHANNEL_SIZE 1024
#define BA_XDF_INFO_SIZE 4096
#define BA_XDF_CHUNK_SIZE (BA_XDF_INFO_SIZE + BIOAMP_MAX_CHANNELS * BA_XDF_CHANNEL_SIZE)

/* The bytes of a length, and of a sample's time. */
#define BA_XDF_LENGTH_SIZE 5
#define BA_XDF_STAMP_SIZE 9

enum ba_xdf_tag {
	BA_XDF_FILE_HEADER = 1,
	BA_XDF_STREAM_HEADER = 2,
	BA_XDF_SAMPLES = 3,
	BA_XDF_CLOCK_OFFSET = 4,
	BA_XDF_BOUNDARY = 5,
	BA_XDF_STREAM_FOOTER = 6,
};

struct ba_xdf_chunks {
	struct ba_output *output;
	size_t used;
	char bytes[BA_XDF_CHUNK_SIZE + 16];
};

/* Starts a chunk with room for `size` bytes. `id` is its stream, or 0. Close it where it ends. */
char *ba_xdf_open(struct ba_xdf_chunks *chunks, enum ba_xdf_tag tag, uint32_t id, size_t size);
void ba_xdf_close(struct ba_xdf_chunks *chunks, const char *end);
void ba_xdf_flush(struct ba_xdf_chunks *chunks);

/* Where a reader can go on after damage. */
void ba_xdf_boundary(struct ba_xdf_chunks *chunks);

/* These return the end of what they wrote. */
char *ba_xdf_put_integer(char *at, uint64_t value, int size);
char *ba_xdf_put_double(char *at, double value);
char *ba_xdf_put_length(char *at, size_t length);
char *ba_xdf_put_stamp(char *at, double time);
char *ba_xdf_put_string(char *at, const char *text);

/* Markup as it is, and elements with a text or a number in them. */
char *ba_xml_put(char *at, const char *markup);
char *ba_xml_put_text(char *at, const char *element, const char *text);
char *ba_xml_put_number(char *at, const char *element, double value);

#endif /* BA_XDF_CHUNK_H */
