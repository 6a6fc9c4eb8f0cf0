/* SPDX-License-Identifier: MIT */

/* What os.h is made of on a POSIX system. */

#ifndef BA_PLATFORM_H
#define BA_PLATFORM_H

#include <pthread.h>

typedef pthread_mutex_t ba_os_mutex;
typedef pthread_cond_t ba_os_cond;
typedef pthread_t ba_os_thread;

#define BA_OS_MUTEX_INIT PTHREAD_MUTEX_INITIALIZER

/* How a user finds the program that has a path open. */
#define BA_OS_FIND_HOLDER "fuser -v %s"

#endif /* BA_PLATFORM_H */
