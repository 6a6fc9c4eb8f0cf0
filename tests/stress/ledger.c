/* SPDX-License-Identifier: MIT */

#include "ledger.h"

#include <inttypes.h>
#include <math.h>

#include "resources.h"

#define BLOCK 100

/*
 * The clock's fit has three minutes to settle. Bursts of 16 ms nearly keep step with the lines, so
 * arrivals tell the phase only once a minute, and an outage just then can cost a sample's period.
 */
#define SETTLED (180 * AMBER_RATE)
#define TOLERANCE 0.005
#define RMS_TOLERANCE 0.0005
#define EARLY_TOLERANCE 0.02

/* Events come no later than the sample after them, so the gap must be there already. */
static void take_gap(struct ledger *ledger)
{
	const bioamp_event *event = ledger->event;

	do {
		assert_int_equal(bioamp_read_event(ledger->device, ledger->event, 0), 1);
		assert_int_not_equal(bioamp_event_kind(event), BIOAMP_EVENT_RESTART);
		assert_int_not_equal(bioamp_event_kind(event), BIOAMP_EVENT_WARNING);
		assert_int_not_equal(bioamp_event_kind(event), BIOAMP_EVENT_MARK);
	} while (bioamp_event_kind(event) != BIOAMP_EVENT_GAP);

	assert_int_equal(bioamp_event_index(event), ledger->next);
	assert_in_range(bioamp_event_cause(event), BIOAMP_CAUSE_LOST, BIOAMP_CAUSE_DAMAGED);
	assert_false(bioamp_event_is_estimated(event));
	ledger->next += bioamp_event_value(event);
	ledger->lost += bioamp_event_value(event);
	ledger->gaps++;
}

static void check_counts(const struct ledger *ledger, int64_t index, const int64_t *counts)
{
	int64_t difference = 0;

	for (int i = 0; i < AMBER_CHANNELS; i++)
		difference |= counts[i] ^ ramp(ledger->first + index, i);
	if (difference)
		fail_msg("sample %" PRId64 " is wrong", index);
}

static void check_time(struct ledger *ledger, int64_t index, double time)
{
	double error;

	if (index >= SETTLED && isnan(ledger->origin))
		ledger->origin = time - ledger->taken(index);
	error = fabs(time - ledger->origin - ledger->taken(index));

	if (!(time > ledger->latest) || error > (index < SETTLED ? EARLY_TOLERANCE : TOLERANCE))
		fail_msg("sample %" PRId64 " is %g s off, and %g s after the one before", index,
			 error, time - ledger->latest);
	if (index >= SETTLED) {
		ledger->worst = fmax(ledger->worst, error);
		ledger->squares += error * error;
		ledger->timed++;
	}
	ledger->latest = time;
}

int32_t ledger_read(struct ledger *ledger, int32_t timeout_ms)
{
	int64_t counts[BLOCK][AMBER_CHANNELS], indices[BLOCK];
	double times[BLOCK];
	int32_t count = bioamp_read_counts(ledger->device, 0, counts[0], times, indices, NULL, NULL,
					   BLOCK, timeout_ms);

	for (int32_t i = 0; i < count; i++) {
		while (ledger->next < indices[i])
			take_gap(ledger);
		assert_int_equal(indices[i], ledger->next++);
		check_counts(ledger, indices[i], counts[i]);
		check_time(ledger, indices[i], times[i]);
	}

	if (ledger->next < SETTLED)
		ledger->heap = heap_in_use();
	else if (bioamp_is_started(ledger->device))
		assert_int_equal(heap_in_use(), ledger->heap);

	return count;
}

void ledger_close(struct ledger *ledger)
{
	int64_t delivered = ledger->next - ledger->lost;

	if (ledger->timed > 0) {
		double rms = sqrt(ledger->squares / ledger->timed);

		print_message("%" PRId64 " samples delivered, and %" PRId64 " in %" PRId64
			      " gaps\n",
			      delivered, ledger->lost, ledger->gaps);
		print_message("times off by %.2f ms RMS, at most %.2f; heap %" PRId64 " bytes\n",
			      1000 * rms, 1000 * ledger->worst, ledger->heap);
		assert_true(rms < RMS_TOLERANCE);
	}

	assert_near(bioamp_stat(ledger->device, 0, BIOAMP_STAT_SAMPLES), delivered, 0);
	assert_near(bioamp_stat(ledger->device, 0, BIOAMP_STAT_LOST), ledger->lost, 0);
	assert_near(bioamp_stat(ledger->device, 0, BIOAMP_STAT_GAPS), ledger->gaps, 0);
	assert_int_equal(bioamp_close(ledger->device), 0);
	bioamp_event_free(ledger->event);
}
