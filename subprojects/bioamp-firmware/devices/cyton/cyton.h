/* SPDX-License-Identifier: MIT */

#ifndef FW_CYTON_H
#define FW_CYTON_H

#include <bioamp-firmware/device.h>

#define CYTON_RATE_HZ 250
#define CYTON_CHIP_CHANNELS 8
#define CYTON_CHANNELS 16

/* The ADS1299's CHnSET register. */
#define CYTON_POWER_DOWN 0x80
#define CYTON_GAIN_SHIFT 4
#define CYTON_SRB2 0x08
#define CYTON_MUX 0x07
#define CYTON_MUX_SHORTED 1
#define CYTON_MUX_TEST 5

/* Its CONFIG2 register. */
#define CYTON_TEST_DOUBLE 0x04
#define CYTON_TEST_FAST 0x01
#define CYTON_TEST_DC 0x03

enum cyton_mode {
	CYTON_DEFAULT,
	CYTON_DEBUG,
	CYTON_ANALOG,
	CYTON_DIGITAL,
	CYTON_MARKER,
	CYTON_MODES
};

struct cyton {
	struct fw_board *board;
	bool is_old; /* Firmware 1, which confirms nothing and has no modes. */
	bool has_daisy;
	bool uses_daisy;

	uint8_t channel_set[CYTON_CHANNELS];
	uint16_t bias; /* A bit for each channel, as in the next two. */
	uint16_t lead_off_p;
	uint16_t lead_off_n;
	bool srb1[2];
	uint8_t test;
	enum cyton_mode mode;
	bool timestamps;
	bool just_stamped;
	uint8_t marker;

	bool streaming;
	uint32_t packets;

	uint8_t command[9];
	uint8_t command_size;
	uint16_t command_age_ms;
};

/* device.c */
void fw_cyton_stream(struct cyton *cyton, bool on);

/* commands.c */
void fw_cyton_reset(struct cyton *cyton);
void fw_cyton_receive(void *state, unsigned int port, uint8_t byte);
void fw_cyton_tick(void *state);

/* report.c */
void fw_cyton_say(const struct cyton *cyton, const char *text);
void fw_cyton_confirm(const struct cyton *cyton, const char *text, const char *more);
void fw_cyton_send_banner(const struct cyton *cyton);
void fw_cyton_send_registers(const struct cyton *cyton);

#endif /* FW_CYTON_H */
