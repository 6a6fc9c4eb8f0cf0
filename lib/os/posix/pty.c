/* SPDX-License-Identifier: MIT */

#define _GNU_SOURCE

#include "os/pty.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <termios.h>
#include <unistd.h>

/* Nothing tells of a client's arrival, so an unattended terminal is looked at this often. */
#define LOOK_INTERVAL 0.02

/* Clears what a client left unread, and undoes line editing and echo. */
static bool tidy(const struct ba_pty *pty)
{
	int fd = open(pty->path, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
	struct termios mode;

	if (fd < 0)
		return false;

	if (tcgetattr(fd, &mode) == 0 && mode.c_lflag & (ICANON | ECHO)) {
		cfmakeraw(&mode);
		tcsetattr(fd, TCSANOW, &mode);
	}
	tcflush(fd, TCIFLUSH);
	close(fd);

	return true;
}

int ba_pty_open(struct ba_pty *pty)
{
	*pty = (struct ba_pty){ .fd = posix_openpt(O_RDWR | O_NOCTTY | O_CLOEXEC) };

	if (pty->fd < 0 || grantpt(pty->fd) || unlockpt(pty->fd) ||
	    ptsname_r(pty->fd, pty->path, sizeof(pty->path)) ||
	    fcntl(pty->fd, F_SETFL, O_NONBLOCK) || !tidy(pty))
		return ba_fail(BIOAMP_ERR_RESOURCE, "cannot make a pseudo-terminal: %s",
			       ba_os_reason(errno));

	return 0;
}

void ba_pty_close(struct ba_pty *pty)
{
	if (pty->fd >= 0)
		close(pty->fd);
	pty->fd = -1;
}

size_t ba_pty_read(struct ba_pty *pty, uint8_t *bytes, size_t size)
{
	ssize_t done = read(pty->fd, bytes, size);
	bool attended = done > 0 || (done < 0 && errno == EAGAIN);

	if (pty->attended && !attended)
		tidy(pty);
	pty->attended = attended;

	return done > 0 ? (size_t)done : 0;
}

size_t ba_pty_write(struct ba_pty *pty, const uint8_t *bytes, size_t size)
{
	ssize_t done = pty->attended && size > 0 ? write(pty->fd, bytes, size) : 0;

	return done > 0 ? (size_t)done : 0;
}

bool ba_pty_wait(const struct ba_pty *ptys, size_t count, const struct ba_flag *stop,
		 double deadline)
{
	struct pollfd fds[1 + BA_PTY_MAX_WAITED] = { { stop->fds[0], POLLIN, 0 } };
	double left = fmin(fmax(deadline - ba_os_now(), 0), 3600);

	for (size_t i = 0; i < count; i++) {
		/* Without a client it shows a hang-up all the time, which would end every wait. */
		fds[1 + i].fd = ptys[i].attended ? ptys[i].fd : -1;
		fds[1 + i].events = ptys[i].has_output ? POLLIN | POLLOUT : POLLIN;
		if (!ptys[i].attended)
			left = fmin(left, LOOK_INTERVAL);
	}

	return poll(fds, 1 + count, (int)ceil(left * 1000)) <= 0 || !fds[0].revents;
}
