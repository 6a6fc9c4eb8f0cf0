/* SPDX-License-Identifier: MIT */

/* All that the core asks of the operating system. posix/ and win32/ each provide it. */

#ifndef BA_OS_H
#define BA_OS_H

#include "common.h"
#include "platform.h"

/* Seconds on the monotonic clock. Deadlines are on this clock, and may be INFINITY. */
double ba_os_now(void);

/* The time left, rounded up, and at most an hour. */
int ba_os_milliseconds_until(double deadline);

/* Nanoseconds since 1970. */
int64_t ba_os_wall_now(void);

/* Nanoseconds from the monotonic clock to that one. It changes only if the latter is set. */
int64_t ba_os_wall_offset(void);

/* vsnprintf() and strtod() in the C locale. */
void ba_os_vformat(char *text, size_t size, const char *format, va_list args) BIOAMP_PRINTF(3, 0);
double ba_os_parse(const char *text, char **end);

/* The words for an errno value, valid until this thread asks again. */
const char *ba_os_reason(int error);

/* The name of this computer; empty if it has none. */
void ba_os_host_name(char *name, size_t size);

/* An environment variable; empty if it is not set. */
void ba_os_variable(char *value, size_t size, const char *name);

/* Shuts down this process's connections to its own `port` that take no more bytes, if any. */
bool ba_os_cut_clogged(bool ipv6, int port);

struct ba_mutex {
	ba_os_mutex handle;
};

#define BA_MUTEX_INIT                                                                              \
	{                                                                                          \
		BA_OS_MUTEX_INIT                                                                   \
	}

void ba_mutex_init(struct ba_mutex *mutex);
void ba_mutex_destroy(struct ba_mutex *mutex);
void ba_mutex_lock(struct ba_mutex *mutex);
void ba_mutex_unlock(struct ba_mutex *mutex);

struct ba_cond {
	ba_os_cond handle;
};

void ba_cond_init(struct ba_cond *cond);
void ba_cond_destroy(struct ba_cond *cond);
void ba_cond_wake(struct ba_cond *cond);
/* It may return early. */
void ba_cond_wait(struct ba_cond *cond, struct ba_mutex *mutex, double deadline);

struct ba_thread {
	ba_os_thread handle;
	void (*run)(void *argument);
	void *argument;
	bool joinable;
};

/* The thread gets no signals: they are the program's, and a broken pipe is then just an error. */
int ba_thread_start(struct ba_thread *thread, void (*run)(void *argument), void *argument);

/* Does nothing if the thread was never started, or is joined. */
void ba_thread_join(struct ba_thread *thread);

/* A flag that a descriptor shows. Its owner's lock guards it; zeroed, it is closed. */
struct ba_flag {
	int fds[2];
	bool open;
	bool raised;
};

int ba_flag_open(struct ba_flag *flag);
void ba_flag_close(struct ba_flag *flag);
void ba_flag_set(struct ba_flag *flag, bool raised);

/*
 * Waits until `fd`, if not -1, can be read. Returns false at the deadline or a raised flag. On
 * Windows it has to be a socket, as those of a flag are.
 */
bool ba_os_wait(int fd, const struct ba_flag *flag, double deadline);

/* Whether a path is, or looks like, that of a serial port. Nothing is opened. */
bool ba_os_is_port(const char *path);

/* A file or a pipe to read. ba_file_close() closes its descriptor. */
struct ba_input {
	int fd;
	bool regular;
};

/* "-" is standard input. Returns 0 or an errno value. */
int ba_input_open(struct ba_input *input, const char *path);

/*
 * Reads up to `*size` bytes, and sets that to their number, which is 0 at the end. Returns 0,
 * EAGAIN at the deadline or a raised flag, or another errno value.
 */
int ba_input_read(const struct ba_input *input, void *bytes, size_t *size,
		  const struct ba_flag *flag, double deadline);

/* Opens a file to write; "-" is standard output. Returns a descriptor or a status. */
int ba_file_create(const char *path, bool replace);

/* These return 0 or an errno value. */
int ba_file_open_output(int *fd, const char *path, bool replace);
int ba_file_write(int fd, const void *bytes, size_t size, size_t *written);
int ba_file_patch(int fd, uint64_t offset, const void *bytes, size_t size);
int ba_file_cut(int fd, uint64_t unwanted);
int ba_file_resize(int fd, uint64_t size);
int ba_file_sync(int fd);
int ba_file_close(int fd);

/* Loads the shared library at a path. A failure's message is the cause alone. */
int ba_module_open(void **module, const char *path);
/* Loads one by its name from where the system keeps them, or gives NULL. */
void *ba_module_find(const char *name);
const void *ba_module_symbol(void *module, const char *name);
void ba_module_close(void *module);

#endif /* BA_OS_H */
