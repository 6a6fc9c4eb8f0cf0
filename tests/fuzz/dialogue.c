/* SPDX-License-Identifier: MIT */

/*
 * One protocol's dialogue with a hostile device. The input: the variant, the number of calls,
 * the calls, and the device's faults.
 */

#include "dialogue.h"

#define MOST_CALLS 16

static const bioamp_param *pick_param(const struct ba_catalog *catalog, uint8_t number)
{
	return catalog->count > 0 ? catalog->entries[number % catalog->count].param : NULL;
}

static void ask(struct bench *bench, enum ba_task_kind kind, const bioamp_param *param,
		uint8_t pick)
{
	char value[BIOAMP_TEXT_SIZE] = "", reply[BIOAMP_TEXT_SIZE] = "";
	bioamp_options arguments = { 0 };
	const bioamp_param *argument;

	if (!param)
		return;

	if (kind == BA_TASK_SET)
		pick_value(param, pick, value);
	for (int32_t i = 0; (argument = bioamp_param_argument(param, i)); i++) {
		if (bioamp_param_flags(argument) & BIOAMP_FLAG_REQUIRED || pick >> i % 8 & 1)
			pick_option(&arguments, argument, (uint8_t)(pick * (i + 1)));
	}

	bench_task(bench, (struct ba_task){ kind, bioamp_param_key(param), value, &arguments, reply,
					    sizeof(reply) });
	ba_options_clear(&arguments);
}

void make_call(struct bench *bench, struct input call)
{
	const bioamp_link *link = bench->device->session->link;
	enum call kind = take_byte(&call) % CALLS;
	uint8_t number = take_byte(&call), pick = take_byte(&call);

	if (kind == CALL_START)
		bench_task(bench, (struct ba_task){ .kind = BA_TASK_START });
	else if (kind == CALL_STOP)
		bench_task(bench, (struct ba_task){ .kind = BA_TASK_STOP });
	else if (kind == CALL_GET)
		ask(bench, BA_TASK_GET, pick_param(&link->settings, number), pick);
	else if (kind == CALL_SET)
		ask(bench, BA_TASK_SET, pick_param(&link->settings, number), pick);
	else if (kind == CALL_SEND)
		ask(bench, BA_TASK_SEND, pick_param(&link->commands, number), pick);
	else if (kind == CALL_WAIT)
		bench_wait(bench, pick / 250.0);
	else
		bioamp_mark(bench->device, "mark");
}

void fuzz_dialogue(const char *protocol, struct input input)
{
	uint8_t variant = take_byte(&input), count = take_byte(&input) % MOST_CALLS;
	struct input calls = take_bytes(&input, 3 * (size_t)count);
	struct bench *bench = bench_open(protocol, variant, input);

	if (bench_call(bench, ba_connect_greet) == 0) {
		while (calls.size > 0) {
			make_call(bench, take_bytes(&calls, 3));
			memory_watch(&bench->audit.memory, bench->device);
		}
		bench_task(bench, (struct ba_task){ .kind = BA_TASK_STOP });
	}

	bench_close(bench);
}
