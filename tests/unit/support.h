/* SPDX-License-Identifier: MIT */

/* What the tests of all protocols share. Any failure here fails the running test. */

#ifndef TESTS_SUPPORT_H
#define TESTS_SUPPORT_H

#include <bioamp/bioamp.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* It needs the standard headers above. */
#include <cmocka.h>

#define ARRAY_SIZE(array) (sizeof(array) / sizeof((array)[0]))

#ifdef _WIN32
char *mkdtemp(char *pattern);
#endif

/* A realloc() that does not return without the memory. */
void *resize(void *memory, size_t count, size_t size);

/* Random numbers that are the same everywhere. Seed them with `struct rng rng = { 7 }`. */
struct rng {
	uint64_t state;
};

uint64_t rng_next(struct rng *rng);
/* From low to high, both included. */
int64_t rng_between(struct rng *rng, int64_t low, int64_t high);

/* A growing string of bytes, which begins as `{ 0 }`. */
struct bytes {
	uint8_t *data;
	size_t size;
	size_t capacity;
};

void bytes_add(struct bytes *bytes, const void *data, size_t size);
void bytes_add_text(struct bytes *bytes, const char *text);
/* Takes pairs of hex digits, with spaces anywhere between them. */
void bytes_add_hex(struct bytes *bytes, const char *hex);
void bytes_add_be(struct bytes *bytes, uint64_t value, size_t size);
void bytes_add_le(struct bytes *bytes, uint64_t value, size_t size);
void bytes_add_noise(struct bytes *bytes, struct rng *rng, size_t size);
void bytes_insert(struct bytes *bytes, size_t at, uint8_t value);
void bytes_remove(struct bytes *bytes, size_t at, size_t size);
/* The sum of the bytes from a place on. */
unsigned int bytes_sum(const struct bytes *bytes, size_t from);
/* Loses, inserts or changes bytes in this many places. */
void bytes_damage(struct bytes *bytes, struct rng *rng, int faults);
/* Leaves it empty, and ready for more. */
void bytes_free(struct bytes *bytes);

/* Makes options from "key=value key=value". */
bioamp_options *options_from(const char *text);

/* Asserts that a call failed with this status, and with these words in its message. */
#define assert_fails(call, status, words)                                                          \
	do {                                                                                       \
		assert_int_equal(call, status);                                                    \
		assert_says(bioamp_last_error(), words);                                           \
	} while (0)

void assert_says(const char *text, const char *words);

#define DECODED_STREAMS 8

struct decoded_stream {
	char name[32];
	double rate;
	size_t channels;
	size_t samples;
	int64_t lost;
	int64_t *counts; /* A row a sample, and likewise the values. */
	double *values;
	double *times;
	int64_t *indices;
};

struct decoded_event {
	int32_t kind;
	int32_t stream;
	int32_t channel;
	int32_t cause;
	bool estimated;
	int64_t index;
	int64_t value;
	double time;
	char text[256];
};

/* All that a decoder made of some bytes. */
struct decoded {
	char protocol[32]; /* Empty if none was detected. */
	int32_t status;    /* BIOAMP_END, or the error that ended it. */
	int64_t skipped;
	size_t stream_count;
	struct decoded_stream streams[DECODED_STREAMS];
	size_t event_count;
	struct decoded_event *events;
};

/* Decodes bytes in one piece. The options are as for options_from(). */
struct decoded *decode(const char *options, const struct bytes *bytes);
/* Likewise in pieces of seeded sizes, from 1 to `largest`, reading after each. */
struct decoded *decode_in_chunks(const char *options, const struct bytes *bytes, size_t largest,
				 uint64_t seed);
void decoded_free(struct decoded *decoded);

size_t decoded_count_events(const struct decoded *decoded, int32_t kind);
/* The event of a kind with this number, from 0. */
const struct decoded_event *decoded_event(const struct decoded *decoded, int32_t kind,
					  size_t number);

/* Asserts the counts of a sample, which is given by its place and not its index. */
#define assert_counts(stream, sample, ...)                                                         \
	assert_row(stream, sample, (const int64_t[]){ __VA_ARGS__ },                               \
		   sizeof((const int64_t[]){ __VA_ARGS__ }) / sizeof(int64_t))

void assert_row(const struct decoded_stream *stream, size_t sample, const int64_t *counts,
		size_t channels);
void assert_near(double value, double expected, double tolerance);
void assert_same_decoded(const struct decoded *one, const struct decoded *other);

/*
 * Asserts that the chunking changes no sample or event, neither of these bytes, which must hold
 * samples, nor of damaged copies; and that every jump in the indices is counted as lost.
 */
void assert_chunking_is_invisible(const char *options, const struct bytes *bytes);

#endif /* TESTS_SUPPORT_H */
