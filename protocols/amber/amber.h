/* SPDX-License-Identifier: MIT */

#ifndef BIOAMP_PROTOCOLS_AMBER_H
#define BIOAMP_PROTOCOLS_AMBER_H

#include <bioamp/protocol.h>

#define AMBER_CHANNELS 32
#define AMBER_REGISTERS 96 /* Of four ADS1299, 24 each. */
#define AMBER_MAX_LINE 400 /* In characters. A data line has at most 315. */
#define AMBER_BOOT_GAIN 24
#define AMBER_UV_PER_COUNT (4.5e6 / (1 << 23)) /* At a gain of 1. */

/* What stands for the two replies that have no fixed beginning, when one is awaited. */
#define AMBER_REPLY_COUNT "(count)"
#define AMBER_REPLY_REGISTERS "(registers)"

/* A bare CR would run whatever was left half typed, such as a write of the serial number. */
#define EIGHT_BACKSPACES "\b\b\b\b\b\b\b\b"
#define AMBER_ERASE EIGHT_BACKSPACES EIGHT_BACKSPACES EIGHT_BACKSPACES EIGHT_BACKSPACES

struct amber {
	int32_t eeg;

	bool has_samples;
	uint32_t sequence;  /* Of the latest line. */
	uint32_t confirmed; /* The latest that counted on from the one before it. */
	int longer_lines;   /* Those with a column too many, before any good one. */
	int help_lines;     /* Still to come. Nothing else tells them from damage. */

	/* The device carries out a mark or a change of registers only with its next sample. */
	int lines_to_settle;
	int32_t pending_mark;
	bool settling;

	bool asked;       /* A command is out, so an error is its refusal and not an event. */
	bool listing;     /* Lines without a prefix belong to the running command's reply. */
	char awaited[48]; /* How the reply begins; empty if none is due. */
	char reply[AMBER_MAX_LINE + 1];

	char stim_line[AMBER_MAX_LINE + 1];
	size_t stim_size;
};

/* wire.c */
enum bioamp_scan bioamp_amber_scan(const void *state, const uint8_t *bytes, size_t size,
				   struct bioamp_frame *frame);
void bioamp_amber_decode(bioamp_link *link, void *state, const uint8_t *bytes,
			 const struct bioamp_frame *frame);

/* samples.c: `text` follows "DATA:", and has AMBER_PADDING zeros behind it. */
#define AMBER_PADDING 16
bool bioamp_amber_take_data(bioamp_link *link, struct amber *device, const char *text,
			    const char *end);

/* replies.c */
void bioamp_amber_take_reply(bioamp_link *link, struct amber *device, const char *text);
bool bioamp_amber_take_register(bioamp_link *link, struct amber *device, const char *line);
void bioamp_amber_take_help(bioamp_link *link, struct amber *device, const char *line);
void bioamp_amber_side(bioamp_link *link, void *state, const uint8_t *bytes, size_t size);
void bioamp_amber_sent(bioamp_link *link, void *state, const uint8_t *bytes, size_t size);

/* channels.c: channels count from 0, and a NULL input or a gain of 0 is left as it is. */
void bioamp_amber_learn(bioamp_link *link, const struct amber *device, int channel, int gain,
			const char *input);
void bioamp_amber_learn_all(bioamp_link *link, const struct amber *device, int gain,
			    const char *input);
void bioamp_amber_learn_register(bioamp_link *link, const struct amber *device, int address,
				 int value);
bool bioamp_amber_is_reserved_gain(int address, int value);

/* dialogue.c */
int32_t bioamp_amber_ask(bioamp_link *link, struct amber *device, const char *command,
			 const char *reply);
int32_t bioamp_amber_change(bioamp_link *link, struct amber *device, const char *command,
			    const char *reply);
int32_t bioamp_amber_settle(bioamp_link *link, struct amber *device, bool marks_only);
int32_t bioamp_amber_open(bioamp_link *link, void *state);
int32_t bioamp_amber_get(bioamp_link *link, void *state, const char *key);
int32_t bioamp_amber_set(bioamp_link *link, void *state, const char *key, const char *value);

/* pair.c */
bool bioamp_amber_pair(bioamp_link *link, void *state, bool alone);

/* commands.c */
int32_t bioamp_amber_command(bioamp_link *link, void *state, const char *name,
			     const bioamp_options *arguments);

#endif /* BIOAMP_PROTOCOLS_AMBER_H */
