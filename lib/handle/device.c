/* SPDX-License-Identifier: MIT */

/* Opening, sharing and closing handles. */

#include "handle/handle.h"

int ba_device_open(bioamp_device **device, const char *source, const bioamp_options *options,
		   int (*prepare)(struct ba_session *session))
{
	struct ba_session *session;
	int ret;

	if (!device)
		return ba_null_argument();

	*device = NULL;
	if (!source)
		return ba_null_argument();

	ret = ba_session_new(&session, source, options);
	if (ret < 0) {
		ba_session_free(session);
		return ret;
	}

	ba_mutex_lock(&session->lock);
	*device = ba_handle_new(session, NULL);
	session->users = 1;
	ret = *device ? prepare(session) : ba_no_memory();
	if (ret < 0 && *device) {
		ba_handle_free(*device);
		*device = NULL;
	}
	ba_mutex_unlock(&session->lock);

	if (ret < 0)
		ba_session_free(session);

	return ret;
}

static int connect_and_read(struct ba_session *session)
{
	int ret = ba_connect(session);

	return ret < 0 ? ret : ba_session_start_reader(session);
}

BIOAMP_API int32_t bioamp_open(bioamp_device **device, const char *source,
			       const bioamp_options *options)
{
	return ba_device_open(device, source, options, connect_and_read);
}

BIOAMP_API int32_t bioamp_dup(bioamp_device **copy, bioamp_device *device)
{
	struct ba_session *session;

	if (!copy)
		return ba_null_argument();

	*copy = NULL;
	session = ba_handle_enter(device);
	if (!session)
		return BIOAMP_ERR_ARGUMENT;

	*copy = ba_handle_new(session, NULL);
	session->users += *copy != NULL;

	return ba_handle_leave(device, *copy ? 0 : ba_no_memory());
}

BIOAMP_API int32_t bioamp_shutdown(bioamp_device *device)
{
	struct ba_session *session = ba_handle_enter(device);

	return session ? ba_handle_leave(device, ba_session_shutdown(session))
		       : BIOAMP_ERR_ARGUMENT;
}

BIOAMP_API int32_t bioamp_close(bioamp_device *device)
{
	struct ba_session *session;
	bool last;
	int ret = 0;

	if (!device)
		return 0;

	session = device->session;
	ba_mutex_lock(&session->lock);

	device->closing = true;
	ba_cond_wake(&session->news);
	while (device->calls > 0)
		ba_cond_wait(&session->news, &session->lock, INFINITY);

	ba_handle_free(device);
	last = --session->users == 0;
	if (last)
		ret = ba_session_shutdown(session);

	ba_mutex_unlock(&session->lock);

	if (last)
		ba_session_free(session);

	return ret;
}
