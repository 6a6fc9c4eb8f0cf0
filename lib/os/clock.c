/* SPDX-License-Identifier: MIT */

#include "os/os.h"

int ba_os_milliseconds_until(double deadline)
{
	return (int)ceil(fmin(fmax(deadline - ba_os_now(), 0), 3600) * 1000);
}

int64_t ba_os_wall_offset(void)
{
	static struct ba_mutex lock = BA_MUTEX_INIT;
	static int64_t shared;
	int64_t offset = ba_os_wall_now() - llround(ba_os_now() * 1e9);

	ba_mutex_lock(&lock);
	if (llabs(offset - shared) > 1000000000)
		shared = offset;
	offset = shared;
	ba_mutex_unlock(&lock);

	return offset;
}
