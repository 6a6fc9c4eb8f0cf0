/* SPDX-License-Identifier: MIT */

/* The Brain Computer Interface Open Protocol: tag, length, value. */

#ifndef BIOAMP_PROTOCOLS_BCIOP_H
#define BIOAMP_PROTOCOLS_BCIOP_H

#include <bioamp/protocol.h>

#define BCIOP_SYNC 0xAA
#define BCIOP_MAX_LENGTH 255
#define BCIOP_MAX_REQUEST 7 /* Bytes in a packet from the host. */
#define BCIOP_MAX_WIDTH 8
#define BCIOP_MAX_STAMP_WIDTH 4
#define BCIOP_SHORT_QUANT_NS 10000
#define BCIOP_CHANNELS 256
#define BCIOP_MAX_CYCLE 8192 /* Counts in one turn through the channels. */
#define BCIOP_NONE (-1)

enum bciop_tag {
	BCIOP_ERROR = 0x00,
	BCIOP_INIT,
	BCIOP_IDENT,
	BCIOP_DATA_FORMAT,
	BCIOP_STAMP_FORMAT,
	BCIOP_QUANT,
	BCIOP_STAMP,
	BCIOP_DIVIDER,
	BCIOP_STATUS = 0x10,
	BCIOP_CHANNEL = 0x80,
	BCIOP_DATA,
	BCIOP_BURST,
	BCIOP_STAMPED,
	BCIOP_STAMPED_BURST,
	BCIOP_TAGGED,
	BCIOP_TAGGED_BURST,
	BCIOP_ROW,
};

enum bciop_status {
	BCIOP_STOPPED,
	BCIOP_SINGLE_SHOT,
	BCIOP_FREE_RUNNING,
	BCIOP_FAILED = 0xFF,
};

enum bciop_code {
	BCIOP_BINARY = 1,
	BCIOP_GRAY,
	BCIOP_TWOS_COMPLEMENT,
};

enum bciop_error {
	BCIOP_UNSUPPORTED = 0x05,
	BCIOP_BUFFER_EMPTY = 0x10,
	BCIOP_BUFFER_FULL = 0x11,
	BCIOP_FATAL = 0x80,
};

/* What the dialogue tells the decoder. */
enum bciop_news {
	BCIOP_NEWS_AWAITED = 1,
	BCIOP_NEWS_CYCLE_SEEN = 2,
	BCIOP_NEWS_TRANSMIT_ONLY = 3,
	BCIOP_NEWS_POLLING = 4,
	BCIOP_NEWS_ON_DEMAND = 5,
};

/* How the device writes its packets. A width or a time of 0 is not yet known. */
struct bciop_format {
	bool sync;
	bool little_endian;
	bool is_signed;
	bool gray;
	unsigned int width;
	unsigned int stamp_width;
	unsigned int divider; /* Quants from one sample to the next. */
	uint32_t quant_ns;
	double rate;
};

struct bciop_sample {
	int64_t count;
	uint32_t stamp;
	uint8_t channel;
	bool leads_packet;
};

/* Which channels there are. Their columns are in rising order. */
struct bciop_layout {
	size_t channels; /* 0 until they are learnt. */
	uint8_t leader;  /* The one that begins a cycle. */
	bool present[BCIOP_CHANNELS];
	uint8_t column[BCIOP_CHANNELS];
	uint8_t number[BCIOP_CHANNELS];
};

/* The samples that are kept until the layout is known. */
struct bciop_survey {
	size_t count;
	bool seen[BCIOP_CHANNELS];
	struct bciop_sample samples[BCIOP_MAX_CYCLE];
};

/* The rows of the cycle in hand. There are several if each channel sends a burst. */
struct bciop_cycle {
	size_t depth; /* The leader's samples. */
	size_t total;
	size_t usual_depth;
	bool spoilt;
	uint8_t latest;       /* The channel of the latest sample. */
	uint8_t stray;        /* The channel that spoilt it. */
	unsigned int misfits; /* Cycles in a row that did not fit the layout. */
	uint16_t filled[BCIOP_CHANNELS];
	uint32_t stamps[BCIOP_MAX_LENGTH];
	int64_t counts[BCIOP_MAX_CYCLE];
};

struct bciop {
	struct bciop_format format;
	double scale;      /* 0 for counts. */
	bool fixed_layout; /* The user has given the channels. */

	enum bciop_status status;
	bool on_demand;
	uint8_t channel;
	bool channel_is_fresh;   /* No data has come since CHANNEL. */
	unsigned int stamp_bits; /* Of the latest data packet. */
	unsigned int unreadable; /* Data packets that came before their format. */
	bool heard_data;
	bool in_rows;   /* The latest data packet held a whole row, */
	uint32_t stamp; /* with this timestamp. */
	bool addressed; /* The host has sent something. */
	bool warned;
	int32_t stream;

