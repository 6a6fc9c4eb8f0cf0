/* SPDX-License-Identifier: MIT */

/* The four streams: their samples, their common timestamp, and the settings that shape them. */

#include "ban.h"

#include <stdlib.h>
#include <string.h>

#define TICKS_PER_SECOND 65536
#define DEFAULT_RATE 256
#define MID_SCALE 2048
#define REFERENCE_GAIN 1200

/* An EEG packet has four blocks of five rows: EEG, impedance, EEG, EEG, EEG. */
#define BLOCKS 4
#define ROW_SIZE ((size_t)16)
#define EEG_ROWS 16
#define DC_ROWS 18
#define ACCEL_ROWS 32

/* What the timestamp reads when it begins anew, and for how many packets that is waited for. */
#define FIRST_TIMESTAMP 4096
#define MAX_STALE 32

#define WORDS .bits = 16, .is_signed = true

static const struct bioamp_stream_info streams[] = {
	[BAN_EEG] = { .name = "eeg", .channels = BAN_CHANNELS, .kind = BIOAMP_KIND_EEG, WORDS },
	[BAN_IMPEDANCE] = {
		.name = "impedance",
		.channels = 2 * BAN_CHANNELS,
		.labels = BIOAMP_STRINGS("I1", "Q1", "I2", "Q2", "I3", "Q3", "I4", "Q4", "I5", "Q5",
					 "I6", "Q6", "I7", "Q7", "I8", "Q8"),
		.kind = BIOAMP_KIND_IMPEDANCE,
		.scale = 16,
		.bits = 8,
	},
	[BAN_DC] = {
		.name = "dc",
		.channels = BAN_CHANNELS + 1,
		.labels = BIOAMP_STRINGS("CH1", "CH2", "CH3", "CH4", "CH5", "CH6", "CH7", "CH8",
					 "REF"),
		.kind = BIOAMP_KIND_DC,
		WORDS,
	},
	[BAN_ACCEL] = {
		.name = "accel",
		.channels = 3,
		.labels = BIOAMP_STRINGS("X", "Y", "Z"),
		.kind = BIOAMP_KIND_ACCEL,
		WORDS,
	},
};

/* Adds a stream, or changes its rate. A failure ends the source by itself. */
static void set_rate(bioamp_link *link, const struct ban *device, enum ban_stream stream,
		     double rate)
{
	struct bioamp_stream_info info = streams[stream];

	info.rate = rate;
	info.counter_bits = 32;
	info.counter_step = TICKS_PER_SECOND / rate;
	if (stream == BAN_EEG && device->scale > 0) {
		info.unit = "uV";
		info.scale = device->scale;
		info.offset = -MID_SCALE * device->scale;
	}

	bioamp_link_add_stream(link, &info);
}

static void set_eeg_rate(bioamp_link *link, struct ban *device, uint32_t rate)
{
	device->step = EEG_ROWS * TICKS_PER_SECOND / rate;
	set_rate(link, device, BAN_EEG, rate);
	set_rate(link, device, BAN_IMPEDANCE, (double)rate * BLOCKS / EEG_ROWS);
}

int32_t bioamp_ban_setup(bioamp_link *link, void *state, const bioamp_options *options)
{
	const uint32_t rate = (uint32_t)bioamp_options_number(options, "sample_rate", 0);
	struct ban *device = state;

	device->scale = bioamp_options_number(options, "scale", 0);
	device->rate_is_told = rate > 0;
	set_eeg_rate(link, device, rate ? rate : DEFAULT_RATE);
	set_rate(link, device, BAN_DC, 64);
	set_rate(link, device, BAN_ACCEL, 64);

	return 0;
}

/* A value as a rate or gain, or 0 if it can be neither. */
static uint32_t number_in(const char *value)
{
	char *end;
	long number = strtol(value, &end, 10);

	return !*end && number > 0 && number <= TICKS_PER_SECOND ? (uint32_t)number : 0;
}

static void follow_gain(bioamp_link *link, const struct ban *device, const char *key, uint32_t gain)
{
	const double scale = device->scale * REFERENCE_GAIN / gain;
	char own[] = "Gain/CH_1";

	for (int32_t channel = 0; channel < BAN_CHANNELS; channel++, own[sizeof(own) - 2]++) {
		/* A branch applies to the leaves that do not redefine it. */
		if (strcmp(key, own) == 0 ||
		    (strcmp(key, "Gain") == 0 && !bioamp_link_setting(link, own)))
			bioamp_link_scale(link, BAN_EEG, channel, scale, -MID_SCALE * scale);
	}
}

static void follow_run(bioamp_link *link, struct ban *device, bool running)
{
	if (running && !device->running) {
		bioamp_link_restart(link);
		device->packets = 0;
		device->fresh = false;
	}

	device->running = running;
}

