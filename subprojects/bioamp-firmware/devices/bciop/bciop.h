/* SPDX-License-Identifier: MIT */

/*
 * An amplifier that speaks the Brain Computer Interface Open Protocol. To build your own, describe
 * it in a struct bciop_profile in device.c; the rest needs no change.
 *
 *   link.c         bytes to packets and back
 *   commands.c     the negotiation and the settings
 *   acquisition.c  sampling into a buffer
 *   packets.c      from the buffer into the seven kinds of data packet
 */

#ifndef FW_BCIOP_H
#define FW_BCIOP_H

#include <bioamp-firmware/device.h>

#define BCIOP_MAX_CHANNELS 8
#define BCIOP_BUFFER_ROWS 32 /* A power of two, so that the row numbers may wrap. */
#define BCIOP_MAX_LENGTH 255
#define BCIOP_MAX_COMMAND 4 /* The longest value that a host has reason to send. */
#define BCIOP_NS_PER_SECOND 1000000000U

enum bciop_tag {
	BCIOP_ERROR = 0x00,
	BCIOP_INIT = 0x01,
	BCIOP_IDENT = 0x02,
	BCIOP_DATA_FORMAT = 0x03,
	BCIOP_TIMESTAMP_FORMAT = 0x04,
	BCIOP_TIMESTAMP_QUANT = 0x05,
	BCIOP_TIMESTAMP = 0x06,
	BCIOP_SAMPLING_FREQUENCY = 0x07,
	BCIOP_ACQUISITION_STATUS = 0x10,
	BCIOP_CHANNEL = 0x80,
	BCIOP_DATA = 0x81,
	BCIOP_DATA_BURST = 0x82,
	BCIOP_TIMED = 0x83,
	BCIOP_TIMED_BURST = 0x84,
	BCIOP_ADDRESSED = 0x85,
	BCIOP_ADDRESSED_BURST = 0x86,
	BCIOP_SIMULTANEOUS = 0x87,
};

enum bciop_error {
	/* The steps of the negotiation, in their order. */
	BCIOP_NO_INIT = 0x00,
	BCIOP_NO_DATA_FORMAT = 0x01,
	BCIOP_NO_TIMESTAMP_FORMAT = 0x02,
	BCIOP_NO_TIMESTAMP_QUANT = 0x03,
	BCIOP_NO_SAMPLING_FREQUENCY = 0x04,

	BCIOP_NOT_SUPPORTED = 0x05,
	BCIOP_BUFFER_EMPTY = 0x10,
	BCIOP_BUFFER_FULL = 0x11,
	BCIOP_ADC_SILENT = 0x90,
};

enum bciop_status {
	BCIOP_NOT_RUNNING = 0x00,
	BCIOP_SINGLE_SHOT = 0x01,
	BCIOP_FREE_RUNNING = 0x02,
	BCIOP_FAULTY = 0xff,
};

enum bciop_code {
	BCIOP_BINARY = 1,
	BCIOP_GRAY = 2,
	BCIOP_TWOS_COMPLEMENT = 3,
};

struct bciop_profile {
	uint8_t channels;
	uint8_t width; /* Octets a sample, 1 to 8. */
	bool is_signed;
	enum bciop_code code;
	uint8_t timestamp_width; /* 1 to 4, or 0 for a device without timestamps. */
	enum bciop_tag packet;   /* The kind in which it sends unasked. */
	uint8_t burst;           /* The rows that it gathers first; 0 is as 1. */
	uint16_t fastest_hz;     /* What the converter and the baud rate allow. */
	bool multiplexed;        /* The channels are sampled in turn, spread over the period. */
	bool polled;             /* Samples stay in the buffer until they are asked for. */
	bool transmit_only;
	bool no_sync;
	bool little_endian;
};

struct bciop_receiver {
	enum {
		BCIOP_AT_START,
		BCIOP_AT_TAG,
		BCIOP_AT_LENGTH,
		BCIOP_AT_VALUE
	} place;
	uint8_t tag;
	uint8_t length;
	uint8_t received;
	uint8_t value[BCIOP_MAX_COMMAND];
	uint8_t patience_ms; /* Until half a packet is dropped. */
	uint8_t holdoff_ms;  /* Until another auto-baud burst may go. */
};

struct bciop {
	struct fw_board *board;
	const struct bciop_profile *profile;
	struct bciop_receiver receiver;

	uint8_t negotiated; /* Bit n is set once the step whose error code is n is done. */
	uint8_t last_error;
	uint8_t channel;
	uint8_t divider;
	uint32_t quant_ns;

	enum bciop_status status;
	bool overflowing;
	uint32_t rows;                     /* Sampled since the start. */
	uint32_t sent[BCIOP_MAX_CHANNELS]; /* The next row of each channel. */
	uint32_t buffer[BCIOP_BUFFER_ROWS][BCIOP_MAX_CHANNELS];

	size_t packet_size;
	uint8_t packet[3 + BCIOP_MAX_LENGTH];
};

/* link.c */
void fw_bciop_receive(void *state, unsigned int port, uint8_t byte);
void fw_bciop_tick(void *state);
uint32_t fw_bciop_received_number(const struct bciop *amp);
void fw_bciop_begin(struct bciop *amp, enum bciop_tag tag);
void fw_bciop_add(struct bciop *amp, uint64_t value, size_t size);
void fw_bciop_finish(struct bciop *amp);
void fw_bciop_send(struct bciop *amp, enum bciop_tag tag, uint32_t value, size_t size);
void fw_bciop_send_error(struct bciop *amp, enum bciop_error error);

/* commands.c. Returns false if the tag is not one of the protocol's. */
bool fw_bciop_obey(struct bciop *amp, uint8_t tag, uint8_t length);

/* acquisition.c */
void fw_bciop_set_status(struct bciop *amp, enum bciop_status status);
void fw_bciop_sample(void *state);

/* packets.c */
bool fw_bciop_can_send(const struct bciop_profile *profile, enum bciop_tag tag);
uint32_t fw_bciop_waiting(const struct bciop *amp, enum bciop_tag tag);
void fw_bciop_send_data(struct bciop *amp, enum bciop_tag tag);
void fw_bciop_send_all(struct bciop *amp);

#endif /* FW_BCIOP_H */
