/* SPDX-License-Identifier: MIT */

/* Turns a fuzzer's bytes into choices. */

#include "fuzz.h"

struct input take_bytes(struct input *input, size_t size)
{
	struct input taken = { input->bytes, BA_MIN(size, input->size) };

	if (taken.size > 0)
		*input = (struct input){ input->bytes + taken.size, input->size - taken.size };

	return taken;
}

uint8_t take_byte(struct input *input)
{
	struct input taken = take_bytes(input, 1);

	return taken.size > 0 ? taken.bytes[0] : 0;
}

/* The lower half of the picks count up from the minimum, and the rest reach to the maximum. */
static double pick_number(const bioamp_param *param, uint8_t pick)
{
	double low = bioamp_param_minimum(param), high = bioamp_param_maximum(param);

	return fmin(pick < 128 ? low + pick : low + (high - low) * (pick - 128) / 127, high);
}

static void pick_text(char *value, const char *alphabet, size_t length, uint8_t pick)
{
	length = BA_MIN(length, BIOAMP_TEXT_SIZE - 2);
	for (size_t i = 0; i < length; i++)
		value[i] = alphabet[(pick + i * (pick / 16)) % strlen(alphabet)];
	value[length] = '\0';
}

void pick_value(const bioamp_param *param, uint8_t pick, char value[BIOAMP_TEXT_SIZE])
{
	double number = pick_number(param, pick);
	int32_t choices = 1;

	switch (bioamp_param_type(param)) {
	case BIOAMP_TYPE_CHOICE:
		while (bioamp_param_choice(param, choices))
			choices++;
		snprintf(value, BIOAMP_TEXT_SIZE, "%s", bioamp_param_choice(param, pick % choices));
		break;
	case BIOAMP_TYPE_INTEGER:
		snprintf(value, BIOAMP_TEXT_SIZE, "%.0f", number);
		break;
	case BIOAMP_TYPE_NUMBER:
		snprintf(value, BIOAMP_TEXT_SIZE, "%.17g", number);
		break;
	case BIOAMP_TYPE_HEX:
		pick_text(value, "0123456789abcdef", 2 * (size_t)number, pick);
		break;
	default:
		pick_text(value, "1,2-8 a%s;=\"x", (size_t)number, pick);
	}
}

void pick_option(bioamp_options *options, const bioamp_param *param, uint8_t pick)
{
	char value[BIOAMP_TEXT_SIZE];

	pick_value(param, pick, value);
	require(bioamp_options_set(options, bioamp_param_key(param), value) == 0);
}
