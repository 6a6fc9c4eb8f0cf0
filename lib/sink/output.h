/* SPDX-License-Identifier: MIT */

/* A buffered file that remembers its first failure, so that writers need not check each call. */

#ifndef BA_OUTPUT_H
#define BA_OUTPUT_H

#include "common.h"

/* What is gathered before it is written, in bytes and in pieces. */
#define BA_OUTPUT_SIZE 65536
#define BA_OUTPUT_PIECES 4096

/* A piece that is larger than BA_OUTPUT_SIZE is written on its own. */
#define BA_OUTPUT_MAX_PIECE (5 * BA_OUTPUT_SIZE)

struct ba_output {
	int fd;
	int error; /* An errno value. */
	bool unsynced;
	size_t used;
	size_t piece_count;
	uint32_t piece_ends[BA_OUTPUT_PIECES];
	char bytes[BA_OUTPUT_MAX_PIECE];
};

/*
 * Room for a piece, such as a line or a chunk; commit where it ends. A failure leaves only whole
 * pieces in the file, as half of one could read as a wrong value.
 */
char *ba_output_reserve(struct ba_output *output, size_t size);
void ba_output_commit(struct ba_output *output, const char *end);

/* Flushes, and adds bytes of which a failure may leave any part. */
void ba_output_write(struct ba_output *output, const void *bytes, size_t size);

/* Flushes, and overwrites bytes that the file already has. */
void ba_output_patch(struct ba_output *output, uint64_t offset, const void *bytes, size_t size);

void ba_output_flush(struct ba_output *output);
void ba_output_sync(struct ba_output *output);
void ba_output_close(struct ba_output *output);

#endif /* BA_OUTPUT_H */
