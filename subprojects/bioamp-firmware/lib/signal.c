/* SPDX-License-Identifier: MIT */

#include <bioamp-firmware/signal.h>

/*
 * Fixed point throughout, so that no division needs 64 bits: time is in 1/65536 s, a turn of
 * phase is 65536, waves run from -ONE to ONE, and a millivolt is 2^20.
 */
#define ONE 4096
#define MILLIVOLT (1 << 20)
#define MICROVOLT (MILLIVOLT / 1000)

/* An octave is named by the log2 of the time between its random values: 4 ms to 2 s. */
#define FASTEST_OCTAVE 8
#define SLOWEST_OCTAVE 17

#define OCTAVE_UV 7
#define ALPHA_UV 40
#define HUM_UV 4
#define SENSOR_UV 20000
#define TEST_UV 1875
#define ALPHA_HZ 10
#define MAINS_HZ 50
#define TEST_HALF_PERIOD 33554 /* 0.512 s */

int64_t fw_signal_ramp(const struct fw_input *input, unsigned int channel, uint32_t n)
{
	uint32_t mask = UINT32_MAX >> (32 - input->bits);
	uint32_t u = input->bits <= 16 ? n + 37 * channel : 4099 * n + 65537 * channel;

	return (int64_t)(u & mask) - (input->is_signed ? mask / 2 + 1 : 0);
}

static uint32_t hash(uint32_t x)
{
	x = (x ^ x >> 16) * 0x85ebca6bU;
	x = (x ^ x >> 13) * 0xc2b2ae35U;
	return x ^ x >> 16;
}

static int32_t random_value(uint32_t key, uint32_t step)
{
	return (int32_t)(hash(key + step * 0x9e3779b9U) % (2 * ONE)) - ONE;
}

/* Random values joined by straight lines. */
static int32_t wander(uint32_t key, uint32_t time, unsigned int octave)
{
	int32_t from = random_value(key + octave, time >> octave);
	int32_t to = random_value(key + octave, (time >> octave) + 1);
	int32_t part = (int32_t)((time << (32 - octave)) >> 20);

	return from + (to - from) * part / ONE;
}

/* A parabola, corrected to within 0.2% of a sine. */
static int32_t sine(uint32_t phase)
{
	int32_t x = (int32_t)(phase & 0x7fff);
	int32_t y = x * (0x8000 - x) / 0x10000;

	y = y * (31 * ONE + 9 * y) / (40 * ONE);
	return phase & 0x8000 ? -y : y;
}

/* The same power in each octave makes a 1/f spectrum. */
static int32_t background(uint32_t key, uint32_t time)
{
	int32_t sum = 0;

	for (unsigned int octave = FASTEST_OCTAVE; octave <= SLOWEST_OCTAVE; octave++)
		sum += wander(key, time, octave);
	return sum;
}

/* Bursts of a few seconds, whose frequency strays by up to half a hertz. */
static int32_t alpha(uint32_t key, uint32_t time)
{
	int32_t strength = wander(key, time, 17) + ONE / 4;
	uint32_t stray = (uint32_t)(4 * wander(key, time, 16));

	return strength > 0 ? strength * sine(ALPHA_HZ * time + stray) / ONE : 0;
}

/* In 1/ONE microvolts, as is sensor(). Alpha and hum are common to the whole head. */
static int32_t electrode(uint32_t head, uint32_t key, uint32_t time)
{
	return OCTAVE_UV * background(key, time) + ALPHA_UV * alpha(head, time) +
	       HUM_UV * sine(MAINS_HZ * time);
}

static int32_t sensor(uint32_t key, uint32_t time)
{
	return SENSOR_UV * (sine(time / 4 + key) + wander(key, time, 19));
}

static int32_t level_of(enum fw_source source, uint32_t head, uint32_t key, uint32_t time)
{
	switch (source) {
	case FW_SOURCE_SENSOR:
		return sensor(key, time);
	case FW_SOURCE_SHORTED:
		return random_value(key, time) / 2;
	case FW_SOURCE_TEST:
		return time / TEST_HALF_PERIOD % 2 ? -TEST_UV * ONE : TEST_UV * ONE;
	default:
		return electrode(head, key, time);
	}
}

int64_t fw_signal_lifelike(const struct fw_input *input, unsigned int channel, uint32_t n,
			   uint32_t seed)
{
	uint32_t rate = input->rate_hz;
	uint32_t time = (n / rate << 16) + (n % rate << 16) / rate;
	uint32_t head = hash(seed);
	uint32_t key = hash(head + channel + 1);
	int64_t half = (uint32_t)1 << (input->bits - 1);
	int64_t level = level_of(input->source, head, key, time);
	int64_t count = level * MICROVOLT / ONE * input->counts_per_mv / MILLIVOLT;

	if (count < -half)
		count = -half;
	if (count >= half)
		count = half - 1;
	return input->is_signed ? count : count + half;
}
