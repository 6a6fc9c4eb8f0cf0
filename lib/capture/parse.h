/* SPDX-License-Identifier: MIT */

/* Reads the blocks of a pcapng file, whoever wrote it. */

#ifndef BA_PARSE_H
#define BA_PARSE_H

#include "capture/capture.h"

#define BA_PARSE_MAX_BLOCK ((size_t)1 << 20)
#define BA_PARSE_INTERFACES 64

enum ba_port_role {
	BA_ROLE_NONE,
	BA_ROLE_MAIN,
	BA_ROLE_SIDE,
};

struct ba_parser {
	const char *name;
	uint64_t offset; /* Of the next block in the file. */
	bool big_endian;
	bool own; /* It is this library's, so it has one section, and its comments are cues. */

	struct ba_interface {
		enum ba_port_role role;
		uint8_t resolution;
		uint64_t offset; /* In seconds. */
	} interfaces[BA_PARSE_INTERFACES];
	uint32_t interface_count;
	bool has_main; /* The section has. */
	bool had_main; /* Any section has. */

	/* From the first section; a foreign capture's clock begins with its first packet. */
	struct ba_past past;
	bool has_clock;
	bioamp_options options;
	char text[BA_CUE_TEXT];
};

/* The size of the block that these 12 bytes begin, or an error. */
int ba_parse_size(struct ba_parser *parser, const uint8_t *block);

/* Takes a whole block. Returns 1 with a packet of any size, 0 without one, or an error. */
int ba_parse_block(struct ba_parser *parser, const uint8_t *block, size_t size,
		   struct ba_packet *packet);

/* Fails with the place of the next block, and what is wrong with it. */
int ba_parse_fail(const struct ba_parser *parser, const char *what);

#endif /* BA_PARSE_H */
