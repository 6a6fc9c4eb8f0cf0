/* SPDX-License-Identifier: MIT */

/* A buffered file that remembers its first failure, so that writers need not check each call. */

#ifndef BA_OUTPUT_H
#define BA_OUTPUT_H

#include "common.h"

#define BA_OUTPUT_SIZE 65536

struct ba_output {
	int fd;
	int error; /* An errno value. */
	bool unsynced;
	bool lines; /* A failure must not leave half a line, which would read as a wrong value. */
	size_t used;
	char bytes[BA_OUTPUT_SIZE];
};

/* Room for up to BA_OUTPUT_SIZE bytes that reach the file together. Commit where they end. */
char *ba_output_reserve(struct ba_output *output, size_t size);
void ba_output_commit(struct ba_output *output, const char *end);

void ba_output_write(struct ba_output *output, const void *bytes, size_t size);

/* Flushes, and overwrites bytes that the file already has. */
void ba_output_patch(struct ba_output *output, uint64_t offset, const void *bytes, size_t size);

void ba_output_flush(struct ba_output *output);
void ba_output_sync(struct ba_output *output);
void ba_output_close(struct ba_output *output);

/* The room that each of the following needs. They return the end of what they wrote. */
#define BA_NUMBER_SIZE 32

char *ba_put_unsigned(char *at, uint64_t value);
char *ba_put_signed(char *at, int64_t value);

/* With up to 12 decimals, less any zeros at their end if `trim` is set. */
char *ba_put_decimal(char *at, double value, int decimals, bool trim);

#endif /* BA_OUTPUT_H */
