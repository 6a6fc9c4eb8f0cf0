/* SPDX-License-Identifier: MIT */

#include "transport/posix/port.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>

#include "transport/sysfs.h"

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
	/* Over Bluetooth the rate is only a hint to the other end. */
	if (error && !port->bluetooth)
		return ba_fail(BIOAMP_ERR_SOURCE,
			       "%s cannot run at %d baud; try another baud rate or adapter",
			       port->path, baud);

	return 0;
}

static void port_close(struct ba_transport *transport)
{
	struct ba_port *port = (struct ba_port *)transport;

	ba_latency_restore(port);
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

static int take_lock(int fd)
{
	return flock(fd, LOCK_EX | LOCK_NB) < 0 && errno == EWOULDBLOCK ? EBUSY : 0;
}

/* Programs go by one convention or the other, and the kernel holds root to neither. */
int ba_port_lock(int fd)
{
	int exclusive = 0;

#ifdef TIOCGEXCL
	ioctl(fd, TIOCGEXCL, &exclusive);
#endif

	return exclusive ? EBUSY : take_lock(fd);
}

int ba_port_claim(struct ba_port *port)
{
	int error = take_lock(port->fd);

	/* On a pseudo-terminal the mark would outlive a crash, and lock everyone out. */
	port->claimed = !error && !port->pseudo && ioctl(port->fd, TIOCEXCL) == 0;

	return error;
}

static int open_driver(struct ba_port *port, const char *real_path)
{
	port->pseudo = strncmp(real_path, "/dev/pts/", strlen("/dev/pts/")) == 0;
	port->bluetooth = ba_sysfs_is_bluetooth(real_path);

#ifdef BA_HAVE_SERIALPORT
	/* libserialport insists on modem lines and a baud rate, which a radio link may lack. */
	if (!port->pseudo && !port->bluetooth) {
		int error = ba_port_serial.open(port, real_path);

		port->driver = &ba_port_serial;
		if (!error)
			ba_ports_identity(real_path, port->base.identity,
					  sizeof(port->base.identity));
		if (error != ENOTSUP)
			return error;
	}
#endif
	port->driver = &ba_port_termios;

	return ba_port_termios.open(port, real_path);
}

static int attach(struct ba_port *port)
{
	/* libserialport knows a port only by its kernel name, not by a udev link. */
	char *real_path = realpath(port->path, NULL);
	int error;

	if (!real_path)
		return ba_transport_cannot_open(port->path, errno);

	error = open_driver(port, real_path);
	if (!error) {
		ba_latency_lower(port, real_path);
		/* Whatever waited here has no arrival time. */
		tcflush(port->fd, TCIFLUSH);
	}
	free(real_path);

	return error ? ba_transport_cannot_open(port->path, error) : 0;
}

static int port_open(struct ba_transport **transport, const char *path,
		     const bioamp_options *options)
{
	struct ba_port *port = calloc(1, sizeof(*port));
	int ret;

	(void)options;
	if (!port)
		return ba_no_memory();

	port->base.ops = &ops;
	port->path = path;
	ret = attach(port);
	if (ret < 0)
		free(port);
	else
		*transport = &port->base;

	return ret;
}

const struct ba_transport_kind ba_transport_port = { .prefix = "", .open = port_open };

#ifdef BA_HAVE_SERIALPORT
static int usb_open(struct ba_transport **transport, const char *name,
		    const bioamp_options *options)
{
	char path[BA_PORT_TEXT_SIZE];
	struct ba_port *port;
	int ret = ba_ports_find(name, path);

	if (ret == 0)
		ret = port_open(transport, path, options);
	if (ret < 0)
		return ret;

	port = (struct ba_port *)*transport;
	port->path = memcpy(port->found, path, sizeof(path));

	return 0;
}

const struct ba_transport_kind ba_transport_usb = { .prefix = "usb:", .open = usb_open };
#endif
