/* SPDX-License-Identifier: MIT */

#include "capture/parse.h"

#define LEAST_BLOCK 12

/* Part of a block. */
struct span {
	const uint8_t *bytes;
	size_t size;
};

static void skip(struct span *span, size_t size)
{
	size = BA_MIN(size, span->size);
	span->bytes += size;
	span->size -= size;
}

static uint64_t get(const struct ba_parser *parser, const uint8_t *bytes, size_t size)
{
	return parser->big_endian ? bioamp_get_be(bytes, size) : bioamp_get_le(bytes, size);
}

int ba_parse_fail(const struct ba_parser *parser, const char *what)
{
	return ba_fail(
		BIOAMP_ERR_PROTOCOL,
		"the capture %s is damaged at byte %llu: %s; only what precedes that was read",
		parser->name, (unsigned long long)parser->offset, what);
}

int ba_parse_size(struct ba_parser *parser, const uint8_t *block)
{
	uint64_t size;

	if (bioamp_get_le(block, 4) == BA_PCAPNG_SECTION) {
		parser->big_endian = bioamp_get_be(block + 8, 4) == BA_PCAPNG_BYTE_ORDER;
		if (get(parser, block + 8, 4) != BA_PCAPNG_BYTE_ORDER)
			return ba_parse_fail(parser, "a section has no byte order");
	}

	size = get(parser, block + 4, 4);
	if (size < LEAST_BLOCK || size % 4 || size > BA_PARSE_MAX_BLOCK)
		return ba_parse_fail(parser, "a block's length is impossible, or over 1 MiB");

	return (int)size;
}

/* Takes the options up to the next one with this code. Returns false if there is none. */
static bool next_option(const struct ba_parser *parser, struct span *options, uint64_t code,
			struct span *value)
{
	while (options->size >= 4) {
		uint64_t found = get(parser, options->bytes, 2);
		size_t size = (size_t)get(parser, options->bytes + 2, 2);

		if (found == 0 || size > options->size - 4)
			break;

		*value = (struct span){ options->bytes + 4, size };
		skip(options, 4 + size + -size % 4);
		if (found == code)
			return true;
	}

	return false;
}

/* The first option with this code; empty if there is none. */
static struct span find_option(const struct ba_parser *parser, struct span options, uint64_t code)
{
	struct span value;

	return next_option(parser, &options, code, &value) ? value
							   : (struct span){ options.bytes, 0 };
}

static bool begins_with(struct span span, const char *text)
{
	return span.size >= strlen(text) && memcmp(span.bytes, text, strlen(text)) == 0;
}

static void copy_text(char *text, size_t size, struct span span)
{
	size = BA_MIN(span.size, size - 1);
	memcpy(text, span.bytes, size);
	text[size] = '\0';
}

/* A user may have added comments of their own. */
static bool find_head(const struct ba_parser *parser, struct span options, struct span *head)
{
	while (next_option(parser, &options, BA_PCAPNG_COMMENT, head)) {
		if (begins_with(*head, BA_CAPTURE_SIGNATURE))
			return true;
	}

	return false;
}

static int take_section(struct ba_parser *parser, struct span body)
{
	struct span head;
	bool own;

	if (body.size < 16 || get(parser, body.bytes + 4, 2) != 1)
		return ba_parse_fail(parser, "a section is not of pcapng version 1");

	skip(&body, 16);
	own = find_head(parser, body, &head);

	/* Its packets would be read with the version, the options and the clock of the first. */
	if (parser->offset > 0 && (own || parser->own))
		return ba_fail(
			BIOAMP_ERR_PROTOCOL,
			"%s has a second capture from byte %llu on, which was not read; split "
			"the file there",
			parser->name, (unsigned long long)parser->offset);

	parser->interface_count = 0;
	parser->has_main = false;
	parser->own = own;
	parser->past.timed = !own;
	parser->has_clock |= own;

	return own ? ba_head_read(&parser->past, &parser->options, parser->name,
				  (const char *)head.bytes, head.size)
		   : 0;
}

static int take_interface(struct ba_parser *parser, struct span body)
{
	struct ba_interface interface = { .resolution = 6 };
	struct span options, found;

	if (body.size < 8 || parser->interface_count == BA_PARSE_INTERFACES)
		return ba_parse_fail(parser, "an interface is too short, or one of more than 64");

	options = (struct span){ body.bytes + 8, body.size - 8 };
	found = find_option(parser, options, BA_PCAPNG_RESOLUTION);
	if (found.size == 1)
		interface.resolution = found.bytes[0];
	found = find_option(parser, options, BA_PCAPNG_OFFSET);
	if (found.size == 8)
		interface.offset = get(parser, found.bytes, 8);

	if (get(parser, body.bytes, 2) == BA_PCAPNG_USER0) {
		if (!parser->has_main)
			interface.role = BA_ROLE_MAIN;
		else if (parser->own)
			interface.role = BA_ROLE_SIDE;
		parser->has_main = parser->had_main = true;
	}

	parser->interfaces[parser->interface_count++] = interface;

	return 0;
}

