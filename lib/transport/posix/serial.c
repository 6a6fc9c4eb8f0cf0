/* SPDX-License-Identifier: MIT */

#include <errno.h>
#include <fcntl.h>
#include <libserialport.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "transport/posix/port.h"

/* A UART tolerates about this much between the two ends. */
#define BAUD_TOLERANCE 0.03

static int error_of(enum sp_return result)
{
	if (result == SP_ERR_FAIL && errno)
		return errno;
	if (result == SP_ERR_MEM)
		return ENOMEM;

	return result == SP_OK ? 0 : EINVAL;
}

static int set_frame(struct sp_port *handle)
{
	int error = error_of(sp_set_bits(handle, 8));

	if (!error)
		error = error_of(sp_set_parity(handle, SP_PARITY_NONE));
	if (!error)
		error = error_of(sp_set_stopbits(handle, 1));
	if (!error)
		error = error_of(sp_set_flowcontrol(handle, SP_FLOWCONTROL_NONE));

	return error;
}

static bool lacks_modem_lines(int fd)
{
	int lines;

	return ioctl(fd, TIOCMGET, &lines) < 0 && (errno == ENOTTY || errno == EINVAL);
}

/*
 * sp_open() changes the port's modes, which would disturb a program that is using it. So the
 * claim is tried first on a descriptor that changes nothing, and that one stays open meanwhile,
 * since closing it would drop DTR and reset some boards a second time.
 */
static int open_claimed(struct ba_port *port, struct sp_port *handle, const char *real_path)
{
	int first = open(real_path, O_RDWR | O_NONBLOCK | O_NOCTTY | O_CLOEXEC), error;

	if (first < 0)
		return errno;

	error = ba_port_lock(first);
	if (!error && lacks_modem_lines(first))
		error = ENOTSUP;
	if (!error) {
		flock(first, LOCK_UN);
		error = error_of(sp_open(handle, SP_MODE_READ_WRITE));
	}
	close(first);
	if (error)
		return error;

	sp_get_port_handle(handle, &port->fd);
	fcntl(port->fd, F_SETFD, FD_CLOEXEC);
	error = ba_port_claim(port);
	if (!error)
		error = set_frame(handle);
	/* libserialport leaves RTS/CTS on, and has an idle port read like an unplugged one. */
	if (!error)
		error = ba_port_make_raw(port->fd);
	if (error)
		sp_close(handle);

	return error;
}

static int serial_open(struct ba_port *port, const char *real_path)
{
	struct sp_port *handle;
	int error;

	if (sp_get_port_by_name(real_path, &handle) != SP_OK)
		return ENOTSUP;

	error = open_claimed(port, handle, real_path);
	if (error)
		sp_free_port(handle);
	else
		port->handle = handle;

	return error;
}

static int serial_set_baud(struct ba_port *port, int32_t baud)
{
	struct sp_port_config *config = NULL;
	int error = error_of(sp_set_baudrate(port->handle, baud)), actual = 0;

	if (!error)
		error = error_of(sp_new_config(&config));
	if (!error)
		error = error_of(sp_get_config(port->handle, config));
	if (!error)
		error = error_of(sp_get_config_baudrate(config, &actual));
	if (!error && fabs((double)actual / baud - 1) > BAUD_TOLERANCE)
		error = EINVAL;

	if (config)
		sp_free_config(config);

	return error;
}

static void serial_close(struct ba_port *port)
{
	sp_close(port->handle);
	sp_free_port(port->handle);
}

const struct ba_port_driver ba_port_serial = { serial_open, serial_set_baud, serial_close };
