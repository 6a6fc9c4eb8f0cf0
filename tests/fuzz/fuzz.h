/* SPDX-License-Identifier: MIT */

/* What the fuzz targets share. A target is a kind and a protocol, as in "decoder-cyton". */

#ifndef TESTS_FUZZ_H
#define TESTS_FUZZ_H

#include <stdio.h>

#include "handle/handle.h"

/* Aborts, which is how both libFuzzer and the replay learn of a finding. */
#define require(condition) ((condition) ? (void)0 : fail(__FILE__, __LINE__, #condition))

_Noreturn void fail(const char *file, int line, const char *condition);

struct input {
	const uint8_t *bytes;
	size_t size;
};

/* target.c */

struct target {
	char name[64];
	const char *protocol; /* NULL for a kind that takes them all. */
	void (*run)(const char *protocol, struct input input);
};

/* The targets by number; false after the last. */
bool target_at(size_t number, struct target *target);
/* Ends the program if there is none of that name. */
struct target target_find(const char *name);

void fuzz_cues(const char *protocol, struct input input);
void fuzz_decoder(const char *protocol, struct input input);
void fuzz_detect(const char *protocol, struct input input);
void fuzz_dialogue(const char *protocol, struct input input);
void fuzz_firmware(const char *protocol, struct input input);
void fuzz_pcapng(const char *protocol, struct input input);

/* input.c */

/* The next byte, or 0 after the last. */
uint8_t take_byte(struct input *input);
/* The next bytes, or as many as there are. */
struct input take_bytes(struct input *input, size_t size);

/* A value for a parameter: a valid one, or one at a limit. */
void pick_value(const bioamp_param *param, uint8_t pick, char value[BIOAMP_TEXT_SIZE]);
void pick_option(bioamp_options *options, const bioamp_param *param, uint8_t pick);

/* memory.c */

struct memory {
	size_t bytes;
	size_t described; /* Stands for the device's streams, settings and commands. */
};

/* Checks the heap against the previous call, for a device without a thread. */
void memory_watch(struct memory *memory, bioamp_device *device);
/* Closes a device, and notes what it held. */
void memory_close(struct memory *memory, bioamp_device *device);
void require_no_growth(const struct memory *before, const struct memory *after);

/* audit.c: a consumer that checks all that it reads. Zeroed, it has read nothing. */

struct audit_stream {
	int64_t delivered;
	int64_t next_index;
	int64_t in_gaps;
	int64_t gaps_end;
	int64_t overrun;
	double time;
	uint64_t digest;
	int32_t channels;
	int64_t counts[BIOAMP_MAX_CHANNELS]; /* Of the latest sample. */
};

struct audit {
	const char *protocol;
	int32_t status;
	bool missed_events;
	int64_t skipped;
	uint64_t events; /* Their digest. */
	struct memory memory;
	struct audit_stream streams[BIOAMP_MAX_STREAMS];
};

/* Reads all that is there. Returns false once the source has ended. */
bool audit_read(struct audit *audit, bioamp_device *device);
/* Ends the source, checks that the figures add up, and closes the device. */
void audit_close(struct audit *audit, bioamp_device *device);
void require_same(const struct audit *one, const struct audit *other);

/* feed.c */

struct feeding {
	const bioamp_options *options;
	uint8_t seed; /* Of the sizes of the pieces and their delays; 0 for one piece. */
	bool timed;
};

/* Decodes two inputs, one after the other. Returns false if the options are refused. */
bool feed(struct audit *audit, struct feeding how, struct input first, struct input second);

/* bench.c: an emulated device on a simulated clock. The caller does the reader thread's work. */

#define BENCH_LOG 65536

/* The beginning of what went one way. */
struct bench_log {
	size_t size;
	uint8_t bytes[BENCH_LOG];
};

struct bench {
	bioamp_device *device;
	struct audit audit;
	struct input faults; /* What the device does wrong; see wire.c. */
	unsigned int spared; /* Packets until the next fault. */
	unsigned int packets;
	double patience; /* The time by which the host must have given up what it is doing. */
	struct bench_log heard;
	struct bench_log said;
};

/* Powers a device on. There is one bench, which lasts until the next call. */
struct bench *bench_open(const char *protocol, uint8_t variant, struct input faults);
/* Runs a step of opening, such as ba_probe(). */
int bench_call(struct bench *bench, int (*step)(struct ba_session *session));
int bench_task(struct bench *bench, struct ba_task task);
void bench_wait(struct bench *bench, double seconds);
/* Starts the device, and waits for so many samples. */
void bench_measure(struct bench *bench, int64_t samples);
void bench_close(struct bench *bench);

/* What a sound device sends from power-on to its 64th sample. */
struct input clean_stream(const char *protocol);

/* wire.c */

/* Puts the bench's faults between a session and its transport. */
void wire_tap(struct bench *bench, struct ba_transport *transport);

#endif /* TESTS_FUZZ_H */
