/* SPDX-License-Identifier: MIT */

#include "transport/port.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>

#define WRITE_TIMEOUT_MS 2000

static int disconnected(const struct ba_port *port)
{
	return ba_fail(BIOAMP_ERR_DISCONNECTED,
		       "%s was disconnected; check that it is not unplugged or switched off",
		       port->path);
}

static int port_read(struct ba_transport *transport, struct ba_packet *packet,
		     const struct ba_flag *wake, double deadline)
{
	struct ba_port *port = (struct ba_port *)transport;
	ssize_t size;

	if (!ba_os_wait(port->fd, wake, deadline))
		return 0;

	size = read(port->fd, port->bytes, sizeof(port->bytes));
	if (size < 0 && (errno == EINTR || errno == EAGAIN))
		return 0;
	if (size <= 0)
		return disconnected(port);

	*packet = (struct ba_packet){ .time = ba_os_now(),
				      .bytes = port->bytes,
				      .size = (size_t)size };

	return 1;
}

static int port_write(struct ba_transport *transport, const uint8_t *bytes, size_t size)
{
	struct ba_port *port = (struct ba_port *)transport;

	while (size > 0) {
		ssize_t done = write(port->fd, bytes, size);

		if (done > 0) {
			bytes += done;
			size -= (size_t)done;
		} else if (errno != EAGAIN && errno != EINTR) {
			return disconnected(port);
		} else if (poll(&(struct pollfd){ port->fd, POLLOUT, 0 }, 1, WRITE_TIMEOUT_MS) ==
			   0) {
			return ba_fail(BIOAMP_ERR_TIMEOUT, "%s takes no more bytes", port->path);
		}
	}

	return 0;
}

static int port_set_baud(struct ba_transport *transport, int32_t baud)
{
	struct ba_port *port = (struct ba_port *)transport;
	int error = port->driver->set_baud(port, baud);

	if (error == EIO)
		return disconnected(port);
	if (error)
		return ba_fail(BIOAMP_ERR_SOURCE,
			       "%s cannot run at %d baud; try another baud rate or adapter",
			       port->path, baud);

	return 0;
}

static void port_close(struct ba_transport *transport)
{
	struct ba_port *port = (struct ba_port *)transport;

	if (port->claimed)
		ioctl(port->fd, TIOCNXCL);
	port->driver->close(port);
	free(port);
}

static const struct ba_transport_ops ops = {
	.read = port_read,
	.write = port_write,
	.set_baud = port_set_baud,
	.close = port_close,
};

/* Programs go by one convention or the other, and the kernel holds root to neither. */
int ba_port_lock(int fd)
{
	int exclusive = 0;

#ifdef TIOCGEXCL
	ioctl(fd, TIOCGEXCL, &exclusive);
#endif

	return exclusive || (flock(fd, LOCK_EX | LOCK_NB) < 0 && errno == EWOULDBLOCK) ? EBUSY : 0;
}

int ba_port_claim(struct ba_port *port)
{
	int error = ba_port_lock(port->fd);

	/* On a pseudo-terminal the mark would outlive a crash, and lock everyone out. */
	port->claimed = !error && !port->pseudo && ioctl(port->fd, TIOCEXCL) == 0;

	return error;
}

static int attach(struct ba_port *port)
{
	/* libserialport knows a port only by its kernel name, not by a udev link. */
	char *real_path = realpath(port->path, NULL);
	int error = ENOTSUP;

	if (!real_path)
		return errno;

#ifdef BA_HAVE_SERIALPORT
	port->driver = &ba_port_serial;
	error = port->driver->open(port, real_path);
#endif
	if (error == ENOTSUP) {
		port->driver = &ba_port_termios;
		port->pseudo = strncmp(real_path, "/dev/pts/", 9) == 0;
		error = port->driver->open(port, real_path);
	}

	free(real_path);

	return error;
}

static int port_open(struct ba_transport **transport, const char *path,
		     const bioamp_options *options)
{
	struct ba_port *port = calloc(1, sizeof(*port));
	int error;

	(void)options;
	if (!port)
		return ba_no_memory();

	port->base.ops = &ops;
	port->path = path;
	error = attach(port);
	if (error) {
		free(port);
		return ba_transport_cannot_open(path, error);
	}

	/* Whatever waited here has no arrival time. */
	tcflush(port->fd, TCIFLUSH);
	*transport = &port->base;

	return 0;
}

const struct ba_transport_kind ba_transport_port = { .prefix = "", .open = port_open };
