/* SPDX-License-Identifier: MIT */

/*
 * A long recording of AMBER on a faulty link, for as many hours as the argument says.
 *
 * The format has no checksum, so a changed, lost or extra digit or sign in a count passes, and so
 * can two half lines that join. Those faults are left out. The emulator cannot spare them, nor
 * begin near the wrap of the sequence number, so the first test writes the lines itself.
 */

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "ledger.h"

#define LONGEST_LINE 512
#define BURST 0.016
#define LEAST_DELAY 0.0003
#define DRIFT 73e-6

enum fault {
	LOST_LINES,
	LOST_HEAD,
	LOST_TAIL,
	LOST_COMMA,
	EXTRA_COMMA,
	STRAY_BYTE,
	TOO_LARGE,
	NOISE,
	WRONG_SEQUENCE,
	STALL,
	FAULTS,
};

struct wire {
	struct ledger ledger;
	struct rng rng;
	int64_t index;
	int64_t spoilt;
	double stalled_until;
	double arrival;
	size_t size;
	char bytes[1 << 15];
};

static int64_t length = 10 * 60 * AMBER_RATE;

static double steady(int64_t index)
{
	return (double)index / AMBER_RATE / (1 + DRIFT);
}

/* The rate swings by 20 ppm each hour, as in a room that warms and cools. */
static double swinging(int64_t index)
{
	double turn = 2 * M_PI / 3600;

	return steady(index) + 10e-6 / turn * sin(turn * steady(index));
}

/* With printf(), writing the lines would take ten times as long as decoding them. */
static char *put_number(char *at, int64_t number)
{
	char digits[32] = "", *first = digits + 16;
	uint32_t rest = (uint32_t)llabs(number);

	do {
		*--first = (char)('0' + rest % 10);
		rest /= 10;
	} while (rest);

	*at = '-';
	at += number < 0;
	memcpy(at, first, 16);
	at += digits + 16 - first;
	*at = ',';

	return at + 1;
}

static size_t put_line(char *line, int64_t n, uint32_t sequence)
{
	char *at = put_number(stpcpy(line, "DATA:"), sequence);

	for (int i = 0; i < AMBER_CHANNELS; i++)
		at = put_number(at, ramp(n, i));

	return (size_t)(stpcpy(at, "0\n\r") - line);
}

static void flush(struct wire *wire)
{
	double delay = LEAST_DELAY + 1e-6 * rng_between(&wire->rng, 0, 1000);

	assert_int_equal(bioamp_decoder_feed(wire->ledger.device, (uint8_t *)wire->bytes,
					     (int32_t)wire->size, wire->arrival + delay),
			 0);
	wire->size = 0;
	while (ledger_read(&wire->ledger, 0) > 0)
		continue;
}

/* Adds the next line to its burst, and returns it. */
static char *send_line(struct wire *wire, uint32_t wrong_bits)
{
	double arrival = ceil(fmax(swinging(wire->index), wire->stalled_until) / BURST) * BURST;
	int64_t n = wire->ledger.first + wire->index++;
	char *line;

	if (arrival > wire->arrival || wire->size > sizeof(wire->bytes) - 2 * LONGEST_LINE)
		flush(wire);

	line = wire->bytes + wire->size;
	wire->size += put_line(line, n, (uint32_t)n ^ wrong_bits);
	wire->arrival = arrival;

	return line;
}

static void splice(struct wire *wire, char *at, size_t removed, const char *added)
{
	size_t size = strlen(added);

	memmove(at + size, at + removed, (size_t)(wire->bytes + wire->size - at) - removed);
	memcpy(at, added, size); /* NOLINT(bugprone-not-null-terminated-result): mid-line */
	wire->size += size - removed;
}

static void send_spoilt_line(struct wire *wire, enum fault fault)
{
	char *line = send_line(wire, 0), *at = line + rng_between(&wire->rng, 1, 100);
	char stray[] = { (char)rng_between(&wire->rng, 'a', 0xff), '\0' };

	if (fault == LOST_HEAD)
		splice(wire, line, (size_t)(at - line), "");
	else if (fault == LOST_TAIL)
		wire->size = (size_t)(at - wire->bytes);
	else if (fault == LOST_COMMA)
		splice(wire, strchr(at, ','), 1, "");
	else if (fault == EXTRA_COMMA)
		splice(wire, at, 0, ",");
	else if (fault == TOO_LARGE)
		splice(wire, strchr(at, ',') + 1, 0, "9999999");
	else
		splice(wire, at, rng_next(&wire->rng) % 2, stray);
	wire->spoilt++;
}

/* Mostly short, but now and then up to the longest. */
static int64_t draw_length(struct wire *wire, int64_t longest)
{
	return rng_between(&wire->rng, 1, rng_next(&wire->rng) % 50 ? 20 : longest);
}

static void lose_lines(struct wire *wire, int64_t count)
{
	wire->index += count;
	wire->spoilt += count;
}

