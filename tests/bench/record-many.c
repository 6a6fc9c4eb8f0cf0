/* SPDX-License-Identifier: MIT */

/*
 * record-many SECONDS PORT...
 *
 * Records each AMBER to NUMBER.bdf, all at once, and prints what that cost as JSON.
 */

#include <pthread.h>

#include "bench.h"

struct member {
	const char *port;
	const bioamp_options *options;
	bioamp_device *device;
	pthread_t opener;
};

/* Unlike getrusage(), this does not start from the peak of the parent. */
static double peak_bytes(void)
{
	FILE *file = fopen("/proc/self/status", "r");
	char line[256];
	double kib = 0;

	while (file && kib == 0 && fgets(line, sizeof(line), file)) {
		if (strncmp(line, "VmHWM:", strlen("VmHWM:")) == 0)
			kib = strtod(line + strlen("VmHWM:"), NULL);
	}
	if (!file || kib == 0)
		errx(1, "cannot read the peak memory");
	fclose(file);

	return kib * 1024;
}

static void *open_one(void *argument)
{
	struct member *member = argument;

	must(bioamp_open(&member->device, member->port, member->options));

	return NULL;
}

/* Side by side, as each dialogue takes a while. */
static void open_all(struct member *members, int count, char **ports, const char *seconds)
{
	bioamp_options *options = bioamp_options_new();

	must(bioamp_options_set(options, "protocol", "amber"));
	must(bioamp_options_set(options, "duration", seconds));

	for (int i = 0; i < count; i++) {
		members[i] = (struct member){ .port = ports[i], .options = options };
		if (pthread_create(&members[i].opener, NULL, open_one, &members[i]))
			errx(1, "cannot start a thread");
	}
	for (int i = 0; i < count; i++)
		pthread_join(members[i].opener, NULL);

	bioamp_options_free(options);
}

static void record_all(const struct member *members, int count)
{
	char path[32];

	for (int i = 0; i < count; i++) {
		snprintf(path, sizeof(path), "%d.bdf", i);
		must(bioamp_record(members[i].device, path, NULL));
		must(bioamp_start(members[i].device));
	}

	for (int i = 0; i < count; i++) {
		int32_t status = bioamp_wait(members[i].device, -1);

		if (status != BIOAMP_END)
			must(status);
	}

	for (int i = 0; i < count; i++)
		must(bioamp_close(members[i].device));
}

int main(int argc, char **argv)
{
	int count = argc - 2;
	struct member *members;
	double cpu;

	if (count < 1)
		errx(2, "usage: record-many SECONDS PORT...");

	members = allocate((size_t)count, sizeof(*members));
	open_all(members, count, argv + 2, argv[1]);
	cpu = cpu_seconds();
	record_all(members, count);
	printf("{\"cpu\": %.6f, \"peak\": %.0f}\n", cpu_seconds() - cpu, peak_bytes());
	free(members);

	return 0;
}
