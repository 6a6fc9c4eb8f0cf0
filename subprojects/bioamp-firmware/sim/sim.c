/* SPDX-License-Identifier: MIT */

/* Puts a device on the simulated board, and moves virtual time. */

#include <stdlib.h>
#include <string.h>

#include <bioamp-firmware/device.h>

#include "internal.h"

struct fw_sim {
	struct fw_board board;
	const struct fw_device *device;
	size_t variant;
	void *state;
};

static const struct fw_device *const devices[] = {
#define FW_DEVICE(name) &fw_##name,
#include <bioamp-firmware/devices.def>
#undef FW_DEVICE
	NULL,
};

static const struct fw_device *find_device(const char *name)
{
	for (size_t i = 0; name && devices[i]; i++)
		if (strcmp(devices[i]->name, name) == 0)
			return devices[i];
	return NULL;
}

static bool find_variant(const struct fw_device *device, const char *name, size_t *variant)
{
	for (*variant = 0; device->variants[*variant].name; ++*variant)
		if (!name || strcmp(device->variants[*variant].name, name) == 0)
			return true;
	return false;
}

const char *fw_sim_device_name(size_t device)
{
	for (size_t i = 0; devices[i]; i++)
		if (i == device)
			return devices[i]->name;
	return NULL;
}

const char *fw_sim_variant_name(const char *device, size_t variant)
{
	const struct fw_device *found = find_device(device);

	for (size_t i = 0; found && found->variants[i].name; i++)
		if (i == variant)
			return found->variants[i].name;
	return NULL;
}

struct fw_sim *fw_sim_new(const struct fw_sim_config *config)
{
	const struct fw_device *device = find_device(config->device);
	struct fw_sim *sim;
	size_t variant;

	if (!device || !find_variant(device, config->variant, &variant))
		return NULL;

	sim = calloc(1, sizeof(*sim));
	if (!sim)
		return NULL;
	sim->state = malloc(device->state_size);
	if (!sim->state) {
		free(sim);
		return NULL;
	}

	sim->device = device;
	sim->variant = variant;
	sim->board.config = *config;
	memset(sim->board.bench.store, 0xff, FW_STORE_SIZE);
	fw_sim_power_cycle(sim);
	return sim;
}

void fw_sim_free(struct fw_sim *sim)
{
	if (!sim)
		return;
	free(sim->state);
	free(sim);
}

void fw_sim_power_cycle(struct fw_sim *sim)
{
	fw_board_reset(&sim->board);
	memset(sim->state, 0, sim->device->state_size);
	sim->device->boot(sim->state, &sim->board, sim->variant);
}

struct fw_sim_bench *fw_sim_bench(struct fw_sim *sim)
{
	return &sim->board.bench;
}

uint32_t fw_sim_baud(const struct fw_sim *sim, unsigned int port)
{
	return port < FW_PORTS ? sim->device->variants[sim->variant].baud[port] : 0;
}

void fw_sim_receive(struct fw_sim *sim, unsigned int port, const uint8_t *bytes, size_t size)
{
	if (!sim->device->receive || !fw_sim_baud(sim, port))
		return;
	for (size_t i = 0; i < size; i++)
		sim->device->receive(sim->state, port, bytes[i]);
}

uint64_t fw_sim_next(const struct fw_sim *sim)
{
	uint64_t sample = sim->board.sampling.due_ns;
	uint64_t tick = sim->board.ticking.due_ns;

	return sample < tick ? sample : tick;
}

void fw_sim_run(struct fw_sim *sim, uint64_t until_ns)
{
	struct fw_board *board = &sim->board;
	uint64_t due;

	while ((due = fw_sim_next(sim)) <= until_ns && due != FW_NEVER) {
		board->now_ns = due;
		/* A timer moves on before its handler runs, since that may stop or restart it. */
		if (board->sampling.due_ns == due) {
			fw_timer_advance(&board->sampling);
			sim->device->sample(sim->state);
		} else {
			fw_timer_advance(&board->ticking);
			sim->device->tick(sim->state);
		}
	}
	if (until_ns > board->now_ns && until_ns != FW_NEVER)
		board->now_ns = until_ns;
}