	int awaited; /* A tag; BCIOP_DATA stands for any whole row. */
	int refusal;
	bool got_row;
	bool transmit_only;
	bool polling;
	uint8_t request; /* The kind of data packet to ask for. */

	struct bciop_layout layout;
	struct bciop_cycle cycle;
	struct bciop_survey survey;
};

static inline uint64_t bciop_get(const struct bciop_format *format, const uint8_t *bytes,
				 size_t size)
{
	return format->little_endian ? bioamp_get_le(bytes, size) : bioamp_get_be(bytes, size);
}

/* Whether the device is still there, having only refused or kept silent. */
static inline bool bciop_is_declined(int32_t status)
{
	return status == BIOAMP_ERR_TIMEOUT || status == BIOAMP_ERR_REFUSED;
}

/* wire.c */
enum bioamp_scan bioamp_bciop_scan(const void *state, const uint8_t *bytes, size_t size,
				   struct bioamp_frame *frame);
uint32_t bioamp_bciop_scan_run(const void *state, const uint8_t *bytes, size_t size, uint32_t most);
void bioamp_bciop_decode(bioamp_link *link, void *state, const uint8_t *bytes,
			 const struct bioamp_frame *frame);
void bioamp_bciop_sent(bioamp_link *link, void *state, const uint8_t *bytes, size_t size);
size_t bioamp_bciop_pack(const struct bciop_format *format, uint8_t *packet, uint8_t tag,
			 uint32_t value, size_t length);

/* reports.c */
const char *bioamp_bciop_error_text(int code);
void bioamp_bciop_show_format(bioamp_link *link, const struct bciop_format *format);
void bioamp_bciop_take_status(bioamp_link *link, struct bciop *device, enum bciop_status status);
void bioamp_bciop_take_report(bioamp_link *link, struct bciop *device, uint8_t tag,
			      const uint8_t *value, size_t length);

/* samples.c */
const char *bioamp_bciop_missing_option(const struct bciop_format *format, uint8_t tag);
void bioamp_bciop_take_data(bioamp_link *link, struct bciop *device, uint8_t tag,
			    const uint8_t *value, size_t length);
uint32_t bioamp_bciop_count_rows(const struct bciop *device, const uint8_t *packet, size_t size,
				 uint32_t most);
void bioamp_bciop_take_rows(bioamp_link *link, struct bciop *device, const uint8_t *value,
			    size_t size, uint32_t rows);

/* layout.c */
void bioamp_bciop_describe(bioamp_link *link, struct bciop *device);
void bioamp_bciop_set_layout(struct bciop_layout *layout, const bool *present, uint8_t leader);
void bioamp_bciop_survey(bioamp_link *link, struct bciop *device,
			 const struct bciop_sample *sample);
void bioamp_bciop_end_survey(bioamp_link *link, struct bciop *device);

/* cycle.c */
void bioamp_bciop_emit(bioamp_link *link, struct bciop *device, uint32_t stamp,
		       const int64_t *counts, int32_t rows);
void bioamp_bciop_end_cycle(bioamp_link *link, struct bciop *device);
void bioamp_bciop_place(bioamp_link *link, struct bciop *device, const struct bciop_sample *sample);

/* dialogue.c */
void bioamp_bciop_told(bioamp_link *link, void *state, int32_t what, int32_t value);
void bioamp_bciop_send(bioamp_link *link, const struct bciop *device, uint8_t tag, uint32_t value,
		       size_t length);
int32_t bioamp_bciop_await(bioamp_link *link, struct bciop *device, uint8_t tag, int awaited);
int32_t bioamp_bciop_assign(bioamp_link *link, struct bciop *device, uint8_t tag, uint32_t value,
			    size_t length);
int32_t bioamp_bciop_open(bioamp_link *link, void *state);
int32_t bioamp_bciop_get(bioamp_link *link, void *state, const char *key);
int32_t bioamp_bciop_set(bioamp_link *link, void *state, const char *key, const char *value);

/* acquire.c */
void bioamp_bciop_poll(bioamp_link *link, void *state);
int32_t bioamp_bciop_learn_channels(bioamp_link *link, struct bciop *device);
int32_t bioamp_bciop_start(bioamp_link *link, void *state);
int32_t bioamp_bciop_stop(bioamp_link *link, void *state);
int32_t bioamp_bciop_command(bioamp_link *link, void *state, const char *name,
			     const bioamp_options *arguments);

#endif /* BIOAMP_PROTOCOLS_BCIOP_H */
