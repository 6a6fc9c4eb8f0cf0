/* SPDX-License-Identifier: MIT */

/* A simulated device as a source, in real time or as fast as it is read. */

#include "emulator/rig.h"
#include "transport/transport.h"

/* The most simulated time that one read lets pass, so that a silent device cannot hold it. */
#define LONGEST_SKIP 1.0

struct emu_port {
	struct ba_transport base;
	struct emu *emu;
	unsigned int number;
	bool garbled; /* The host is at another baud rate than the device. */
	uint8_t bytes[BA_RIG_QUEUE];
};

struct emu {
	struct ba_rig rig;
	double zero; /* The host's time at power-on. */
	struct emu_port ports[BA_RIG_PORTS];
};

static double emu_now(struct ba_transport *transport)
{
	const struct emu *emu = ((struct emu_port *)transport)->emu;

	return emu->rig.fast ? emu->zero + emu->rig.now : ba_os_now();
}

static void await_bytes(struct emu *emu, const struct ba_flag *wake, double deadline)
{
	struct ba_rig *rig = &emu->rig;
	bool empty = rig->queues[0].ready == 0;

	if (!rig->fast) {
		if (empty)
			ba_os_wait(-1, wake, fmin(deadline, emu->zero + ba_rig_due(rig)));
		ba_rig_run(rig, ba_os_now() - emu->zero);
	} else if (empty) {
		/* The nanosecond keeps rounding from ending just short of the deadline. */
		ba_rig_skip(rig, fmin(deadline - emu->zero + 1e-9, rig->now + LONGEST_SKIP));
	}
}

/* Time passes in reads of the main port; the side port only hands over what it has. */
static int emu_read(struct ba_transport *transport, struct ba_packet *packet,
		    const struct ba_flag *wake, double deadline)
{
	struct emu_port *port = (struct emu_port *)transport;
	const struct ba_rig_queue *queue = &port->emu->rig.queues[port->number];

	if (port->number == 0)
		await_bytes(port->emu, wake, deadline);

	memcpy(port->bytes, queue->bytes, queue->ready);
	for (size_t i = 0; port->garbled && i < queue->ready; i++)
		port->bytes[i] = (port->bytes[i] * 167 + 13) | 0xc1;

	*packet = (struct ba_packet){ .time = emu_now(transport),
				      .bytes = port->bytes,
				      .size = queue->ready };
	ba_rig_consume(&port->emu->rig, port->number, packet->size);

	return packet->size > 0;
}

static int emu_write(struct ba_transport *transport, const uint8_t *bytes, size_t size)
{
	struct emu_port *port = (struct emu_port *)transport;
	struct emu *emu = port->emu;

	if (!emu->rig.fast)
		ba_rig_run(&emu->rig, ba_os_now() - emu->zero);
	if (!port->garbled)
		ba_rig_write(&emu->rig, port->number, bytes, size);

	return 0;
}

static int emu_set_baud(struct ba_transport *transport, int32_t baud)
{
	struct emu_port *port = (struct emu_port *)transport;

	port->garbled = (uint32_t)baud != ba_rig_baud(&port->emu->rig, port->number);

	return 0;
}

static int emu_open_side(struct ba_transport *transport, struct ba_transport **side)
{
	struct emu *emu = ((struct emu_port *)transport)->emu;

	if (!ba_rig_baud(&emu->rig, 1))
		return ba_fail(BIOAMP_ERR_SOURCE, "emu:%s has no second port", transport->protocol);

	ba_rig_consume(&emu->rig, 1, emu->rig.queues[1].ready);
	*side = &emu->ports[1].base;

	return 0;
}

static void emu_close(struct ba_transport *transport)
{
	struct emu_port *port = (struct emu_port *)transport;

	if (port->number == 0) {
		ba_rig_close(&port->emu->rig);
		free(port->emu);
	}
}

static const struct ba_transport_ops ops = {
	.read = emu_read,
	.write = emu_write,
	.set_baud = emu_set_baud,
	.now = emu_now,
	.open_side = emu_open_side,
	.close = emu_close,
};

static int emu_open(struct ba_transport **transport, const char *name,
		    const bioamp_options *options)
{
	struct emu *emu = calloc(1, sizeof(*emu));
	int ret;

	if (!emu)
		return ba_no_memory();

	ret = ba_rig_open(&emu->rig, name, options);
	if (ret < 0) {
		ba_rig_close(&emu->rig);
		free(emu);
		return ret;
	}

	for (unsigned int i = 0; i < BA_RIG_PORTS; i++) {
		emu->ports[i].base = (struct ba_transport){ .ops = &ops,
							    .patient = emu->rig.fast,
							    .protocol = name };
		emu->ports[i].emu = emu;
		emu->ports[i].number = i;
	}
	emu->zero = ba_os_now();
	*transport = &emu->ports[0].base;

	return 0;
}

const struct ba_transport_kind ba_transport_emu = { "emu:", &ba_emulator_options[1], emu_open };
