/* SPDX-License-Identifier: MIT */

/*
 * One to four ADS1298 or ADS1299 converters on one SPI bus. The board's sampling timer starts
 * each conversion, so the rate is the timer's and not the chips'. See drivers/README.md.
 *
 *	at power-on			fw_ads129x_init()
 *	fw_board_start_sampling()	fw_ads129x_set_rate(), start the timer, fw_ads129x_prime()
 *	the timer's interrupt		fw_ads129x_latch() into a queue of frames
 *	fw_board_convert()		fw_ads129x_convert() on the frame of this sample()
 *
 * fw_ads129x_latch() may interrupt fw_ads129x_convert(), but none of the others.
 */

#ifndef BIOAMP_FIRMWARE_ADS129X_H
#define BIOAMP_FIRMWARE_ADS129X_H

#include <bioamp-firmware/board.h>

#define FW_ADS129X_MAX_CHIPS 4
#define FW_ADS129X_CHANNELS 8 /* Of each chip. */

/* The time that a board may take over fw_ads129x_latch(), for each chip. */
#define FW_ADS129X_LATCH_US 350

enum fw_ads129x_status {
	FW_ADS129X_OK,
	FW_ADS129X_BAD_COUNT, /* Not one to four chips. */
	FW_ADS129X_MISSING,   /* A chip does not answer. */
	FW_ADS129X_WRONG_ID,  /* Not an 8-channel ADS1298 or ADS1299, or not like the first. */
	FW_ADS129X_READ_BACK, /* A register does not hold what was written. */
	FW_ADS129X_TOO_FAST,  /* No conversion settles within the period. */
};

/* One sample of every channel. Its members are the driver's. */
struct fw_ads129x_frame {
	uint8_t valid; /* A bit for each chip. */
	uint8_t settings[FW_ADS129X_MAX_CHIPS][FW_ADS129X_CHANNELS];
	uint8_t codes[FW_ADS129X_MAX_CHIPS][FW_ADS129X_CHANNELS][3];
};

/* Its members are the driver's. */
struct fw_ads129x {
	struct fw_board *board;
	const struct fw_ads129x_part *part;
	uint8_t chips;      /* 0 unless all of them were set up. */
	uint8_t config1;    /* With the data rate. */
	uint8_t converting; /* A bit for each chip that was seen to start. */
	bool has_rate;
	uint8_t written[FW_ADS129X_MAX_CHIPS][FW_ADS129X_CHANNELS];
	volatile uint8_t wanted[FW_ADS129X_MAX_CHIPS][FW_ADS129X_CHANNELS];
};

/* Resets, identifies and sets up the chips, in about 0.4 s. After a failure nothing converts. */
enum fw_ads129x_status fw_ads129x_init(struct fw_ads129x *ads, struct fw_board *board,
				       unsigned int chips);

/* Prepares for so many samples in so many seconds. After a failure nothing converts. */
enum fw_ads129x_status fw_ads129x_set_rate(struct fw_ads129x *ads, uint32_t samples,
					   uint32_t seconds);

/* Starts the first conversion. Call it one period before the first fw_ads129x_latch(). */
void fw_ads129x_prime(struct fw_ads129x *ads);

/*
 * Reads the last period's conversion and starts the next. It never waits for a chip, and takes
 * the same time whatever has changed or failed.
 */
void fw_ads129x_latch(struct fw_ads129x *ads, struct fw_ads129x_frame *frame);

/*
 * Gets a count as fw_board_convert() does, without using the bus. Channel 8 is the second chip's
 * first. A sensor is an input like an electrode: where a device has both under one number, the
 * board must keep them apart. A new source or gain is set by the next fw_ads129x_latch(), and is
 * in the frame of the one after it. Until then a new source fails, and a new gain is made up for
 * by scaling.
 */
bool fw_ads129x_convert(struct fw_ads129x *ads, const struct fw_ads129x_frame *frame,
			const struct fw_input *input, unsigned int channel, int64_t *count);

/* The board defines the rest. Every chip select begins high. */

/* Exchanges a byte in SPI mode 1, MSB first, at 2 to 15 MHz, and returns after its last clock. */
uint8_t fw_board_ads129x_transfer(struct fw_board *board, uint8_t byte);
/* Selected is CS low. */
void fw_board_ads129x_select(struct fw_board *board, unsigned int chip, bool selected);
/* The levels of the RESET and START pins, which all chips share. RESET is active when low. */
void fw_board_ads129x_set_reset(struct fw_board *board, bool high);
void fw_board_ads129x_set_start(struct fw_board *board, bool high);
/* Whether the chip's DRDY is low. */
bool fw_board_ads129x_is_ready(struct fw_board *board, unsigned int chip);
/* Waits at least so long, which is at most 1000 microseconds. */
void fw_board_ads129x_delay_us(struct fw_board *board, unsigned int us);

#endif /* BIOAMP_FIRMWARE_ADS129X_H */
