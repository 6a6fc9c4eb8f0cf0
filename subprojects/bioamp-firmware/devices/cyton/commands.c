/* SPDX-License-Identifier: MIT */

/* The Cyton's commands: single letters, and a few letters with arguments. */

#include "cyton.h"

#define COMMAND_TIMEOUT_MS 1000

/* The place of a letter in a list, or -1. */
static int find(const char *letters, uint8_t letter)
{
	for (int i = 0; letters[i]; i++) {
		if ((uint8_t)letters[i] == letter)
			return i;
	}
	return -1;
}

static void set_bit(uint16_t *bits, int bit, bool on)
{
	*bits = (uint16_t)((*bits & ~(1U << bit)) | (unsigned int)on << bit);
}

/* The converters stop for any change, and the counter then begins anew. */
static void reconfigured(struct cyton *cyton)
{
	fw_cyton_stream(cyton, cyton->streaming);
}

static void set_defaults(struct cyton *cyton)
{
	for (int i = 0; i < CYTON_CHANNELS; i++)
		cyton->channel_set[i] = 6 << CYTON_GAIN_SHIFT | CYTON_SRB2;
	cyton->bias = 0xffff;
	cyton->lead_off_p = cyton->lead_off_n = 0;
	cyton->srb1[0] = cyton->srb1[1] = false;
}

/* The board mode and the time stamps outlast it. */
void fw_cyton_reset(struct cyton *cyton)
{
	fw_cyton_stream(cyton, false);
	set_defaults(cyton);
	cyton->test = 0;
	cyton->uses_daisy = cyton->has_daisy;
}

static void set_channel(struct cyton *cyton, int channel, const uint8_t *digits)
{
	cyton->channel_set[channel] =
		(uint8_t)((digits[0] & 1 ? CYTON_POWER_DOWN : 0) |
			  (digits[1] & 7) << CYTON_GAIN_SHIFT | (digits[2] & CYTON_MUX) |
			  (digits[4] & 1 ? CYTON_SRB2 : 0));
	set_bit(&cyton->bias, channel, digits[3] & 1);
	cyton->srb1[channel / CYTON_CHIP_CHANNELS] = digits[5] & 1;
}

/* Obeys a whole x or z. */
static void configure(struct cyton *cyton)
{
	const uint8_t *command = cyton->command;
	const bool is_x = command[0] == 'x';
	const int found = find("12345678QWERTYUI", command[1]), channel = found < 0 ? 0 : found;
	const char number[] = { '1', (char)('0' + (channel + 1) % 10), 0 };

	if (command[is_x ? 8 : 4] != (is_x ? 'X' : 'Z')) {
		fw_cyton_confirm(cyton, "Failure: ", is_x ? "9th char not X" : "5th char not Z");
		return;
	}

	if (is_x) {
		set_channel(cyton, channel, command + 2);
	} else {
		set_bit(&cyton->lead_off_p, channel, command[2] & 1);
		set_bit(&cyton->lead_off_n, channel, command[3] & 1);
	}
	fw_cyton_confirm(cyton, is_x ? "Success: Channel set for " : "Success: Lead off set for ",
			 channel < 9 ? number + 1 : number);
	reconfigured(cyton);
}

static void set_mode(struct cyton *cyton, uint8_t letter)
{
	static const char names[][8] = { "default", "debug", "analog", "digital", "marker" };

	if (letter >= '0' && letter < '0' + CYTON_MODES)
		cyton->mode = (enum cyton_mode)(letter - '0');
	else if (letter != '/') {
		fw_cyton_confirm(cyton, "Failure: ", "invalid board mode value");
		return;
	}
	fw_cyton_confirm(cyton, "Success: ", names[cyton->mode]);
}

