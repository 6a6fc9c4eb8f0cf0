/* SPDX-License-Identifier: MIT */

/* The files that the command line names, and what can be told of them before any is opened. */

#include <ctype.h>
#include <errno.h>
#include <string.h>

#include "os.h"
#include "tool.h"

#define MAX_PATHS (MAX_OUTPUTS + 2)

bool path_is_standard(const char *path)
{
	return strcmp(path, "-") == 0;
}

bool path_may_exist(const struct args *args, const char *path)
{
	enum os_file_kind kind = os_file_find(path, stdout).kind;

	/* Writing to a pipe or a device replaces nothing. */
	return args->force || kind == OS_FILE_PIPE || kind == OS_FILE_DEVICE ||
	       (kind == OS_FILE_REGULAR && path == args->summary && summary_is_repeat(args));
}

static bool ends_in(const char *path, const char *format)
{
	const char *ending = strrchr(path, '.');

	if (!ending)
		return false;

	for (ending++; *format; format++, ending++) {
		if (tolower((unsigned char)*ending) != *format)
			return false;
	}

	return !*ending;
}

const char *path_format(const char *path)
{
	static const char *const formats[] = { "csv", "bdf", "xdf", "pcapng", "jsonl" };

	for (size_t i = 0; i < ARRAY_SIZE(formats); i++) {
		if (ends_in(path, formats[i]))
			return formats[i];
	}

	return path_is_standard(path) ? "csv" : NULL;
}

static int list_paths(const struct args *args, const char *paths[MAX_PATHS])
{
	int count;

	for (count = 0; count < args->output_count; count++)
		paths[count] = args->outputs[count];
	if (args->events)
		paths[count++] = args->events;
	if (args->summary)
		paths[count++] = args->summary;

	return count;
}

static int check_not_source(const char *path, const char *source)
{
	struct os_file in = os_file_find(source, stdin), out = os_file_find(path, stdout);

	if (in.kind == OS_FILE_MISSING || !os_file_is_same(&in, &out))
		return 0;
	/* One terminal or socket may well be both standard streams. */
	if (in.kind != OS_FILE_REGULAR && path_is_standard(path))
		return 0;

	return fail(EXIT_USAGE, "the output %s is the source itself; choose another name", path);
}

static int check_distinct(const char *first, const char *second)
{
	struct os_file a = os_file_find(first, stdout), b = os_file_find(second, stdout);

	if (path_is_standard(first) && path_is_standard(second))
		return fail(EXIT_USAGE, "only one output can go to standard output");
	if (a.kind == OS_FILE_DEVICE || !os_file_is_same(&a, &b))
		return 0;

	return fail(EXIT_USAGE, "the outputs %s and %s are the same file; give each its own", first,
		    second);
}

static int check_writable(const char *path, bool force)
{
	enum os_file_kind kind = os_file_find(path, stdout).kind;
	int error;

	if (path_is_standard(path))
		return 0;
	if (kind == OS_FILE_DIRECTORY)
		return fail(EXIT_FAILURE, "cannot write %s: it is a folder; name a file in it",
			    path);
	if (kind == OS_FILE_REGULAR && !force)
		return fail(EXIT_FAILURE, "%s exists; choose another name, or add --force", path);

	error = os_file_check_writable(path);
	if (error == EILSEQ)
		return fail(EXIT_FAILURE, "cannot write %s: this system allows no such name", path);
	if (error == EBUSY)
		return fail(EXIT_FAILURE, "cannot write %s: close the program that has it open",
			    path);
	if (error)
		return fail(EXIT_FAILURE,
			    "cannot write %s: %s; choose a folder that exists and that you may "
			    "write to",
			    path, strerror(error));

	return 0;
}

static int check_format(const char *path)
{
	if (path_format(path))
		return 0;

	return fail(EXIT_USAGE,
		    "cannot tell in which format to write %s; valid endings: .csv, .bdf, .xdf, "
		    ".pcapng, .jsonl",
		    path);
}

int paths_check(const struct args *args)
{
	const char *paths[MAX_PATHS];
	int count = list_paths(args, paths), code = 0;

	for (int i = 0; i < count && !code; i++) {
		code = check_not_source(paths[i], args->operands[0]);
		for (int j = 0; j < i && !code; j++)
			code = check_distinct(paths[j], paths[i]);
	}
	for (int i = 0; i < count && !code; i++)
		code = check_writable(paths[i], path_may_exist(args, paths[i]));
	for (int i = 0; i < args->output_count && !code; i++)
		code = check_format(args->outputs[i]);

	return code;
}

int paths_refuse_stdout(const struct args *args, const char *what)
{
	const char *paths[MAX_PATHS];
	int count = list_paths(args, paths);

	for (int i = 0; i < count; i++) {
		if (path_is_standard(paths[i]))
			return fail(EXIT_USAGE, "standard output carries the %s; name a file",
				    what);
	}

	return 0;
}
