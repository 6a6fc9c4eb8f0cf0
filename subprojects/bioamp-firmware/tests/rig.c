/* SPDX-License-Identifier: MIT */

#include "rig.h"

struct rig rig;

static void keep(void *context, unsigned int port, const uint8_t *bytes, size_t size)
{
	(void)context;
	if (!rig_pending(port))
		rig_discard(port);
	assert_true(rig.sent[port].size + size <= sizeof(rig.sent[port].bytes));
	memcpy(rig.sent[port].bytes + rig.sent[port].size, bytes, size);
	rig.sent[port].size += size;
}

void rig_open(const char *device, const char *variant, bool ramp)
{
	struct fw_sim_config config = {
		.device = device,
		.variant = variant,
		.ramp = ramp,
		.transmit = keep,
	};

	rig_close(NULL);
	rig.sim = fw_sim_new(&config);
	assert_non_null(rig.sim);
	rig.bench = fw_sim_bench(rig.sim);
}

int rig_close(void **state)
{
	(void)state;
	fw_sim_free(rig.sim);
	memset(&rig, 0, sizeof(rig));
	return 0;
}

void rig_wait(uint64_t ns)
{
	rig.now_ns += ns;
	fw_sim_run(rig.sim, rig.now_ns);
}

size_t rig_pending(unsigned int port)
{
	return rig.sent[port].size - rig.sent[port].taken;
}

const uint8_t *rig_take(unsigned int port, size_t size)
{
	assert_true(rig_pending(port) >= size);
	rig.sent[port].taken += size;
	return rig.sent[port].bytes + rig.sent[port].taken - size;
}

void rig_discard(unsigned int port)
{
	rig.sent[port].size = 0;
	rig.sent[port].taken = 0;
}

uint32_t big_endian(const uint8_t *bytes, size_t size)
{
	uint32_t value = 0;

	while (size--)
		value = value << 8 | *bytes++;
	return value;
}
