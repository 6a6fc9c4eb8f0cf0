/* SPDX-License-Identifier: MIT */

/*
 * One single-shot conversion in each period of the board's timer. The bus carries the same number
 * of bytes every time, so that neither a new setting nor a fault moves the edge of START.
 */

#include "bytes.h"
#include "internal.h"

static unsigned int ready_chips(const struct fw_ads129x *ads)
{
	unsigned int ready = 0;

	for (unsigned int chip = 0; chip < ads->chips; chip++)
		if (fw_board_ads129x_is_ready(ads->board, chip))
			ready |= 1U << chip;
	return ready;
}

/* RDATA needs START to be high still. */
static void collect(const struct fw_ads129x *ads, struct fw_ads129x_frame *frame)
{
	/* First, because SCLK raises DRDY even on a chip that is not selected. */
	unsigned int valid = ready_chips(ads) & ads->converting;

	for (unsigned int chip = 0; chip < ads->chips; chip++) {
		bool framed = fw_ads129x_read_data(ads->board, chip, frame->codes[chip]);
		bool as_set = fw_ads129x_verify(ads, chip);

		fw_copy(frame->settings[chip], ads->written[chip], FW_ADS129X_CHANNELS);
		if (!framed || !as_set)
			valid &= ~(1U << chip);
	}
	frame->valid = (uint8_t)valid;
}

static void start(struct fw_ads129x *ads)
{
	fw_board_ads129x_set_start(ads->board, false);
	for (unsigned int chip = 0; chip < ads->chips; chip++) {
		for (size_t channel = 0; channel < FW_ADS129X_CHANNELS; channel++)
			ads->written[chip][channel] = ads->wanted[chip][channel];
		fw_ads129x_write(ads->board, chip, ADS_CH1SET, ads->written[chip],
				 FW_ADS129X_CHANNELS);
	}
	fw_board_ads129x_set_start(ads->board, true);
	fw_board_ads129x_delay_us(ads->board, ADS_PAUSE_US);

	/* A DRDY that stays low would pass an old or unfinished conversion for a new one. */
	ads->converting = (uint8_t)~ready_chips(ads);
}

void fw_ads129x_latch(struct fw_ads129x *ads, struct fw_ads129x_frame *frame)
{
	frame->valid = 0;
	if (!ads->has_rate)
		return;
	collect(ads, frame);
	start(ads);
}

/* Reading what is not there gives the first conversion the same delay as the others. */
void fw_ads129x_prime(struct fw_ads129x *ads)
{
	struct fw_ads129x_frame unused;

	fw_ads129x_latch(ads, &unused);
}
