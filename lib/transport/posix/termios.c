/* SPDX-License-Identifier: MIT */

#include <errno.h>
#include <fcntl.h>
#include <termios.h>
#include <unistd.h>

#include "transport/posix/port.h"

static const struct {
	int32_t baud;
	speed_t speed;
} speeds[] = {
	{ 1200, B1200 },       { 2400, B2400 },       { 4800, B4800 },       { 9600, B9600 },
	{ 19200, B19200 },     { 38400, B38400 },     { 57600, B57600 },     { 115200, B115200 },
	{ 230400, B230400 },
#ifdef B3000000
	{ 460800, B460800 },   { 500000, B500000 },   { 921600, B921600 },   { 1000000, B1000000 },
	{ 1500000, B1500000 }, { 2000000, B2000000 }, { 3000000, B3000000 },
#endif
};

int ba_port_make_raw(int fd)
{
	struct termios modes;

	if (tcgetattr(fd, &modes) < 0)
		return errno;

	cfmakeraw(&modes);
	modes.c_iflag &= ~(tcflag_t)(IXOFF | IXANY);
	modes.c_cflag &= ~(tcflag_t)(CSTOPB | CRTSCTS);
	modes.c_cflag |= CLOCAL | CREAD;

	return tcsetattr(fd, TCSANOW, &modes) < 0 ? errno : 0;
}

static int termios_open(struct ba_port *port, const char *real_path)
{
	int error;

	port->fd = open(real_path, O_RDWR | O_NONBLOCK | O_NOCTTY | O_CLOEXEC);
	if (port->fd < 0)
		return errno;

	error = isatty(port->fd) ? ba_port_lock(port->fd) : ENOTTY;
	if (!error)
		error = ba_port_claim(port);
	if (!error)
		error = ba_port_make_raw(port->fd);
	if (error)
		close(port->fd);

	return error;
}

static int termios_set_baud(struct ba_port *port, int32_t baud)
{
	struct termios modes;

	for (size_t i = 0; i < BA_COUNT(speeds); i++) {
		if (speeds[i].baud != baud)
			continue;

		if (tcgetattr(port->fd, &modes) < 0 || cfsetspeed(&modes, speeds[i].speed) < 0 ||
		    tcsetattr(port->fd, TCSANOW, &modes) < 0 || tcgetattr(port->fd, &modes) < 0)
			return errno;

		return cfgetospeed(&modes) == speeds[i].speed ? 0 : EINVAL;
	}

	/* A pseudo-terminal carries bytes at any rate. */
	return port->pseudo ? 0 : EINVAL;
}

static void termios_close(struct ba_port *port)
{
	close(port->fd);
}

const struct ba_port_driver ba_port_termios = { termios_open, termios_set_baud, termios_close };
