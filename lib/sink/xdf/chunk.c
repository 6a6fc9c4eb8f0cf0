/* SPDX-License-Identifier: MIT */

#include "sink/xdf/chunk.h"

#include "sink/put.h"

#define HEAD_SIZE (BA_XDF_LENGTH_SIZE + 2 + 4)

_Static_assert(HEAD_SIZE + BA_XDF_CHUNK_SIZE <= BA_OUTPUT_MAX_PIECE, "a chunk is one piece");

char *ba_xdf_put_integer(char *at, uint64_t value, size_t size)
{
	return (char *)bioamp_put_le((uint8_t *)at, value, size);
}

char *ba_xdf_put_double(char *at, double value)
{
	uint64_t bits;

	memcpy(&bits, &value, sizeof(bits));

	return ba_xdf_put_integer(at, bits, sizeof(bits));
}

char *ba_xdf_put_length(char *at, size_t length)
{
	*at++ = 4;

	return ba_xdf_put_integer(at, length, 4);
}

char *ba_xdf_put_stamp(char *at, double time)
{
	*at++ = sizeof(time);

	return ba_xdf_put_double(at, time);
}

char *ba_xdf_put_string(char *at, const char *text)
{
	return ba_put_text(ba_xdf_put_length(at, strlen(text)), text);
}

char *ba_xdf_open(struct ba_output *output, enum ba_xdf_tag tag, uint32_t id, size_t size)
{
	char *start = ba_output_reserve(output, HEAD_SIZE + size);
	char *at = ba_xdf_put_integer(start + BA_XDF_LENGTH_SIZE, tag, 2);

	return id ? ba_xdf_put_integer(at, id, 4) : at;
}

void ba_xdf_close(struct ba_output *output, const char *end)
{
	char *start = output->bytes + output->used;

	ba_xdf_put_length(start, (size_t)(end - start) - BA_XDF_LENGTH_SIZE);
	ba_output_commit(output, end);
}

void ba_xdf_boundary(struct ba_output *output)
{
	static const char uuid[] =
		"\x43\xa5\x46\xdc\xcb\xf5\x41\x0f\xb3\x0e\xd5\x46\x73\x83\xcb\xe4";

	ba_xdf_close(output,
		     ba_put_text(ba_xdf_open(output, BA_XDF_BOUNDARY, 0, sizeof(uuid)), uuid));
}