static void strike(struct wire *wire, enum fault fault)
{
	if (fault == LOST_LINES) {
		lose_lines(wire, draw_length(wire, 60 * AMBER_RATE));
	} else if (fault == STALL) {
		wire->stalled_until =
			fmax(wire->stalled_until,
			     swinging(wire->index + draw_length(wire, 10 * AMBER_RATE)));
	} else if (fault == WRONG_SEQUENCE) {
		send_line(wire, 1U << rng_between(&wire->rng, 0, 31));
	} else if (fault == NOISE) {
		for (int64_t left = draw_length(wire, LONGEST_LINE / 2); left > 0; left--)
			wire->bytes[wire->size++] = (char)rng_next(&wire->rng);
	} else {
		send_spoilt_line(wire, fault);
	}
}

static void send_lines(struct wire *wire, int64_t count)
{
	while (count-- > 0)
		send_line(wire, 0);
}

static void plug(struct wire *wire, int64_t wrap)
{
	bioamp_options *options = options_from("protocol=amber");

	*wire = (struct wire){
		.ledger = { .event = bioamp_event_new(),
			    .taken = swinging,
			    .origin = LEAST_DELAY,
			    .first = (INT64_C(1) << 32) - wrap,
			    .latest = -INFINITY },
		.rng = { 24 },
	};
	assert_int_equal(bioamp_decoder_open(&wire->ledger.device, options), 0);
	bioamp_options_free(options);
}

/* Only the lines that a fault has struck may be missing. */
static void unplug(struct wire *wire)
{
	flush(wire);
	assert_int_equal(bioamp_decoder_finish(wire->ledger.device), 0);
	while (ledger_read(&wire->ledger, 0) > 0)
		continue;

	assert_int_equal(wire->ledger.next, wire->index);
	assert_int_equal(wire->ledger.lost, wire->spoilt);
	ledger_close(&wire->ledger);
}

static void every_line_is_delivered_or_reported(void **state)
{
	static struct wire wire;

	(void)state;
	plug(&wire, length / 2);
	send_lines(&wire, AMBER_RATE);
	while (wire.index < length) {
		strike(&wire, rng_next(&wire.rng) % FAULTS);
		send_lines(&wire, rng_between(&wire.rng, 3, rng_next(&wire.rng) % 2 ? 10 : 1000));
	}
	unplug(&wire);
}

static void any_fault_may_strike_at_the_wrap(void **state)
{
	static struct wire wire;

	(void)state;
	for (int fault = 0; fault < FAULTS; fault++) {
		for (int wrap = 199; wrap <= 202; wrap++) {
			plug(&wire, wrap);
			send_lines(&wire, 200);
			strike(&wire, fault);
			send_lines(&wire, 50);
			unplug(&wire);
		}
	}
}

static void stalls_on_both_sides_of_an_outage_move_no_time(void **state)
{
	static struct wire wire;

	(void)state;
	plug(&wire, 0);
	send_lines(&wire, 10 * AMBER_RATE);
	for (int side = 0; side < 2; side++) {
		wire.stalled_until = swinging(wire.index + 10);
		send_lines(&wire, 3);
		lose_lines(&wire, side ? 20 : 6 * AMBER_RATE);
	}
	send_lines(&wire, AMBER_RATE);
	unplug(&wire);
}

/* The firmware's own lines, through a device's reader thread. */
static void every_sample_of_the_emulator_is_delivered_or_reported(void **state)
{
	struct ledger ledger = { .event = bioamp_event_new(), .taken = steady, .origin = NAN };
	bioamp_options *options;
	int64_t counts[AMBER_CHANNELS];
	char text[256];

	(void)state;
	snprintf(text, sizeof(text),
		 "fast=on signal=ramp faults_from=1 lost_frames=0.002 stall_every=97 "
		 "stall_length=3 burst_every=%g drift=%g duration=%g",
		 BURST, DRIFT * 1e6, (double)length / AMBER_RATE);
	options = options_from(text);
	assert_int_equal(bioamp_open(&ledger.device, "emu:amber", options), 0);
	assert_int_equal(bioamp_start(ledger.device), 0);

	/* The device has been counting since it was powered on. */
	assert_int_equal(
		bioamp_read_counts(ledger.device, 0, counts, NULL, NULL, NULL, NULL, 1, -1), 1);
	ledger.first = (counts[0] - ramp(0, 0)) / 4099;
	ledger.next = 1;

	while (ledger_read(&ledger, -1) > 0)
		continue;
	assert_int_equal(ledger_read(&ledger, 0), BIOAMP_END);
	assert_int_equal(ledger.next, length);
	assert_in_range(ledger.lost, length / 1000, length / 250);
	ledger_close(&ledger);
	bioamp_options_free(options);
}

int main(int argc, char **argv)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(any_fault_may_strike_at_the_wrap),
		cmocka_unit_test(stalls_on_both_sides_of_an_outage_move_no_time),
		cmocka_unit_test(every_line_is_delivered_or_reported),
		cmocka_unit_test(every_sample_of_the_emulator_is_delivered_or_reported),
	};

	if (argc > 1)
		length = llround(strtod(argv[1], NULL) * 3600 * AMBER_RATE);

	return cmocka_run_group_tests(tests, NULL, NULL);
}
