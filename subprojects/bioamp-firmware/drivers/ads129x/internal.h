/* SPDX-License-Identifier: MIT */

/* The registers and commands that the ADS1298 and ADS1299 share, and what differs. */

#ifndef FW_ADS129X_INTERNAL_H
#define FW_ADS129X_INTERNAL_H

#include <bioamp-firmware/ads129x.h>

#define ADS_GAINS 7
#define ADS_RATES 7

/* Four periods of the slowest clock: the longest that the interface or a pin needs. */
#define ADS_PAUSE_US 3

enum ads_opcode {
	ADS_SDATAC = 0x11,
	ADS_RDATA = 0x12,
	ADS_RREG = 0x20,
	ADS_WREG = 0x40,
};

enum ads_register {
	ADS_ID = 0x00,
	ADS_CONFIG1 = 0x01,
	ADS_CONFIG2 = 0x02,
	ADS_CONFIG3 = 0x03,
	ADS_CH1SET = 0x05,
	ADS_CONFIG4 = 0x17,
};

#define ADS_CONFIG3_BIAS_STATUS 0x01 /* Read-only. */
#define ADS_CONFIG4_SINGLE_SHOT 0x08

#define ADS_GAIN_SHIFT 4
#define ADS_MUX 0x07
#define ADS_MUX_NORMAL 0x00
#define ADS_MUX_SHORTED 0x01
#define ADS_MUX_TEST 0x05

struct fw_ads129x_part {
	uint8_t id, id_mask;
	uint8_t config1, config2, config3;
	uint8_t config2_mask; /* The bits that read as they were written. */
	uint16_t reference_mv;
	uint8_t fastest_rate;                /* The first code that gives all 24 bits. */
	uint8_t unity_gain;                  /* The code for a gain of 1. */
	uint8_t gains[ADS_GAINS];            /* By code. */
	uint16_t settling_clocks[ADS_RATES]; /* From START to DRDY, by data rate code. */
};

void fw_ads129x_command(struct fw_board *board, unsigned int chip, enum ads_opcode opcode);
void fw_ads129x_read(struct fw_board *board, unsigned int chip, enum ads_register first,
		     uint8_t *values, size_t count);
void fw_ads129x_write(struct fw_board *board, unsigned int chip, enum ads_register first,
		      const uint8_t *values, size_t count);

/* Returns whether the status word began as it must. */
bool fw_ads129x_read_data(struct fw_board *board, unsigned int chip, uint8_t codes[][3]);

/* Whether a chip's registers, from CONFIG1 to CH8SET, are as they were written. */
bool fw_ads129x_verify(const struct fw_ads129x *ads, unsigned int chip);

#endif /* FW_ADS129X_INTERNAL_H */
