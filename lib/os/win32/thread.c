/* SPDX-License-Identifier: MIT */

#include <errno.h>
#include <process.h>
#include <windows.h>

#include "os/os.h"

/* As on Linux. Otherwise it is whatever the program chose for itself. */
#define STACK_SIZE (8 << 20)

/* From 1601 to 1970, in the 100 ns of a FILETIME. */
#define UNIX_EPOCH 116444736000000000

_Static_assert(sizeof(SRWLOCK) == sizeof(ba_os_mutex), "a mutex is one pointer");
_Static_assert(sizeof(CONDITION_VARIABLE) == sizeof(ba_os_cond), "a condition is one pointer");

double ba_os_now(void)
{
	LARGE_INTEGER count, rate;

	QueryPerformanceCounter(&count);
	QueryPerformanceFrequency(&rate);

	return (double)count.QuadPart / (double)rate.QuadPart;
}

int64_t ba_os_wall_now(void)
{
	FILETIME now;

	GetSystemTimePreciseAsFileTime(&now);

	return (((int64_t)now.dwHighDateTime << 32 | now.dwLowDateTime) - UNIX_EPOCH) * 100;
}

void ba_mutex_init(struct ba_mutex *mutex)
{
	InitializeSRWLock((SRWLOCK *)&mutex->handle);
}

void ba_mutex_destroy(struct ba_mutex *mutex)
{
	(void)mutex;
}

void ba_mutex_lock(struct ba_mutex *mutex)
{
	AcquireSRWLockExclusive((SRWLOCK *)&mutex->handle);
}

void ba_mutex_unlock(struct ba_mutex *mutex)
{
	ReleaseSRWLockExclusive((SRWLOCK *)&mutex->handle);
}

void ba_cond_init(struct ba_cond *cond)
{
	InitializeConditionVariable((CONDITION_VARIABLE *)&cond->handle);
}

void ba_cond_destroy(struct ba_cond *cond)
{
	(void)cond;
}

void ba_cond_wake(struct ba_cond *cond)
{
	WakeAllConditionVariable((CONDITION_VARIABLE *)&cond->handle);
}

void ba_cond_wait(struct ba_cond *cond, struct ba_mutex *mutex, double deadline)
{
	SleepConditionVariableSRW((CONDITION_VARIABLE *)&cond->handle, (SRWLOCK *)&mutex->handle,
				  (DWORD)ba_os_milliseconds_until(deadline), 0);
}

static unsigned int __stdcall enter(void *argument)
{
	struct ba_thread *thread = argument;

	thread->run(thread->argument);

	return 0;
}

int ba_thread_start(struct ba_thread *thread, void (*run)(void *argument), void *argument)
{
	thread->run = run;
	thread->argument = argument;

	thread->handle = (HANDLE)_beginthreadex(NULL, STACK_SIZE, enter, thread,
						STACK_SIZE_PARAM_IS_A_RESERVATION, NULL);
	if (!thread->handle)
		return ba_fail(BIOAMP_ERR_RESOURCE, "cannot start a thread: %s", strerror(errno));

	thread->joinable = true;

	return 0;
}

void ba_thread_join(struct ba_thread *thread)
{
	if (thread->joinable) {
		WaitForSingleObject(thread->handle, INFINITE);
		CloseHandle(thread->handle);
	}
	thread->joinable = false;
}
