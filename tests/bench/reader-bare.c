/* SPDX-License-Identifier: MIT */

/* The least that any reader must do: a blocking read() on the caller's thread, and no check. */

#include <fcntl.h>
#include <termios.h>
#include <unistd.h>

#include "reader.h"

static int fd;
static uint8_t bytes[MOST_SAMPLES * PACKET_SIZE];
static size_t kept;

static void bare_open(const char *port, const struct habit *habit)
{
	struct termios modes;

	(void)habit;
	fd = open(port, O_RDWR | O_NOCTTY);
	if (fd < 0 || tcgetattr(fd, &modes) < 0)
		err(1, "cannot open %s", port);

	cfmakeraw(&modes);
	modes.c_cc[VMIN] = 0;
	modes.c_cc[VTIME] = PATIENCE_MS / 100;
	if (tcsetattr(fd, TCSANOW, &modes) < 0 || write(fd, "b", 1) != 1)
		err(1, "cannot start %s", port);
}

static int32_t bare_read(struct samples *samples, const struct habit *habit)
{
	size_t count;

	(void)habit;
	while (kept < PACKET_SIZE) {
		ssize_t size = read(fd, bytes + kept, sizeof(bytes) - kept);

		if (size < 0)
			err(1, "cannot read");
		if (size == 0)
			return 0;
		kept += (size_t)size;
	}

	count = kept / PACKET_SIZE;
	for (size_t n = 0; n < count; n++)
		unpack(samples->values[n], bytes + n * PACKET_SIZE);
	kept %= PACKET_SIZE;
	memmove(bytes, bytes + count * PACKET_SIZE, kept);

	return (int32_t)count;
}

static void bare_close(void)
{
	close(fd);
}

const struct reader reader_bare = { "bare", bare_open, bare_read, bare_close };
