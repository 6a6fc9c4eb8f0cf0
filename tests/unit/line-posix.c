/* SPDX-License-Identifier: MIT */

#define _XOPEN_SOURCE 700

#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "line.h"

void line_open(struct line *line)
{
	line->fd = posix_openpt(O_RDWR | O_NOCTTY);
	assert_true(line->fd >= 0);
	assert_int_equal(grantpt(line->fd), 0);
	assert_int_equal(unlockpt(line->fd), 0);
	snprintf(line->source, sizeof(line->source), "%s", ptsname(line->fd));

	/* So that the master sees a hang-up only at the end. */
	line->held = open(line->source, O_RDWR | O_NOCTTY);
	assert_true(line->held >= 0);
}

size_t line_read(struct line *line, uint8_t *bytes, size_t size)
{
	ssize_t done = read(line->fd, bytes, size);

	return done > 0 ? (size_t)done : 0;
}

size_t line_write(struct line *line, const uint8_t *bytes, size_t size)
{
	ssize_t done = write(line->fd, bytes, size);

	return done > 0 ? (size_t)done : 0;
}

void line_release(struct line *line)
{
	close(line->held);
}

void line_close(struct line *line)
{
	close(line->fd);
}