static uint64_t to_nanoseconds(const struct ba_interface *interface, uint64_t ticks)
{
	int exponent = interface->resolution & 0x7f;

	if (interface->resolution & 0x80) {
		uint64_t whole = exponent < 64 ? ticks >> exponent : 0;
		double part = ldexp((double)(exponent < 64 ? ticks - (whole << exponent) : ticks),
				    -exponent);

		return (whole + interface->offset) * 1000000000 + (uint64_t)llround(part * 1e9);
	}

	for (; exponent < 9; exponent++)
		ticks *= 10;
	for (; exponent > 9; exponent--)
		ticks /= 10;

	return ticks + interface->offset * 1000000000;
}

/* Makes a packet what its comment says. One with a comment of a user's stays as it is. */
static void take_comment(struct ba_parser *parser, struct span comment, struct ba_packet *packet)
{
	for (int kind = BA_PACKET_QUERY; kind < BA_PACKET_KINDS; kind++) {
		size_t length = strlen(ba_packet_kind_names[kind]);

		if (!begins_with(comment, ba_packet_kind_names[kind]) ||
		    (comment.size > length && comment.bytes[length] != ' '))
			continue;

		if (kind == BA_PACKET_QUERY && packet->kind == BA_PACKET_OUT)
			packet->kind = BA_PACKET_QUERY;
		if (kind == BA_PACKET_QUERY || packet->size > 0)
			return;

		skip(&comment, length + 1);
		copy_text(parser->text, sizeof(parser->text), comment);
		*packet = ba_packet_cue((enum ba_packet_kind)kind, packet->time, parser->text);
		return;
	}
}

static int take_packet(struct ba_parser *parser, struct span body, struct ba_packet *packet)
{
	const struct ba_interface *interface;
	struct span options, flags;
	uint64_t time, size;

	size = body.size >= 20 ? get(parser, body.bytes + 12, 4) : UINT32_MAX;
	if (size + 20 > body.size || get(parser, body.bytes, 4) >= parser->interface_count)
		return ba_parse_fail(parser,
				     "a packet does not fit its block, or has no interface");

	interface = &parser->interfaces[get(parser, body.bytes, 4)];
	if (interface->role == BA_ROLE_NONE)
		return 0;

	time = to_nanoseconds(interface, get(parser, body.bytes + 4, 4) << 32 |
						 get(parser, body.bytes + 8, 4));
	if (!parser->has_clock)
		parser->past.wall_offset = (int64_t)time;
	parser->has_clock = true;

	options.bytes = body.bytes + 20 + size + -size % 4;
	options.size = (size_t)(body.bytes + body.size - options.bytes);
	flags = find_option(parser, options, BA_PCAPNG_FLAGS);
	*packet = (struct ba_packet){
		.kind = flags.size == 4 && get(parser, flags.bytes, 4) % 4 == BA_PCAPNG_OUTBOUND
				? BA_PACKET_OUT
				: BA_PACKET_IN,
		.time = (double)(int64_t)(time - (uint64_t)parser->past.wall_offset) * 1e-9,
		.bytes = body.bytes + 20,
		.size = (size_t)size,
		.side = interface->role == BA_ROLE_SIDE,
	};

	if (parser->own)
		take_comment(parser, find_option(parser, options, BA_PCAPNG_COMMENT), packet);
	if (!parser->past.timed && packet->kind != BA_CUE_MARK)
		packet->time = NAN;

	return packet->size > 0;
}

int ba_parse_block(struct ba_parser *parser, const uint8_t *block, size_t size,
		   struct ba_packet *packet)
{
	struct span body = { block + 8, size - LEAST_BLOCK };
	uint64_t type = get(parser, block, 4);
	int ret = 0;

	if (get(parser, block + size - 4, 4) != size)
		ret = ba_parse_fail(parser, "the two lengths of a block differ");
	else if (type == BA_PCAPNG_SECTION)
		ret = take_section(parser, body);
	else if (type == BA_PCAPNG_INTERFACE)
		ret = take_interface(parser, body);
	else if (type == BA_PCAPNG_PACKET)
		ret = take_packet(parser, body, packet);
	else if (type == BA_PCAPNG_SIMPLE_PACKET)
		ret = ba_parse_fail(parser, "a simple packet block has no time or direction");

	parser->offset += size;

	return ret;
}
