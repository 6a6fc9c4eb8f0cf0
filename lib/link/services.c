/* SPDX-License-Identifier: MIT */

/* What a protocol may ask of its link: the functions of protocol.h. */

#include "link/link.h"
#include "text.h"

static struct ba_track *track_of(bioamp_link *link, int32_t stream)
{
	return stream >= 0 && stream < link->timeline.count ? &link->timeline.tracks[stream] : NULL;
}

/* The track of a stream whose samples are being kept, or NULL. */
static struct ba_track *open_track(bioamp_link *link, int32_t stream)
{
	return link->timeline.gate != BA_GATE_SHUT ? track_of(link, stream) : NULL;
}

static void note(bioamp_link *link, enum ba_packet_kind cue, const char *text)
{
	if (link->depth == 0 && link->dialogue.note)
		link->dialogue.note(link->dialogue.context, cue, text);
}

BIOAMP_API void bioamp_link_reject(bioamp_link *link)
{
	link->framer.rejected = true;
}

BIOAMP_API int32_t bioamp_link_add_stream(bioamp_link *link, const struct bioamp_stream_info *info)
{
	int ret = ba_timeline_add_stream(&link->timeline, info);

	return ret < 0 ? ba_link_fault(link, ret) : ret;
}

BIOAMP_API void bioamp_link_emit(bioamp_link *link, int32_t stream, int64_t counter,
				 const int64_t *counts, int32_t samples)
{
	struct ba_track *track = open_track(link, stream);

	if (samples < 1 || samples > BIOAMP_MAX_EMIT) {
		bioamp_link_abort(link, "%s gave %d samples at once; the limits are 1 and %d",
				  link->protocol->name, samples, BIOAMP_MAX_EMIT);
		return;
	}

	link->emitted++;
	if (track)
		ba_track_push(track, counter, counts, samples);
}

BIOAMP_API void bioamp_link_mark(bioamp_link *link, int32_t stream, const char *text)
{
	struct ba_track *track = open_track(link, stream);

	if (track)
		ba_track_mark(track, text);
}

BIOAMP_API void bioamp_link_scale(bioamp_link *link, int32_t stream, int32_t channel, double scale,
				  double offset)
{
	struct ba_track *track = track_of(link, stream);
	struct ba_stream *scaled;

	if (!track || channel < 0 || channel >= track->stream.channels)
		return;

	scaled = &track->stream;
	ba_stream_set_scale(scaled, channel, scale, offset);
	if (scaled->tail > scaled->head &&
	    scaled->epoch - ba_stream_row(scaled, scaled->head)->epoch >= BA_EPOCHS / 4)
		link->timeline.full = true;
}

BIOAMP_API void bioamp_link_lose(bioamp_link *link, int32_t stream, int32_t samples)
{
	struct ba_track *track = open_track(link, stream);

	if (track && !track->mask && samples > 0)
		track->owed += samples;
}

BIOAMP_API void bioamp_link_restart(bioamp_link *link)
{
	ba_timeline_halt(&link->timeline);
}

BIOAMP_API void bioamp_link_on_demand(bioamp_link *link, bool on)
{
	if (link->timeline.on_demand && !on)
		link->heard = link->timeline.now;
	link->timeline.on_demand = on;
}

BIOAMP_API void bioamp_link_notify(bioamp_link *link, enum bioamp_event_code kind,
				   const char *format, ...)
{
	char text[BIOAMP_MAX_VALUE + 1];
	va_list args;

	va_start(args, format);
	ba_text_vformat(text, sizeof(text), format, args);
	va_end(args);

	if (kind != BIOAMP_EVENT_WARNING && kind != BIOAMP_EVENT_ERROR)
		kind = BIOAMP_EVENT_MESSAGE;
	ba_timeline_note(&link->timeline, kind, text);
}

BIOAMP_API void bioamp_link_abort(bioamp_link *link, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	ba_set_error_v(format, args);
	va_end(args);

	ba_link_fault(link, BIOAMP_ERR_PROTOCOL);
}

BIOAMP_API int32_t bioamp_link_add_setting(bioamp_link *link, const struct bioamp_param *setting)
{
	int ret = ba_catalog_add(&link->settings, setting);

	/* A decoder has nobody to return this to. */
	return ret == BIOAMP_ERR_RESOURCE ? ba_link_fault(link, ret) : ret;
}

BIOAMP_API const struct bioamp_param *bioamp_link_setting(bioamp_link *link, const char *key)
{
	const struct ba_entry *entry = ba_catalog_find(&link->settings, key);

	return entry ? entry->param : NULL;
}

