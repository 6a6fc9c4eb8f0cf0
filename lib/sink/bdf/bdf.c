/* SPDX-License-Identifier: MIT */

/* Streams as BDF+. What the header of one file cannot describe goes on in the next. */

#include "sink/bdf/bdf.h"

#include "recording/recording.h"
#include "text.h"

#define MAX_FILES 999
#define GAP_ALLOWANCE (128.0 * 1024 * 1024)
#define GAP_QUEUE_SIZE 2048
#define NOTE_QUEUE_SIZE 262144

static void clear_file(struct bdf_file *file)
{
	for (int32_t i = 0; i < file->track_count; i++)
		free(file->tracks[i].channels);
	free(file->records);
	memset(file, 0, sizeof(*file));
}

/* The caller holds the lock. */
static void begin_file(struct bdf *bdf, bool stand_in)
{
	struct ba_sink *sink = bdf->sink;
	struct bdf_file *file = &bdf->file;
	int ret;

	clear_file(file);
	ret = ba_bdf_choose_tracks(bdf, stand_in);
	ba_mutex_unlock(&sink->device->session->lock);

	if (ret == 0)
		ret = ba_bdf_lay_out(file);
	if (ret == 0 && ba_file_resize(sink->output.fd, 0) != 0)
		ret = ba_fail(BIOAMP_ERR_OUTPUT, "BDF needs a regular file, not a pipe or device");
	if (ret == 0)
		ret = ba_bdf_write_header(
			bdf, bioamp_wall_time(sink->device, file->known_time - file->known_place));
	ba_sink_check(bdf->sink, ret);

	if (file->stand_in)
		ba_bdf_finish_records(bdf);
	ba_mutex_lock(&sink->device->session->lock);
}

static const char *base_name(const char *path)
{
	const char *slash = strrchr(path, '/');

	return slash ? slash + 1 : path;
}

/* Makes NAME-2.bdf or the next that is free. Returns a descriptor or a status. */
static int create_next(struct bdf *bdf, char *path, size_t size)
{
	const char *first = bdf->sink->path, *dot = strrchr(base_name(first), '.');
	size_t stem = dot ? (size_t)(dot - first) : strlen(first);
	int fd = ba_fail(BIOAMP_ERR_OUTPUT, "it would need more than %d files; record as XDF",
			 MAX_FILES);

	memcpy(path, first, strlen(first) + 1);
	while (fd < 0 && bdf->number < MAX_FILES) {
		ba_text_format(path + stem, size - stem, "-%d%s", ++bdf->number, first + stem);
		fd = ba_file_create(path, bdf->force);
	}

	return fd;
}

static void change_file(struct bdf *bdf, const char *reason, char *path, size_t size)
{
	const struct bdf_track *lead = bdf->file.tracks;
	struct ba_output *output = &bdf->sink->output;
	int fd = create_next(bdf, path, size);
	char text[BIOAMP_MAX_VALUE + 1];

	if (fd >= 0) {
		ba_text_format(text, sizeof(text), "Continues in %.150s: %s", base_name(path),
			       reason);
		ba_bdf_note(bdf, bdf_place_of_slot(&bdf->file, lead, BA_MAX(lead->after - 1, 0)),
			    text);
	}

	ba_bdf_finish_records(bdf);
	ba_sink_check(bdf->sink, fd);
	if (fd < 0)
		return;

	ba_output_sync(output);
	ba_output_close(output);
	output->fd = fd;
}

void ba_bdf_next_file(struct bdf *bdf, const char *reason)
{
	struct ba_sink *sink = bdf->sink;
	size_t size = strlen(sink->path) + BA_NUMBER_SIZE;
	char text[BIOAMP_MAX_VALUE + 1], *path;

	if (bdf->file.stand_in) {
		begin_file(bdf, false);
		return;
	}

	path = malloc(size);
	if (!path) {
		ba_sink_check(bdf->sink, ba_no_memory());
		return;
	}

	ba_mutex_unlock(&sink->device->session->lock);
	change_file(bdf, reason, path, size);
	ba_mutex_lock(&sink->device->session->lock);

	if (!ba_sink_has_failed(bdf->sink))
		begin_file(bdf, false);
	if (!ba_sink_has_failed(bdf->sink)) {
		ba_text_format(text, sizeof(text), "Continuation of %.150s: %s",
			       base_name(sink->path), reason);
		ba_bdf_note(bdf, 0, text);
		ba_text_format(text, sizeof(text), "%.80s continues in %.80s: %s",
			       base_name(sink->path), base_name(path), reason);
		ba_recording_warn(sink->device->recording, text);
	}
	free(path);
}

static int bdf_prepare(struct ba_sink *sink, const bioamp_options *options)
{
	struct bdf *bdf = sink->state;

	if (strcmp(sink->path, "-") == 0)
		return ba_fail(BIOAMP_ERR_ARGUMENT,
			       "BDF needs a regular file, not standard output");

	bdf->sink = sink;
	bdf->force = ba_options_on(options, "force");
	bdf->number = 1;
	bdf->allowance = GAP_ALLOWANCE;
	bdf->newest = -INFINITY;
	bdf->gaps = (struct bdf_queue){ .bytes = malloc(GAP_QUEUE_SIZE), .size = GAP_QUEUE_SIZE };
	bdf->notes =
		(struct bdf_queue){ .bytes = malloc(NOTE_QUEUE_SIZE), .size = NOTE_QUEUE_SIZE };
	if (!bdf->gaps.bytes || !bdf->notes.bytes)
		return ba_no_memory();

	/* A channel that is renamed later keeps its label in this recording. */
	for (int32_t i = 0; i < bioamp_stream_count(sink->device); i++) {
		for (int32_t n = 0; n < bioamp_channel_count(sink->device, i); n++)
			bdf->labels[i][n] = bioamp_channel_label(sink->device, i, n);
	}

	return ba_sink_choose_streams(sink, options);
}

static void bdf_begin(struct ba_sink *sink)
{
	ba_mutex_lock(&sink->device->session->lock);
	begin_file(sink->state, true);
	ba_mutex_unlock(&sink->device->session->lock);
}

static void bdf_end(struct ba_sink *sink)
{
	ba_bdf_finish_records(sink->state);
}

static void bdf_clear(struct ba_sink *sink)
{
	struct bdf *bdf = sink->state;

	clear_file(&bdf->file);
	free(bdf->gaps.bytes);
	free(bdf->notes.bytes);
}

const struct ba_sink_format ba_sink_bdf = {
	.name = "bdf",
	.state_size = sizeof(struct bdf),
	.prepare = bdf_prepare,
	.begin = bdf_begin,
	.pull = ba_bdf_pull,
	.end = bdf_end,
	.clear = bdf_clear,
};
