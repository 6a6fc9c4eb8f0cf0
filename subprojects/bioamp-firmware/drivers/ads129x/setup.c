/* SPDX-License-Identifier: MIT */

/* Powering up, telling the chips apart, and choosing their data rate. */

#include "bytes.h"
#include "internal.h"

#define POWER_ON_MS 250 /* 2^18 clocks are 135 ms at most; the rest is for VCAP1 to charge. */
#define RESET_US 10     /* 18 clocks. */
#define REFERENCE_MS 150

/* 2.048 MHz less 5%, which is below what the oscillator does at any temperature. */
#define SLOWEST_CLOCK_KHZ 1945

/* Each has multiple read-back, its own test signal and its own reference turned on. */
static const struct fw_ads129x_part parts[] = {
	{
		/* The ADS1298 or ADS1298R, in high-resolution mode. */
		.id = 0x92,
		.id_mask = 0xbf,
		.config1 = 0xc0,
		.config2 = 0x10,
		.config2_mask = 0x3f,
		.config3 = 0xc0,
		.reference_mv = 2400,
		/* Faster ones leave the low bits undefined, which would hide a rail. */
		.fastest_rate = 2,
		.unity_gain = 1,
		.gains = { 6, 1, 2, 3, 4, 8, 12 },
		.settling_clocks = { 296, 584, 1160, 2312, 4616, 9224, 18440 },
	},
	{
		/* The ADS1299. The top of its ID is the revision. */
		.id = 0x1e,
		.id_mask = 0x1f,
		.config1 = 0xd0,
		.config2 = 0xd0,
		.config2_mask = 0xff,
		.config3 = 0xe0,
		.reference_mv = 4500,
		.fastest_rate = 0,
		.unity_gain = 0,
		.gains = { 1, 2, 4, 6, 8, 12, 24 },
		.settling_clocks = { 521, 1033, 2057, 4105, 8201, 16393, 32777 },
	},
};

static void wait_ms(struct fw_board *board, unsigned int ms)
{
	while (ms--)
		fw_board_ads129x_delay_us(board, 1000);
}

static void reset(struct fw_board *board)
{
	fw_board_ads129x_set_start(board, false);
	fw_board_ads129x_set_reset(board, true);
	wait_ms(board, POWER_ON_MS);
	fw_board_ads129x_set_reset(board, false);
	fw_board_ads129x_delay_us(board, ADS_PAUSE_US);
	fw_board_ads129x_set_reset(board, true);
	fw_board_ads129x_delay_us(board, RESET_US);
}

static enum fw_ads129x_status identify(struct fw_ads129x *ads, unsigned int chip)
{
	uint8_t id;

	/* A chip wakes up in RDATAC mode, where it ignores register commands. */
	fw_ads129x_command(ads->board, chip, ADS_SDATAC);
	fw_ads129x_read(ads->board, chip, ADS_ID, &id, 1);
	if (id == 0x00 || id == 0xff)
		return FW_ADS129X_MISSING;

	for (size_t i = 0; i < FW_ARRAY_SIZE(parts); i++) {
		if ((id & parts[i].id_mask) == parts[i].id && (!chip || ads->part == &parts[i])) {
			ads->part = &parts[i];
			return FW_ADS129X_OK;
		}
	}
	return FW_ADS129X_WRONG_ID;
}

/* A gain of 1 suits any device until its first conversion says what it wants. */
static enum fw_ads129x_status configure(struct fw_ads129x *ads, unsigned int chip)
{
	const struct fw_ads129x_part *part = ads->part;
	const uint8_t config[] = { part->config1, part->config2, part->config3 };
	const uint8_t setting = (uint8_t)(part->unity_gain << ADS_GAIN_SHIFT | ADS_MUX_NORMAL);
	uint8_t config4 = ADS_CONFIG4_SINGLE_SHOT;

	ads->config1 = part->config1;
	for (size_t channel = 0; channel < FW_ADS129X_CHANNELS; channel++) {
		ads->written[chip][channel] = setting;
		ads->wanted[chip][channel] = setting;
	}
	fw_ads129x_write(ads->board, chip, ADS_CONFIG1, config, sizeof(config));
	fw_ads129x_write(ads->board, chip, ADS_CH1SET, ads->written[chip], FW_ADS129X_CHANNELS);
	fw_ads129x_write(ads->board, chip, ADS_CONFIG4, &config4, 1);

	fw_ads129x_read(ads->board, chip, ADS_CONFIG4, &config4, 1);
	if (config4 != ADS_CONFIG4_SINGLE_SHOT || !fw_ads129x_verify(ads, chip))
		return FW_ADS129X_READ_BACK;
	return FW_ADS129X_OK;
}

enum fw_ads129x_status fw_ads129x_init(struct fw_ads129x *ads, struct fw_board *board,
				       unsigned int chips)
{
	ads->board = board;
	ads->chips = 0;
	ads->converting = 0;
	ads->has_rate = false;
	if (chips < 1 || chips > FW_ADS129X_MAX_CHIPS)
		return FW_ADS129X_BAD_COUNT;

	reset(board);
	for (unsigned int chip = 0; chip < chips; chip++) {
		enum fw_ads129x_status status = identify(ads, chip);

		if (status == FW_ADS129X_OK)
			status = configure(ads, chip);
		if (status != FW_ADS129X_OK)
			return status;
	}
	wait_ms(board, REFERENCE_MS);
	ads->chips = (uint8_t)chips;
	return FW_ADS129X_OK;
}

static bool fits(const struct fw_ads129x *ads, unsigned int rate, uint32_t samples,
		 uint32_t seconds)
{
	uint32_t settling_us = ads->part->settling_clocks[rate] * 1000U / SLOWEST_CLOCK_KHZ + 1;
	uint32_t needed_us = settling_us + ads->chips * FW_ADS129X_LATCH_US;

	return (uint64_t)needed_us * samples <= (uint64_t)seconds * 1000000;
}

enum fw_ads129x_status fw_ads129x_set_rate(struct fw_ads129x *ads, uint32_t samples,
					   uint32_t seconds)
{
	unsigned int rate = ADS_RATES - 1;

	ads->has_rate = false;
	ads->converting = 0;
	if (!ads->chips)
		return FW_ADS129X_MISSING;

	/* The slowest data rate that fits has the least noise and aliasing. */
	while (!fits(ads, rate, samples, seconds))
		if (rate-- == ads->part->fastest_rate)
			return FW_ADS129X_TOO_FAST;

	fw_board_ads129x_set_start(ads->board, false);
	ads->config1 = (uint8_t)(ads->part->config1 | rate);
	for (unsigned int chip = 0; chip < ads->chips; chip++) {
		fw_ads129x_write(ads->board, chip, ADS_CONFIG1, &ads->config1, 1);
		/* A new data rate resets the filter. */
		fw_board_ads129x_delay_us(ads->board, RESET_US);
		if (!fw_ads129x_verify(ads, chip))
			return FW_ADS129X_READ_BACK;
	}
	ads->has_rate = true;
	return FW_ADS129X_OK;
}
