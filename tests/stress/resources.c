/* SPDX-License-Identifier: MIT */

/* The linker's --wrap sends each call of NAME to __wrap_NAME, and __real_NAME to the original. */

#include "resources.h"

#include <errno.h>
#include <execinfo.h>
#include <malloc.h>
#include <pthread.h>
#include <stdatomic.h>

#define MAX_TRACED 4096
#define TRACE_DEPTH 12

#define WRAP(type, name, ...)                                                                      \
	type __real_##name(__VA_ARGS__);                                                           \
	__attribute__((used)) type __wrap_##name(__VA_ARGS__);                                     \
	type __wrap_##name(__VA_ARGS__)

static _Atomic int64_t bytes, allocations, threads, requests, first_refused, end_of_refused;

static atomic_bool tracing;
static _Atomic int64_t traced;
static uint16_t origins[MAX_TRACED];

static void trace(void)
{
	void *calls[TRACE_DEPTH];
	int64_t number = traced++;
	uint64_t hash = 0;

	for (int i = backtrace(calls, TRACE_DEPTH); i-- > 0;)
		hash = hash * 0x9e3779b97f4a7c15 + (uintptr_t)calls[i];
	if (number < MAX_TRACED)
		origins[number] = (uint16_t)(hash % UINT16_MAX + 1);
}

static bool refuses(void)
{
	int64_t number = requests++;

	if (tracing)
		trace();
	if (number < first_refused || number >= end_of_refused)
		return false;

	errno = ENOMEM;

	return true;
}

static void *count(void *memory)
{
	bytes += (int64_t)malloc_usable_size(memory);
	allocations++;

	return memory;
}

WRAP(void *, malloc, size_t size)
{
	return refuses() ? NULL : count(__real_malloc(size));
}

WRAP(void *, calloc, size_t number, size_t size)
{
	return refuses() ? NULL : count(__real_calloc(number, size));
}

WRAP(void *, realloc, void *memory, size_t size)
{
	if (refuses())
		return NULL;

	bytes -= (int64_t)malloc_usable_size(memory);

	return count(__real_realloc(memory, size));
}

WRAP(char *, realpath, const char *path, char *resolved)
{
	if (resolved)
		return __real_realpath(path, resolved);

	return refuses() ? NULL : count(__real_realpath(path, NULL));
}

WRAP(void, free, void *memory)
{
	bytes -= (int64_t)malloc_usable_size(memory);
	__real_free(memory);
}

WRAP(int, pthread_create, pthread_t *thread, const pthread_attr_t *attributes, void *(*run)(void *),
     void *argument)
{
	int error = refuses() ? EAGAIN : __real_pthread_create(thread, attributes, run, argument);

	threads += error == 0;

	return error;
}

WRAP(int, pthread_join, pthread_t thread, void **result)
{
	threads--;

	return __real_pthread_join(thread, result);
}

#ifdef __SANITIZE_ADDRESS__
void __sanitizer_malloc_hook(const volatile void *memory, size_t size);

void __sanitizer_malloc_hook(const volatile void *memory, size_t size)
{
	(void)memory;
	(void)size;
	allocations++;
}
#endif

int64_t heap_in_use(void)
{
	return bytes;
}

int64_t heap_allocations(void)
{
	return allocations;
}

int64_t threads_in_use(void)
{
	return threads;
}

void resources_ration(int64_t granted, int64_t refused)
{
	first_refused = requests + granted;
	end_of_refused = first_refused + refused;
}

void resources_trace(void)
{
	traced = 0;
	tracing = true;
}

uint16_t resources_origin(int64_t request)
{
	return request < traced && request < MAX_TRACED ? origins[request] : 0;
}

bool resources_restore(void)
{
	bool refused = end_of_refused > 0 && requests > first_refused;

	end_of_refused = 0;
	tracing = false;

	return refused;
}
