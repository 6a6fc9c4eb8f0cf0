/* SPDX-License-Identifier: MIT */

/* A session on an emulator, without the reader thread, so that an input gives one course. */

#include "fuzz.h"
#include "link/registry.h"

/* No call may take longer, in simulated seconds, whatever the device does. */
#define LONGEST_CALL 120.0

static struct bench the_bench;

static int attach(struct ba_session *session)
{
	int ret = ba_connect_attach(session);

	if (ret == 0)
		wire_tap(&the_bench, session->transport);

	return ret;
}

struct bench *bench_open(const char *protocol, uint8_t variant, struct input faults)
{
	const char *side_option = ba_registry_find(protocol)->side_option;
	struct bench *bench = &the_bench;
	bioamp_options options = { 0 };
	int32_t variants = 1;
	char source[64];

	while (bioamp_emulator_variant(protocol, variants))
		variants++;

	snprintf(source, sizeof(source), "emu:%s", protocol);
	bioamp_options_set(&options, "variant",
			   bioamp_emulator_variant(protocol, variant % 128 % variants));
	bioamp_options_set(&options, "fast", "on");
	bioamp_options_set(&options, "signal", "ramp");
	bioamp_options_set(&options, "buffer", "0.1");
	if (side_option && variant >= 128)
		bioamp_options_set(&options, side_option, "emu");

	bench->audit = (struct audit){ 0 };
	bench->spared = take_byte(&faults);
	bench->faults = faults;
	bench->packets = 0;
	bench->heard.size = bench->said.size = 0;
	require(ba_device_open(&bench->device, source, &options, attach) == 0);
	ba_options_clear(&options);

	return bench;
}

static struct ba_session *enter(struct bench *bench)
{
	struct ba_session *session = ba_handle_enter(bench->device);

	bench->patience = ba_transport_now(session->transport) + LONGEST_CALL;

	return session;
}

static int leave(struct bench *bench, int ret)
{
	struct ba_session *session = bench->device->session;

	require(ret >= 0 || bioamp_last_error()[0]);
	if (session->link && session->link->fault.status < 0)
		ba_session_end(session, ba_outcome_raise(&session->link->fault));
	ba_handle_leave(bench->device, ret);
	if (session->ever_started)
		audit_read(&bench->audit, bench->device);

	return ret;
}

int bench_call(struct bench *bench, int (*step)(struct ba_session *session))
{
	return leave(bench, step(enter(bench)));
}

int bench_task(struct bench *bench, struct ba_task task)
{
	return leave(bench, ba_task_run(enter(bench), &task));
}

static void attend(struct ba_session *session, double deadline)
{
	bioamp_link *link = session->link;
	double now = ba_transport_now(session->transport);

	if (link->dialogue.interval > 0 && now >= session->timer_due) {
		session->timer_due = now + link->dialogue.interval;
		link->protocol->timer(link, link->state);
	}

	ba_pump_step(session,
		     link->dialogue.interval > 0 ? fmin(deadline, session->timer_due) : deadline);
}

void bench_wait(struct bench *bench, double seconds)
{
	struct ba_session *session = enter(bench);
	double deadline = ba_transport_now(session->transport) + seconds;

	while (session->transport && !session->link->fault.status &&
	       ba_transport_now(session->transport) < deadline)
		attend(session, deadline);

	leave(bench, 0);
}

void bench_measure(struct bench *bench, int64_t samples)
{
	require(bench_task(bench, (struct ba_task){ .kind = BA_TASK_START }) == 0);

	while (bench->audit.streams[0].delivered < samples) {
		require(bench->audit.status == 0);
		bench_wait(bench, 0.004);
	}
}

void bench_close(struct bench *bench)
{
	/* What a device sent is shown only once it has been started. */
	if (bench->device->session->ever_started)
		audit_close(&bench->audit, bench->device);
	else
		bioamp_close(bench->device);
}

struct input clean_stream(const char *protocol)
{
	static struct bench_log logs[16];
	size_t number = 0;

	while (strcmp(bioamp_protocol_name((int32_t)number), protocol) != 0)
		number++;
	require(number < BA_COUNT(logs));

	if (logs[number].size == 0) {
		struct bench *bench = bench_open(protocol, 0, (struct input){ 0 });

		require(bench_call(bench, ba_connect_greet) == 0);
		bench_measure(bench, 64);
		logs[number] = bench->heard;
		bench_close(bench);
	}

	return (struct input){ logs[number].bytes, logs[number].size };
}
