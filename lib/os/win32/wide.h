/* SPDX-License-Identifier: MIT */

/* Between UTF-8 and errno values, and what Windows speaks. The program is built with it too. */

#ifndef BA_WIDE_H
#define BA_WIDE_H

#include <stdbool.h>
#include <windows.h>

/* A Windows error that has no errno value is passed on as this plus its code. */
#define BA_WIN32_ERRORS 1000

/* The errno value of an error of Windows or Winsock, and the reverse, which is 0 if none fits. */
int ba_win32_errno(DWORD code);
DWORD ba_win32_code(int error);

static inline int ba_win32_last_errno(void)
{
	return ba_win32_errno(GetLastError());
}

/* These return what is yours to free(), or NULL with the thread's last error set. */
char *ba_narrow(const wchar_t *text);
wchar_t *ba_wide(const char *text);
/* In full, and in a form that works at any length. */
wchar_t *ba_wide_path(const char *path);

enum ba_path_kind {
	BA_PATH_FILE,
	BA_PATH_PIPE,
	BA_PATH_DEVICE,
};

/* By the name alone, since opening a serial port resets some boards. */
enum ba_path_kind ba_path_kind(const char *path);

/* CreateFile() by a path in UTF-8. */
HANDLE ba_path_open(const char *path, DWORD access, DWORD sharing, DWORD disposition, DWORD flags);

bool ba_path_is_folder(const char *path);

#endif /* BA_WIDE_H */
