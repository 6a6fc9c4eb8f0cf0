/* SPDX-License-Identifier: MIT */

/* A file's descriptor is its HANDLE, of which Windows uses only 32 bits. */

#include <errno.h>

#include "os/os.h"
#include "os/win32/wide.h"

#define LARGEST_WRITE (1 << 30)

/* Pipes have no way to be waited for, so they are looked at: at first without a pause. */
#define EAGER_SECONDS 0.0002
#define LOOK_INTERVAL 0.001

static bool is_on_disk(int fd)
{
	return GetFileType(LongToHandle(fd)) == FILE_TYPE_DISK;
}

static int result(BOOL success)
{
	return success ? 0 : ba_win32_last_errno();
}

static int open_standard(int *fd, DWORD which)
{
	HANDLE process = GetCurrentProcess(), copy;

	if (!DuplicateHandle(process, GetStdHandle(which), process, &copy, 0, FALSE,
			     DUPLICATE_SAME_ACCESS))
		return ba_win32_last_errno();
	*fd = HandleToLong(copy);

	return 0;
}

static int open_path(int *fd, const char *path, DWORD access, DWORD sharing, DWORD disposition)
{
	HANDLE handle;

	if (ba_path_is_folder(path))
		return EISDIR;

	handle = ba_path_open(path, access, sharing, disposition, FILE_ATTRIBUTE_NORMAL);
	*fd = HandleToLong(handle);

	return result(handle != INVALID_HANDLE_VALUE);
}

bool ba_os_is_port(const char *path)
{
	return ba_path_kind(path) == BA_PATH_DEVICE;
}

int ba_input_open(struct ba_input *input, const char *path)
{
	DWORD sharing = FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE;
	int error = strcmp(path, "-") == 0
			    ? open_standard(&input->fd, STD_INPUT_HANDLE)
			    : open_path(&input->fd, path, GENERIC_READ, sharing, OPEN_EXISTING);

	input->regular = !error && is_on_disk(input->fd);

	return error;
}

/* If the look fails, the pipe has ended or is none, and reading will tell. */
static bool await_pipe(HANDLE pipe, const struct ba_flag *flag, double deadline)
{
	double eager_until = ba_os_now() + EAGER_SECONDS;
	DWORD waiting;

	while (PeekNamedPipe(pipe, NULL, 0, NULL, &waiting, NULL) && waiting == 0) {
		double now = ba_os_now();

		if (now >= deadline)
			return false;
		if (now < eager_until)
			SwitchToThread();
		else if (ba_os_wait(flag ? flag->fds[0] : -1, NULL, now + LOOK_INTERVAL))
			return false;
	}

	return true;
}

int ba_input_read(const struct ba_input *input, void *bytes, size_t *size,
		  const struct ba_flag *flag, double deadline)
{
	HANDLE handle = LongToHandle(input->fd);
	DWORD done = 0;

	if (!input->regular && !await_pipe(handle, flag, deadline))
		return EAGAIN;

	if (!ReadFile(handle, bytes, (DWORD)*size, &done, NULL) &&
	    GetLastError() != ERROR_BROKEN_PIPE)
		return ba_win32_last_errno();
	*size = done;

	return 0;
}

int ba_file_open_output(int *fd, const char *path, bool replace)
{
	if (strcmp(path, "-") == 0)
		return open_standard(fd, STD_OUTPUT_HANDLE);

	/* A pipe or a device holds nothing that could be lost. */
	if (ba_path_kind(path) != BA_PATH_FILE)
		return open_path(fd, path, GENERIC_WRITE, FILE_SHARE_READ | FILE_SHARE_WRITE,
				 OPEN_EXISTING);

	return open_path(fd, path, GENERIC_WRITE, FILE_SHARE_READ,
			 replace ? CREATE_ALWAYS : CREATE_NEW);
}

int ba_file_write(int fd, const void *bytes, size_t size, size_t *written)
{
	for (*written = 0; *written < size;) {
		DWORD part = (DWORD)BA_MIN(size - *written, LARGEST_WRITE), done = 0;
		int error = result(WriteFile(LongToHandle(fd), (const uint8_t *)bytes + *written,
					     part, &done, NULL));

		*written += done;
		if (error)
			return error;
		if (done == 0) /* A full pipe that is set not to wait. */
			Sleep(1);
	}

	return 0;
}

/* Windows does not promise that seeking in a pipe fails. */
static int seek(int fd, uint64_t offset, DWORD from, uint64_t *reached)
{
	LARGE_INTEGER place = { .QuadPart = (LONGLONG)offset };
	int error = is_on_disk(fd) ? result(SetFilePointerEx(LongToHandle(fd), place, &place, from))
				   : ESPIPE;

	*reached = (uint64_t)place.QuadPart;

	return error;
}

int ba_file_patch(int fd, uint64_t offset, const void *bytes, size_t size)
{
	uint64_t end;
	size_t written;
	int error = seek(fd, 0, FILE_CURRENT, &end), back;

	if (!error)
		error = seek(fd, offset, FILE_BEGIN, &offset);
	if (error)
		return error;

	error = ba_file_write(fd, bytes, size, &written);
	back = seek(fd, end, FILE_BEGIN, &end);

	return error ? error : back;
}

int ba_file_cut(int fd, uint64_t unwanted)
{
	uint64_t end;
	int error = seek(fd, 0, FILE_CURRENT, &end);

	return error ? error : ba_file_resize(fd, end - unwanted);
}

int ba_file_resize(int fd, uint64_t size)
{
	FILE_END_OF_FILE_INFO end = { .EndOfFile.QuadPart = (LONGLONG)size };

	if (!is_on_disk(fd))
		return ESPIPE;

	return result(
		SetFileInformationByHandle(LongToHandle(fd), FileEndOfFileInfo, &end, sizeof(end)));
}

int ba_file_sync(int fd)
{
	/* On a pipe it would wait for the reader. */
	return is_on_disk(fd) ? result(FlushFileBuffers(LongToHandle(fd))) : 0;
}

int ba_file_close(int fd)
{
	return result(CloseHandle(LongToHandle(fd)));
}
