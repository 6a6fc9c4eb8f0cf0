/* SPDX-License-Identifier: MIT */

/* Commands on the SPI bus, with the pauses that the chips need to decode them. */

#include "internal.h"

#define STATUS_MASK 0xf0
#define STATUS_PREFIX 0xc0

static uint8_t exchange(struct fw_board *board, uint8_t byte)
{
	uint8_t answer = fw_board_ads129x_transfer(board, byte);

	fw_board_ads129x_delay_us(board, ADS_PAUSE_US);
	return answer;
}

static void begin(struct fw_board *board, unsigned int chip, unsigned int opcode)
{
	fw_board_ads129x_select(board, chip, true);
	exchange(board, (uint8_t)opcode);
}

/* The pause before CS rises is the caller's, as exchange() has usually made it. */
static void end(struct fw_board *board, unsigned int chip)
{
	fw_board_ads129x_select(board, chip, false);
	fw_board_ads129x_delay_us(board, ADS_PAUSE_US);
}

void fw_ads129x_command(struct fw_board *board, unsigned int chip, enum ads_opcode opcode)
{
	begin(board, chip, opcode);
	end(board, chip);
}

void fw_ads129x_read(struct fw_board *board, unsigned int chip, enum ads_register first,
		     uint8_t *values, size_t count)
{
	begin(board, chip, ADS_RREG + first);
	exchange(board, (uint8_t)(count - 1));
	while (count--)
		*values++ = exchange(board, 0);
	end(board, chip);
}

void fw_ads129x_write(struct fw_board *board, unsigned int chip, enum ads_register first,
		      const uint8_t *values, size_t count)
{
	begin(board, chip, ADS_WREG + first);
	exchange(board, (uint8_t)(count - 1));
	while (count--)
		exchange(board, *values++);
	end(board, chip);
}

bool fw_ads129x_read_data(struct fw_board *board, unsigned int chip, uint8_t codes[][3])
{
	uint8_t status[3];

	begin(board, chip, ADS_RDATA);
	for (size_t i = 0; i < sizeof(status); i++)
		status[i] = fw_board_ads129x_transfer(board, 0);
	for (size_t channel = 0; channel < FW_ADS129X_CHANNELS; channel++)
		for (size_t i = 0; i < sizeof(codes[0]); i++)
			codes[channel][i] = fw_board_ads129x_transfer(board, 0);
	fw_board_ads129x_delay_us(board, ADS_PAUSE_US);
	end(board, chip);
	return (status[0] & STATUS_MASK) == STATUS_PREFIX;
}

bool fw_ads129x_verify(const struct fw_ads129x *ads, unsigned int chip)
{
	uint8_t map[ADS_CH1SET + FW_ADS129X_CHANNELS];
	unsigned int wrong;

	fw_ads129x_read(ads->board, chip, ADS_CONFIG1, map + ADS_CONFIG1,
			sizeof(map) - ADS_CONFIG1);
	wrong = map[ADS_CONFIG1] ^ ads->config1;
	wrong |= (map[ADS_CONFIG2] ^ ads->part->config2) & ads->part->config2_mask;
	wrong |= (map[ADS_CONFIG3] ^ ads->part->config3) & ~ADS_CONFIG3_BIAS_STATUS;
	for (size_t channel = 0; channel < FW_ADS129X_CHANNELS; channel++)
		wrong |= map[ADS_CH1SET + channel] ^ ads->written[chip][channel];
	return !wrong;
}
