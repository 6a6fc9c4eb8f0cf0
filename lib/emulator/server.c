/* SPDX-License-Identifier: MIT */

/* Serves a rig on pseudo-terminals, from a thread that shares nothing but two flags. */

#include "emulator/rig.h"
#include "options.h"
#include "os/pty.h"

/* How long bytes wait for a client that has stopped reading, before the port overruns. */
#define PATIENCE 1.0

/* A fast device fills this much at a time, and counts as idle after this long a silence. */
#define FLOOD_SIZE 16384
#define FLOOD_SILENCE 0.1

struct bioamp_emulator {
	struct ba_rig rig;
	struct ba_pty ptys[BA_RIG_PORTS];
	double overrun_at[BA_RIG_PORTS];
	unsigned int ports;
	double zero; /* The host's time at power-on. */
	double end;
	struct ba_thread thread;
	struct ba_flag stop;
	struct ba_flag ended;
};

/* A fast device stands still while it has no reader. */
static void flood(bioamp_emulator *emulator)
{
	struct ba_rig *rig = &emulator->rig;
	bool flowing = emulator->ptys[0].attended;

	while (flowing && rig->queues[0].ready < FLOOD_SIZE)
		flowing = ba_rig_skip(rig, rig->now + FLOOD_SILENCE);
}

static void deliver(bioamp_emulator *emulator, unsigned int port)
{
	const struct ba_rig_queue *queue = &emulator->rig.queues[port];
	struct ba_pty *pty = &emulator->ptys[port];
	size_t taken = ba_pty_write(pty, queue->bytes, queue->ready);
	double now = ba_os_now();

	if (emulator->rig.fast)
		emulator->overrun_at[port] = INFINITY;
	else if (taken > 0 || !pty->attended)
		emulator->overrun_at[port] = now + PATIENCE;

	if (!pty->attended || now >= emulator->overrun_at[port])
		taken = queue->ready;
	ba_rig_consume(&emulator->rig, port, taken);
}

static void receive(bioamp_emulator *emulator, unsigned int port)
{
	uint8_t bytes[256];
	size_t size = ba_pty_read(&emulator->ptys[port], bytes, sizeof(bytes));

	if (size > 0)
		ba_rig_write(&emulator->rig, port, bytes, size);
}

/* Waits for something to do. Returns false once it is time to end. */
static bool rest(bioamp_emulator *emulator)
{
	const struct ba_rig *rig = &emulator->rig;
	double deadline = emulator->end;

	for (unsigned int port = 0; port < emulator->ports; port++) {
		emulator->ptys[port].has_output = rig->queues[port].ready > 0;
		if (emulator->ptys[port].has_output)
			deadline = fmin(deadline, emulator->overrun_at[port]);
	}

	if (emulator->ptys[0].attended && !emulator->ptys[0].has_output)
		deadline = fmin(deadline, rig->fast ? ba_os_now() + FLOOD_SILENCE
						    : emulator->zero + ba_rig_due(rig));

	return ba_pty_wait(emulator->ptys, emulator->ports, &emulator->stop, deadline) &&
	       ba_os_now() < emulator->end;
}

static void serve(void *argument)
{
	bioamp_emulator *emulator = argument;

	do {
		if (!emulator->rig.fast)
			ba_rig_run(&emulator->rig, ba_os_now() - emulator->zero);
		/* In this order, a new client gets nothing from before it came. */
		for (unsigned int port = 0; port < emulator->ports; port++) {
			deliver(emulator, port);
			receive(emulator, port);
		}
		if (emulator->rig.fast)
			flood(emulator);
	} while (rest(emulator));

	for (unsigned int port = 0; port < emulator->ports; port++)
		ba_pty_close(&emulator->ptys[port]);
	ba_flag_set(&emulator->ended, true);
}

static int power_on(bioamp_emulator *emulator, const char *name, const bioamp_options *options)
{
	int ret = ba_rig_open(&emulator->rig, name, options);

	while (ret == 0 && emulator->ports < BA_RIG_PORTS &&
	       ba_rig_baud(&emulator->rig, emulator->ports))
		ret = ba_pty_open(&emulator->ptys[emulator->ports++]);
	if (ret == 0)
		ret = ba_flag_open(&emulator->stop);
	if (ret == 0)
		ret = ba_flag_open(&emulator->ended);
	if (ret < 0)
		return ret;

	emulator->zero = ba_os_now();
	emulator->end = emulator->zero + bioamp_options_number(options, "duration", INFINITY);

	return ba_thread_start(&emulator->thread, serve, emulator);
}

BIOAMP_API int32_t bioamp_emulator_open(bioamp_emulator **emulator, const char *name,
					const bioamp_options *options)
{
	bioamp_options checked = { 0 };
	int ret;

	if (emulator)
		*emulator = NULL;
	if (!emulator || !name)
		return ba_null_argument();

	*emulator = calloc(1, sizeof(**emulator));
	if (!*emulator)
		return ba_no_memory();

	ret = ba_options_select_all(&checked, options, ba_emulator_options, "option");
	if (ret == 0)
		ret = power_on(*emulator, name, &checked);
	ba_options_clear(&checked);
	if (ret < 0) {
		bioamp_emulator_close(*emulator);
		*emulator = NULL;
	}

	return ret;
}

BIOAMP_API const char *bioamp_emulator_port(bioamp_emulator *emulator, int32_t port)
{
	if (!emulator || (uint32_t)port >= emulator->ports)
		return ba_fail(NULL, "the emulator has no port %d", port);

	return emulator->ptys[port].path;
}

BIOAMP_API int32_t bioamp_emulator_wait(bioamp_emulator *emulator, int32_t timeout_ms)
{
	double deadline = timeout_ms < 0 ? INFINITY : ba_os_now() + timeout_ms / 1000.0;

	if (!emulator)
		return ba_null_argument();

	do {
		if (ba_os_wait(emulator->ended.fds[0], NULL, deadline))
			return ba_fail(BIOAMP_END, "the emulator's duration is over");
	} while (ba_os_now() < deadline);

	return 0;
}

BIOAMP_API void bioamp_emulator_close(bioamp_emulator *emulator)
{
	if (!emulator)
		return;

	ba_flag_set(&emulator->stop, true);
	ba_thread_join(&emulator->thread);

	for (unsigned int port = 0; port < emulator->ports; port++)
		ba_pty_close(&emulator->ptys[port]);
	ba_flag_close(&emulator->stop);
	ba_flag_close(&emulator->ended);
	ba_rig_close(&emulator->rig);
	free(emulator);
}
