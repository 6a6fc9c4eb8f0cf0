/* SPDX-License-Identifier: MIT */

/* What the library does in another way on Windows. */

#include <direct.h>
#include <errno.h>
#include <locale.h>
#include <stdio.h>
#include <winsock2.h>

#include "os/os.h"
#include "os/win32/wide.h"
#include "text.h"
#include "toy.h"

#define PATIENCE 30
#define PIPE "\\\\.\\pipe\\bioamp-test"

static char folder[] = "bioamp-test-XXXXXX";

static void assert_parses(const char *text, double value, const char *rest)
{
	char *end;

	assert_near(ba_os_parse(text, &end), value, 0);
	assert_string_equal(end, rest);
}

static void no_locale_changes_a_number(void **state)
{
	char text[64];

	(void)state;
	assert_non_null(setlocale(LC_ALL, "German"));
	snprintf(text, sizeof(text), "%g", 1.5);
	assert_string_equal(text, "1,5");

	ba_text_format(text, sizeof(text), "%s, %g, %g,%*.*f%%f, %zu,%.1e", "1,5", 2.0, 2.5, 6, 2,
		       -0.25, (size_t)7, 1e-5);
	assert_string_equal(text, "1,5, 2, 2.5, -0.25%f, 7,1.0e-05");
	ba_text_format(text, 4, "%g %g", 1.25, 2.5);
	assert_string_equal(text, "1.2");

	assert_parses("0.1", 0.1, "");
	assert_parses("1,5", 1, ",5");
	assert_parses("8.5-12.5", 8.5, "-12.5");
	assert_parses("8-12.5", 8, "-12.5");
	assert_parses("1.2.3", 1.2, ".3");
	assert_parses(".", 0, ".");
	setlocale(LC_ALL, "C");
}

static bool is_readable(int32_t fd, long seconds)
{
	fd_set wanted = { 1, { (SOCKET)fd } };
	int ready = select(0, &wanted, NULL, NULL, &(struct timeval){ seconds, 0 });

	assert_in_range(ready, 0, 1);

	return ready;
}

static void the_descriptor_is_a_socket_that_shows_news(void **state)
{
	bioamp_device *decoder = toy_decoder("");
	int32_t fd = bioamp_poll_fd(decoder);

	(void)state;
	assert_int_equal(bioamp_read(decoder, 0, NULL, NULL, NULL, 1, 0), 0);
	for (int32_t first = 0; first < 2000; first += 100) {
		struct bytes bytes = { 0 };

		assert_false(is_readable(fd, 0));
		toy_frames(&bytes, first, first + 100);
		toy_feed(decoder, &bytes, -1);
		assert_true(is_readable(fd, PATIENCE));
		assert_true(bioamp_read(decoder, 0, NULL, NULL, NULL, 1000, 0) > 0);
	}
	assert_int_equal(bioamp_decoder_finish(decoder), 0);
	assert_true(is_readable(fd, PATIENCE));
	bioamp_close(decoder);
}

static void put(int fd, const char *text)
{
	size_t written;

	assert_int_equal(ba_file_write(fd, text, strlen(text), &written), 0);
	assert_int_equal(written, strlen(text));
}

static void assert_gives(const struct ba_input *input, const char *text)
{
	char bytes[64] = "";
	size_t size = sizeof(bytes) - 1;

	assert_int_equal(ba_input_read(input, bytes, &size, NULL, ba_os_now() + PATIENCE), 0);
	assert_string_equal(bytes, text);
}

static void assert_holds(const char *path, const char *text)
{
	struct ba_input input;

	assert_int_equal(ba_input_open(&input, path), 0);
	assert_gives(&input, text);
	ba_file_close(input.fd);
}

static void a_file_is_patched_cut_and_read_while_it_is_written(void **state)
{
	int fd = ba_file_create("a", false);

	(void)state;
	put(fd, "one\n\x1a");
	assert_int_equal(ba_file_patch(fd, 1, "N", 1), 0);
	assert_int_equal(ba_file_resize(fd, 20), 0);
	put(fd, "two");
	assert_int_equal(ba_file_cut(fd, 1), 0);
	assert_int_equal(ba_file_sync(fd), 0);
	assert_fails(ba_file_create("a", true), BIOAMP_ERR_OUTPUT, "close the program");
	assert_holds("a", "oNe\n\x1atw");
	assert_int_equal(ba_file_close(fd), 0);

	assert_fails(ba_file_create("A", false), BIOAMP_ERR_OUTPUT, "--force");
	assert_holds("a", "oNe\n\x1atw");
	assert_int_equal(ba_file_close(ba_file_create("a", true)), 0);
	assert_holds("a", "");
	assert_int_equal(remove("a"), 0);
}

