/* SPDX-License-Identifier: MIT */

/* The public calls that talk to the device. */

#include "handle/handle.h"

/* Hands a task to the reader thread and waits, or runs it here if there is no device to ask. */
static int submit(bioamp_device *device, struct ba_task *task)
{
	struct ba_session *session = ba_handle_enter(device);

	if (!session)
		return BIOAMP_ERR_ARGUMENT;

	while (session->task)
		ba_cond_wait(&session->news, &session->lock, INFINITY);

	if (session->live && session->end.status == 0) {
		session->task = task;
		ba_session_poke(session);
		while (!task->done)
			ba_cond_wait(&session->news, &session->lock, INFINITY);
	} else {
		ba_outcome_keep(&task->outcome, ba_task_run(session, task));
		ba_cond_wake(&session->work);
		ba_handles_notify(session);
	}

	return ba_handle_leave(device, ba_outcome_raise(&task->outcome));
}

BIOAMP_API int32_t bioamp_start(bioamp_device *device)
{
	return submit(device, &(struct ba_task){ .kind = BA_TASK_START });
}

BIOAMP_API int32_t bioamp_stop(bioamp_device *device)
{
	return submit(device, &(struct ba_task){ .kind = BA_TASK_STOP });
}

BIOAMP_API int32_t bioamp_get(bioamp_device *device, const char *key, char *value, int32_t size)
{
	struct ba_task task = { .kind = BA_TASK_GET, .key = key, .reply_size = size };

	task.reply = value;

	return key && value ? submit(device, &task) : ba_null_argument();
}

BIOAMP_API int32_t bioamp_set(bioamp_device *device, const char *key, const char *value)
{
	struct ba_task task = { .kind = BA_TASK_SET, .key = key, .value = value };

	return key && value ? submit(device, &task) : ba_null_argument();
}

BIOAMP_API int32_t bioamp_send(bioamp_device *device, const char *command,
			       const bioamp_options *arguments, char *reply, int32_t size)
{
	struct ba_task task = {
		.kind = BA_TASK_SEND, .key = command, .arguments = arguments, .reply_size = size
	};

	task.reply = reply;

	return command ? submit(device, &task) : ba_null_argument();
}
