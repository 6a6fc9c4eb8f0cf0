/* SPDX-License-Identifier: MIT */

/* The table of emulated devices that test_emulated.c runs. */

#ifndef TESTS_EMULATED_H
#define TESTS_EMULATED_H

#include "support.h"

/* Every command needs one. A setting without one is set to each of its choices or limits. */
struct example {
	const char *key;
	const char *input;    /* A command's arguments, or the only value to give a setting. */
	const char *reply;    /* Part of a command's reply, or a setting's value after opening. */
	const char *needs[2]; /* A setting and its value, which a command needs first. */
};

enum trait {
	FROM_ZERO = 1,  /* Each start begins the ramp anew. */
	MAY_REFUSE = 2, /* Its firmware lacks some settings or commands. */
	WIDENED = 4,    /* Its counts are the ramp times 2^32. */
};

struct model {
	const char *protocol;
	const char *options;
	int32_t channels;
	int32_t bits; /* Of the ramp; negative if it is signed. */
	double rate;
	const struct example *examples;
	int traits;
};

/* It ends with a NULL protocol. */
extern const struct model models[];

#endif /* TESTS_EMULATED_H */
