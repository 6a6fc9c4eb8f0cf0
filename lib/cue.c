/* SPDX-License-Identifier: MIT */

/* What the cues among the packets do to a link. */

#include "link.h"

static void start(bioamp_link *link)
{
	struct ba_timeline *timeline = &link->timeline;

	link->dialogue.started = true;
	link->heard = timeline->now;
	link->stalled = false;
	if (!timeline->finished)
		ba_timeline_gate(timeline, BA_GATE_OPEN);
}

static void set_resuming(struct ba_timeline *timeline, bool resuming)
{
	for (int32_t i = 0; i < timeline->count; i++)
		timeline->tracks[i].resuming = resuming && timeline->tracks[i].next_index > 0;
}

static void lose(bioamp_link *link, const char *reason)
{
	bool started = link->dialogue.started;

	ba_link_stop(link, BA_HORIZON_END);
	if (started)
		set_resuming(&link->timeline, true);
	ba_timeline_note(&link->timeline, BIOAMP_EVENT_DISCONNECT, reason);
}

/* The protocol begins anew, on the streams that it has. */
static void reset(bioamp_link *link)
{
	struct ba_timeline *timeline = &link->timeline;
	int ret;

	ba_link_stop(link, BA_HORIZON_END);
	link->dialogue.interval = 0;
	timeline->on_demand = false;
	for (int32_t i = 0; i < timeline->count; i++)
		timeline->tracks[i].stale = true;
	for (size_t i = 0; i < link->settings.count; i++)
		link->settings.entries[i] = (struct ba_entry){ link->settings.entries[i].param };

	memset(link->state, 0, link->protocol->state_size);
	ret = link->protocol->setup(link, link->state, &link->options);
	if (ret < 0)
		ba_link_fault(link, ret);
}

void ba_link_cue(bioamp_link *link, const struct ba_packet *packet)
{
	const char *text = packet->size > 0 ? (const char *)packet->bytes : "";
	struct ba_timeline *timeline = &link->timeline;

	switch (packet->kind) {
	case BA_CUE_START:
		start(link);
		break;
	case BA_CUE_STOP:
		ba_link_stop(link, BA_HORIZON_PAUSE);
		set_resuming(timeline, false);
		break;
	case BA_CUE_FORGET:
		if (timeline->gate == BA_GATE_TENTATIVE)
			ba_timeline_gate(timeline, BA_GATE_SHUT);
		break;
	case BA_CUE_FLUSH:
		ba_link_flush(link, BA_HORIZON_END);
		break;
	case BA_CUE_WARNING:
		ba_timeline_note(timeline, BIOAMP_EVENT_WARNING, text);
		break;
	case BA_CUE_LOST:
		lose(link, text);
		break;
	case BA_CUE_RESET:
		reset(link);
		break;
	case BA_CUE_FOUND:
		ba_timeline_note(timeline, BIOAMP_EVENT_RECONNECT, text);
		break;
	default:
		break;
	}
}
