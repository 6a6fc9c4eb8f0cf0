/* SPDX-License-Identifier: MIT */

#include "monitor.h"

int monitor_run(const struct args *args)
{
	(void)args;

	return fail(EXIT_FAILURE, "this build lacks the feature 'curses', which the monitor needs; "
				  "install libncurses-dev, and build with -Dcurses=enabled");
}
