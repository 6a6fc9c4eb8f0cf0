/* SPDX-License-Identifier: MIT */

/* A serial port, through libserialport alone. Windows lets only one program have it. */

#include <errno.h>
#include <libserialport.h>

#include "os/win32/wide.h"
#include "text.h"
#include "transport/ports.h"
#include "transport/transport.h"

#define WRITE_TIMEOUT_MS 2000

/* A port and a flag cannot be waited for together. Bytes end a wait at once; the flag this late. */
#define LONGEST_WAIT_MS 10

struct port {
	struct ba_transport base;
	struct sp_port *handle;
	char name[BA_PORT_TEXT_SIZE];
	uint8_t bytes[BA_PACKET_MAX];
};

static int disconnected(const struct port *port)
{
	return ba_fail(BIOAMP_ERR_DISCONNECTED,
		       "%s was disconnected; check that it is not unplugged or switched off",
		       port->name);
}

static int read_within(struct port *port, int milliseconds)
{
	if (milliseconds == 0)
		return sp_nonblocking_read(port->handle, port->bytes, sizeof(port->bytes));

	return sp_blocking_read_next(port->handle, port->bytes, sizeof(port->bytes),
				     (unsigned int)BA_MIN(milliseconds, LONGEST_WAIT_MS));
}

static int port_read(struct ba_transport *transport, struct ba_packet *packet,
		     const struct ba_flag *wake, double deadline)
{
	struct port *port = (struct port *)transport;
	int size;

	while ((size = read_within(port, ba_os_milliseconds_until(deadline))) == 0) {
		if (ba_os_now() >= deadline || (wake && ba_os_wait(wake->fds[0], NULL, 0)))
			return 0;
	}
	if (size < 0)
		return disconnected(port);

	*packet = (struct ba_packet){ .time = ba_os_now(),
				      .bytes = port->bytes,
				      .size = (size_t)size };

	return 1;
}

static int port_write(struct ba_transport *transport, const uint8_t *bytes, size_t size)
{
	struct port *port = (struct port *)transport;
	int done = sp_blocking_write(port->handle, bytes, size, WRITE_TIMEOUT_MS);

	if (done < 0)
		return disconnected(port);
	if ((size_t)done < size)
		return ba_fail(BIOAMP_ERR_TIMEOUT, "%s takes no more bytes", port->name);

	return 0;
}

static int port_set_baud(struct ba_transport *transport, int32_t baud)
{
	struct port *port = (struct port *)transport;

	if (sp_set_baudrate(port->handle, baud) != SP_OK)
		return ba_fail(BIOAMP_ERR_SOURCE,
			       "%s cannot run at %d baud; try another baud rate or adapter",
			       port->name, baud);

	return 0;
}

static void port_close(struct ba_transport *transport)
{
	struct port *port = (struct port *)transport;

	if (port->handle) {
		sp_close(port->handle);
		sp_free_port(port->handle);
	}
	free(port);
}

static const struct ba_transport_ops ops = {
	.read = port_read,
	.write = port_write,
	.set_baud = port_set_baud,
	.close = port_close,
};

/* Returns 0 or an errno value. */
static int attach(struct port *port)
{
	if (sp_get_port_by_name(port->name, &port->handle) != SP_OK)
		return ENOENT;

	if (sp_open(port->handle, SP_MODE_READ_WRITE) != SP_OK) {
		int error = ba_win32_errno((DWORD)sp_last_error_code());

		return error == EACCES ? EBUSY : error;
	}

	/* Linux raises DTR by itself, and many USB devices send nothing without it. */
	if (sp_set_bits(port->handle, 8) || sp_set_parity(port->handle, SP_PARITY_NONE) ||
	    sp_set_stopbits(port->handle, 1) ||
	    sp_set_flowcontrol(port->handle, SP_FLOWCONTROL_NONE) ||
	    sp_set_dtr(port->handle, SP_DTR_ON) || sp_set_rts(port->handle, SP_RTS_ON))
		return ENOTTY;

	/* Whatever waited here has no arrival time. */
	sp_flush(port->handle, SP_BUF_INPUT);
	ba_ports_identity(port->name, port->base.identity, sizeof(port->base.identity));

	return 0;
}

static int port_open(struct ba_transport **transport, const char *path,
		     const bioamp_options *options)
{
	struct port *port = calloc(1, sizeof(*port));
	int error;

	(void)options;
	if (!port)
		return ba_no_memory();

	/* libserialport adds this prefix itself. */
	ba_text_copy(port->name, sizeof(port->name), path + (strncmp(path, "\\\\.\\", 4) ? 0 : 4));
	port->base.ops = &ops;
	error = attach(port);
	if (error) {
		port_close(&port->base);
		return ba_transport_cannot_open(path, error);
	}
	*transport = &port->base;

	return 0;
}

static int usb_open(struct ba_transport **transport, const char *name,
		    const bioamp_options *options)
{
	char path[BA_PORT_TEXT_SIZE];
	int ret = ba_ports_find(name, path);

	return ret < 0 ? ret : port_open(transport, path, options);
}

const struct ba_transport_kind ba_transport_port = { .prefix = "", .open = port_open };
const struct ba_transport_kind ba_transport_usb = { .prefix = "usb:", .open = usb_open };
