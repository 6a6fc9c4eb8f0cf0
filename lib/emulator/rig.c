/* SPDX-License-Identifier: MIT */

#include "emulator/rig.h"

#include <bioamp-firmware/sim.h>

#include "options.h"
#include "text.h"

/* The most that a frame can be late by, when a device quickens its pace unasked. */
#define LONGEST_NAP 0.02

static void note_frame(struct ba_rig *rig)
{
	double interval = rig->sim_time - rig->last_frame;

	if (interval > 0 && interval <= LONGEST_NAP &&
	    (rig->frame_interval == 0 || interval < rig->frame_interval))
		rig->frame_interval = interval;
	rig->last_frame = rig->sim_time;
}

static void transmit(void *context, unsigned int port, const uint8_t *bytes, size_t size)
{
	struct ba_rig *rig = context;
	struct ba_rig_queue *queue = &rig->queues[port];
	uint8_t *end = queue->bytes + queue->size;

	if (2 * size > sizeof(queue->bytes) - queue->size)
		return;

	if (port == 0) {
		note_frame(rig);
		queue->size += ba_faults_damage(&rig->faults, rig->sim_time, bytes, size, end);
		rig->held_until = ba_faults_arrival(&rig->faults, rig->sim_time);
	} else {
		memcpy(end, bytes, size);
		queue->size += size;
	}

	if (port != 0 || rig->held_until <= rig->now)
		queue->ready = queue->size;
}

static double next_event(const struct ba_rig *rig)
{
	uint64_t next = fw_sim_next(rig->sim);

	return next == UINT64_MAX ? INFINITY : (double)next * 1e-9 / rig->speed;
}

void ba_rig_run(struct ba_rig *rig, double now)
{
	struct ba_rig_queue *queue = &rig->queues[0];

	rig->now = fmax(rig->now, now);
	if (rig->held_until <= rig->now)
		queue->ready = queue->size;

	/* The rest of a long backlog is made once there is room, so none of it is lost. */
	while (queue->size < sizeof(queue->bytes) / 2) {
		double next = next_event(rig);

		rig->sim_time = fmin(next, rig->now);
		if (next > rig->now) {
			fw_sim_run(rig->sim, BA_MIN((uint64_t)(rig->now * rig->speed * 1e9),
						    fw_sim_next(rig->sim) - 1));
			return;
		}
		fw_sim_run(rig->sim, fw_sim_next(rig->sim));
	}
}

static double next_arrival(const struct ba_rig *rig, double not_before)
{
	if (rig->queues[0].size > rig->queues[0].ready)
		return rig->held_until;

	return ba_faults_arrival(&rig->faults, fmax(next_event(rig), not_before));
}

bool ba_rig_skip(struct ba_rig *rig, double limit)
{
	const struct ba_rig_queue *queue = &rig->queues[0];
	size_t ready = queue->ready;

	do {
		ba_rig_run(rig, fmin(next_arrival(rig, 0), limit));
	} while (queue->ready == ready && rig->now < limit && ready < sizeof(queue->bytes) / 2);

	return queue->ready > ready;
}

/* A device may take several samples for a frame, and only the last of them is worth waking for. */
double ba_rig_due(const struct ba_rig *rig)
{
	return next_arrival(rig, rig->last_frame + rig->frame_interval);
}

void ba_rig_write(struct ba_rig *rig, unsigned int port, const uint8_t *bytes, size_t size)
{
	fw_sim_receive(rig->sim, port, bytes, size);

	/* The command may have changed the pace. */
	rig->last_frame = -INFINITY;
	rig->frame_interval = 0;
}

void ba_rig_consume(struct ba_rig *rig, unsigned int port, size_t size)
{
	struct ba_rig_queue *queue = &rig->queues[port];

	queue->ready -= size;
	queue->size -= size;
	memmove(queue->bytes, queue->bytes + size, queue->size);
}

uint32_t ba_rig_baud(const struct ba_rig *rig, unsigned int port)
{
	return fw_sim_baud(rig->sim, port);
}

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

int ba_rig_open(struct ba_rig *rig, const char *device, const bioamp_options *options)
{
	const struct fw_sim_config config = {
		.device = device,
		.variant = bioamp_options_get(options, "variant"),
		.ramp = bioamp_options_is(options, "signal", "ramp"),
		.seed = (uint32_t)bioamp_options_number(options, "seed", 0),
		.transmit = transmit,
		.context = rig,
	};
	int ret = check_names(device, config.variant);

	if (ret == 0)
		ret = ba_faults_init(&rig->faults, options);
	if (ret < 0)
		return ret;

	rig->fast = ba_options_on(options, "fast");
	rig->speed = 1 + bioamp_options_number(options, "drift", 0) * 1e-6;
	rig->sim = fw_sim_new(&config);

	return rig->sim ? 0 : ba_no_memory();
}

void ba_rig_close(struct ba_rig *rig)
{
	fw_sim_free(rig->sim);
}