static void a_path_is_utf8_and_of_any_length(void **state)
{
	char path[256] = "\xc3\xa9\xe8\x84\xb3";
	wchar_t *full;

	(void)state;
	assert_int_equal(ba_file_close(ba_file_create(path, false)), 0);
	assert_true(DeleteFileW(L"\u00e9\u8133"));

	memset(path, 'x', sizeof(path) - 1);
	full = ba_wide_path(path);
	assert_memory_equal(full, L"\\\\?\\", 4 * sizeof(*full));
	assert_int_equal(ba_file_close(ba_file_create(path, false)), 0);
	assert_true(DeleteFileW(full));
	free(full);

	assert_fails(ba_file_create("\xe9.csv", false), BIOAMP_ERR_OUTPUT, "another name");
	assert_fails(ba_file_create("12:30.csv", false), BIOAMP_ERR_OUTPUT, "another name");
	assert_fails(ba_file_create("no/a.csv", false), BIOAMP_ERR_OUTPUT, "make its folder");
	assert_fails(ba_file_create(".", true), BIOAMP_ERR_OUTPUT, "in that folder");
}

static void a_port_is_known_by_its_name(void **state)
{
	static const char *const ports[] = { "COM3", "com12", "COM3:", "\\\\.\\COM12",
					     "//./CNCA0" };
	static const char *const others[] = {
		"COM", "COMA", "COM12.bin", "\\\\.\\C:\\a", PIPE, ""
	};

	(void)state;
	for (size_t i = 0; i < ARRAY_SIZE(ports); i++)
		assert_true(ba_os_is_port(ports[i]));
	for (size_t i = 0; i < ARRAY_SIZE(others); i++)
		assert_false(ba_os_is_port(others[i]));
}

static HANDLE serve_pipe(void)
{
	HANDLE server = CreateNamedPipeA(PIPE, PIPE_ACCESS_DUPLEX, 0, 1, 4096, 4096, 0, NULL);

	assert_ptr_not_equal(server, INVALID_HANDLE_VALUE);

	return server;
}

static void a_quiet_pipe_holds_no_reader(void **state)
{
	HANDLE server = serve_pipe();
	struct ba_flag wake = { 0 };
	struct ba_input input;
	size_t size = 1;
	char byte;

	(void)state;
	assert_int_equal(ba_input_open(&input, PIPE), 0);
	assert_int_equal(ba_input_read(&input, &byte, &size, NULL, ba_os_now() + 0.01), EAGAIN);
	assert_int_equal(ba_flag_open(&wake), 0);
	ba_flag_set(&wake, true);
	assert_int_equal(ba_input_read(&input, &byte, &size, &wake, INFINITY), EAGAIN);

	put(HandleToLong(server), "last");
	CloseHandle(server);
	assert_gives(&input, "last");
	assert_gives(&input, "");
	ba_file_close(input.fd);
	ba_flag_close(&wake);
}

static void a_pipe_takes_bytes_and_no_patches(void **state)
{
	HANDLE server = serve_pipe();
	int fd = ba_file_create(PIPE, false);
	size_t written;

	(void)state;
	put(fd, "row\n");
	assert_int_equal(ba_file_sync(fd), 0);
	assert_int_equal(ba_file_patch(fd, 0, "x", 1), ESPIPE);
	assert_int_equal(ba_file_resize(fd, 0), ESPIPE);
	assert_gives(&(struct ba_input){ HandleToLong(server) }, "row\n");

	CloseHandle(server);
	assert_int_equal(ba_file_write(fd, "x", 1, &written), EPIPE);
	ba_file_close(fd);
}

static void a_variable_is_utf8(void **state)
{
	char value[8];

	(void)state;
	assert_true(SetEnvironmentVariableW(L"BIOAMP_TEST", L"\u8133"));
	ba_os_variable(value, sizeof(value), "BIOAMP_TEST");
	assert_string_equal(value, "\xe8\x84\xb3");
	ba_os_variable(value, sizeof(value), "BIOAMP_UNSET");
	assert_string_equal(value, "");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(no_locale_changes_a_number),
		cmocka_unit_test(the_descriptor_is_a_socket_that_shows_news),
		cmocka_unit_test(a_file_is_patched_cut_and_read_while_it_is_written),
		cmocka_unit_test(a_path_is_utf8_and_of_any_length),
		cmocka_unit_test(a_port_is_known_by_its_name),
		cmocka_unit_test(a_quiet_pipe_holds_no_reader),
		cmocka_unit_test(a_pipe_takes_bytes_and_no_patches),
		cmocka_unit_test(a_variable_is_utf8),
	};
	int failed;

	if (!mkdtemp(folder) || _chdir(folder))
		return 1;
	failed = cmocka_run_group_tests(tests, toy_register, NULL);

	return _chdir("..") || _rmdir(folder) || failed;
}
