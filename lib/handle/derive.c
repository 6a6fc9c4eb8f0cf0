/* SPDX-License-Identifier: MIT */

/* The public calls on derived streams. */

#include "derive/derived.h"
#include "handle/handle.h"

static int check_name(const struct ba_timeline *timeline, const char *name)
{
	if (!name[0] || strlen(name) >= BA_NAME_SIZE)
		return ba_fail(BIOAMP_ERR_ARGUMENT, "a stream's name takes 1 to %d bytes",
			       BA_NAME_SIZE - 1);
	if (strcmp(name, "marks") == 0 || strcmp(name, "events") == 0)
		return ba_fail(
			BIOAMP_ERR_ARGUMENT,
			"XDF and LSL have a stream named %s of their own; choose another name",
			name);
	if (timeline->count == BIOAMP_MAX_STREAMS)
		return ba_fail(BIOAMP_ERR_ARGUMENT, "a device can have at most %d streams",
			       BIOAMP_MAX_STREAMS);

	for (int32_t i = 0; i < timeline->count; i++) {
		if (strcmp(timeline->tracks[i].stream.name, name) == 0)
			return ba_fail(BIOAMP_ERR_ARGUMENT, "there is already a stream named %s",
				       name);
	}

	return 0;
}

static int derive(bioamp_device *device, int32_t number, const char *name,
		  const bioamp_options *options)
{
	const struct ba_stream *source = ba_handle_stream(device, number);
	struct ba_session *session = device->session;
	uint64_t position;
	int ret = source ? check_name(&session->link->timeline, name) : BIOAMP_ERR_ARGUMENT;

	if (ret < 0)
		return ret;

	/*
	 * A patient source is ahead of its consumers, and "next" is what this one has yet to read.
	 */
	position = session->patient ? device->cursors[number].position : source->head;
	ret = ba_derived_add(&session->link->timeline, number, position, name, options);
	if (ret >= 0) {
		ba_timeline_publish(&session->link->timeline, false);
		ba_handles_notify(session);
	}

	return ret;
}

BIOAMP_API int32_t bioamp_derive(bioamp_device *device, int32_t stream, const char *name,
				 const bioamp_options *options)
{
	if (!name)
		return ba_null_argument();

	return ba_handle_enter(device)
		       ? ba_handle_leave(device, derive(device, stream, name, options))
		       : BIOAMP_ERR_ARGUMENT;
}
