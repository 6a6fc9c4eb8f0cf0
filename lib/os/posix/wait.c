/* SPDX-License-Identifier: MIT */

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

#include "os/os.h"

int ba_flag_open(struct ba_flag *flag)
{
	if (pipe(flag->fds) < 0)
		return ba_fail(BIOAMP_ERR_RESOURCE, "cannot make a pipe: %s", ba_os_reason(errno));

	for (int i = 0; i < 2; i++) {
		fcntl(flag->fds[i], F_SETFD, FD_CLOEXEC);
		fcntl(flag->fds[i], F_SETFL, O_NONBLOCK);
	}
	flag->open = true;

	return 0;
}

void ba_flag_close(struct ba_flag *flag)
{
	if (flag->open) {
		close(flag->fds[0]);
		close(flag->fds[1]);
	}
	*flag = (struct ba_flag){ 0 };
}

void ba_flag_set(struct ba_flag *flag, bool raised)
{
	char byte = 0;

	if (!flag->open || flag->raised == raised)
		return;

	if ((raised ? write(flag->fds[1], &byte, 1) : read(flag->fds[0], &byte, 1)) == 1)
		flag->raised = raised;
}

bool ba_os_wait(int fd, const struct ba_flag *flag, double deadline)
{
	struct pollfd fds[] = { { fd, POLLIN, 0 }, { flag ? flag->fds[0] : -1, POLLIN, 0 } };

	return poll(fds, 2, ba_os_milliseconds_until(deadline)) > 0 && fds[0].revents;
}
