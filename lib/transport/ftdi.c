/* SPDX-License-Identifier: MIT */

/* An FTDI chip as a source, through libftdi1 and without the kernel's serial driver. */

#include <ftdi.h>

#include "text.h"
#include "transport/ftdi-chip.h"
#include "transport/ftdi-drain.h"
#include "transport/transport.h"

#define DEFAULT_LATENCY 2
#define WRITE_TIMEOUT_MS 2000

/* A bad cable must not flood the events. */
#define WARNING_INTERVAL 1.0

/* What ftdi_set_baudrate() returns when no divisor comes near. */
#define UNSUPPORTED_BAUD (-1)

struct usb_port {
	struct ba_transport base;
	struct ba_ftdi_chip chip;
	struct ba_ftdi_drain *drain;
	double next_warning;
};

static const struct bioamp_param usb_options[] = {
	{ .key = "latency_timer",
	  .type = BIOAMP_TYPE_INTEGER,
	  .minimum = 1,
	  .maximum = 255,
	  .default_value = "2",
	  .unit = "ms",
	  .remark = "How long the chip may hold back bytes that do not fill a USB packet" },
	{ 0 },
};

static int disconnected(const struct usb_port *port)
{
	return ba_fail(BIOAMP_ERR_DISCONNECTED,
		       "%s was disconnected; check that it is not unplugged or switched off",
		       port->chip.source);
}

static void warn_of_faults(struct usb_port *port, double now)
{
	char *warning = port->base.warning;
	struct ba_ftdi_faults faults;

	if (*warning || now < port->next_warning)
		return;

	faults = ba_ftdi_drain_faults(port->drain);
	if (faults.overruns)
		ba_text_append(
			warning, sizeof(port->base.warning),
			"FTDI overrun: bytes were lost, as the USB did not take them in time");
	if (faults.framing)
		ba_text_append(warning, sizeof(port->base.warning),
			       "%sFTDI framing error: bytes were damaged on the serial line",
			       *warning ? "; " : "");
	if (*warning)
		port->next_warning = now + WARNING_INTERVAL;
}

static int usb_read(struct ba_transport *transport, struct ba_packet *packet,
		    const struct ba_flag *wake, double deadline)
{
	struct usb_port *port = (struct usb_port *)transport;
	int ret = ba_ftdi_drain_read(port->drain, packet, wake, deadline);

	warn_of_faults(port, ba_os_now());

	return ret < 0 ? disconnected(port) : ret;
}

/* ftdi_write_data() would not tell a time-out from a device that is gone. */
static int usb_write(struct ba_transport *transport, const uint8_t *bytes, size_t size)
{
	struct usb_port *port = (struct usb_port *)transport;
	const struct ftdi_context *ftdi = port->chip.ftdi;
	int done,
		error = libusb_bulk_transfer(ftdi->usb_dev, (uint8_t)ftdi->in_ep, (uint8_t *)bytes,
					     (int)size, &done, WRITE_TIMEOUT_MS);

	if (error == LIBUSB_ERROR_TIMEOUT)
		return ba_fail(BIOAMP_ERR_TIMEOUT, "%s takes no more bytes", port->chip.source);

	return error < 0 ? disconnected(port) : 0;
}

static int usb_set_baud(struct ba_transport *transport, int32_t baud)
{
	struct usb_port *port = (struct usb_port *)transport;
	int ret = ftdi_set_baudrate(port->chip.ftdi, baud);

	if (ret == UNSUPPORTED_BAUD)
		return ba_fail(BIOAMP_ERR_SOURCE,
			       "%s cannot run at %d baud; try another baud rate or adapter",
			       port->chip.source, baud);
	if (ret < 0 || ftdi_tciflush(port->chip.ftdi) < 0)
		return disconnected(port);

	ba_ftdi_drain_forget(port->drain);

	return 0;
}

static void usb_close(struct ba_transport *transport)
{
	struct usb_port *port = (struct usb_port *)transport;

	ba_ftdi_drain_stop(port->drain);
	if (port->drain)
		ftdi_setdtr_rts(port->chip.ftdi, 0, 0);
	ba_ftdi_chip_close(&port->chip);
	free(port);
}

static const struct ba_transport_ops ops = {
	.read = usb_read,
	.write = usb_write,
	.set_baud = usb_set_baud,
	.close = usb_close,
};

/* The chip keeps whatever mode its last user left. DTR and RTS go up, as on any serial port. */
static int set_up(struct usb_port *port, uint8_t latency)
{
	struct ftdi_context *ftdi = port->chip.ftdi;
	uint8_t actual;

	if (ftdi_disable_bitbang(ftdi) < 0 ||
	    ftdi_set_line_property(ftdi, BITS_8, STOP_BIT_1, NONE) < 0 ||
	    ftdi_setflowctrl(ftdi, SIO_DISABLE_FLOW_CTRL) < 0 ||
	    ftdi_set_latency_timer(ftdi, latency) < 0 ||
	    ftdi_get_latency_timer(ftdi, &actual) < 0 || ftdi_setdtr_rts(ftdi, 1, 1) < 0 ||
	    ftdi_tcioflush(ftdi) < 0)
		return ba_fail(BIOAMP_ERR_SOURCE, "cannot set up %s: %s", port->chip.source,
			       ftdi_get_error_string(ftdi));

	if (actual != latency)
		ba_text_format(port->base.warning, sizeof(port->base.warning),
			       "the FTDI latency timer is %d ms, and not the %d ms asked for",
			       actual, latency);

	return 0;
}

static int usb_open(struct ba_transport **transport, const char *name,
		    const bioamp_options *options)
{
	double latency = options ? bioamp_options_number(options, "latency_timer", DEFAULT_LATENCY)
				 : DEFAULT_LATENCY;
	struct usb_port *port = calloc(1, sizeof(*port));
	int ret;

	if (!port)
		return ba_no_memory();

	port->base.ops = &ops;
	ret = ba_ftdi_chip_open(&port->chip, name);
	if (ret == 0)
		ret = set_up(port, (uint8_t)latency);
	if (ret == 0)
		ret = ba_ftdi_drain_start(&port->drain, port->chip.ftdi);
	if (ret < 0) {
		usb_close(&port->base);
		return ret;
	}

	if (port->chip.has_serial)
		ba_text_copy(port->base.identity, sizeof(port->base.identity), port->chip.source);
	*transport = &port->base;

	return 0;
}

const struct ba_transport_kind ba_transport_ftdi = { "ftdi:", usb_options, usb_open };
