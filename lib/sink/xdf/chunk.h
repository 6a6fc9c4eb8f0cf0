/* SPDX-License-Identifier: MIT */

/* The chunks of XDF 1.0 and what they are made of. */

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

/* Starts a chunk with room for `size` bytes. `id` is its stream, or 0. Close it where it ends. */
char *ba_xdf_open(struct ba_output *output, enum ba_xdf_tag tag, uint32_t id, size_t size);
void ba_xdf_close(struct ba_output *output, const char *end);

/* Where a reader can go on after damage. */
void ba_xdf_boundary(struct ba_output *output);

/* These return the end of what they wrote. */
char *ba_xdf_put_integer(char *at, uint64_t value, size_t size);
char *ba_xdf_put_double(char *at, double value);
char *ba_xdf_put_length(char *at, size_t length);
char *ba_xdf_put_stamp(char *at, double time);
char *ba_xdf_put_string(char *at, const char *text);

#endif /* BA_XDF_CHUNK_H */
