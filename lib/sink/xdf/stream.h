/* SPDX-License-Identifier: MIT */

/* A stream of an XDF file: its header, its clock offsets and its footer. */

#ifndef BA_XDF_STREAM_H
#define BA_XDF_STREAM_H

#include "sink/meta.h"
#include "sink/xdf/chunk.h"

struct ba_xdf_file {
	bioamp_device *device;
	struct ba_output *output;
	uint32_t streams;
};

struct ba_xdf_stream {
	uint32_t id; /* 0 unless it is open. */
	uint64_t samples;
	double earliest;
	double latest;
	double offset_due;
};

/* `time` is when the recording begins, on the clock of the samples, or NAN. */
void ba_xdf_file_begin(struct ba_xdf_file *file, double time);

/* `block` has its first samples; it is NULL for texts, and for a stream that has none. */
void ba_xdf_stream_begin(struct ba_xdf_file *file, struct ba_xdf_stream *stream,
			 const struct ba_meta *meta, const char *format, double rate,
			 const struct ba_block *block);

/* Opens a chunk for samples with these times, each with up to `size` bytes after its stamp. */
char *ba_xdf_stream_add(struct ba_xdf_file *file, struct ba_xdf_stream *stream, const double *times,
			int32_t count, size_t size);

/* Does nothing unless it is open. */
void ba_xdf_stream_end(struct ba_xdf_file *file, struct ba_xdf_stream *stream);

#endif /* BA_XDF_STREAM_H */
