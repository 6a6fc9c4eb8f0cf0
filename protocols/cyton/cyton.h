/* SPDX-License-Identifier: MIT */

#ifndef BIOAMP_PROTOCOLS_CYTON_H
#define BIOAMP_PROTOCOLS_CYTON_H

#include <bioamp/protocol.h>

#define CYTON_PACKET_SIZE 33
#define CYTON_CHIP_CHANNELS 8
#define CYTON_MAX_CHANNELS 16
#define CYTON_MAX_COMMAND 9
#define CYTON_MAX_TEXT 4096

/* How commands name the channels, and the commands for the test signals. */
#define CYTON_CHANNEL_LETTERS "12345678QWERTYUI"
#define CYTON_TEST_LETTERS "0-=p[]"

#define CYTON_BANNER "OpenBCI V3"

/* One count at a gain of 1. */
#define CYTON_MICROVOLTS (4.5e6 / 8388607)

enum cyton_kind {
	CYTON_PACKET,
	CYTON_TEXT
};

/* What is set for each channel. Up to CYTON_SRB1, this is the order in the command x. */
enum cyton_field {
	CYTON_POWER,
	CYTON_GAIN,
	CYTON_INPUT,
	CYTON_BIAS,
	CYTON_SRB2,
	CYTON_SRB1,
	CYTON_LEAD_OFF, /* Bit 0 for the P input, bit 1 for N. */
	CYTON_FIELDS
};

/* The numbers are those of the command /. */
enum cyton_mode {
	CYTON_MODE_DEFAULT,
	CYTON_MODE_DEBUG,
	CYTON_MODE_ANALOG,
	CYTON_MODE_DIGITAL,
	CYTON_MODE_MARKER
};

/* What is made of a packet's six auxiliary bytes. */
struct cyton_extras {
	uint8_t layout;      /* The end byte that is believed, or 0 before the first. */
	uint8_t last_layout; /* That of the latest packet. */
	uint8_t last_bytes[6];
	int64_t accel[3];
	uint8_t next_axis; /* The counter of the packet that goes on with a reading sent in parts.
			    */
	bool fresh;        /* `accel` is a whole reading, not yet emitted. */
	int32_t accel_stream;
	int32_t aux_stream;
	int32_t clock_stream;
};

/* What the dialogue tells the decoder, so that the streams are there before their samples. */
enum cyton_news {
	CYTON_CHANNELS_SETTLED = 1,
	CYTON_MODE_SETTLED = 2,
};

struct cyton {
	/* The board, as its replies and our commands show it. */
	int generation; /* The firmware's major version, or 0 before a banner. */
	int channels;
	enum cyton_mode mode;
	bool timestamps;
	uint8_t fields[CYTON_MAX_CHANNELS][CYTON_FIELDS];
	unsigned int doubtful; /* A bit for each channel whose gain may or may not have changed. */
	bool resetting;        /* Packets are from before a reset, in an unknown layout. */
	unsigned int banners;

	/* The latest command. */
	char command[CYTON_MAX_COMMAND + 1];
	size_t command_size;
	unsigned int doubted_before; /* What `doubtful` was, should it be refused. */
	bool unanswered;
	bool refused;
	char reply[CYTON_MAX_TEXT];

	int wanted_channels; /* From the option, or 0. */
	bool declared;       /* The streams and settings are those of `channels`. */
	int32_t eeg;
	uint64_t packets;
	bool awaits_packet;
	bool has_half;
	uint8_t half[CYTON_PACKET_SIZE]; /* With a Daisy, the packet of channels 1 to 8. */
	struct cyton_extras extras;
};

/* protocol.c */
extern const struct bioamp_param bioamp_cyton_fields[CYTON_FIELDS];
extern const char *const bioamp_cyton_modes[];
extern const char *const bioamp_cyton_test_signals[];
int32_t bioamp_cyton_declare(bioamp_link *link, struct cyton *board);

/* wire.c */
enum bioamp_scan bioamp_cyton_scan(const void *state, const uint8_t *bytes, size_t size,
				   struct bioamp_frame *frame);
uint32_t bioamp_cyton_scan_run(const void *state, const uint8_t *bytes, size_t size, uint32_t most);
void bioamp_cyton_decode(bioamp_link *link, void *state, const uint8_t *bytes,
			 const struct bioamp_frame *frame);

/* extras.c */
void bioamp_cyton_expect_extras(bioamp_link *link, struct cyton *board);
/* Whether taking this packet's extras would change nothing. */
bool bioamp_cyton_extras_rest(const struct cyton_extras *extras, const uint8_t *packet);
void bioamp_cyton_take_extras(bioamp_link *link, struct cyton *board, const uint8_t *first,
			      const uint8_t *second);

/* board.c */
void bioamp_cyton_assume_defaults(struct cyton *board);
void bioamp_cyton_publish(bioamp_link *link, const struct cyton *board);
bool bioamp_cyton_answers(const struct cyton *board, char letter);
void bioamp_cyton_sent(bioamp_link *link, void *state, const uint8_t *bytes, size_t size);
void bioamp_cyton_take_text(bioamp_link *link, struct cyton *board, const uint8_t *text,
			    size_t size);

/* dialogue.c */
int32_t bioamp_cyton_ask(bioamp_link *link, struct cyton *board, const char *name,
			 const char *command);
int32_t bioamp_cyton_reset(bioamp_link *link, struct cyton *board);
int32_t bioamp_cyton_open(bioamp_link *link, void *state);
int32_t bioamp_cyton_start(bioamp_link *link, void *state);
int32_t bioamp_cyton_stop(bioamp_link *link, void *state);

/* commands.c */
int32_t bioamp_cyton_set(bioamp_link *link, void *state, const char *key, const char *value);
int32_t bioamp_cyton_command(bioamp_link *link, void *state, const char *name,
			     const bioamp_options *arguments);

#endif /* BIOAMP_PROTOCOLS_CYTON_H */
