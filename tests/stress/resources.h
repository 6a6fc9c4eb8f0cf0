/* SPDX-License-Identifier: MIT */

/* Counts the memory and threads that the library asks for, and refuses them on demand. */

#ifndef TESTS_RESOURCES_H
#define TESTS_RESOURCES_H

#include "support.h"

/* The bytes that the library and the test hold. */
int64_t heap_in_use(void);

/* The allocations so far. Under ASan they include those inside libc and libsoxr. */
int64_t heap_allocations(void);

/* The threads that were started and not yet joined. */
int64_t threads_in_use(void);

/* Grants so many requests for memory or a thread, refuses so many, and then grants all again. */
void resources_ration(int64_t granted, int64_t refused);

/* Notes from where the next requests come, until resources_restore(). */
void resources_trace(void);

/* A hash of the calls that led to a traced request, or 0 if there was none of this number. */
uint16_t resources_origin(int64_t request);

/* Ends the rationing. Returns whether anything was refused. */
bool resources_restore(void);

#endif /* TESTS_RESOURCES_H */
