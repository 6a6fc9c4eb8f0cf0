/* SPDX-License-Identifier: MIT */

/* Opening fails, so the rest is never given a terminal. */

#include "os/pty.h"

int ba_pty_open(struct ba_pty *pty)
{
	(void)pty;

	return ba_fail(BIOAMP_ERR_SOURCE,
		       "Windows has no pseudo-terminals to serve an emulator on; "
		       "open it as the source emu:NAME instead");
}

void ba_pty_close(struct ba_pty *pty)
{
	(void)pty;
}

size_t ba_pty_read(struct ba_pty *pty, uint8_t *bytes, size_t size)
{
	return ba_pty_write(pty, bytes, size);
}

size_t ba_pty_write(struct ba_pty *pty, const uint8_t *bytes, size_t size)
{
	(void)pty;
	(void)bytes;
	(void)size;

	return 0;
}

bool ba_pty_wait(const struct ba_pty *ptys, size_t count, const struct ba_flag *stop,
		 double deadline)
{
	(void)ptys;
	(void)count;

	return !ba_os_wait(stop->fds[0], NULL, deadline);
}
