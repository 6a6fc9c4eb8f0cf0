/* SPDX-License-Identifier: MIT */

#include "wide.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <wchar.h>

#define DEVICES L"\\\\.\\"
#define VERBATIM L"\\\\?\\"
#define PREFIX_LENGTH 4

/* Of those with one errno value, the first gives its words. */
static const struct {
	DWORD code;
	int error;
} errors[] = {
	{ ERROR_PATH_NOT_FOUND, ENOENT },   { ERROR_FILE_NOT_FOUND, ENOENT },
	{ ERROR_ACCESS_DENIED, EACCES },    { ERROR_FILE_EXISTS, EEXIST },
	{ ERROR_SHARING_VIOLATION, EBUSY }, { ERROR_PIPE_BUSY, EBUSY },
	{ ERROR_INVALID_NAME, EILSEQ },     { ERROR_NO_UNICODE_TRANSLATION, EILSEQ },
	{ ERROR_DISK_FULL, ENOSPC },        { ERROR_NOT_ENOUGH_MEMORY, ENOMEM },
	{ ERROR_BROKEN_PIPE, EPIPE },       { ERROR_NO_DATA, EPIPE },
	{ WSAEWOULDBLOCK, EAGAIN },         { WSAECONNREFUSED, ECONNREFUSED },
	{ WSAETIMEDOUT, ETIMEDOUT },        { WSAEADDRNOTAVAIL, EADDRNOTAVAIL },
};

int ba_win32_errno(DWORD code)
{
	for (size_t i = 0; i < ARRAYSIZE(errors); i++) {
		if (errors[i].code == code)
			return errors[i].error;
	}

	return BA_WIN32_ERRORS + (int)(code & 0xffff);
}

DWORD ba_win32_code(int error)
{
	for (size_t i = 0; i < ARRAYSIZE(errors); i++) {
		if (errors[i].error == error)
			return errors[i].code;
	}

	return error > BA_WIN32_ERRORS ? (DWORD)(error - BA_WIN32_ERRORS) : 0;
}

/* A count of 0 is the failure of the call that measured it, whose error is to stand. */
static void *allocate(size_t count, size_t size)
{
	void *memory = count ? calloc(count, size) : NULL;

	if (count && !memory)
		SetLastError(ERROR_NOT_ENOUGH_MEMORY);

	return memory;
}

char *ba_narrow(const wchar_t *text)
{
	int size = WideCharToMultiByte(CP_UTF8, 0, text, -1, NULL, 0, NULL, NULL);
	char *narrow = allocate(size, 1);

	if (narrow)
		WideCharToMultiByte(CP_UTF8, 0, text, -1, narrow, size, NULL, NULL);

	return narrow;
}

wchar_t *ba_wide(const char *text)
{
	int count = MultiByteToWideChar(CP_UTF8, MB_ERR_INVALID_CHARS, text, -1, NULL, 0);
	wchar_t *wide = allocate(count, sizeof(*wide));

	if (wide)
		MultiByteToWideChar(CP_UTF8, 0, text, -1, wide, count);

	return wide;
}

static bool has_prefix(const wchar_t *path)
{
	return wcsncmp(path, DEVICES, PREFIX_LENGTH) == 0 ||
	       wcsncmp(path, VERBATIM, PREFIX_LENGTH) == 0;
}

/* C:\x becomes \\?\C:\x, and \\server\x becomes \\?\UNC\server\x. */
static void lift_length_limit(wchar_t *path)
{
	bool remote = path[0] == '\\';
	const wchar_t *prefix = remote ? VERBATIM L"UNC" : VERBATIM;

	wmemmove(path + wcslen(prefix), path + remote, wcslen(path + remote) + 1);
	wmemcpy(path, prefix, wcslen(prefix));
}

wchar_t *ba_wide_path(const char *path)
{
	wchar_t *given = ba_wide(path), *full;
	DWORD count = given ? GetFullPathNameW(given, 0, NULL, NULL) : 0;

	full = allocate(count ? count + 2 * PREFIX_LENGTH : 0, sizeof(*full));
	if (full && GetFullPathNameW(given, count, full, NULL) >= MAX_PATH && !has_prefix(full))
		lift_length_limit(full);
	free(given);

	return full;
}

/* Windows itself knows only COM1 to COM9 by such a name. */
static bool is_com_port(const char *path)
{
	size_t digits = _strnicmp(path, "COM", 3) == 0 ? strspn(path + 3, "0123456789") : 0;

	return digits > 0 && !path[3 + digits];
}

enum ba_path_kind ba_path_kind(const char *path)
{
	enum ba_path_kind kind = is_com_port(path) ? BA_PATH_DEVICE : BA_PATH_FILE;
	wchar_t *full = ba_wide_path(path);

	if (full && has_prefix(full)) {
		if (_wcsnicmp(full + PREFIX_LENGTH, L"pipe\\", 5) == 0)
			kind = BA_PATH_PIPE;
		else if (!wcschr(full + PREFIX_LENGTH, '\\'))
			kind = BA_PATH_DEVICE;
	}
	free(full);

	return kind;
}

HANDLE ba_path_open(const char *path, DWORD access, DWORD sharing, DWORD disposition, DWORD flags)
{
	wchar_t *full = ba_wide_path(path);
	const wchar_t *name = full ? wcsrchr(full, '\\') : NULL;
	HANDLE handle = INVALID_HANDLE_VALUE;
	DWORD error;

	/* NTFS would take "12:30.csv" for a hidden stream of an empty file called "12". */
	if (name && wcschr(name, ':') && ba_path_kind(path) == BA_PATH_FILE)
		SetLastError(ERROR_INVALID_NAME);
	else if (full)
		handle = CreateFileW(full, access, sharing, NULL, disposition, flags, NULL);

	error = GetLastError();
	free(full);
	SetLastError(error);

	return handle;
}

bool ba_path_is_folder(const char *path)
{
	wchar_t *full = ba_path_kind(path) == BA_PATH_FILE ? ba_wide_path(path) : NULL;
	DWORD attributes = full ? GetFileAttributesW(full) : INVALID_FILE_ATTRIBUTES;

	free(full);

	return attributes != INVALID_FILE_ATTRIBUTES && attributes & FILE_ATTRIBUTE_DIRECTORY;
}
