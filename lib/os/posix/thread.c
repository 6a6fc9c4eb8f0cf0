/* SPDX-License-Identifier: MIT */

#include <signal.h>
#include <time.h>

#include "os/os.h"

double ba_os_now(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);

	return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

int64_t ba_os_wall_now(void)
{
	struct timespec now;

	clock_gettime(CLOCK_REALTIME, &now);

	return (int64_t)now.tv_sec * 1000000000 + now.tv_nsec;
}

void ba_mutex_init(struct ba_mutex *mutex)
{
	pthread_mutex_init(&mutex->handle, NULL);
}

void ba_mutex_destroy(struct ba_mutex *mutex)
{
	pthread_mutex_destroy(&mutex->handle);
}

void ba_mutex_lock(struct ba_mutex *mutex)
{
	pthread_mutex_lock(&mutex->handle);
}

void ba_mutex_unlock(struct ba_mutex *mutex)
{
	pthread_mutex_unlock(&mutex->handle);
}

void ba_cond_init(struct ba_cond *cond)
{
	pthread_condattr_t attributes;

	pthread_condattr_init(&attributes);
	pthread_condattr_setclock(&attributes, CLOCK_MONOTONIC);
	pthread_cond_init(&cond->handle, &attributes);
	pthread_condattr_destroy(&attributes);
}

void ba_cond_destroy(struct ba_cond *cond)
{
	pthread_cond_destroy(&cond->handle);
}

void ba_cond_wake(struct ba_cond *cond)
{
	pthread_cond_broadcast(&cond->handle);
}

void ba_cond_wait(struct ba_cond *cond, struct ba_mutex *mutex, double deadline)
{
	struct timespec until;

	if (isinf(deadline)) {
		pthread_cond_wait(&cond->handle, &mutex->handle);
		return;
	}

	until.tv_sec = (time_t)deadline;
	until.tv_nsec = (long)((deadline - floor(deadline)) * 1e9);
	pthread_cond_timedwait(&cond->handle, &mutex->handle, &until);
}

static void *enter(void *argument)
{
	struct ba_thread *thread = argument;

	thread->run(thread->argument);

	return NULL;
}

int ba_thread_start(struct ba_thread *thread, void (*run)(void *argument), void *argument)
{
	sigset_t all, before;
	int error;

	thread->run = run;
	thread->argument = argument;

	sigfillset(&all);
	pthread_sigmask(SIG_SETMASK, &all, &before);
	error = pthread_create(&thread->handle, NULL, enter, thread);
	pthread_sigmask(SIG_SETMASK, &before, NULL);
	if (error)
		return ba_fail(BIOAMP_ERR_RESOURCE, "cannot start a thread: %s",
			       ba_os_reason(error));

	thread->joinable = true;

	return 0;
}

void ba_thread_join(struct ba_thread *thread)
{
	if (thread->joinable)
		pthread_join(thread->handle, NULL);
	thread->joinable = false;
}
