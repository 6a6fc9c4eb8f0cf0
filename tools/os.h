/* SPDX-License-Identifier: MIT */

/* All that the program needs from the operating system beyond standard C. */

#ifndef BIOAMP_TOOL_OS_H
#define BIOAMP_TOOL_OS_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

enum os_file_kind {
	OS_FILE_MISSING,
	OS_FILE_REGULAR,
	OS_FILE_DIRECTORY,
	OS_FILE_DEVICE,
	OS_FILE_PIPE,
};

/* What a path leads to. A missing file is known by its directory and its name there. */
struct os_file {
	enum os_file_kind kind;
	uint64_t volume;
	uint64_t number;
	const char *name;
};

/* Looks at a path, where "-" stands for the stream `standard`. */
struct os_file os_file_find(const char *path, FILE *standard);
bool os_file_is_same(const struct os_file *a, const struct os_file *b);
/* Returns 0 if the file could be written or made, and otherwise an errno value. */
int os_file_check_writable(const char *path);
/* fopen() with the mode "r", "w" or "wx", and remove(). */
FILE *os_file_open(const char *path, const char *mode);
void os_file_remove(const char *path);
/* Makes a symbolic link, replacing nothing. Returns 0 or an errno value. */
int os_link(const char *target, const char *path);

/* Returns how many bytes standard input gave within the time, or -1 once it has ended. */
int os_read_input(char *bytes, size_t size, int timeout_ms);

bool os_is_terminal(FILE *stream);

/* Makes a closed pipe or a file size limit fail the write, and not end the process. */
void os_survive_write_errors(void);
/* From now on Ctrl-C and its like only ask to stop, unless they come again a second later. */
void os_catch_stop(void);
bool os_stop_requested(void);

#endif /* BIOAMP_TOOL_OS_H */
