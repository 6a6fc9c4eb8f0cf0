/* SPDX-License-Identifier: MIT */

/* The device's end of a line: a pseudo-terminal, or on Windows a loopback connection. */

#ifndef TESTS_LINE_H
#define TESTS_LINE_H

#include "support.h"

struct line {
	char source[64]; /* What the host opens. */
	int fd;
	int held;
};

void line_open(struct line *line);

/* These wait, and return the bytes moved: none once the host has gone and line_release() ran. */
size_t line_read(struct line *line, uint8_t *bytes, size_t size);
size_t line_write(struct line *line, const uint8_t *bytes, size_t size);

void line_release(struct line *line);
void line_close(struct line *line);

#endif /* TESTS_LINE_H */
