/* SPDX-License-Identifier: MIT */

/* Takes the place of this folder in a build without the emulator, so the interface is the same. */

#include "common.h"

#define absent(result) ba_fail(result, "this build lacks the feature 'emulator'")

BIOAMP_API const char *bioamp_emulator_name(int32_t number)
{
	(void)number;

	return absent(NULL);
}

BIOAMP_API const char *bioamp_emulator_variant(const char *name, int32_t variant)
{
	(void)name;
	(void)variant;

	return absent(NULL);
}

BIOAMP_API const bioamp_param *bioamp_emulator_option(int32_t option)
{
	(void)option;

	return absent(NULL);
}

BIOAMP_API int32_t bioamp_emulator_open(bioamp_emulator **emulator, const char *name,
					const bioamp_options *options)
{
	(void)name;
	(void)options;
	if (emulator)
		*emulator = NULL;

	return absent(BIOAMP_ERR_SOURCE);
}

BIOAMP_API const char *bioamp_emulator_port(bioamp_emulator *emulator, int32_t port)
{
	(void)emulator;
	(void)port;

	return absent(NULL);
}

BIOAMP_API int32_t bioamp_emulator_wait(bioamp_emulator *emulator, int32_t timeout_ms)
{
	(void)emulator;
	(void)timeout_ms;

	return absent(BIOAMP_ERR_SOURCE);
}

BIOAMP_API void bioamp_emulator_close(bioamp_emulator *emulator)
{
	(void)emulator;
}
