/* SPDX-License-Identifier: MIT */

#include "common.h"
#include "text.h"

static _Thread_local char last_error[BA_MESSAGE_SIZE];

void ba_set_error_v(const char *format, va_list args)
{
	char message[BA_MESSAGE_SIZE];

	ba_text_vformat(message, sizeof(message), format, args);
	ba_text_copy(last_error, sizeof(last_error), message);
}

void ba_set_error(const char *format, ...)
{
	va_list args;

	va_start(args, format);
	ba_set_error_v(format, args);
	va_end(args);
}

void ba_outcome_keep(struct ba_outcome *outcome, int status)
{
	outcome->status = status;
	ba_text_copy(outcome->message, sizeof(outcome->message),
		     status < BIOAMP_END ? last_error : "there is nothing more to read");
}

int ba_outcome_raise(const struct ba_outcome *outcome)
{
	if (outcome->status < 0)
		ba_set_error("%s", outcome->message);

	return outcome->status;
}

BIOAMP_API const char *bioamp_last_error(void)
{
	return last_error;
}

BIOAMP_API const char *bioamp_version(void)
{
	return BA_VERSION;
}
