/* SPDX-License-Identifier: MIT */

/* `seed FOLDER` writes first inputs, from the emulators, into FOLDER/TARGET/. */

#include <sys/stat.h>
#include <unistd.h>

#include "dialogue.h"

#define LONGEST_STREAM 3000

static const struct input nothing;

static const char *new_path(const char *kind, const char *protocol, const char *ending)
{
	static unsigned int count;
	static char path[128];
	int length = snprintf(path, sizeof(path), protocol ? "%s-%s" : "%s", kind, protocol);

	mkdir(path, 0777);
	snprintf(path + length, sizeof(path) - (size_t)length, "/seed-%u%s", count++, ending);
	unlink(path);

	return path;
}

static void save(const char *kind, const char *protocol, struct input head, struct input body)
{
	FILE *file = fopen(new_path(kind, protocol, ""), "wb");

	require(file);
	fwrite(head.bytes, 1, head.size, file);
	if (body.size > 0)
		fwrite(body.bytes, 1, body.size, file);
	require(fclose(file) == 0);
}

#define BYTES(...)                                                                                 \
	((struct input){ (const uint8_t[]){ __VA_ARGS__ },                                         \
			 sizeof((const uint8_t[]){ __VA_ARGS__ }) })

static struct input beginning(const struct bench_log *log, size_t from, size_t most)
{
	return (struct input){ log->bytes + from, BA_MIN(log->size - from, most) };
}

static void add_cues(struct ba_session *session)
{
	ba_handle_enter(session->handles);
	ba_pump_cue(session, BA_CUE_MARK, "mark");
	ba_pump_cue(session, BA_CUE_LABEL, "0 1 Cz");
	ba_pump_cue(session, BA_CUE_WARNING, "warning");
	ba_pump_cue(session, BA_CUE_FLUSH, NULL);
	ba_pump_cue(session, BA_CUE_LOST, "unplugged");
	ba_pump_cue(session, BA_CUE_RESET, NULL);
	ba_pump_cue(session, BA_CUE_FOUND, "port");
	ba_pump_cue(session, BA_CUE_START, NULL);
	ba_handle_leave(session->handles, 0);
}

static void seed_streams(const char *protocol, uint8_t variant)
{
	struct bench *bench = bench_open(protocol, variant, nothing);

	/* Some variants need options. The fuzzer finds those. */
	if (bench_call(bench, ba_connect_greet) == 0) {
		if (variant == 0)
			require(bioamp_record(bench->device, new_path("pcapng", NULL, ".pcapng"),
					      NULL) >= 0);
		bench_measure(bench, 12);
		for (uint8_t check = 0; check < 3; check++) {
			struct input heard = beginning(&bench->heard, 0, LONGEST_STREAM);

			save("decoder", protocol, BYTES(check, 5, 0, 0, 0), heard);
			save("detect", NULL, BYTES(check, 5), heard);
		}
		add_cues(bench->device->session);
		bench_wait(bench, 0.03);
	}

	bench_close(bench);
}

/* The seed varies the faults, and which packets they strike. */
static void save_with_faults(const char *protocol, uint8_t variant, struct input calls,
			     uint8_t seed)
{
	uint8_t bytes[64] = { variant, (uint8_t)(calls.size / 3) };

	memcpy(bytes + 2, calls.bytes, calls.size);
	for (size_t i = 2 + calls.size; i < sizeof(bytes); i++)
		bytes[i] = (uint8_t)((seed + i * i / 3) % 8);

	save("dialogue", protocol, (struct input){ bytes, sizeof(bytes) }, nothing);
}

/* One call, both before and during a measurement; and what each side said in it. */
static void seed_call(const char *protocol, uint8_t variant, enum call call, uint8_t number)
{
	struct input calls = BYTES(call, number, 1, CALL_START, 0, 0, CALL_WAIT, 0, 8, call, number,
				   3, CALL_WAIT, 0, 8);
	struct bench *bench = bench_open(protocol, variant, nothing);

	save("dialogue", protocol, BYTES(variant, (uint8_t)(calls.size / 3)), calls);
	save_with_faults(protocol, variant, calls, number);
	if (bench_call(bench, ba_connect_greet) == 0) {
		size_t from = bench->said.size;
		struct input said;

		while (calls.size > 0)
			make_call(bench, take_bytes(&calls, 3));

		said = beginning(&bench->said, from, UINT8_MAX);
		save("firmware", protocol, BYTES(variant, (uint8_t)said.size, 40), said);
		if (call != CALL_GET)
			save("decoder", protocol, BYTES(0, 5, 0, 0, 0),
			     beginning(&bench->heard, 0, LONGEST_STREAM));
	}

	bench_close(bench);
}

static void seed_calls(const char *protocol)
{
	struct bench *bench = bench_open(protocol, 0, nothing);
	size_t settings, commands;

	require(bench_call(bench, ba_connect_greet) == 0);
	settings = BA_MIN(bench->device->session->link->settings.count, 48);
	commands = bench->device->session->link->commands.count;
	bench_close(bench);

	for (size_t i = 0; i < settings; i++) {
		seed_call(protocol, 0, CALL_GET, (uint8_t)i);
		seed_call(protocol, 0, CALL_SET, (uint8_t)i);
	}
	for (size_t i = 0; i < commands; i++)
		seed_call(protocol, 128, CALL_SEND, (uint8_t)i);
}

static void seed_cues(uint8_t protocol)
{
	for (int link = 0; link <= BA_PAST_TALKED; link++) {
		for (int cue = link; cue < BA_PACKET_KINDS; cue += BA_PAST_TALKED + 1)
			save("cues", NULL, BYTES(protocol, link, BA_CUE_START, 0, 0),
			     BYTES(BA_PACKET_IN, 4, 150, cue, 4, 5, '0', ' ', '1', ' ', '2',
				   BA_PACKET_IN, 40, 40, BA_CUE_START, 0, 0, BA_PACKET_IN, 40, 90));
	}
}

int main(int argc, char **argv)
{
	const char *protocol;

	require(argc == 2 && chdir(argv[1]) == 0);

	for (int32_t i = 0; (protocol = bioamp_emulator_name(i)); i++) {
		for (uint8_t variant = 0; bioamp_emulator_variant(protocol, variant); variant++) {
			seed_streams(protocol, variant);
			seed_call(protocol, variant, CALL_MARK, 0);
		}
		seed_calls(protocol);
		seed_cues((uint8_t)i);
	}

	return 0;
}
