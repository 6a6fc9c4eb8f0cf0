/* SPDX-License-Identifier: MIT */

/* The names that users give to channels. */

#include "session/session.h"
#include "text.h"

int ba_label_set(struct ba_session *session, int32_t number, long channel, const char *label)
{
	struct ba_stream *stream = &session->link->timeline.tracks[number].stream;
	char text[2 * BA_NAME_SIZE];
	int ret;

	if (channel < 0 || channel >= stream->channels)
		return ba_fail(BIOAMP_ERR_ARGUMENT,
			       "the label '%.100s' is for no channel; %s has %d", label,
			       stream->name, stream->channels);
	if (!label[0] || strlen(label) >= BA_NAME_SIZE)
		return ba_fail(BIOAMP_ERR_ARGUMENT, "a label takes 1 to %d bytes, unlike '%.100s'",
			       BA_NAME_SIZE - 1, label);

	ret = ba_stream_set_label(stream, (int32_t)channel, label);
	if (ret < 0)
		return ret;

	/* The cue is for captures. */
	ba_text_format(text, sizeof(text), "%d %ld %s", number, channel, label);
	ba_pump_insert(session, BA_CUE_LABEL, NAN, text);

	return 0;
}

/* An empty place in the list leaves that channel as it is. */
static int set_list(struct ba_session *session, const char *list)
{
	char label[2 * BA_NAME_SIZE];
	int ret = 0;

	for (long channel = 0; *list && ret == 0; channel++) {
		size_t length = strcspn(list, ",");

		ba_text_copy(label, BA_MIN(length + 1, sizeof(label)), list);
		if (length > 0)
			ret = ba_label_set(session, 0, channel, label);
		list += length + (list[length] == ',');
	}

	return ret;
}

bool ba_label_is_option(const char *key)
{
	return strcmp(key, "labels") == 0 || strncmp(key, "label/", 6) == 0;
}

int ba_label_apply(struct ba_session *session, const char *key, const char *value)
{
	const struct ba_timeline *timeline = &session->link->timeline;
	const char *name = key + 6, *number = strrchr(key, '/');
	char *end;

	if (timeline->count == 0)
		return ba_fail(
			BIOAMP_ERR_STATE,
			"%s comes too early, as the channels are not yet known; set the labels "
			"once they are",
			key);
	if (!number)
		return set_list(session, value);

	for (int32_t i = 0; i < timeline->count; i++) {
		const char *own = timeline->tracks[i].stream.name;
		long channel = strtol(number + 1, &end, 10);

		if (*end == '\0' && (number < name || (name + strlen(own) == number &&
						       strncmp(name, own, strlen(own)) == 0)))
			return ba_label_set(session, i, BA_MAX(channel, 0) - 1, value);
	}

	return ba_fail(BIOAMP_ERR_ARGUMENT,
		       "%.100s names no channel; write label/NUMBER or label/STREAM/NUMBER", key);
}
