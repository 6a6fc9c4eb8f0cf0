/* SPDX-License-Identifier: MIT */

#define _XOPEN_SOURCE 700

#include <errno.h>
#include <limits.h>
#include <poll.h>
#include <signal.h>
#include <stdatomic.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#include "os.h"

/* When the first request to stop came, in milliseconds. Any thread may get the signal. */
static atomic_llong stop_time;

static enum os_file_kind kind_of(mode_t mode)
{
	if (S_ISREG(mode))
		return OS_FILE_REGULAR;
	if (S_ISDIR(mode))
		return OS_FILE_DIRECTORY;
	if (S_ISFIFO(mode) || S_ISSOCK(mode))
		return OS_FILE_PIPE;

	return OS_FILE_DEVICE;
}

/* Copies the directory of a path, and returns the name in it. */
static const char *split_path(const char *path, char directory[PATH_MAX])
{
	const char *slash = strrchr(path, '/');
	const char *name = slash ? slash + 1 : path;

	snprintf(directory, PATH_MAX, "%.*s.", (int)(name - path), path);

	return name;
}

struct os_file os_file_find(const char *path, FILE *standard)
{
	struct os_file file = { .kind = OS_FILE_MISSING, .name = "" };
	char directory[PATH_MAX];
	struct stat info;

	if (!(strcmp(path, "-") == 0 ? fstat(fileno(standard), &info) : stat(path, &info))) {
		file.kind = kind_of(info.st_mode);
	} else {
		file.name = split_path(path, directory);
		if (stat(directory, &info))
			return (struct os_file){ .kind = OS_FILE_MISSING, .name = path };
	}
	file.volume = info.st_dev;
	file.number = info.st_ino;

	return file;
}

bool os_file_is_same(const struct os_file *a, const struct os_file *b)
{
	return a->volume == b->volume && a->number == b->number && strcmp(a->name, b->name) == 0;
}

int os_file_check_writable(const char *path)
{
	char directory[PATH_MAX];

	if (!access(path, W_OK))
		return 0;
	if (errno != ENOENT)
		return errno;

	split_path(path, directory);

	return access(directory, W_OK | X_OK) ? errno : 0;
}

FILE *os_file_open(const char *path, const char *mode)
{
	return fopen(path, mode);
}

void os_file_remove(const char *path)
{
	remove(path);
}

int os_link(const char *target, const char *path)
{
	return symlink(target, path) ? errno : 0;
}

int os_read_input(char *bytes, size_t size, int timeout_ms)
{
	ssize_t got;

	if (poll(&(struct pollfd){ STDIN_FILENO, POLLIN, 0 }, 1, timeout_ms) <= 0)
		return 0;

	got = read(STDIN_FILENO, bytes, size);
	if (got < 0 && (errno == EINTR || errno == EAGAIN))
		return 0;

	return got > 0 ? (int)got : -1;
}

bool os_is_terminal(FILE *stream)
{
	return isatty(fileno(stream));
}

void os_survive_write_errors(void)
{
	signal(SIGPIPE, SIG_IGN);
	signal(SIGXFSZ, SIG_IGN);
}

/*
 * A second request ends a program whose output is stuck. It has to come later, since timeout(1)
 * and a closing terminal send their signal twice.
 */
static void on_stop(int number)
{
	long long first = 0, now;
	struct timespec clock;

	clock_gettime(CLOCK_MONOTONIC, &clock);
	now = clock.tv_sec * 1000LL + clock.tv_nsec / 1000000 + 1;

	if (!atomic_compare_exchange_strong(&stop_time, &first, now) && now - first >= 1000) {
		signal(number, SIG_DFL);
		raise(number);
	}
}

void os_catch_stop(void)
{
	struct sigaction action = { .sa_handler = on_stop, .sa_flags = SA_RESTART };
	struct sigaction hangup;

	sigemptyset(&action.sa_mask);
	sigaction(SIGINT, &action, NULL);
	sigaction(SIGTERM, &action, NULL);

	/* Under nohup(1), a recording is meant to outlive its terminal. */
	if (!sigaction(SIGHUP, NULL, &hangup) && hangup.sa_handler != SIG_IGN)
		sigaction(SIGHUP, &action, NULL);
}

bool os_stop_requested(void)
{
	return atomic_load(&stop_time) != 0;
}
