/* SPDX-License-Identifier: MIT */

/* Neither a pipe nor a typed line can be waited for, so a thread reads standard input. */

#include <string.h>
#include <windows.h>

#include "os.h"

#define TYPED_AT_ONCE 1024

/* The thread fills it and sets `filled`; whoever has taken it all sets `taken`. */
static struct {
	HANDLE filled;
	HANDLE taken;
	char bytes[3 * TYPED_AT_ONCE];
	size_t size; /* 0 at the end. */
	size_t start;
} input;

/* A console gives more than ASCII only as UTF-16. */
static size_t read_console(HANDLE console)
{
	wchar_t typed[TYPED_AT_ONCE];
	DWORD count = 0;

	/* Ctrl-Z is the end of input. */
	if (!ReadConsoleW(console, typed, TYPED_AT_ONCE, &count, NULL) || !count || *typed == 0x1a)
		return 0;

	return (size_t)WideCharToMultiByte(CP_UTF8, 0, typed, (int)count, input.bytes,
					   sizeof(input.bytes), NULL, NULL);
}

/* From a pipe, no bytes are not the end, but what an empty write gives. */
static size_t read_bytes(HANDLE source)
{
	DWORD size = 0;

	while (ReadFile(source, input.bytes, sizeof(input.bytes), &size, NULL) && size == 0 &&
	       GetFileType(source) == FILE_TYPE_PIPE)
		continue;

	return size;
}

static DWORD WINAPI fill(void *source)
{
	DWORD mode;
	bool typed = GetConsoleMode(source, &mode);

	do {
		input.start = 0;
		input.size = typed ? read_console(source) : read_bytes(source);
		SetEvent(input.filled);
	} while (input.size > 0 && WaitForSingleObject(input.taken, INFINITE) == WAIT_OBJECT_0);

	return 0;
}

static bool start(void)
{
	static HANDLE thread;

	if (!thread) {
		input.filled = CreateEventW(NULL, TRUE, FALSE, NULL);
		input.taken = CreateEventW(NULL, FALSE, FALSE, NULL);
		if (input.filled && input.taken)
			thread = CreateThread(NULL, 0, fill, GetStdHandle(STD_INPUT_HANDLE), 0,
					      NULL);
	}

	return thread;
}

int os_read_input(char *bytes, size_t size, int timeout_ms)
{
	if (!start())
		return -1;
	if (WaitForSingleObject(input.filled, (DWORD)timeout_ms) != WAIT_OBJECT_0)
		return 0;
	if (input.size == 0)
		return -1;

	if (size > input.size - input.start)
		size = input.size - input.start;
	memcpy(bytes, input.bytes + input.start, size);
	input.start += size;

	if (input.start == input.size) {
		ResetEvent(input.filled);
		SetEvent(input.taken);
	}

	return (int)size;
}
