/* SPDX-License-Identifier: MIT */

/* The calls that wait: for samples, for events and for the end. */

#include "handle/handle.h"

static double deadline_after(int32_t timeout_ms)
{
	return timeout_ms < 0 ? INFINITY : ba_os_now() + timeout_ms / 1000.0;
}

/* A source need not keep for a handle what it has never read, once that stands in its way. */
static void give_up_the_rest(bioamp_device *device)
{
	if (!device->session->patient || !ba_handle_is_behind(device))
		return;

	for (int i = 0; i <= BA_EVENTS; i++) {
		if (device->cursors[i].interest == BA_INTEREST_UNKNOWN)
			device->cursors[i].interest = BA_INTEREST_NONE;
	}
}

/* Asking in vain once may be part of a round of all streams. Twice, with nothing read, is not. */
static void note_answer(bioamp_device *device, struct ba_cursor *cursor, bool any)
{
	if (!any && cursor->in_vain)
		give_up_the_rest(device);

	for (int i = 0; i <= BA_EVENTS && any; i++)
		device->cursors[i].in_vain = false;
	cursor->in_vain = !any;

	ba_handle_has_read(device);
}

/* Waits once for news, as one of `waiters`. Returns false if the time is up. */
static bool await(bioamp_device *device, int *waiters, double deadline)
{
	struct ba_session *session = device->session;

	if (ba_os_now() >= deadline)
		return false;

	give_up_the_rest(device);
	++*waiters;
	if (session->kind)
		ba_handle_has_read(device);
	if (!ba_decoder_advance(session))
		ba_cond_wait(&session->news, &session->lock, deadline);
	--*waiters;

	return true;
}

/* Why no more samples will come, or 0 if they may. */
static int reason_to_end(const bioamp_device *device)
{
	const struct ba_session *session = device->session;

	if (session->end.status < 0)
		return ba_outcome_raise(&session->end);
	if (device->closing || !session->started)
		return ba_fail(BIOAMP_END, "the device is stopped");

	return 0;
}

static int fill(bioamp_device *device, int32_t stream, struct ba_block *block, double deadline)
{
	struct ba_session *session = device->session;
	struct ba_cursor *cursor = &device->cursors[stream];
	int ret = 0;

	cursor->interest = BA_INTEREST_SHOWN;
	ba_decoder_advance(session);

	while (ba_cursor_take(device, stream, block) && (ret = reason_to_end(device)) == 0) {
		uint64_t lacking = (uint64_t)(block->capacity - block->size);

		cursor->lacking = cursor->waiters > 0 ? BA_MIN(cursor->lacking, lacking) : lacking;
		if (!await(device, &cursor->waiters, deadline))
			break;
	}

	note_answer(device, cursor, block->size > 0);

	return block->size > 0 ? block->size : ret;
}

static int read_block(bioamp_device *device, int32_t stream, struct ba_block *block,
		      int32_t timeout_ms)
{
	struct ba_session *session = ba_handle_enter(device);
	int ret;

	if (!session)
		return BIOAMP_ERR_ARGUMENT;

	if (!session->link && stream == 0)
		ret = ba_outcome_raise(&session->end);
	else if (!ba_handle_stream(device, stream))
		ret = BIOAMP_ERR_ARGUMENT;
	else if (block->capacity < 0)
		ret = ba_fail(BIOAMP_ERR_ARGUMENT, "cannot read %d samples", block->capacity);
	else if (!session->ever_started && !session->started && !session->closing)
		ret = ba_fail(BIOAMP_ERR_STATE, "start the device before reading from it");
	else
		ret = fill(device, stream, block, deadline_after(timeout_ms));

	return ba_handle_leave(device, ret);
}

BIOAMP_API int32_t bioamp_read(bioamp_device *device, int32_t stream, double *values, double *times,
			       int64_t *indices, int32_t count, int32_t timeout_ms)
{
	struct ba_block block = { .capacity = count };

	block.values = values;
	block.times = times;
	block.indices = indices;

	return read_block(device, stream, &block, timeout_ms);
}

BIOAMP_API int32_t bioamp_read_counts(bioamp_device *device, int32_t stream, int64_t *counts,
				      double *times, int64_t *indices, double *scales,
				      double *offsets, int32_t count, int32_t timeout_ms)
{
	struct ba_block block = { .one_scale = true, .capacity = count };

	block.counts = counts;
	block.times = times;
	block.indices = indices;
	block.scales = scales;
	block.offsets = offsets;

	return read_block(device, stream, &block, timeout_ms);
}

BIOAMP_API int32_t bioamp_available(bioamp_device *device, int32_t stream)
{
	struct ba_session *session = ba_handle_enter(device);
	uint64_t unread;

	if (!session)
		return BIOAMP_ERR_ARGUMENT;

	if (!ba_handle_stream(device, stream))
		return ba_handle_leave(device, BIOAMP_ERR_ARGUMENT);

	device->cursors[stream].interest = BA_INTEREST_SHOWN;
	ba_decoder_advance(session);
	unread = session->ever_started ? ba_handle_unread(device, stream) : 0;
	note_answer(device, &device->cursors[stream], unread > 0);

	return ba_handle_leave(device, (int)unread);
}

static int next_event(bioamp_device *device, bioamp_event *event, double deadline)
{
	struct ba_session *session = device->session;
	struct ba_cursor *cursor = &device->cursors[BA_EVENTS];

	cursor->interest = BA_INTEREST_SHOWN;
	ba_decoder_advance(session);

	while (!ba_cursor_take_event(device, event)) {
		if (session->end.status < 0 || device->closing)
			return reason_to_end(device);

		if (!await(device, &cursor->waiters, deadline))
			return 0;
	}

	return 1;
}

BIOAMP_API int32_t bioamp_read_event(bioamp_device *device, bioamp_event *event, int32_t timeout_ms)
{
	int ret;

	if (!event)
		return ba_null_argument();
	if (!ba_handle_enter(device))
		return BIOAMP_ERR_ARGUMENT;

	ret = next_event(device, event, deadline_after(timeout_ms));
	note_answer(device, &device->cursors[BA_EVENTS], ret > 0);

	return ba_handle_leave(device, ret);
}

BIOAMP_API int32_t bioamp_wait(bioamp_device *device, int32_t timeout_ms)
{
	struct ba_session *session = ba_handle_enter(device);
	double deadline = deadline_after(timeout_ms);

	if (!session)
		return BIOAMP_ERR_ARGUMENT;

	give_up_the_rest(device);
	while (session->end.status == 0 && !device->closing) {
		if (!await(device, &device->idle_waiters, deadline))
			return ba_handle_leave(device, 0);
	}

	return ba_handle_leave(device, reason_to_end(device));
}

BIOAMP_API int32_t bioamp_poll_fd(bioamp_device *device)
{
	int ret = 0;

	if (!ba_handle_enter(device))
		return BIOAMP_ERR_ARGUMENT;

	if (!device->readable.open)
		ret = ba_flag_open(&device->readable);
	ba_handle_has_read(device);

	return ba_handle_leave(device, ret < 0 ? ret : device->readable.fds[0]);
}

BIOAMP_API double bioamp_now(void)
{
	return ba_os_now();
}