/* Takes in what a setting's value means for the samples from here on. */
void bioamp_ban_follow(bioamp_link *link, struct ban *device, const char *key, const char *value)
{
	const uint32_t number = number_in(value);

	if (strcmp(key, BAN_RUN) == 0)
		follow_run(link, device, strcmp(value, "On") == 0);
	if (!number)
		return;

	if (strcmp(key, BAN_EEG_RATE) == 0) {
		device->rate_is_told = true;
		set_eeg_rate(link, device, number);
	} else if (strcmp(key, BAN_DC_RATE) == 0) {
		set_rate(link, device, BAN_DC, number);
	} else if (strcmp(key, BAN_ACCEL_RATE) == 0) {
		set_rate(link, device, BAN_ACCEL, number);
	} else if (device->scale > 0) {
		follow_gain(link, device, key, number);
	}
}

/* Loss only lengthens a step, so one that is too short means a higher rate. */
static void guess_rate(bioamp_link *link, struct ban *device, uint32_t step)
{
	if (device->rate_is_told || step >= device->step || (step != 2048 && step != 1024))
		return;

	set_eeg_rate(link, device, EEG_ROWS * TICKS_PER_SECOND / step);
	bioamp_link_notify(link, BIOAMP_EVENT_MESSAGE,
			   "the timestamps show a rate of %u Hz; sample_rate overrides that",
			   EEG_ROWS * TICKS_PER_SECOND / step);
}

/* Whether a jump to this timestamp, soon after the beginning, leaves a stale one behind. */
static bool leaves_stale(const struct ban *device, uint32_t timestamp)
{
	if (timestamp == FIRST_TIMESTAMP)
		return true;

	/* Unless the start was seen, high timestamps may be those of a long measurement. */
	return device->running &&
	       (timestamp < device->timestamp || device->timestamp > MAX_STALE * FIRST_TIMESTAMP);
}

static void follow_timestamp(bioamp_link *link, struct ban *device, uint32_t timestamp,
			     uint32_t step_ahead)
{
	const uint32_t step = timestamp - device->timestamp;

	if (device->packets == 0) {
		guess_rate(link, device, step_ahead);
	} else if (step != device->step) {
		if (!device->fresh && leaves_stale(device, timestamp)) {
			bioamp_link_restart(link);
			guess_rate(link, device, step_ahead);
		} else if (step == device->last_step) {
			guess_rate(link, device, step);
		}
	}

	device->packets++;
	device->fresh |= timestamp <= FIRST_TIMESTAMP || device->packets > MAX_STALE;
	device->last_step = step;
	device->timestamp = timestamp;
}

static inline void get_words(int64_t *restrict counts, const uint8_t *restrict bytes, size_t count)
{
	for (size_t i = 0; i < count; i++)
		counts[i] = (int16_t)(bytes[2 * i] | bytes[2 * i + 1] << 8);
}

static void decode_eeg(bioamp_link *link, uint32_t timestamp, const uint8_t *block)
{
	int64_t eeg[EEG_ROWS][BAN_CHANNELS], impedance[BLOCKS][ROW_SIZE];

	for (size_t i = 0; i < BLOCKS; i++, block += 5 * ROW_SIZE) {
		get_words(eeg[4 * i], block, BAN_CHANNELS);
		for (size_t byte = 0; byte < ROW_SIZE; byte++)
			impedance[i][byte] = block[ROW_SIZE + byte];
		for (size_t row = 1; row < 4; row++)
			get_words(eeg[4 * i + row], block + (row + 1) * ROW_SIZE, BAN_CHANNELS);
	}

	bioamp_link_emit(link, BAN_EEG, timestamp, (const int64_t *)eeg, EEG_ROWS);
	bioamp_link_emit(link, BAN_IMPEDANCE, timestamp, (const int64_t *)impedance, BLOCKS);
}

static void decode_words(bioamp_link *link, enum ban_stream stream, uint32_t timestamp,
			 const uint8_t *bytes, int32_t rows)
{
	int64_t counts[DC_ROWS * (BAN_CHANNELS + 1)];

	get_words(counts, bytes, (size_t)rows * (size_t)streams[stream].channels);
	bioamp_link_emit(link, stream, timestamp, counts, rows);
}

void bioamp_ban_take_data(bioamp_link *link, struct ban *device, const uint8_t *packet,
			  uint32_t step_ahead)
{
	const uint32_t timestamp = (uint32_t)bioamp_get_le(packet + BAN_TIMESTAMP_AT, 4);
	const uint8_t *samples = packet + BAN_SAMPLES_AT;

	if (packet[BAN_ID_AT] == BAN_ID_EEG) {
		follow_timestamp(link, device, timestamp, step_ahead);
		decode_eeg(link, timestamp, samples);
	} else if (packet[BAN_ID_AT] == BAN_ID_DC) {
		decode_words(link, BAN_DC, timestamp, samples, DC_ROWS);
	} else {
		decode_words(link, BAN_ACCEL, timestamp, samples, ACCEL_ROWS);
	}
}
