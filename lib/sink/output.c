/* SPDX-License-Identifier: MIT */

#include "sink/output.h"

#include "os/os.h"

char *ba_output_reserve(struct ba_output *output, size_t size)
{
	if (output->used + size > BA_OUTPUT_SIZE || output->piece_count == BA_OUTPUT_PIECES)
		ba_output_flush(output);

	return output->bytes + output->used;
}

void ba_output_commit(struct ba_output *output, const char *end)
{
	output->used = (size_t)(end - output->bytes);
	output->piece_ends[output->piece_count++] = (uint32_t)output->used;
}

/* Returns how many reached the file. */
static size_t append(struct ba_output *output, const void *bytes, size_t size)
{
	size_t written = 0;

	if (!output->error && size > 0) {
		output->error = ba_file_write(output->fd, bytes, size, &written);
		output->unsynced = true;
	}

	return written;
}

void ba_output_write(struct ba_output *output, const void *bytes, size_t size)
{
	ba_output_flush(output);
	append(output, bytes, size);
}

void ba_output_patch(struct ba_output *output, uint64_t offset, const void *bytes, size_t size)
{
	ba_output_flush(output);
	if (!output->error)
		output->error = ba_file_patch(output->fd, offset, bytes, size);
	output->unsynced = true;
}

static void cut_to_whole_pieces(const struct ba_output *output, size_t written)
{
	size_t whole = 0;

	for (size_t i = 0; i < output->piece_count && output->piece_ends[i] <= written; i++)
		whole = output->piece_ends[i];
	if (whole < written)
		ba_file_cut(output->fd, written - whole);
}

void ba_output_flush(struct ba_output *output)
{
	size_t written = append(output, output->bytes, output->used);

	if (written < output->used)
		cut_to_whole_pieces(output, written);
	output->used = output->piece_count = 0;
}

void ba_output_sync(struct ba_output *output)
{
	ba_output_flush(output);
	if (!output->error && output->unsynced)
		output->error = ba_file_sync(output->fd);
	output->unsynced = false;
}

void ba_output_close(struct ba_output *output)
{
	int error;

	ba_output_flush(output);
	error = ba_file_close(output->fd);
	if (!output->error)
		output->error = error;
}
