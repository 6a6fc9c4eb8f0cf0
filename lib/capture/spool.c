/* SPDX-License-Identifier: MIT */

#include "capture/capture.h"

#define LARGEST_BLOCK (BA_PACKET_MAX + BA_CAPTURE_OVERHEAD)

/* Reads leave this much free, so that cues and writes are the last to be dropped. */
#define RESERVE ((size_t)256 << 10)

int ba_spool_init(struct ba_spool *spool, size_t capacity)
{
	/* A block is written in one piece, and what sticks out is then moved to the front. */
	*spool = (struct ba_spool){ malloc(capacity + LARGEST_BLOCK), capacity };

	return spool->bytes ? 0 : ba_no_memory();
}

void ba_spool_clear(struct ba_spool *spool)
{
	free(spool->bytes);
	*spool = (struct ba_spool){ 0 };
}

int ba_spool_add_head(struct ba_spool *spool, const struct ba_past *past,
		      const bioamp_options *options, bool side)
{
	const uint8_t *end = ba_capture_put_head(spool->bytes, past, options, side);

	if (!end)
		return BIOAMP_ERR_ARGUMENT;

	spool->written = (uint64_t)(end - spool->bytes);

	return 0;
}

void ba_spool_add(struct ba_spool *spool, const struct ba_past *past,
		  const struct ba_packet *packet)
{
	size_t room = spool->capacity - (size_t)(spool->written - spool->read);
	uint8_t *block = spool->bytes + spool->written % spool->capacity, *end;
	uint8_t *limit = spool->bytes + spool->capacity;

	if (room < packet->size + (packet->kind == BA_PACKET_IN ? RESERVE : BA_CAPTURE_OVERHEAD)) {
		spool->dropped++;
		return;
	}

	end = ba_capture_put_packet(block, past, packet);
	if (end > limit)
		memcpy(spool->bytes, limit, (size_t)(end - limit));
	spool->written += (uint64_t)(end - block);
}

size_t ba_spool_peek(const struct ba_spool *spool, const uint8_t **bytes)
{
	size_t at = (size_t)(spool->read % spool->capacity);

	*bytes = spool->bytes + at;

	return BA_MIN((size_t)(spool->written - spool->read), spool->capacity - at);
}
