/* SPDX-License-Identifier: MIT */

/* The registers of the four ADS1299. The board is told each channel's gain and source. */

#include "amber.h"
#include "bytes.h"

enum {
	ID,
	CONFIG1,
	CONFIG2,
	CONFIG3,
	CH1SET = 5,
	BIAS_SENSP = 13,
	BIAS_SENSN,
	MISC1 = 21,
};

#define POWER_DOWN 0x80
#define GAIN_BITS 0x70
#define INPUT_BITS 0x07
#define INPUT_SHORTED 1
#define INPUT_TEST 5
#define SRB1 0x20

/* The last code is reserved. */
static const uint8_t gains[] = { 1, 2, 4, 6, 8, 12, 24, 24 };

static const uint8_t after_reset[AMBER_CHIP_REGISTERS] = {
	0x3e, 0x96, 0xd0, 0xec, 0x00, 0x61, 0x61, 0x61, 0x61, 0x61, 0x61, 0x61,
	0x61, 0x00, 0x00, 0x00, 0x00, 0x00, 0x00, 0x00, 0x0f, 0x00, 0x00, 0x00,
};

static const char names[AMBER_CHIP_REGISTERS][11] = {
	"ID",         "CONFIG1",    "CONFIG2",    "CONFIG3",    "LOFF",       "CH1SET",
	"CH2SET",     "CH3SET",     "CH4SET",     "CH5SET",     "CH6SET",     "CH7SET",
	"CH8SET",     "BIAS_SENSP", "BIAS_SENSN", "LOFF_SENSP", "LOFF_SENSN", "LOFF_FLIP",
	"LOFF_STATP", "LOFF_STATN", "GPIO",       "MISC1",      "MISC2",      "CONFIG4",
};

static unsigned int chip_of(unsigned int channel)
{
	return channel / 8 * AMBER_CHIP_REGISTERS;
}

static unsigned int address_of(unsigned int channel)
{
	return chip_of(channel) + CH1SET + channel % 8;
}

void fw_amber_reset_converters(struct amber *amber)
{
	for (unsigned int i = 0; i < AMBER_REGISTERS; i++)
		amber->registers[i] = after_reset[i % AMBER_CHIP_REGISTERS];
	fw_amber_read_registers(amber);
}

/* As on the real device, this undoes changes that have not been written yet. */
void fw_amber_read_registers(struct amber *amber)
{
	fw_copy(amber->wanted, amber->registers, AMBER_REGISTERS);
}

const char *fw_amber_register_name(unsigned int address)
{
	return names[address % AMBER_CHIP_REGISTERS];
}

uint8_t fw_amber_gain(const struct amber *amber, unsigned int channel)
{
	return gains[(amber->registers[address_of(channel)] & GAIN_BITS) >> 4];
}

bool fw_amber_set_gain(struct amber *amber, unsigned int channel, int32_t gain)
{
	uint8_t *setting = &amber->wanted[address_of(channel)];

	for (unsigned int code = 0; code < FW_ARRAY_SIZE(gains); code++) {
		if (gains[code] == gain) {
			*setting = (uint8_t)((*setting & ~GAIN_BITS) | code << 4);
			return true;
		}
	}
	return false;
}

void fw_amber_switch(struct amber *amber, unsigned int channel, bool on)
{
	uint8_t *setting = &amber->wanted[address_of(channel)];
	uint8_t *chip = &amber->wanted[chip_of(channel)];
	uint8_t bit = (uint8_t)(1 << channel % 8);

	if (on) {
		*setting &= GAIN_BITS;
		chip[BIAS_SENSP] |= bit;
		chip[BIAS_SENSN] |= bit;
		chip[MISC1] = SRB1;
	} else {
		*setting |= POWER_DOWN | INPUT_SHORTED;
		chip[BIAS_SENSP] &= (uint8_t)~bit;
		chip[BIAS_SENSN] &= (uint8_t)~bit;
	}
}

void fw_amber_select_test(struct amber *amber)
{
	for (unsigned int channel = 0; channel < AMBER_CHANNELS; channel++) {
		amber->wanted[chip_of(channel) + CONFIG2] = after_reset[CONFIG2];
		amber->wanted[address_of(channel)] = INPUT_TEST;
	}
}

static enum fw_source source_of(uint8_t setting)
{
	switch (setting & (POWER_DOWN | INPUT_BITS)) {
	case 0:
		return FW_SOURCE_ELECTRODE;
	case INPUT_TEST:
		return FW_SOURCE_TEST;
	default:
		return FW_SOURCE_SHORTED;
	}
}

/* Writes the changed registers, and takes a sample. No command may change the rate. */
bool fw_amber_convert(struct amber *amber)
{
	bool whole = true;

	for (unsigned int i = 0; i < AMBER_REGISTERS; i++)
		if (i % AMBER_CHIP_REGISTERS > CONFIG1)
			amber->registers[i] = amber->wanted[i];

	for (unsigned int channel = 0; channel < AMBER_CHANNELS; channel++) {
		uint8_t gain = fw_amber_gain(amber, channel);
		const struct fw_input input = {
			.source = source_of(amber->registers[address_of(channel)]),
			.bits = 24,
			.is_signed = true,
			.rate_hz = AMBER_RATE_HZ,
			.counts_per_mv = gain * (1 << 23) / 4500,
			.gain = gain,
		};
		int64_t count = 0;

		/* A failure stops nothing, as each channel's call also asks for its new source. */
		whole &= fw_board_convert(amber->board, &input, channel, amber->sequence, &count);
		amber->counts[channel] = (int32_t)count;
	}
	return whole;
}
