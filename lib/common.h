/* SPDX-License-Identifier: MIT */

/* What every file of the library needs. Internal names begin with ba_. */

#ifndef BA_COMMON_H
#define BA_COMMON_H

#include <bioamp/protocol.h>
#include <math.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#define BIOAMP_API BIOAMP_VISIBLE

#define BA_COUNT(array) (sizeof(array) / sizeof((array)[0]))
#define BA_MIN(a, b) ((a) < (b) ? (a) : (b))
#define BA_MAX(a, b) ((a) > (b) ? (a) : (b))

#define BA_MESSAGE_SIZE 2048

/* A status with its message, to carry an error to another thread or a later call. */
struct ba_outcome {
	int status;
	char message[BA_MESSAGE_SIZE];
};

/* Sets this thread's message, which may itself be among the arguments. */
void ba_set_error(const char *format, ...) BIOAMP_PRINTF(1, 2);
void ba_set_error_v(const char *format, va_list args) BIOAMP_PRINTF(1, 0);

/* Macros, so that static analysis sees the value. */
#define ba_fail(status, ...) (ba_set_error(__VA_ARGS__), (status))
#define ba_no_memory() ba_fail(BIOAMP_ERR_RESOURCE, "out of memory")
#define ba_null_argument() ba_fail(BIOAMP_ERR_ARGUMENT, "%s: an argument is NULL", __func__)

/* Keeps a status along with this thread's message. */
void ba_outcome_keep(struct ba_outcome *outcome, int status);

/* Returns the kept status, and makes its message this thread's. */
int ba_outcome_raise(const struct ba_outcome *outcome);

#endif /* BA_COMMON_H */
