/* SPDX-License-Identifier: MIT */

#include <errno.h>
#include <fcntl.h>
#include <io.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

#include "os.h"
#include "wide.h"

#define SHARE_ALL (FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE)

int main(int argc, char **argv);
int wmain(int argc, wchar_t **wide);

/* When the first request to stop came, in milliseconds. */
static atomic_ullong stop_time;

/* The console's, which outlives the program and has to be put back. */
static UINT code_page;

static char **narrow_all(int count, wchar_t **wide)
{
	static char **words;

	words = calloc((size_t)count + 1, sizeof(*words));
	for (int i = 0; words && i < count; i++) {
		words[i] = ba_narrow(wide[i]);
		if (!words[i])
			return NULL;
	}

	return words;
}

/* The program begins here, so that main() meets what it does elsewhere: UTF-8, and plain bytes. */
int wmain(int argc, wchar_t **wide)
{
	char **argv = narrow_all(argc, wide);
	int code;

	if (!argv) {
		fputs("bioamp: out of memory\n", stderr);
		return EXIT_FAILURE;
	}

	_setmode(_fileno(stdout), _O_BINARY);
	_setmode(_fileno(stderr), _O_BINARY);
	code_page = GetConsoleOutputCP();
	SetConsoleOutputCP(CP_UTF8);

	code = main(argc, argv);
	fflush(NULL);
	SetConsoleOutputCP(code_page);

	return code;
}

static HANDLE handle_of(FILE *stream)
{
	return (HANDLE)_get_osfhandle(_fileno(stream));
}

/* Pipes and devices have no numbers, so they are told apart by name. */
static struct os_file describe(HANDLE handle, const char *path)
{
	BY_HANDLE_FILE_INFORMATION info;
	DWORD type = GetFileType(handle);

	if (type != FILE_TYPE_DISK || !GetFileInformationByHandle(handle, &info))
		return (struct os_file){
			.kind = type == FILE_TYPE_PIPE ? OS_FILE_PIPE : OS_FILE_DEVICE,
			.name = path,
		};

	return (struct os_file){
		.kind = info.dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY ? OS_FILE_DIRECTORY
									 : OS_FILE_REGULAR,
		.volume = info.dwVolumeSerialNumber,
		.number = (uint64_t)info.nFileIndexHigh << 32 | info.nFileIndexLow,
		.name = "",
	};
}

/* Opens a file or a folder, describes it, and closes it. Returns 0 or an errno value. */
static int visit(struct os_file *file, const char *path, DWORD access)
{
	HANDLE handle =
		ba_path_open(path, access, SHARE_ALL, OPEN_EXISTING, FILE_FLAG_BACKUP_SEMANTICS);

	if (handle == INVALID_HANDLE_VALUE)
		return ba_win32_last_errno();

	*file = describe(handle, "");
	CloseHandle(handle);

	return 0;
}

/* Likewise for the folder that a path is in, with the path's name there. */
static int visit_folder(struct os_file *file, const char *path, DWORD access)
{
	const char *name = path + strlen(path);
	char *folder = malloc(strlen(path) + 2);
	int error;

	if (!folder)
		return ENOMEM;

	while (name > path && !strchr("/\\:", name[-1]))
		name--;
	snprintf(folder, strlen(path) + 2, "%.*s.", (int)(name - path), path);
	error = visit(file, folder, access);
	file->name = error ? path : name;
	free(folder);

	return error;
}

struct os_file os_file_find(const char *path, FILE *standard)
{
	enum ba_path_kind kind = ba_path_kind(path);
	struct os_file file = { .name = path };

	if (strcmp(path, "-") == 0)
		return describe(handle_of(standard), path);

	if (kind != BA_PATH_FILE) {
		file.kind = kind == BA_PATH_PIPE ? OS_FILE_PIPE : OS_FILE_DEVICE;
	} else if (visit(&file, path, 0)) {
		visit_folder(&file, path, 0);
		file.kind = OS_FILE_MISSING;
	}

	return file;
}

bool os_file_is_same(const struct os_file *a, const struct os_file *b)
{
	wchar_t *one = ba_wide(a->name), *other = ba_wide(b->name);
	bool same = one && other && CompareStringOrdinal(one, -1, other, -1, TRUE) == CSTR_EQUAL;

	free(one);
	free(other);

	return same && a->volume == b->volume && a->number == b->number;
}

/* For strerror(), which knows no errors of Windows. */
static int standard_error(int error)
{
	return error > BA_WIN32_ERRORS ? EIO : error;
}

int os_file_check_writable(const char *path)
{
	struct os_file file;
	int error = ba_path_kind(path) == BA_PATH_FILE ? visit(&file, path, FILE_WRITE_DATA) : 0;

	return standard_error(error == ENOENT ? visit_folder(&file, path, FILE_ADD_FILE) : error);
}

FILE *os_file_open(const char *path, const char *mode)
{
	bool reads = mode[0] == 'r';
	DWORD disposition = mode[1] == 'x' ? CREATE_NEW : CREATE_ALWAYS;
	HANDLE handle;
	int fd;

	if (reads || ba_path_kind(path) != BA_PATH_FILE)
		disposition = OPEN_EXISTING;

	handle = ba_path_open(path, reads ? GENERIC_READ : GENERIC_WRITE, SHARE_ALL, disposition,
			      FILE_ATTRIBUTE_NORMAL);
	if (handle == INVALID_HANDLE_VALUE) {
		errno = standard_error(ba_win32_last_errno());
		return NULL;
	}

	fd = _open_osfhandle((intptr_t)handle, reads ? _O_RDONLY : _O_WRONLY);
	if (fd < 0) {
		CloseHandle(handle);
		return NULL;
	}

	return _fdopen(fd, reads ? "rb" : "wb");
}

void os_file_remove(const char *path)
{
	wchar_t *full = ba_wide_path(path);

	if (full)
		DeleteFileW(full);
	free(full);
}

int os_link(const char *target, const char *path)
{
	(void)target;
	(void)path;

	return ENOSYS;
}

/* Not _isatty(), which takes NUL for one. */
bool os_is_terminal(FILE *stream)
{
	DWORD mode;

	return GetConsoleMode(handle_of(stream), &mode);
}

/* Here they are errors from the outset. */
void os_survive_write_errors(void)
{
}

/* Windows calls this on a thread of its own. */
static BOOL WINAPI on_stop(DWORD event)
{
	unsigned long long first = 0, now = GetTickCount64() + 1;
	bool again = !atomic_compare_exchange_strong(&stop_time, &first, now);

	/* When the window closes, returning ends the process. So main() is left to end it. */
	if (event != CTRL_C_EVENT && event != CTRL_BREAK_EVENT)
		Sleep(INFINITE);

	if (!again || now - first < 1000)
		return TRUE;

	SetConsoleOutputCP(code_page);

	return FALSE;
}

void os_catch_stop(void)
{
	SetConsoleCtrlHandler(on_stop, TRUE);
}

bool os_stop_requested(void)
{
	return atomic_load(&stop_time) != 0;
}
