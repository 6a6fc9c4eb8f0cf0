/* SPDX-License-Identifier: MIT */

/* The firmware's device logic on a simulated board, in real time or as fast as it is read. */

#include <bioamp-firmware/sim.h>

#include "options.h"
#include "param.h"
#include "text.h"
#include "transport/transport.h"

struct emu {
	struct ba_transport base;
	struct fw_sim *sim;
	bool fast;
	bool garbled; /* The host is at another baud rate than the device. */
	double zero;  /* The host's time at power-on. */
	uint64_t time_ns;
	size_t size;
	uint8_t bytes[BA_PACKET_MAX];
	struct emu_side {
		struct ba_transport base;
		struct emu *emu;
		size_t size;
		uint8_t bytes[4096];
	} side;
};

static const struct bioamp_param emu_options[] = {
	{ .key = "fast", BA_SWITCH, .remark = "Run as fast as the samples are read" },
	{ .key = "signal",
	  .type = BIOAMP_TYPE_CHOICE,
	  .choices = BIOAMP_STRINGS("eeg", "ramp"),
	  .fallback = "eeg" },
	{ .key = "seed", .type = BIOAMP_TYPE_INTEGER, .maximum = UINT32_MAX, .fallback = "1" },
	{ .key = "variant" },
	{ 0 },
};

static void transmit(void *context, unsigned int port, const uint8_t *bytes, size_t size)
{
	struct emu *emu = context;

	for (size_t i = 0; port == 1 && i < size && emu->side.size < sizeof(emu->side.bytes); i++)
		emu->side.bytes[emu->side.size++] = bytes[i];
	for (size_t i = 0; port == 0 && i < size && emu->size < sizeof(emu->bytes); i++)
		emu->bytes[emu->size++] = emu->garbled ? (bytes[i] * 167 + 13) | 0xc1 : bytes[i];
}

static double emu_now(struct ba_transport *transport)
{
	struct emu *emu = (struct emu *)transport;

	return emu->fast ? emu->zero + (double)emu->time_ns * 1e-9 : ba_os_now();
}

/* Runs the device up to a time, but no further than until it has sent `enough` bytes. */
static void run(struct emu *emu, double until, size_t enough)
{
	uint64_t until_ns = (uint64_t)ceil(fmax(until - emu->zero, 0) * 1e9) + 1;

	while (emu->time_ns < until_ns && emu->size < enough) {
		emu->time_ns = BA_MAX(emu->time_ns, BA_MIN(fw_sim_next(emu->sim), until_ns));
		fw_sim_run(emu->sim, emu->time_ns);
	}
}

static int emu_read(struct ba_transport *transport, struct ba_packet *packet,
		    const struct ba_flag *wake, double deadline)
{
	struct emu *emu = (struct emu *)transport;

	if (emu->fast) {
		run(emu, deadline, 1);
	} else {
		if (emu->size == 0)
			ba_os_wait(
				-1, wake,
				fmin(deadline, emu->zero + (double)fw_sim_next(emu->sim) * 1e-9));
		run(emu, ba_os_now(), sizeof(emu->bytes) / 2);
	}

	*packet = (struct ba_packet){ .time = emu_now(transport),
				      .bytes = emu->bytes,
				      .size = emu->size };
	emu->size = 0;

	return packet->size > 0;
}

static int emu_write(struct ba_transport *transport, const uint8_t *bytes, size_t size)
{
	struct emu *emu = (struct emu *)transport;

	if (!emu->fast)
		run(emu, ba_os_now(), sizeof(emu->bytes) / 2);
	if (!emu->garbled)
		fw_sim_receive(emu->sim, 0, bytes, size);

	return 0;
}

static int emu_set_baud(struct ba_transport *transport, int32_t baud)
{
	struct emu *emu = (struct emu *)transport;

	emu->garbled = (uint32_t)baud != fw_sim_baud(emu->sim, 0);

	return 0;
}

static int side_read(struct ba_transport *transport, struct ba_packet *packet,
		     const struct ba_flag *wake, double deadline)
{
	struct emu_side *side = (struct emu_side *)transport;

	(void)wake;
	(void)deadline;
	*packet = (struct ba_packet){ .time = emu_now(&side->emu->base),
				      .bytes = side->bytes,
				      .size = side->size };
	side->size = 0;

	return packet->size > 0;
}

static int side_write(struct ba_transport *transport, const uint8_t *bytes, size_t size)
{
	struct emu *emu = ((struct emu_side *)transport)->emu;

	if (!emu->fast)
		run(emu, ba_os_now(), sizeof(emu->bytes) / 2);
	fw_sim_receive(emu->sim, 1, bytes, size);

	return 0;
}

static void side_close(struct ba_transport *transport)
{
	(void)transport;
}

static int emu_open_side(struct ba_transport *transport, struct ba_transport **side)
{
	static const struct ba_transport_ops side_ops = { .read = side_read,
							  .write = side_write,
							  .close = side_close };
	struct emu *emu = (struct emu *)transport;

	if (!fw_sim_baud(emu->sim, 1))
		return ba_fail(BIOAMP_ERR_SOURCE, "emu:%s has no second port", transport->protocol);

	emu->side = (struct emu_side){ .base.ops = &side_ops, .emu = emu };
	*side = &emu->side.base;

	return 0;
}

static void emu_close(struct ba_transport *transport)
{
	struct emu *emu = (struct emu *)transport;

	fw_sim_free(emu->sim);
	free(emu);
}

static const struct ba_transport_ops ops = {
	.read = emu_read,
	.write = emu_write,
	.set_baud = emu_set_baud,
	.now = emu_now,
	.open_side = emu_open_side,
	.close = emu_close,
};

static int check_names(const char *device, const char *variant)
{
	char valid[BA_MESSAGE_SIZE / 2] = "";
	const char *name;
	size_t i;

	for (i = 0; (name = fw_sim_device_name(i)) && strcmp(name, device) != 0; i++)
		ba_text_list(valid, sizeof(valid), name);
	if (!name)
		return ba_fail(BIOAMP_ERR_ARGUMENT, "there is no emulator of '%.100s'; valid: %s",
			       device, valid);

	valid[0] = '\0';
	for (i = 0;
	     variant && (name = fw_sim_variant_name(device, i)) && strcmp(name, variant) != 0; i++)
		ba_text_list(valid, sizeof(valid), name);
	if (!name)
		return ba_fail(BIOAMP_ERR_ARGUMENT, "variant cannot be '%.100s'; valid: %s",
			       variant, valid);

	return 0;
}

static int emu_open(struct ba_transport **transport, const char *name,
		    const bioamp_options *options)
{
	struct fw_sim_config config = {
		.device = name,
		.variant = bioamp_options_get(options, "variant"),
		.ramp = bioamp_options_is(options, "signal", "ramp"),
		.seed = (uint32_t)bioamp_options_number(options, "seed", 0),
		.transmit = transmit,
	};
	int ret = check_names(name, config.variant);
	struct emu *emu;

	if (ret < 0)
		return ret;

	config.context = emu = calloc(1, sizeof(*emu));
	if (emu)
		emu->sim = fw_sim_new(&config);
	if (!emu || !emu->sim) {
		free(emu);
		return ba_no_memory();
	}

	emu->fast = ba_options_on(options, "fast");
	emu->zero = ba_os_now();
	emu->base = (struct ba_transport){ .ops = &ops, .patient = emu->fast, .protocol = name };
	*transport = &emu->base;

	return 0;
}

const struct ba_transport_kind ba_transport_emu = { "emu:", emu_options, emu_open };
