/* SPDX-License-Identifier: MIT */

/* The recordings of a session: its files, and its outlets. */

#include <string.h>

#include "os.h"
#include "tool.h"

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
	bool csv = strcmp(output->format, "csv") == 0, one = csv || args->recipe;
	const char *const pairs[][2] = {
		{ "format", output->format },
		{ "stream", one ? bioamp_stream_name(session->device, session->stream) : NULL },
		{ "raw", csv && args->raw ? "on" : NULL },
		{ "force", path_may_exist(args, output->path) ? "on" : NULL },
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
		.is_new = kind == OS_FILE_MISSING && !path_is_standard(path),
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
			os_file_remove(output->path);
	}
}

int outputs_begin(struct session *session)
{
	const struct args *args = session->args;
	/* First, so that no file is replaced for nothing if liblsl is missing. */
	int code = args->publishes ? publish(session) : 0;

	for (int i = 0; i < args->output_count && !code; i++)
		code = begin(session, args->outputs[i], path_format(args->outputs[i]));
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
