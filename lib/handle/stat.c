/* SPDX-License-Identifier: MIT */

/* Figures on the health of a link. */

#include "recording/recording.h"

static double stream_stat(const bioamp_device *device, int32_t number, int32_t kind)
{
	const struct ba_stream *stream = ba_handle_stream(device, number);

	if (!stream)
		return NAN;

	switch (kind) {
	case BIOAMP_STAT_SAMPLES:
		return (double)stream->head;
	case BIOAMP_STAT_LOST:
		return (double)stream->next_index - (double)stream->head;
	case BIOAMP_STAT_GAPS:
		return (double)stream->gaps;
	case BIOAMP_STAT_UNRECORDED:
		return (double)ba_recordings_missed(device->session, number);
	case BIOAMP_STAT_MEASURED_RATE:
		return ba_stream_rate(stream) * ba_timeline_pace(&device->session->link->timeline);
	default:
		ba_set_error("there is no figure %d", kind);
		return NAN;
	}
}

static double any_stat(const bioamp_device *device, int32_t stream, int32_t kind)
{
	const struct ba_session *session = device->session;
	const struct ba_timeline *timeline = session->link ? &session->link->timeline : NULL;

	switch (kind) {
	case BIOAMP_STAT_BYTES:
		return (double)(timeline ? timeline->tally.received : session->detector.received);
	case BIOAMP_STAT_BYTES_SKIPPED:
		return timeline ? (double)(timeline->tally.skipped + timeline->discarded) : 0;
	case BIOAMP_STAT_DAMAGED:
		return timeline ? (double)timeline->tally.damaged : 0;
	case BIOAMP_STAT_JITTER:
		return timeline ? ba_bursts_jitter(&timeline->bursts) : 0;
	case BIOAMP_STAT_BURST:
		return timeline ? ba_bursts_length(&timeline->bursts) : 0;
	default:
		return stream_stat(device, stream, kind);
	}
}

BIOAMP_API double bioamp_stat(bioamp_device *device, int32_t stream, int32_t kind)
{
	double value;

	if (!ba_handle_enter(device))
		return NAN;

	value = any_stat(device, stream, kind);
	ba_handle_leave(device, 0);

	return value;
}

BIOAMP_API double bioamp_wall_time(bioamp_device *device, double time)
{
	const struct ba_session *session = ba_handle_enter(device);
	double wall;

	if (!session)
		return NAN;

	wall = session->past.timed ? (double)session->past.wall_offset * 1e-9 + time : NAN;
	ba_handle_leave(device, 0);

	return wall;
}
