/* SPDX-License-Identifier: MIT */

/*
 * Runs a scenario once in plenty, and then again with each thing that it asks for refused in turn.
 * A scenario notes what it gets, and ends at its first failure. That failure must be
 * BIOAMP_ERR_RESOURCE with its cause, the notes must be those of the first run as far as they go,
 * and nothing may be left behind.
 */

#ifndef TESTS_TRIAL_H
#define TESTS_TRIAL_H

#include "support.h"

/* What a scenario puts here is released after it. */
struct trial {
	bioamp_options *options;
	bioamp_device *device;
	bioamp_device *copy;
	bioamp_emulator *emulator;
	const void *argument;
};

/* Returns whether all went well. */
typedef bool scenario_fn(struct trial *trial);

void trial_sweep(scenario_fn *scenario, const void *argument);

/* Begins the shortage, so that what comes before is not tried again in each scenario. */
bool trial_begin(void);

/* Checks a call's status, and returns whether it succeeded. */
bool trial_call(int32_t status);

void trial_note(const void *bytes, size_t size);
void trial_note_text(const char *text);

/* Replaces the options with those in "key=value key=value". */
bool trial_options(struct trial *trial, const char *text);

#endif /* TESTS_TRIAL_H */
