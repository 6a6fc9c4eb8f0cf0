/* SPDX-License-Identifier: MIT */

#ifndef TESTS_FUZZ_DIALOGUE_H
#define TESTS_FUZZ_DIALOGUE_H

#include "fuzz.h"

/* A call is three bytes: one of these, the number of a setting or command, and a value's pick. */
enum call {
	CALL_START,
	CALL_STOP,
	CALL_GET,
	CALL_SET,
	CALL_SEND,
	CALL_WAIT,
	CALL_MARK,
	CALLS
};

void make_call(struct bench *bench, struct input call);

#endif /* TESTS_FUZZ_DIALOGUE_H */
