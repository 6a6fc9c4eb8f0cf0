/* SPDX-License-Identifier: MIT */

/* The tree of settings, and the requests that read, describe and change it. */

#include "ban.h"
#include "bytes.h"

#define MAX_OPTIONS 4
#define MAX_REPLY BAN_MAX_REQUEST

struct setting {
	const char *key;
	const char *access;
	const char *unit;
	const char *remark;
	const char *options[MAX_OPTIONS + 1]; /* The default first; ended by NULL. */
};

/* clang-format off */
#define GAIN(n) { "Gain/CH_" #n, "W", "", "The channel's gain", { "1200", "800", "600", "300" } }
#define BRANCH(key) { key, "R", "", "", { "" } }

static const struct setting settings[] = {
	[BAN_RUN] = { "Run", "W", "", "Whether it measures", { "Off", "On" } },
	[BAN_GAIN] = GAIN(1), GAIN(2), GAIN(3), GAIN(4), GAIN(5), GAIN(6), GAIN(7), GAIN(8),
	[BAN_RATE] = { "Signals/Frequency", "W", " Hz", "The EEG rate", { "256", "512", "1024" } },
	[BAN_IMPEDANCE_RATE] = { "Signals/IMP/Frequency", "R", " Hz", "", { "64", "128", "256" } },
	[BAN_ACCEL] = { "Signals/ACC", "W", "", "The accelerometer", { "On", "Off" } },
	{ "Signals/ACC/Frequency", "R", " Hz", "", { "64" } },
	{ "Signals/DC/Frequency", "R", " Hz", "", { "64" } },
	{ "Signals/Accuracy", "R", " bit", "", { "12" } },
	BRANCH("Signals"),
	BRANCH("Signals/IMP"),
	BRANCH("Signals/DC"),
	BRANCH("Gain"),
	{ "Battery", "R", " %", "The charge left", { "87" } },
	{ "FW Version", "R", "", "", { "2.4.2" } },
	{ "Protocol Version", "R", "", "", { "1.0" } },
	{ "SID", "R", "", "The kind of system", { "EEG" } },
	{ "SUID", "R", "", "The number of this unit", { "1" } },
	{ "LPF BW", "F", " Hz", "The low-pass filter", { "200", "100" } },
	{ "Current Output", "W", "", "The impedance current", { "On", "Off" } },
	{ "Current Freq", "W", "kHz", "", { "1", "2" } },
	{ "Current Mag", "W", "nA", "The size of the impedance current", { "20", "10", "50" } },
	{ "Current Dir", "W", "", "", { "Source", "Sink" } },
	{ "CH/Test Mode", "W", "", "", { "Off", "On" } },
	{ "Ref/Test Mode", "W", "", "", { "Off", "On" } },
};
/* clang-format on */

_Static_assert(FW_ARRAY_SIZE(settings) == BAN_SETTINGS, "each setting needs its state");

static const char *value_of(const struct ban *ban, unsigned int setting)
{
	/* Impedance comes with every fourth EEG sample. */
	return settings[setting]
		.options[ban->chosen[setting == BAN_IMPEDANCE_RATE ? BAN_RATE : setting]];
}

uint32_t fw_ban_number(const struct ban *ban, unsigned int setting)
{
	uint32_t number = 0;

	for (const char *digit = value_of(ban, setting); *digit; digit++)
		number = 10 * number + (uint32_t)(*digit - '0');
	return number;
}

/* The store has a byte a setting: the number of its option. */
void fw_ban_load(struct ban *ban)
{
	fw_board_read_store(ban->board, 0, ban->chosen, BAN_SETTINGS);
	for (unsigned int i = 0; i < BAN_SETTINGS; i++) {
		if (i == BAN_RUN || ban->chosen[i] >= MAX_OPTIONS ||
		    !settings[i].options[ban->chosen[i]])
			ban->chosen[i] = 0;
	}
}

static uint8_t *put_string(uint8_t *end, const char *string)
{
	while (*string)
		*end++ = (uint8_t)*string++;
	*end = '\0';
	return end + 1;
}

/* No reply is longer than the longest request, which an error repeats. */
static void reply(const struct ban *ban, char command, const char *key, const char *const *strings)
{
	uint8_t packet[MAX_REPLY];
	uint8_t *end = put_string(packet + BAN_HEADER_SIZE + 1, key);

	packet[BAN_HEADER_SIZE] = (uint8_t)command;
	while (*strings)
		end = put_string(end, *strings++);
	fw_ban_transmit(ban, packet, (size_t)(end - packet));
}

static void reply_one(const struct ban *ban, char command, const char *key, const char *string)
{
	reply(ban, command, key, (const char *const[]){ string, NULL });
}

static void describe(const struct ban *ban, char command, unsigned int number)
{
	const struct setting *setting = &settings[number];

	if (command == 'e')
		reply(ban, 'e', setting->key, setting->options);
	else if (command == 'i')
		reply(ban, 'i', setting->key,
		      (const char *const[]){ setting->access, setting->unit, NULL });
	else if (command == 'r')
		reply_one(ban, 'r', setting->key, setting->remark);

	if (command == 'g' || (command == 'e' && setting->options[1]))
		reply_one(ban, 'g', setting->key, value_of(ban, number));
}

/* A list goes out a setting at a time, so that sampling goes on in between. */
void fw_ban_list_next(struct ban *ban)
{
	describe(ban, (char)ban->listing, ban->listed++);
	if (ban->listed < BAN_SETTINGS)
		return;

	if (ban->listing == 'e')
		reply_one(ban, 'e', "", "");
	ban->listing = 0;
}

static bool choose(struct ban *ban, char command, unsigned int number, const char *value)
{
	const struct setting *setting = &settings[number];
	uint8_t option = 0;

	while (setting->options[option] && !fw_ban_same(setting->options[option], value))
		option++;
	if (!setting->options[option] || setting->access[0] == 'R')
		return false;
	if ((command == 'f' || setting->access[0] == 'F') &&
	    !fw_board_write_store(ban->board, number, &option, 1))
		return false;

	ban->chosen[number] = option;
	return true;
}

static void change(struct ban *ban, char command, unsigned int number, const char *value)
{
	const uint8_t before = ban->chosen[number];

	if (!choose(ban, command, number, value)) {
		reply_one(ban, 'x', settings[number].key, value);
		command = 's';
	}
	reply_one(ban, command, settings[number].key, value_of(ban, number));

	if (ban->chosen[number] != before && (number == BAN_RUN || number == BAN_RATE))
		fw_ban_run(ban);
}

/* The payload ends with a NUL. Requests for unknown settings are ignored. */
void fw_ban_obey(struct ban *ban, const char *payload, size_t size)
{
	const char command = payload[0], *key = payload + 1, *value = key;
	unsigned int number = 0;

	if (!key[0] && (command == 'e' || command == 'i' || command == 'r')) {
		ban->listing = (uint8_t)command;
		ban->listed = 0;
		return;
	}

	while (number < BAN_SETTINGS && !fw_ban_same(settings[number].key, key))
		number++;
	if (number == BAN_SETTINGS)
		return;

	while (*value)
		value++;
	if (command != 's' && command != 'f')
		describe(ban, command, number);
	else if (value + 1 < payload + size)
		change(ban, command, number, value + 1);
}
