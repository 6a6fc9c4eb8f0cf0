/* SPDX-License-Identifier: MIT */

/*
 * Preloaded before umockdev by testbed.py, this has a pseudo-terminal answer as a serial driver
 * does: with a name of its own, modem lines, a highest baud rate and ftdi_sio's low-latency flag.
 */

#define _GNU_SOURCE /* NOLINT: for RTLD_NEXT. */

#include <asm/ioctls.h>
#include <asm/termbits.h>
#include <dlfcn.h>
#include <errno.h>
#include <limits.h>
#include <linux/serial.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/syscall.h>
#include <unistd.h>

#define PTS "/dev/pts/"
#define DTR_AND_RTS 0x006

struct uart {
	char name[64];
	char quirks[64];
	unsigned int max_baud;
};

int ioctl(int fd, unsigned long request, ...);
int tcsetattr(int fd, int when, const void *modes);

static FILE *open_in_bed(const char *folder, const char *name, const char *rest, const char *mode)
{
	char path[PATH_MAX];

	snprintf(path, sizeof(path), "%s/%s/%s%s", getenv("UMOCKDEV_DIR"), folder, name, rest);

	return fopen(path, mode);
}

static bool find_by_path(const char *path, struct uart *uart)
{
	FILE *file = strncmp(path, PTS, strlen(PTS)) == 0
			     ? open_in_bed("uarts", path + strlen(PTS), "", "re")
			     : NULL;
	char baud[16];
	bool found;

	if (!file)
		return false;

	found = fscanf(file, "%63s %15s %63s", uart->name, baud, uart->quirks) == 3;
	uart->max_baud = found ? (unsigned int)strtoul(baud, NULL, 10) : 0;
	fclose(file);

	return found;
}

static bool find(int fd, struct uart *uart)
{
	char link[32], path[PATH_MAX] = "";

	snprintf(link, sizeof(link), "/proc/self/fd/%d", fd);

	return readlink(link, path, sizeof(path) - 1) > 0 && find_by_path(path, uart);
}

/* umockdev's own takes every result to lie within the testbed, which a terminal does not. */
char *realpath(const char *name, char *resolved)
{
	char *(*next)(const char *, char *) = dlsym(RTLD_NEXT, "realpath");
	char inside[PATH_MAX], terminal[PATH_MAX], *path;
	struct uart uart;

	snprintf(inside, sizeof(inside), "%s%s", getenv("UMOCKDEV_DIR"), name);
	if (strncmp(name, "/dev/", strlen("/dev/")) != 0 || !next(inside, terminal))
		return next(name, resolved);

	/* It is being unplugged. */
	if (!find_by_path(terminal, &uart)) {
		errno = ENOENT;
		return NULL;
	}

	path = resolved ? resolved : malloc(PATH_MAX);
	if (path)
		snprintf(path, PATH_MAX, "/dev/%s", uart.name);

	return path;
}

/* umockdev knows nothing of termios2, which the pseudo-terminal itself does answer. */
static int pty_ioctl(int fd, unsigned long request, void *argument)
{
	return (int)syscall(SYS_ioctl, fd, request, argument);
}

static int refuse(int error)
{
	errno = error;

	return -1;
}

/* A driver does not refuse a rate that it cannot make: it settles on another. */
static int limit_baud(int fd, const struct uart *uart)
{
	struct termios2 modes;

	if (pty_ioctl(fd, TCGETS2, &modes) < 0 || modes.c_ospeed <= uart->max_baud)
		return 0;

	modes.c_cflag = (modes.c_cflag & ~(tcflag_t)(CBAUD | CIBAUD)) | BOTHER;
	modes.c_ispeed = modes.c_ospeed = uart->max_baud;

	return pty_ioctl(fd, TCSETS2, &modes);
}

int tcsetattr(int fd, int when, const void *modes)
{
	int (*next)(int, int, const void *) = dlsym(RTLD_NEXT, "tcsetattr");
	int ret = next(fd, when, modes);
	struct uart uart;

	return ret == 0 && find(fd, &uart) ? limit_baud(fd, &uart) : ret;
}

/* The attribute reads 1 while the flag is set. It is replaced, since it may be read-only. */
static int set_low_latency(const struct uart *uart, bool low)
{
	char path[PATH_MAX];
	FILE *file;

	snprintf(path, sizeof(path), "%s/sys/class/tty/%s/device/latency_timer",
		 getenv("UMOCKDEV_DIR"), uart->name);
	file = unlink(path) == 0 ? fopen(path, "we") : NULL;
	if (!file)
		return -1;

	fputs(low ? "1\n" : "16\n", file);

	return fclose(file);
}

static int get_low_latency(const struct uart *uart, struct serial_struct *serial)
{
	FILE *file = open_in_bed("sys/class/tty", uart->name, "/device/latency_timer", "re");
	char text[8] = "";

	if (!file)
		return refuse(ENOTTY);

	*serial = (struct serial_struct){ 0 };
	if (fgets(text, sizeof(text), file) && strcmp(text, "1\n") == 0)
		serial->flags = ASYNC_LOW_LATENCY;

	return fclose(file);
}

static int answer(int fd, const struct uart *uart, unsigned long request, void *argument)
{
	const struct serial_struct *serial = argument;

	switch (request) {
	case TIOCMGET:
		*(int *)argument = DTR_AND_RTS;
		/* fall through */
	case TIOCMSET:
	case TIOCMBIS:
	case TIOCMBIC:
		return strstr(uart->quirks, "no-lines") ? refuse(EINVAL) : 0;
	case TIOCGSERIAL:
		return get_low_latency(uart, argument);
	case TIOCSSERIAL:
		return strstr(uart->quirks, "no-flag")
			       ? refuse(EPERM)
			       : set_low_latency(uart, serial->flags & ASYNC_LOW_LATENCY);
	case TCSETS2:
		return pty_ioctl(fd, request, argument) < 0 ? -1 : limit_baud(fd, uart);
	default:
		return pty_ioctl(fd, request, argument);
	}
}

int ioctl(int fd, unsigned long request, ...)
{
	int (*next)(int, unsigned long, ...) = dlsym(RTLD_NEXT, "ioctl");
	struct uart uart;
	void *argument;
	va_list args;

	va_start(args, request);
	argument = va_arg(args, void *);
	va_end(args);

	return find(fd, &uart) ? answer(fd, &uart, request, argument) : next(fd, request, argument);
}
