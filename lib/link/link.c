/* SPDX-License-Identifier: MIT */

#include "link/link.h"

#define STALL_AFTER 2.0

static int prepare(bioamp_link *link, const bioamp_options *options)
{
	const struct bioamp_protocol *protocol = link->protocol;
	const struct bioamp_param *param;
	int ret = ba_options_select(&link->options, options, protocol->options);

	for (param = protocol->settings; param && param->key && ret == 0; param++)
		ret = ba_catalog_add(&link->settings, param);
	for (param = protocol->commands; param && param->key && ret == 0; param++)
		ret = ba_catalog_add(&link->commands, param);
	if (ret == 0)
		ret = protocol->setup(link, link->state, &link->options);

	return ret < 0 ? ret : ba_outcome_raise(&link->fault);
}

int ba_link_new(bioamp_link **out, const struct bioamp_protocol *protocol,
		const struct ba_config *config, const bioamp_options *options,
		enum ba_link_role role)
{
	bioamp_link *link = calloc(1, sizeof(*link));
	int ret;

	*out = NULL;
	if (!link)
		return ba_no_memory();

	link->protocol = protocol;
	link->state = calloc(1, BA_MAX(protocol->state_size, 1));
	link->strict = config->strict;
	link->heard = NAN;
	link->framer.protocol = protocol;
	link->framer.link = link;
	link->framer.spoilt = BIOAMP_NO_COUNTER;
	link->framer.state = link->state;
	link->framer.bytes = malloc(BA_FRAMER_SIZE);
	link->framer.tally = &link->timeline.tally;

	if (role == BA_LINK_TRIAL) {
		ret = ba_timeline_init(&link->timeline, -1, 1, INFINITY);
		link->timeline.gate = BA_GATE_SHUT;
		link->framer.evidence = &link->evidence;
		link->framer.named = protocol == config->protocol;
	} else {
		/* A patient link must fit the largest batches into a quarter of each ring. */
		ret = ba_timeline_init(&link->timeline, config->buffer,
				       (role == BA_LINK_PATIENT ? 32 : 4) * BIOAMP_MAX_EMIT,
				       config->duration);
	}

	if (ret == 0)
		ret = link->state && link->framer.bytes ? prepare(link, options) : ba_no_memory();
	if (ret < 0) {
		ba_link_free(link);
		return ret;
	}

	*out = link;

	return 0;
}

void ba_link_free(bioamp_link *link)
{
	if (!link)
		return;

	ba_timeline_clear(&link->timeline);
	ba_catalog_clear(&link->settings);
	ba_catalog_clear(&link->commands);
	ba_options_clear(&link->options);
	free(link->framer.bytes);
	free(link->state);
	free(link);
}

int ba_link_fault(bioamp_link *link, int status)
{
	if (link->fault.status == 0)
		ba_outcome_keep(&link->fault, status);

	/* This stops the framer at the frame in hand. */
	link->timeline.full = true;

	return status;
}

void ba_link_run(bioamp_link *link)
{
	struct ba_timeline *timeline = &link->timeline;
	uint64_t emitted = link->emitted;

	link->depth++;
	link->busy = link->fault.status == 0 &&
		     !ba_framer_run(&link->framer, link->horizon, &timeline->full);
	link->depth--;

	if (link->emitted != emitted) {
		link->heard = timeline->now;
		link->stalled = false;
	}

	ba_timeline_publish(timeline, false);
}

static void take_other(bioamp_link *link, const struct ba_packet *packet)
{
	const struct bioamp_protocol *protocol = link->protocol;

	if (packet->kind == BA_PACKET_OUT) {
		/* What was heard before a command may no longer be what the device is set to. */
		if (link->timeline.gate == BA_GATE_TENTATIVE)
			ba_timeline_gate(&link->timeline, BA_GATE_SHUT);
		if (protocol->sent)
			protocol->sent(link, link->state, packet->bytes, packet->size);
	} else if (packet->kind != BA_PACKET_IN) {
		ba_link_cue(link, packet);
	} else if (protocol->side) {
		protocol->side(link, link->state, packet->bytes, packet->size);
	}
}

void ba_link_put(bioamp_link *link, const struct ba_packet *packet)
{
	bool timed = !isnan(packet->time);

	if (timed && packet->kind != BA_CUE_MARK) {
		ba_link_tick(link, packet->time);
		link->timeline.now = packet->time;
	}

	if (packet->kind == BA_PACKET_IN && !packet->side) {
		link->horizon = timed && !link->strict ? BA_HORIZON_PAUSE : BA_HORIZON_MORE;
		ba_framer_put(&link->framer, packet->bytes, packet->size);
		ba_link_run(link);
		return;
	}

	link->depth++;
	take_other(link, packet);
	link->depth--;
	ba_timeline_publish(&link->timeline, false);
}

void ba_link_flush(bioamp_link *link, enum ba_horizon horizon)
{
	link->horizon = horizon;
	do {
		ba_link_run(link);
	} while (link->busy);
}

void ba_link_finish(bioamp_link *link)
{
	ba_link_flush(link, BA_HORIZON_END);

	link->depth++;
	if (link->protocol->finish && link->fault.status == 0)
		link->protocol->finish(link, link->state);
	link->depth--;
}

void ba_link_tick(bioamp_link *link, double now)
{
	struct ba_timeline *timeline = &link->timeline;
	double due = link->heard + STALL_AFTER + 2 * timeline->main->period;

	if (now > due && !link->stalled && timeline->gate == BA_GATE_OPEN && !timeline->on_demand) {
		link->stalled = true;
		ba_timeline_note(timeline, BIOAMP_EVENT_STALL, "the device has gone quiet")->time =
			due;
		ba_timeline_publish(timeline, true);
	}

	/* No sample is coming for these marks, and they must not wait to be saved. */
	if (timeline->marks.count > 0 && (link->stalled || timeline->gate == BA_GATE_SHUT)) {
		ba_marks_place(timeline, now);
		ba_timeline_publish(timeline, false);
	}
}

void ba_link_stop(bioamp_link *link, enum ba_horizon horizon)
{
	if (horizon == BA_HORIZON_END)
		ba_link_finish(link);
	else
		ba_link_flush(link, horizon);
	ba_timeline_gate(&link->timeline, BA_GATE_SHUT);
	ba_timeline_publish(&link->timeline, true);
	link->dialogue.started = false;
}
