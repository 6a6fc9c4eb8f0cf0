/* SPDX-License-Identifier: MIT */

#include "capture/capture.h"
#include "text.h"

const char *const ba_packet_kind_names[] = {
	[BA_PACKET_QUERY] = "query", [BA_CUE_START] = "start", [BA_CUE_STOP] = "stop",
	[BA_CUE_FORGET] = "forget",  [BA_CUE_FLUSH] = "flush", [BA_CUE_WARNING] = "warning",
	[BA_CUE_LOST] = "lost",      [BA_CUE_RESET] = "reset", [BA_CUE_FOUND] = "found",
	[BA_CUE_MARK] = "mark",      [BA_CUE_LABEL] = "label", [BA_CUE_SETTING] = "setting",
	[BA_CUE_TELL] = "tell",      [BA_CUE_WAIT] = "wait",   [BA_CUE_TIMEOUT] = "timeout",
};

static uint8_t *put_padded(uint8_t *at, const void *bytes, size_t size)
{
	if (size > 0)
		memcpy(at, bytes, size);

	return bioamp_put_le(at + size, 0, -size % 4);
}

static uint8_t *put_option(uint8_t *at, unsigned int code, const void *bytes, size_t size)
{
	return put_padded(bioamp_put_le(at, code | size << 16, 4), bytes, size);
}

static uint8_t *put_text(uint8_t *at, unsigned int code, const char *text)
{
	return put_option(at, code, text, strlen(text));
}

/* Ends the options, and puts the type and both lengths round a body that began at `block + 8`. */
static uint8_t *close_block(uint8_t *block, uint8_t *at, uint32_t type)
{
	uint64_t size = (uint64_t)(at - block) + 8;

	bioamp_put_le(block, type | size << 32, 8);

	return bioamp_put_le(at, size << 32, 8);
}

static uint8_t *put_interface(uint8_t *block, const char *name)
{
	uint8_t *at = bioamp_put_le(block + 8, BA_PCAPNG_USER0, 8);

	at = put_text(at, BA_PCAPNG_NAME, name);
	at = put_option(at, BA_PCAPNG_RESOLUTION, &(uint8_t){ 9 }, 1);

	return close_block(block, at, BA_PCAPNG_INTERFACE);
}

/* It is written in place, being too large for the stack. Returns NULL if it does not fit. */
static uint8_t *put_head_comment(uint8_t *at, const struct ba_past *past,
				 const bioamp_options *options)
{
	char *text = (char *)at + 4;
	size_t size;

	if (ba_head_write(text, past, options) < 0)
		return NULL;

	size = strlen(text);
	at = bioamp_put_le(at, BA_PCAPNG_COMMENT | size << 16, 4);

	return bioamp_put_le(at + size, 0, -size % 4);
}

uint8_t *ba_capture_put_head(uint8_t *block, const struct ba_past *past,
			     const bioamp_options *options, bool side)
{
	uint8_t *at = bioamp_put_le(block + 8, BA_PCAPNG_BYTE_ORDER, 4);

	/* Version 1.0, of unknown length. */
	at = bioamp_put_le(bioamp_put_le(at, 1, 4), UINT64_MAX, 8);
	at = put_head_comment(at, past, options);
	if (!at)
		return NULL;

	at = put_text(at, BA_PCAPNG_APPLICATION, "libbioamp " BA_VERSION);
	at = put_interface(close_block(block, at, BA_PCAPNG_SECTION), "main");

	return side ? put_interface(at, "side") : at;
}

uint8_t *ba_capture_put_packet(uint8_t *block, const struct ba_past *past,
			       const struct ba_packet *packet)
{
	const char *word = ba_packet_kind_names[packet->kind];
	bool cue = packet->kind > BA_PACKET_QUERY;
	uint64_t size = cue ? 0 : packet->size, time = 0;
	uint8_t flags[4] = { packet->kind == BA_PACKET_IN ? BA_PCAPNG_INBOUND
							  : BA_PCAPNG_OUTBOUND };
	uint8_t *at = bioamp_put_le(block + 8, packet->side, 4);
	char comment[BA_CUE_TEXT];

	if (!isnan(packet->time))
		time = (uint64_t)llround(packet->time * 1e9) +
		       (past->timed ? (uint64_t)past->wall_offset : 0);

	at = bioamp_put_le(at, time >> 32 | time << 32, 8);
	at = put_padded(bioamp_put_le(at, size | size << 32, 8), packet->bytes, (size_t)size);
	at = put_option(at, BA_PCAPNG_FLAGS, flags, sizeof(flags));

	if (word && cue && packet->size > 0)
		ba_text_format(comment, sizeof(comment), "%s %s", word,
			       (const char *)packet->bytes);
	else if (word)
		ba_text_copy(comment, sizeof(comment), word);

	return close_block(block, word ? put_text(at, BA_PCAPNG_COMMENT, comment) : at,
			   BA_PCAPNG_PACKET);
}