static void set_test_signal(struct cyton *cyton, int signal)
{
	static const uint8_t codes[] = { 0,
					 0,
					 CYTON_TEST_FAST,
					 CYTON_TEST_DOUBLE | CYTON_TEST_DC,
					 CYTON_TEST_DOUBLE,
					 CYTON_TEST_DOUBLE | CYTON_TEST_FAST };

	if (signal > 0)
		cyton->test = codes[signal];
	for (int i = 0; i < CYTON_CHANNELS; i++) {
		cyton->channel_set[i] &= (uint8_t)~CYTON_MUX;
		cyton->channel_set[i] |= signal > 0 ? CYTON_MUX_TEST : CYTON_MUX_SHORTED;
	}
	fw_cyton_confirm(cyton, "Success: ", "Configured internal test signal.");
	reconfigured(cyton);
}

static void obey_channel_letter(struct cyton *cyton, uint8_t letter)
{
	const int off = find("12345678qwertyui", letter), on = find("!@#$%^&*QWERTYUI", letter);
	const int signal = find("0-=p[]", letter);

	if (off >= 0)
		cyton->channel_set[off] |= CYTON_POWER_DOWN;
	if (on >= 0)
		cyton->channel_set[on] &= (uint8_t)~CYTON_POWER_DOWN;
	if (off >= 0 || on >= 0)
		reconfigured(cyton);
	if (signal >= 0)
		set_test_signal(cyton, signal);
}

static void obey_letter(struct cyton *cyton, uint8_t letter)
{
	switch (letter) {
	case 'b':
	case 's':
		fw_cyton_stream(cyton, letter == 'b');
		break;
	case 'v':
		fw_cyton_reset(cyton);
		fw_cyton_send_banner(cyton);
		break;
	case '?':
		fw_cyton_send_registers(cyton);
		break;
	case 'd':
		set_defaults(cyton);
		fw_cyton_confirm(cyton, "updating channel settings to default", "");
		reconfigured(cyton);
		break;
	case 'c':
		if (cyton->uses_daisy)
			fw_cyton_confirm(cyton, "daisy removed", "");
		cyton->uses_daisy = false;
		break;
	case '<':
	case '>':
		cyton->timestamps = cyton->just_stamped = letter == '<' && !cyton->is_old;
		fw_cyton_confirm(cyton, letter == '<' ? ",Time stamp ON" : "Time stamp OFF", "");
		break;
	default:
		obey_channel_letter(cyton, letter);
	}
}

static void obey(struct cyton *cyton)
{
	const uint8_t letter = cyton->command[0], argument = cyton->command[1];

	if (cyton->command_size == 1)
		obey_letter(cyton, letter);
	else if (letter == '/')
		set_mode(cyton, argument);
	else if (letter == '`')
		cyton->marker = argument;
	else if (letter != '~')
		configure(cyton);
	else if (argument == '~' || argument == '6')
		fw_cyton_confirm(cyton, "Success: ", "Sample rate is 250Hz");
	else
		fw_cyton_confirm(cyton, "Failure: ", "sample value out of bounds");
}

static size_t whole_size(const struct cyton *cyton)
{
	const uint8_t letter = cyton->command[0];

	if (letter == 'x' || letter == 'z')
		return letter == 'x' ? 9 : 5;
	return !cyton->is_old && find("/~`", letter) >= 0 ? 2 : 1;
}

static void drop_command(struct cyton *cyton)
{
	cyton->command_size = 0;
	cyton->command_age_ms = 0;
	fw_board_set_ticking(cyton->board, false);
}

void fw_cyton_receive(void *state, unsigned int port, uint8_t byte)
{
	struct cyton *cyton = state;

	(void)port;

	cyton->command[cyton->command_size++] = byte;
	if (cyton->command_size == whole_size(cyton)) {
		obey(cyton);
		drop_command(cyton);
	} else if (byte == cyton->command[0] - 'a' + 'A' && whole_size(cyton) > 2) {
		fw_cyton_confirm(cyton, "Failure: ", "too few chars");
		drop_command(cyton);
	} else {
		fw_board_set_ticking(cyton->board, !cyton->is_old);
	}
}

void fw_cyton_tick(void *state)
{
	struct cyton *cyton = state;

	if (++cyton->command_age_ms < COMMAND_TIMEOUT_MS)
		return;

	fw_cyton_confirm(cyton, "Timeout processing multi byte message",
			 " - please send all commands at once as of v2");
	drop_command(cyton);
}
