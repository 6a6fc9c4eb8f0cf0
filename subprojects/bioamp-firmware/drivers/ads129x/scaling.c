/* SPDX-License-Identifier: MIT */

/* From a device's input to a channel's setting, and from the chip's code to the device's count. */

#include "internal.h"

#define CODE_BITS 24
#define CODE_HALF (INT32_C(1) << (CODE_BITS - 1))

/* From one rail to the other. It is a whole number at every gain of either chip. */
static uint32_t span_mv(const struct fw_ads129x_part *part, unsigned int gain_code)
{
	return 2U * part->reference_mv / part->gains[gain_code];
}

static uint64_t magnitude(int64_t value)
{
	return (uint64_t)(value < 0 ? -value : value);
}

static int64_t half_range(const struct fw_input *input)
{
	return (uint32_t)1 << (input->bits - 1);
}

/* Whether the chip's range holds the device's. A thousandth is spared for a rounded scale. */
static bool covers(uint32_t span, const struct fw_input *input)
{
	uint64_t counts = span * magnitude(input->counts_per_mv);

	return counts + counts / 1024 >= 2 * (uint64_t)half_range(input);
}

static unsigned int choose_gain(const struct fw_ads129x_part *part, const struct fw_input *input)
{
	unsigned int best = part->unity_gain;

	for (unsigned int code = 0; code < ADS_GAINS; code++) {
		uint8_t gain = part->gains[code];

		if (gain > part->gains[best] && (!input->gain || gain <= input->gain) &&
		    covers(span_mv(part, code), input))
			best = code;
	}
	return best;
}

static unsigned int choose_mux(enum fw_source source)
{
	switch (source) {
	case FW_SOURCE_SHORTED:
		return ADS_MUX_SHORTED;
	case FW_SOURCE_TEST:
		return ADS_MUX_TEST;
	default:
		return ADS_MUX_NORMAL;
	}
}

/* code * counts_per_mv * span / 2^24, to the nearest. In one piece it would need 68 bits. */
static int64_t scale(int32_t code, int32_t counts_per_mv, uint32_t span)
{
	int64_t product = (int64_t)code * counts_per_mv;
	uint64_t high = magnitude(product) >> CODE_BITS;
	uint64_t low = magnitude(product) - (high << CODE_BITS);
	int64_t count = (int64_t)(high * span + ((low * span + CODE_HALF) >> CODE_BITS));

	return product < 0 ? -count : count;
}

static bool count_of(const uint8_t *bytes, uint32_t span, const struct fw_input *input,
		     int64_t *count)
{
	int32_t code =
		(((int32_t)bytes[0] << 16 | bytes[1] << 8 | bytes[2]) ^ CODE_HALF) - CODE_HALF;
	int64_t value = scale(code, input->counts_per_mv, span);
	int64_t half = half_range(input);

	/* At a rail the voltage is unknown, which only the device's own limit can say. */
	if (code == -CODE_HALF || code == CODE_HALF - 1) {
		if (!covers(span, input))
			return false;
		value = value < 0 ? -half : half;
	}
	if (value < -half)
		value = -half;
	if (value >= half)
		value = half - 1;
	*count = input->is_signed ? value : value + half;
	return true;
}

bool fw_ads129x_convert(struct fw_ads129x *ads, const struct fw_ads129x_frame *frame,
			const struct fw_input *input, unsigned int channel, int64_t *count)
{
	unsigned int chip = channel / FW_ADS129X_CHANNELS;
	unsigned int slot = channel % FW_ADS129X_CHANNELS;
	unsigned int mux = choose_mux(input->source);
	unsigned int used;

	if (chip >= ads->chips)
		return false;
	ads->wanted[chip][slot] = (uint8_t)(choose_gain(ads->part, input) << ADS_GAIN_SHIFT | mux);
	if (!(frame->valid & 1U << chip))
		return false;

	used = frame->settings[chip][slot];
	return (used & ADS_MUX) == mux &&
	       count_of(frame->codes[chip][slot], span_mv(ads->part, used >> ADS_GAIN_SHIFT), input,
			count);
}