BIOAMP_API void bioamp_link_update(bioamp_link *link, const char *key, const char *format, ...)
{
	struct ba_entry *entry = ba_catalog_find(&link->settings, key);
	char value[BIOAMP_MAX_VALUE + 1], text[2 * (BIOAMP_MAX_VALUE + 1)];
	va_list args;

	if (!entry)
		return;

	va_start(args, format);
	ba_text_vformat(value, sizeof(value), format, args);
	va_end(args);

	if (entry->known && strcmp(entry->value, value) == 0)
		return;

	ba_text_format(text, sizeof(text), "%s=%s", key, value);
	note(link, BA_CUE_SETTING, text);
	/* Such a setting has no first value to be learnt, so its first is a change too. */
	if (entry->known || entry->param->flags & BIOAMP_FLAG_WHILE_STARTED)
		ba_timeline_note(&link->timeline, BIOAMP_EVENT_SETTING, text);

	ba_text_copy(entry->value, sizeof(entry->value), value);
	entry->known = true;
}

BIOAMP_API const char *bioamp_link_value(bioamp_link *link, const char *key)
{
	const struct ba_entry *entry = ba_catalog_find(&link->settings, key);

	return entry ? entry->value : "";
}

BIOAMP_API void bioamp_link_send(bioamp_link *link, const void *bytes, size_t size)
{
	struct ba_outbox *outbox = &link->dialogue.outbox;

	if (!link->dialogue.wait || size == 0)
		return;

	if (outbox->count == BA_COUNT(outbox->sizes) || size > BIOAMP_MAX_FRAME ||
	    size > sizeof(outbox->bytes) - outbox->used) {
		bioamp_link_notify(link, BIOAMP_EVENT_WARNING,
				   "%zu bytes for the device were dropped: too many are waiting",
				   size);
		return;
	}

	memcpy(outbox->bytes + outbox->used, bytes, size);
	outbox->used += size;
	outbox->sides[outbox->count] = link->dialogue.use_side;
	outbox->sizes[outbox->count++] = size;
}

BIOAMP_API bool bioamp_link_use_side(bioamp_link *link, bool side)
{
	link->dialogue.use_side = side && link->dialogue.has_side;

	return link->dialogue.has_side;
}

BIOAMP_API int32_t bioamp_link_ask(bioamp_link *link, const char *name, const void *bytes,
				   size_t size, int32_t timeout_ms)
{
	struct ba_dialogue *dialogue = &link->dialogue;
	int ret;

	if (!dialogue->wait || dialogue->asking)
		return ba_fail(BIOAMP_ERR_STATE, "%s cannot be sent now", name);

	bioamp_link_send(link, bytes, size);
	ret = dialogue->wait(dialogue->context, timeout_ms / 1000.0);
	if (ret == BIOAMP_ERR_TIMEOUT)
		return ba_fail(ret,
			       "no reply to %s within %d ms; check the device's power and cable",
			       name, timeout_ms);

	return ret;
}

BIOAMP_API bool bioamp_link_answer(bioamp_link *link)
{
	bool asking = link->dialogue.asking;

	link->dialogue.asking = false;

	return asking;
}

BIOAMP_API void bioamp_link_tell(bioamp_link *link, int32_t what, int32_t value)
{
	char text[32];

	ba_text_format(text, sizeof(text), "%d %d", what, value);
	note(link, BA_CUE_TELL, text);

	link->depth++;
	if (link->protocol->told)
		link->protocol->told(link, link->state, what, value);
	link->depth--;
}

BIOAMP_API void bioamp_link_reply(bioamp_link *link, const char *format, ...)
{
	char *reply = link->dialogue.reply;
	size_t used = strlen(reply);
	va_list args;

	va_start(args, format);
	ba_text_vformat(reply + used, sizeof(link->dialogue.reply) - used, format, args);
	va_end(args);
}

BIOAMP_API int32_t bioamp_link_fail(bioamp_link *link, enum bioamp_status status,
				    const char *format, ...)
{
	va_list args;

	(void)link;
	va_start(args, format);
	ba_set_error_v(format, args);
	va_end(args);

	return status;
}

BIOAMP_API bool bioamp_link_can_talk(const bioamp_link *link)
{
	return link->dialogue.wait || link->dialogue.replayed;
}

BIOAMP_API bool bioamp_link_is_started(const bioamp_link *link)
{
	return link->dialogue.started;
}

BIOAMP_API void bioamp_link_every(bioamp_link *link, double seconds)
{
	link->dialogue.interval = seconds > 0 && link->protocol->timer ? seconds : 0;
}
