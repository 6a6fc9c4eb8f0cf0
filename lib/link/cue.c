/* SPDX-License-Identifier: MIT */

/* What the cues among the packets do to a link. */

#include "link/link.h"
#include "text.h"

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

static void update(bioamp_link *link, const char *pair)
{
	char key[BIOAMP_MAX_VALUE + 1];
	size_t length = strcspn(pair, "=");

	ba_text_copy(key, BA_MIN(length + 1, sizeof(key)), pair);
	bioamp_link_update(link, key, "%s", pair + length + (pair[length] != '\0'));
}

static void relabel(bioamp_link *link, const char *text)
{
	char *end;
	long number = strtol(text, &end, 10), channel = strtol(end, &end, 10);
	struct ba_stream *stream;

	if (number < 0 || number >= link->timeline.count || *end != ' ')
		return;

	stream = &link->timeline.tracks[number].stream;
	if (channel >= 0 && channel < stream->channels &&
	    ba_stream_set_label(stream, (int32_t)channel, end + 1) < 0)
		bioamp_link_notify(link, BIOAMP_EVENT_ERROR, "%s", bioamp_last_error());
}

static void tell(bioamp_link *link, const char *text)
{
	char *end;
	long what = strtol(text, &end, 10);

	bioamp_link_tell(link, (int32_t)what, (int32_t)strtol(end, NULL, 10));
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
		ba_marks_finish(timeline);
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
	case BA_CUE_MARK:
		ba_marks_add(timeline, packet->time, text);
		break;
	case BA_CUE_LABEL:
		relabel(link, text);
		break;
	case BA_CUE_SETTING:
		update(link, text);
		break;
	case BA_CUE_TELL:
		tell(link, text);
		break;
	case BA_CUE_WAIT:
	case BA_CUE_TIMEOUT:
		link->dialogue.asking = packet->kind == BA_CUE_WAIT;
		break;
	default:
		break;
	}
}
