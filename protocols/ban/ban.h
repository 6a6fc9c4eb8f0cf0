/* SPDX-License-Identifier: MIT */

#ifndef BIOAMP_PROTOCOLS_BAN_H
#define BIOAMP_PROTOCOLS_BAN_H

#include <bioamp/protocol.h>

/* A packet is "BAN", the length of its payload, and the payload, which begins with a command. */
#define BAN_HEADER_SIZE 5
/* The longest payload of strings that is believed. */
#define BAN_MAX_TEXT 1024
/* The longest key or value that is sent. */
#define BAN_MAX_WORD 63

/* A data packet's command is followed by a timestamp, an ID and the samples. */
#define BAN_TIMESTAMP_AT 6
#define BAN_ID_AT 10
#define BAN_SAMPLES_AT 11

#define BAN_CHANNELS 8
#define BAN_RUN "Run"
#define BAN_EEG_RATE "Signals/Frequency"
#define BAN_DC_RATE "Signals/DC/Frequency"
#define BAN_ACCEL_RATE "Signals/ACC/Frequency"

enum ban_command {
	BAN_BOOTLOADER = 'b',
	BAN_DATA = 'd',
	BAN_ENUMERATE = 'e',
	BAN_FLASH = 'f',
	BAN_GET = 'g',
	BAN_INFORMATION = 'i',
	BAN_REMARK = 'r',
	BAN_SET = 's',
	BAN_ERROR = 'x'
};

enum ban_id {
	BAN_ID_EEG = 0x00,
	BAN_ID_ACCEL = 0x10,
	BAN_ID_DC = 0x20
};

/* The streams, by their numbers. */
enum ban_stream {
	BAN_EEG,
	BAN_IMPEDANCE,
	BAN_DC,
	BAN_ACCEL
};

/* What the dialogue waits for, and what has come of it. */
struct ban_request {
	enum ban_command command; /* 0 if nothing is awaited. */
	const char *key;
	const char *value; /* NULL unless it is a change. */
	bool refused;      /* The error packet has come. */
	bool differs;      /* Another value than the one asked for has come. */
};

/* What the dialogue tells the decoder: whether a refusal now is the answer to a call. */
#define BAN_ASKING 1

struct ban {
	bool asking;
	double scale; /* Microvolts a count at the reference gain, or 0. */

	bool rate_is_told;  /* By the headset or the user, so that it need not be guessed. */
	uint32_t step;      /* The ticks from one EEG packet to the next. */
	uint32_t last_step; /* What they last were in fact. */
	uint32_t timestamp; /* Of the latest EEG packet. */
	uint64_t packets;   /* EEG packets since the start. */
	bool fresh;         /* The timestamp has begun anew since then. */
	bool running;       /* The headset has said so. */

	bool in_bootloader;
	struct ban_request request;
};

/* wire.c */
enum bioamp_scan bioamp_ban_scan(const void *state, const uint8_t *bytes, size_t size,
				 struct bioamp_frame *frame);
void bioamp_ban_decode(bioamp_link *link, void *state, const uint8_t *bytes,
		       const struct bioamp_frame *frame);

/* samples.c */
int32_t bioamp_ban_setup(bioamp_link *link, void *state, const bioamp_options *options);
void bioamp_ban_take_data(bioamp_link *link, struct ban *device, const uint8_t *packet,
			  uint32_t step_ahead);
void bioamp_ban_follow(bioamp_link *link, struct ban *device, const char *key, const char *value);

/* settings.c */
void bioamp_ban_take_text(bioamp_link *link, struct ban *device, const char *payload, size_t size);

/* dialogue.c */
int32_t bioamp_ban_open(bioamp_link *link, void *state);
int32_t bioamp_ban_start(bioamp_link *link, void *state);
int32_t bioamp_ban_stop(bioamp_link *link, void *state);
int32_t bioamp_ban_get(bioamp_link *link, void *state, const char *key);
int32_t bioamp_ban_set(bioamp_link *link, void *state, const char *key, const char *value);
int32_t bioamp_ban_command(bioamp_link *link, void *state, const char *name,
			   const bioamp_options *arguments);

#endif /* BIOAMP_PROTOCOLS_BAN_H */
