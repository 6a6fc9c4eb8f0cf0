/* SPDX-License-Identifier: MIT */

/* What all the benchmarks' programs use. Any failure ends the program. */

#ifndef BENCH_H
#define BENCH_H

#include <bioamp/bioamp.h>
#include <err.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

static inline int32_t must(int32_t status)
{
	if (status < 0)
		errx(1, "%s", bioamp_last_error());

	return status;
}

static inline void *allocate(size_t count, size_t size)
{
	void *memory = calloc(count, size);

	if (!memory)
		errx(1, "out of memory");

	return memory;
}

static inline double seconds_on(clockid_t clock)
{
	struct timespec time;

	clock_gettime(clock, &time);

	return (double)time.tv_sec + (double)time.tv_nsec * 1e-9;
}

static inline double now(void)
{
	return seconds_on(CLOCK_MONOTONIC);
}

/* Of all threads, in the program and in the kernel. */
static inline double cpu_seconds(void)
{
	return seconds_on(CLOCK_PROCESS_CPUTIME_ID);
}

static inline void sleep_until(double time)
{
	struct timespec until = { .tv_sec = (time_t)time };

	until.tv_nsec = (long)((time - (double)until.tv_sec) * 1e9);
	clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &until, NULL);
}

#endif /* BENCH_H */
