/* SPDX-License-Identifier: MIT */

#include <bioamp-firmware/device.h>

#include "fuzz.h"

static const struct fw_device *const firmwares[] = {
#define FW_DEVICE(name) &fw_##name,
#include <bioamp-firmware/devices.def>
#undef FW_DEVICE
};

_Noreturn void fail(const char *file, int line, const char *condition)
{
	fprintf(stderr, "%s:%d: this does not hold: %s\nThe latest error: %s\n", file, line,
		condition, bioamp_last_error());
	abort();
}

static bool describe(struct target *target, const char *kind, const char *protocol,
		     void (*run)(const char *protocol, struct input input))
{
	*target = (struct target){ .protocol = protocol, .run = run };
	snprintf(target->name, sizeof(target->name), protocol ? "%s-%s" : "%s", kind, protocol);

	return true;
}

bool target_at(size_t number, struct target *target)
{
	for (size_t i = 0; i < BA_COUNT(firmwares); i++) {
		const char *protocol = firmwares[i]->name;

		if (number-- == 0)
			return describe(target, "decoder", protocol, fuzz_decoder);
		if (number-- == 0)
			return describe(target, "dialogue", protocol, fuzz_dialogue);
		if (firmwares[i]->receive && number-- == 0)
			return describe(target, "firmware", protocol, fuzz_firmware);
	}

	if (number == 0)
		return describe(target, "detect", NULL, fuzz_detect);
	if (number == 1)
		return describe(target, "cues", NULL, fuzz_cues);

	return number == 2 && describe(target, "pcapng", NULL, fuzz_pcapng);
}

struct target target_find(const char *name)
{
	struct target target;

	for (size_t i = 0; target_at(i, &target); i++) {
		if (strcmp(target.name, name) == 0)
			return target;
	}

	fprintf(stderr, "no target is called '%s'; valid:", name);
	for (size_t i = 0; target_at(i, &target); i++)
		fprintf(stderr, " %s", target.name);
	fputc('\n', stderr);
	exit(2);
}
