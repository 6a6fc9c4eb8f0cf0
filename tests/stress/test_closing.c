/* SPDX-License-Identifier: MIT */

/* Closing a handle while calls wait on it. Only its inside tells when all of them have begun. */

#include <poll.h>
#include <pthread.h>

#include "handle/handle.h"
#include "support.h"

#define ROUNDS 5

struct call {
	int32_t (*run)(bioamp_device *device);
	bioamp_device *device;
	pthread_t thread;
	int32_t status;
};

static int32_t read_for_ever(bioamp_device *device)
{
	return bioamp_read(device, 0, NULL, NULL, NULL, INT32_MAX, -1);
}

static int32_t await_event(bioamp_device *device)
{
	bioamp_event *event = bioamp_event_new();
	int32_t status = bioamp_read_event(device, event, -1);

	bioamp_event_free(event);

	return status;
}

static int32_t await_end(bioamp_device *device)
{
	return bioamp_wait(device, -1);
}

static void *make_call(void *argument)
{
	struct call *call = argument;

	call->status = call->run(call->device);

	return NULL;
}

static int calls_inside(bioamp_device *device)
{
	ba_handle_enter(device);

	return ba_handle_leave(device, device->calls - 1);
}

static void close_under_calls(bioamp_device *device)
{
	struct call calls[] = {
		{ read_for_ever }, { read_for_ever }, { await_event }, { await_end }
	};

	for (size_t i = 0; i < ARRAY_SIZE(calls); i++) {
		calls[i].device = device;
		assert_int_equal(pthread_create(&calls[i].thread, NULL, make_call, &calls[i]), 0);
	}
	while (calls_inside(device) < (int)ARRAY_SIZE(calls))
		poll(NULL, 0, 1);

	assert_int_equal(bioamp_close(device), 0);

	for (size_t i = 0; i < ARRAY_SIZE(calls); i++) {
		pthread_join(calls[i].thread, NULL);
		if (calls[i].run != read_for_ever || calls[i].status <= 0)
			assert_int_equal(calls[i].status, BIOAMP_END);
	}
}

static void waiting_calls_return_when_their_handle_is_closed(void **state)
{
	bioamp_options *options = options_from("protocol=physiologx");

	(void)state;
	for (int turn = 0; turn < ROUNDS; turn++) {
		bioamp_device *device, *copy;

		assert_int_equal(bioamp_open(&device, "emu:physiologx", options), 0);
		assert_int_equal(bioamp_start(device), 0);
		assert_int_equal(bioamp_dup(&copy, device), 0);

		close_under_calls(device);
		assert_int_equal(bioamp_read(copy, 0, NULL, NULL, NULL, 8, -1), 8);
		close_under_calls(copy);

		assert_int_equal(bioamp_decoder_open(&device, options), 0);
		close_under_calls(device);
	}
	bioamp_options_free(options);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(waiting_calls_return_when_their_handle_is_closed),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
