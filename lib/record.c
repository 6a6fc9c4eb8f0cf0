/* SPDX-License-Identifier: MIT */

/* The public calls on recordings, and the choice of a format. */

#include "param.h"
#include "recording.h"
#include "sink/sink.h"
#include "text.h"

static const struct ba_sink_format *const formats[] = { &ba_sink_bdf, &ba_sink_csv, &ba_sink_jsonl,
							&ba_sink_pcapng, &ba_sink_xdf };

static const struct bioamp_param record_options[] = {
	{ .key = "format" },
	{ .key = "stream" },
	{ .key = "raw", BA_SWITCH },
	{ .key = "force", BA_SWITCH },
	{ 0 },
};

static const struct ba_sink_format *choose_format(const char *path, const bioamp_options *options)
{
	const char *name = bioamp_options_get(options, "format"), *dot = strrchr(path, '.');
	char valid[BA_MESSAGE_SIZE / 2] = "";

	if (!name)
		name = strcmp(path, "-") == 0 ? ba_sink_csv.name : dot ? dot + 1 : "";

	for (size_t i = 0; i < BA_COUNT(formats); i++) {
		if (ba_text_same(formats[i]->name, name))
			return formats[i];
		ba_text_append(valid, sizeof(valid), "%s.%s", i ? ", " : "", formats[i]->name);
	}

	ba_set_error("cannot tell in which format to write %s; valid endings: %s", path, valid);

	return NULL;
}

static int start(struct ba_session *session, const char *path, const bioamp_options *options)
{
	const struct ba_sink_format *format = choose_format(path, options);

	if (!format)
		return BIOAMP_ERR_ARGUMENT;
	if (!session->link || session->link->timeline.count == 0)
		return ba_fail(BIOAMP_ERR_STATE, "the streams are not yet known; feed more bytes");
	if (session->closing || (session->end.status < 0 && session->ever_started))
		return ba_fail(BIOAMP_ERR_STATE, "%s has ended, so there is nothing to record",
			       session->source);

	return ba_recording_start(session, path, format, options);
}

BIOAMP_API int32_t bioamp_record(bioamp_device *device, const char *path,
				 const bioamp_options *options)
{
	bioamp_options checked = { 0 };
	int ret = device && path
			  ? ba_options_select_all(&checked, options, record_options, "option")
			  : ba_null_argument();

	if (ret == 0)
		ret = ba_handle_leave(device, start(ba_handle_enter(device), path, &checked));
	ba_options_clear(&checked);

	return ret;
}

static struct ba_recording *numbered(const struct ba_session *session, int32_t number)
{
	if (number >= 0 && number < session->recording_count)
		return session->recordings[number];

	ba_set_error("there is no recording %d", number);

	return NULL;
}

BIOAMP_API int32_t bioamp_record_status(bioamp_device *device, int32_t recording)
{
	const struct ba_session *session = ba_handle_enter(device);
	const struct ba_recording *found;

	if (!session)
		return BIOAMP_ERR_ARGUMENT;

	found = numbered(session, recording);

	return ba_handle_leave(device, found ? ba_recording_status(found) : BIOAMP_ERR_ARGUMENT);
}

BIOAMP_API int32_t bioamp_record_stop(bioamp_device *device, int32_t recording)
{
	const struct ba_session *session = ba_handle_enter(device);
	struct ba_recording *found;

	if (!session)
		return BIOAMP_ERR_ARGUMENT;

	found = numbered(session, recording);

	return ba_handle_leave(device, found ? ba_recording_stop(found) : BIOAMP_ERR_ARGUMENT);
}
