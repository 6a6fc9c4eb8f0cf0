/* SPDX-License-Identifier: MIT */

/*
 * Makes an emulator hostile. Sound replies get a dialogue far, and the fuzzer spoils the ones it
 * likes. Its faults are: the packets to spare, a fault, its arguments, and so on.
 */

#include "fuzz.h"

/* After so many the device is unplugged, which keeps a run short. */
#define MOST_PACKETS 1500

enum fault {
	CHANGE,
	CHANGE_KEEPING_SUM,
	CUT,
	REPLACE,
	INSERT,
	REPEAT,
	GO_QUIET,
	OBEY_ANOTHER,
	UNPLUG,
	FAULTS
};

static struct {
	struct bench *bench;
	const struct ba_transport_ops *sound;
	struct ba_transport_ops ops;
	double quiet_until;
	uint8_t bytes[BA_PACKET_MAX];
} wire;

static void keep(struct bench_log *log, const uint8_t *bytes, size_t size)
{
	size = BA_MIN(size, sizeof(log->bytes) - log->size);
	memcpy(log->bytes + log->size, bytes, size);
	log->size += size;
}

static size_t insert(size_t size, size_t at, struct input more)
{
	if (more.size == 0 || size + more.size > sizeof(wire.bytes))
		return size;

	memmove(wire.bytes + at + more.size, wire.bytes + at, size - at);
	memcpy(wire.bytes + at, more.bytes, more.size);

	return size + more.size;
}

/* Returns the new size of the packet in wire.bytes. */
static size_t spoil(struct ba_transport *transport, const struct ba_packet *packet)
{
	struct input *faults = &wire.bench->faults, more;
	enum fault fault = take_byte(faults) % FAULTS;
	size_t size = packet->size, at = take_byte(faults) % size;
	uint8_t amount = take_byte(faults);

	switch (fault) {
	case CHANGE_KEEPING_SUM:
		wire.bytes[size - 1] -= amount;
		/* fall through */
	case CHANGE:
		wire.bytes[at] += amount;
		return size;
	case CUT:
		return at;
	case REPLACE:
		return insert(at, at, take_bytes(faults, amount));
	case INSERT:
		return insert(size, at, take_bytes(faults, amount));
	case REPEAT:
		return insert(size, size, (struct input){ packet->bytes, size });
	case GO_QUIET:
		wire.quiet_until = packet->time + amount / 32.0;
		return at;
	case OBEY_ANOTHER:
		more = take_bytes(faults, amount);
		wire.sound->write(transport, more.bytes, more.size);
		return size;
	default:
		wire.bench->packets = MOST_PACKETS;
		return at;
	}
}

static int hostile_read(struct ba_transport *transport, struct ba_packet *packet,
			const struct ba_flag *wake, double deadline)
{
	struct bench *bench = wire.bench;
	int ret;

	require(ba_transport_now(transport) < bench->patience);
	if (bench->packets >= MOST_PACKETS)
		return ba_fail(BIOAMP_ERR_DISCONNECTED, "the device was unplugged");

	ret = wire.sound->read(transport, packet, wake, deadline);
	if (ret < 1 || packet->time < wire.quiet_until)
		return BA_MIN(ret, 0);

	bench->packets++;
	keep(&bench->heard, packet->bytes, packet->size);
	if (bench->faults.size == 0 || bench->spared-- > 0)
		return 1;

	memcpy(wire.bytes, packet->bytes, packet->size);
	packet->size = spoil(transport, packet);
	packet->bytes = wire.bytes;
	bench->spared = take_byte(&bench->faults);

	return packet->size > 0;
}

static int logged_write(struct ba_transport *transport, const uint8_t *bytes, size_t size)
{
	keep(&wire.bench->said, bytes, size);

	return wire.sound->write(transport, bytes, size);
}

void wire_tap(struct bench *bench, struct ba_transport *transport)
{
	wire.bench = bench;
	wire.sound = transport->ops;
	wire.ops = *transport->ops;
	wire.ops.read = hostile_read;
	wire.ops.write = logged_write;
	wire.quiet_until = -INFINITY;
	transport->ops = &wire.ops;
}
