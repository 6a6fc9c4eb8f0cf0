/* SPDX-License-Identifier: MIT */

#include <errno.h>
#include <math.h>
#include <string.h>

#include "os.h"
#include "tool.h"

struct tally summary_tally(bioamp_device *device, int32_t stream)
{
	double unrecorded = bioamp_stat(device, stream, BIOAMP_STAT_UNRECORDED);
	double rate = bioamp_stream_rate(device, stream);
	struct tally tally = {
		.samples = bioamp_stat(device, stream, BIOAMP_STAT_SAMPLES) - unrecorded,
		.lost = bioamp_stat(device, stream, BIOAMP_STAT_LOST) + unrecorded,
		.unrecorded = unrecorded,
	};

	tally.seconds = rate > 0 ? (tally.samples + tally.lost) / rate : 0;

	return tally;
}

static void print_stream(bioamp_device *device, int32_t stream)
{
	double measured = bioamp_stat(device, stream, BIOAMP_STAT_MEASURED_RATE);
	struct tally tally = summary_tally(device, stream);
	char remark[64] = "";

	if (measured > 0)
		snprintf(remark, sizeof(remark), ", measured %.2f Hz", measured);

	say("%s: %.0f samples (%.2f s at %.10g Hz%s), %.0f lost",
	    bioamp_stream_name(device, stream), tally.samples, tally.seconds,
	    bioamp_stream_rate(device, stream), remark, tally.lost);
	if (*bioamp_stream_filters(device, stream))
		say("  with %s", bioamp_stream_filters(device, stream));
	if (tally.unrecorded > 0)
		say("  %.0f of those to overrun: an output fell behind; raise -O buffer=SECONDS",
		    tally.unrecorded);
}

static const char *name_of(const char *path)
{
	return path_is_standard(path) ? "standard output" : path;
}

static void print_outputs(const struct session *session)
{
	bool wants_samples = session->args->publishes;

	for (int i = 0; i < session->output_count; i++) {
		const struct output *output = &session->outputs[i];
		bool has_samples = strcmp(output->format, "jsonl") != 0;

		wants_samples |= has_samples;
		if (output->failed)
			say("Could not finish %s.", name_of(output->path));
		else
			say("Wrote the %s to %s.", has_samples ? "samples" : "events",
			    name_of(output->path));
	}
	if (!wants_samples && !session->lingers)
		say("The samples were not saved; -o FILE does that.");
}

void summary_print(const struct session *session)
{
	bioamp_device *device = session->device;
	double skipped = bioamp_stat(device, 0, BIOAMP_STAT_BYTES_SKIPPED);
	double burst = bioamp_stat(device, 0, BIOAMP_STAT_BURST);

	for (int32_t stream = 0; stream < bioamp_stream_count(device); stream++) {
		if (!session->args->recipe || stream == session->stream)
			print_stream(device, stream);
	}
	if (burst > 0)
		say("They came in bursts of %.1f ms, with %.2f ms of jitter.", burst * 1e3,
		    bioamp_stat(device, 0, BIOAMP_STAT_JITTER) * 1e3);
	if (skipped > 0)
		say("Skipped %.0f of %.0f bytes that were in no trusted frame.", skipped,
		    bioamp_stat(device, 0, BIOAMP_STAT_BYTES));
	print_outputs(session);
}

/* JSON has no word for a number that is not finite. */
static void write_number(FILE *file, const char *key, double value, const char *end)
{
	fprintf(file, "\"%s\": %.15g%s", key, isfinite(value) ? value : 0, end);
}

static void write_text(FILE *file, const char *key, const char *text)
{
	fprintf(file, "  \"%s\": ", key);
	if (text)
		print_json_string(file, text);
	else
		fputs("null", file);
	fputs(",\n", file);
}

static void write_stream(FILE *file, bioamp_device *device, int32_t stream)
{
	struct tally tally = summary_tally(device, stream);

	print_json_string(file, bioamp_stream_name(device, stream));
	fputs(": {", file);
	write_number(file, "samples", tally.samples, ", ");
	write_number(file, "lost", tally.lost, ", ");
	write_number(file, "gaps", bioamp_stat(device, stream, BIOAMP_STAT_GAPS), ", ");
	write_number(file, "unrecorded", tally.unrecorded, ", ");
	if (*bioamp_stream_filters(device, stream)) {
		fputs("\"filters\": ", file);
		print_json_string(file, bioamp_stream_filters(device, stream));
		fputs(", ", file);
	}
	write_number(file, "rate", bioamp_stream_rate(device, stream), ", ");
	write_number(file, "measured_rate", bioamp_stat(device, stream, BIOAMP_STAT_MEASURED_RATE),
		     "}");
}

static void write_json(FILE *file, const struct session *session)
{
	bioamp_device *device = session->device;

	fputs("{\n", file);
	write_text(file, "source", session->args->operands[0]);
	write_text(file, "protocol", bioamp_device_protocol(device));
	write_text(file, "error", session->code ? session->error : NULL);
	fputs("  ", file);
	write_number(file, "bytes", bioamp_stat(device, 0, BIOAMP_STAT_BYTES), ",\n  ");
	write_number(file, "bytes_skipped", bioamp_stat(device, 0, BIOAMP_STAT_BYTES_SKIPPED),
		     ",\n  ");
	write_number(file, "damaged", bioamp_stat(device, 0, BIOAMP_STAT_DAMAGED), ",\n  ");

	write_number(file, "jitter", bioamp_stat(device, 0, BIOAMP_STAT_JITTER), ",\n  ");
	write_number(file, "burst", bioamp_stat(device, 0, BIOAMP_STAT_BURST), ",\n  ");

	fputs("\"streams\": {", file);
	for (int32_t stream = 0; stream < bioamp_stream_count(device); stream++) {
		fputs(stream ? ",\n    " : "\n    ", file);
		write_stream(file, device, stream);
	}
	fputs("\n  }\n}\n", file);
}

bool summary_is_repeat(const struct args *args)
{
	const char *source = args->operands[0];
	FILE *file;
	bool same;

	if (path_is_standard(source) || os_file_find(source, stdin).kind != OS_FILE_REGULAR)
		return false;

	file = os_file_open(args->summary, "r");
	if (!file)
		return false;

	same = match_text(file, "{\n  \"source\": ") && match_json_string(file, source);
	fclose(file);

	return same;
}

int summary_write(const struct session *session)
{
	const char *path = session->args->summary;
	bool failed;
	FILE *file;

	if (path_is_standard(path)) {
		write_json(stdout, session); /* main() checks that stream. */
		return 0;
	}

	/* A file of this name may have appeared during the recording. */
	file = os_file_open(path, path_may_exist(session->args, path) ? "w" : "wx");
	if (!file)
		return fail(EXIT_FAILURE, "cannot write %s: %s", path, strerror(errno));

	write_json(file, session);
	failed = ferror(file);
	if (fclose(file) || failed)
		return fail(EXIT_FAILURE, "cannot write %s: %s", path, strerror(errno));

	say("Wrote the summary to %s.", path);

	return 0;
}
