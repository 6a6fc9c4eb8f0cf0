/* SPDX-License-Identifier: MIT */

/* What os.h is made of on Windows. Each is one pointer, which keeps windows.h out of the core. */

#ifndef BA_PLATFORM_H
#define BA_PLATFORM_H

typedef void *ba_os_mutex;  /* SRWLOCK */
typedef void *ba_os_cond;   /* CONDITION_VARIABLE */
typedef void *ba_os_thread; /* HANDLE */

#define BA_OS_MUTEX_INIT 0

/* How a user finds the program that has a path open. */
#define BA_OS_FIND_HOLDER "a search for %s in Resource Monitor"

#endif /* BA_PLATFORM_H */
