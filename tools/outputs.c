/* SPDX-License-Identifier: MIT */

#include <ctype.h>
#include <string.h>

#include "os.h"
#include "tool.h"

#define MAX_PATHS (MAX_OUTPUTS + 2)

bool outputs_is_stdout(const char *path)
{
	return strcmp(path, "-") == 0;
}

bool outputs_may_exist(const struct args *args, const char *path)
{
	enum os_file_kind kind = os_file_find(path, stdout).kind;

	/* Writing to a pipe or a device replaces nothing. */
	return args->force || kind == OS_FILE_PIPE || kind == OS_FILE_DEVICE ||
	       (kind == OS_FILE_REGULAR && path == args->summary && summary_is_repeat(args));
}

static bool is_csv(const char *path)
{
	const char *ending = strrchr(path, '.');

	if (!ending)
		return outputs_is_stdout(path);

	for (const char *wanted = ".csv"; *wanted; wanted++, ending++) {
		if (tolower((unsigned char)*ending) != *wanted)
			return false;
	}

	return !*ending;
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
	if (in.kind != OS_FILE_REGULAR && outputs_is_stdout(path))
		return 0;

	return fail(EXIT_USAGE, "the output %s is the source itself; choose another name", path);
}

static int check_distinct(const char *first, const char *second)
{
	struct os_file a = os_file_find(first, stdout), b = os_file_find(second, stdout);

	if (outputs_is_stdout(first) && outputs_is_stdout(second))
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

	if (outputs_is_stdout(path))
		return 0;
	if (kind == OS_FILE_DIRECTORY)
		return fail(EXIT_FAILURE, "cannot write %s: it is a folder; name a file in it",
			    path);
	if (kind == OS_FILE_REGULAR && !force)
		return fail(EXIT_FAILURE, "%s exists; choose another name, or add --force", path);

	error = os_file_check_writable(path);
	if (error)
		return fail(EXIT_FAILURE,
			    "cannot write %s: %s; choose a folder that exists and that you may "
			    "write to",
			    path, strerror(error));

	return 0;
}

int outputs_check(const struct args *args)
{
	const char *paths[MAX_PATHS];
	int count = list_paths(args, paths), code = 0;

	for (int i = 0; i < count && !code; i++) {
		code = check_not_source(paths[i], args->operands[0]);
		for (int j = 0; j < i && !code; j++)
			code = check_distinct(paths[j], paths[i]);
	}
	for (int i = 0; i < count && !code; i++)
		code = check_writable(paths[i], outputs_may_exist(args, paths[i]));

	return code;
}

int outputs_refuse_stdout(const struct args *args)
{
	const char *paths[MAX_PATHS];
	int count = list_paths(args, paths);

	for (int i = 0; i < count; i++) {
		if (outputs_is_stdout(paths[i]))
			return fail(EXIT_USAGE, "standard output carries the answer; name a file");
	}

	return 0;
}

/* Records to a path, or without one publishes. Options whose value is NULL are left out. */
static int32_t launch(struct session *session, const char *path, const char *const pairs[][2],
		      size_t count)
{
	bioamp_options *options = bioamp_options_new();
	int32_t status = options ? 0 : BIOAMP_ERR_RESOURCE;

	for (size_t i = 0; i < count && status >= 0; i++) {
		if (pairs[i][1])
			status = bioamp_options_set(options, pairs[i][0], pairs[i][1]);
	}
	if (status >= 0)
		status = path ? bioamp_record(session->device, path, options)
			      : bioamp_publish(session->device, options);
	bioamp_options_free(options);

	return status;
}

static int32_t record(struct session *session, const struct output *output)
{
	const struct args *args = session->args;
	bool csv = !output->format && is_csv(output->path);
	bool one = !output->format && (csv || args->recipe);
	const char *const pairs[][2] = {
		{ "format", output->format },
		{ "stream", one ? bioamp_stream_name(session->device, session->stream) : NULL },
		{ "raw", csv && args->raw ? "on" : NULL },
		{ "force", outputs_may_exist(args, output->path) ? "on" : NULL },
	};

	return launch(session, output->path, pairs, ARRAY_SIZE(pairs));
}

static int publish(struct session *session)
{
	const struct args *args = session->args;
	bool one = args->stream || args->recipe;
	const char *const pairs[][2] = {
		{ "name", args->name },
		{ "source_id", args->source_id },
		{ "library", args->library },
		{ "stream", one ? bioamp_stream_name(session->device, session->stream) : NULL },
	};
	int32_t status = launch(session, NULL, pairs, ARRAY_SIZE(pairs));

	if (status >= 0)
		session->outlets = (struct output){ .path = "LSL", .recording = status };

	return session_check(session, status);
}

static int begin(struct session *session, const char *path, const char *format)
{
	enum os_file_kind kind = os_file_find(path, stdout).kind;
	struct output output = {
		.path = path,
		.format = format,
		.is_new = kind == OS_FILE_MISSING && !outputs_is_stdout(path),
	};

	output.recording = record(session, &output);
	if (output.recording >= 0)
		session->outputs[session->output_count++] = output;

	return session_check(session, output.recording);
}

/* Files without a sample would only be in the way of the corrected call. */
static void take_back(struct session *session)
{
	while (session->output_count) {
		const struct output *output = &session->outputs[--session->output_count];

		bioamp_recording_stop(session->device, output->recording);
		if (output->is_new)
			remove(output->path);
	}
}

int outputs_begin(struct session *session)
{
	const struct args *args = session->args;
	/* First, so that no file is replaced for nothing if liblsl is missing. */
	int code = args->publishes ? publish(session) : 0;

	for (int i = 0; i < args->output_count && !code; i++)
		code = begin(session, args->outputs[i], NULL);
	if (args->events && !code)
		code = begin(session, args->events, "jsonl");
	if (code)
		take_back(session);

	return code;
}

static bool is_well(struct session *session, struct output *output)
{
	if (!output->failed) {
		int32_t status = bioamp_recording_status(session->device, output->recording);

		output->failed = status != BIOAMP_END && session_check(session, status);
	}

	return !output->failed;
}

bool outputs_watch(struct session *session)
{
	const struct args *args = session->args;
	bool any = args->publishes ? session->outlets.path && is_well(session, &session->outlets)
				   : !args->output_count;

	for (int i = 0; i < session->output_count; i++)
		any |= is_well(session, &session->outputs[i]) && i < args->output_count;

	return any;
}
