/* SPDX-License-Identifier: MIT */

/* The reader of captures, and the files made from them. The input is the capture. */

#include <dirent.h>
#include <poll.h>
#include <signal.h>
#include <sys/resource.h>
#include <unistd.h>

#include "fuzz.h"

/* A few bytes can claim a gap of days, which BDF fills. Past this, writing fails. */
#define LARGEST_FILE (1 << 20)

static const char *const names[] = { "in.pcapng", "out.bdf", "out.xdf" };
static char folder[256], paths[BA_COUNT(names)][512];

/* A recording may go on in further files, under names of its own. */
static void empty_folder(void)
{
	DIR *listing = opendir(folder);
	const struct dirent *entry;

	require(listing);
	while ((entry = readdir(listing)))
		unlinkat(dirfd(listing), entry->d_name, 0);
	closedir(listing);
}

static void remove_folder(void)
{
	empty_folder();
	rmdir(folder);
}

static void make_folder(void)
{
	const char *parent = getenv("TMPDIR");

	snprintf(folder, sizeof(folder), "%s/bioamp-fuzz-XXXXXX", parent ? parent : "/tmp");
	require(mkdtemp(folder));
	for (size_t i = 0; i < BA_COUNT(paths); i++)
		snprintf(paths[i], sizeof(paths[i]), "%s/%s", folder, names[i]);
	atexit(remove_folder);
}

static void save(struct input input, int copies)
{
	FILE *file = fopen(paths[0], "wb");

	require(file);
	while (copies-- > 0)
		require(fwrite(input.bytes, 1, input.size, file) == input.size);
	require(fclose(file) == 0);
}

static void replay(struct audit *audit, bool convert)
{
	bioamp_options options = { 0 };
	struct pollfd news = { .events = POLLIN };
	bioamp_device *device;
	int ret;

	bioamp_options_set(&options, "buffer", "0.1");
	ret = bioamp_open(&device, paths[0], &options);
	ba_options_clear(&options);
	require(ret != BIOAMP_ERR_RESOURCE);
	if (ret < 0)
		return;

	/* A format may refuse a stream, such as one whose rate it cannot hold. */
	for (size_t i = 1; convert && i < BA_COUNT(paths); i++)
		require(bioamp_record(device, paths[i], NULL) != BIOAMP_ERR_RESOURCE);

	news.fd = bioamp_poll_fd(device);
	bioamp_start(device);
	while (audit_read(audit, device))
		poll(&news, 1, -1);
	audit_close(audit, device);
}

static void convert(struct audit *audit)
{
	struct rlimit before;

	signal(SIGXFSZ, SIG_IGN);
	require(getrlimit(RLIMIT_FSIZE, &before) == 0);
	require(setrlimit(RLIMIT_FSIZE, &(struct rlimit){ LARGEST_FILE, before.rlim_max }) == 0);
	replay(audit, true);
	require(setrlimit(RLIMIT_FSIZE, &before) == 0);
}

static void check_conversion(struct input capture)
{
	struct audit plain = { 0 }, converted = { 0 };

	save(capture, 1);
	replay(&plain, false);
	if (!plain.protocol)
		return;

	/* The events may differ, by a recording's errors. */
	convert(&converted);
	converted.events = plain.events;
	require_same(&plain, &converted);
}

/* Captures put end to end are a capture. The second copy may yet complete what the first began. */
static void check_growth(struct input capture)
{
	struct audit shorter = { 0 }, longer = { 0 };

	save(capture, 2);
	replay(&shorter, false);
	if (shorter.status != BIOAMP_END)
		return;

	save(capture, 3);
	replay(&longer, false);
	if (longer.status == BIOAMP_END)
		require_no_growth(&shorter.memory, &longer.memory);
}

void fuzz_pcapng(const char *protocol, struct input input)
{
	unsigned int sum = 0;

	(void)protocol;
	if (input.size < 4 || bioamp_get_le(input.bytes, 4) != BA_PCAPNG_SECTION)
		return;
	if (!folder[0])
		make_folder();
	empty_folder();

	/* The input has no byte to spare for choosing the check. */
	for (size_t i = 0; i < input.size; i++)
		sum += input.bytes[i];
	if (sum % 3 == 0)
		check_growth(input);
	else
		check_conversion(input);
}
