/* SPDX-License-Identifier: MIT */

/* libFuzzer's way in. It keeps the command line to itself, so BIOAMP_FUZZ names the target. */

#include "fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
	static struct target target;

	if (!target.run) {
		const char *name = getenv("BIOAMP_FUZZ");

		target = target_find(name ? name : "");
	}

	target.run(target.protocol, (struct input){ bytes, size });

	return 0;
}
