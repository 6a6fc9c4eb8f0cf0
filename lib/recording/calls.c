/* SPDX-License-Identifier: MIT */

/* The public calls on recordings, and the choice of a format. */

#include "param.h"
#include "recording/recording.h"
#include "sink/sink.h"
#include "text.h"

/* Seconds by which a decoder's last bytes may be from now, if they are stamped by our clock. */
#define DECODER_LAG 60

static const struct ba_sink_format *const formats[] = { &ba_sink_bdf, &ba_sink_csv, &ba_sink_jsonl,
							&ba_sink_pcapng, &ba_sink_xdf };

static const struct bioamp_param record_options[] = {
	{ .key = "format" },
	{ .key = "stream" },
	{ .key = "raw", BA_SWITCH },
	{ .key = "force", BA_SWITCH },
	{ 0 },
};

static const struct bioamp_param publish_options[] = {
	{ .key = "name", .minimum = 1 },
	{ .key = "source_id", .minimum = 1 },
	{ .key = "stream" },
	{ .key = "library", .maximum = BIOAMP_TEXT_SIZE - 1 },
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

/* Consumers take what they get for the present. */
static int check_is_live(const struct ba_session *session)
{
	if (session->kind && !session->real_time)
		return ba_fail(
			BIOAMP_ERR_ARGUMENT,
			"%s does not run in real time; publish a device, an emulator without "
			"fast=on, or a capture with realtime=on",
			session->source);
	if (!session->kind && !(fabs(session->link->timeline.now - ba_os_now()) < DECODER_LAG))
		return ba_fail(
			BIOAMP_ERR_STATE,
			"to publish a decoder, first feed it bytes with arrival times on the "
			"clock of bioamp_now()");

	return 0;
}

static int start(struct ba_session *session, const char *path, const struct ba_sink_format *format,
		 const bioamp_options *options)
{
	int ret;

	if (!format)
		return BIOAMP_ERR_ARGUMENT;
	if (!session->link || session->link->timeline.count == 0)
		return ba_fail(BIOAMP_ERR_STATE, "the streams are not yet known; feed more bytes");
	if (session->closing || (session->end.status < 0 && session->ever_started))
		return ba_fail(BIOAMP_ERR_STATE, "%s has ended, so there is nothing to record",
			       session->source);

	ret = format->is_live ? check_is_live(session) : 0;

	return ret < 0 ? ret : ba_recording_start(session, path, format, options);
}

BIOAMP_API int32_t bioamp_record(bioamp_device *device, const char *path,
				 const bioamp_options *options)
{
	bioamp_options checked = { 0 };
	int ret = device && path
			  ? ba_options_select_all(&checked, options, record_options, "option")
			  : ba_null_argument();

	if (ret == 0)
		ret = ba_handle_leave(device, start(ba_handle_enter(device), path,
						    choose_format(path, &checked), &checked));
	ba_options_clear(&checked);

	return ret;
}

BIOAMP_API int32_t bioamp_publish(bioamp_device *device, const bioamp_options *options)
{
	bioamp_options checked = { 0 };
	int ret = device ? ba_options_select_all(&checked, options, publish_options, "option")
			 : ba_null_argument();

	if (ret == 0)
		ret = ba_handle_leave(device, start(ba_handle_enter(device), "the LSL stream",
						    &ba_sink_lsl, &checked));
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

BIOAMP_API int32_t bioamp_recording_status(bioamp_device *device, int32_t recording)
{
	const struct ba_session *session = ba_handle_enter(device);
	const struct ba_recording *found;

	if (!session)
		return BIOAMP_ERR_ARGUMENT;

	found = numbered(session, recording);

	return ba_handle_leave(device, found ? ba_recording_status(found) : BIOAMP_ERR_ARGUMENT);
}

BIOAMP_API int32_t bioamp_recording_stop(bioamp_device *device, int32_t recording)
{
	const struct ba_session *session = ba_handle_enter(device);
	struct ba_recording *found;

	if (!session)
		return BIOAMP_ERR_ARGUMENT;

	found = numbered(session, recording);

	return ba_handle_leave(device, found ? ba_recording_stop(found) : BIOAMP_ERR_ARGUMENT);
}
