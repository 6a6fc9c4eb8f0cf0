/* SPDX-License-Identifier: MIT */

/*
 * The OpenEEG frame of 2002: four pairs of bytes, each with a 12-bit sample and two flags. Bit 0 is
 * set in the first byte only.
 */

#ifndef BIOAMP_PROTOCOLS_SYNC12_H
#define BIOAMP_PROTOCOLS_SYNC12_H

#include <bioamp/protocol.h>

#define CHANNELS 4

struct sync12 {
	int32_t eeg;
	int32_t status;
	int32_t bits;
	const bioamp_options *options;
	bool suspect; /* The next frame may begin with a byte that is not its own. */

	uint16_t id_bits;      /* The latest, with the newest lowest. */
	unsigned int id_phase; /* Bits since the marker, modulo 8. */
	struct bioamp_spelling id;

	/* What tells the frames from a table of numbers. */
	bool identified; /* The ID string has come, or the user expects none. */
	int credit;      /* Rises with signs of a device, and falls with each frame without. */
	uint64_t previous;
};

enum bioamp_scan bioamp_sync12_scan(const void *state, const uint8_t *bytes, size_t size,
				    struct bioamp_frame *frame);
uint32_t bioamp_sync12_scan_run(const void *state, const uint8_t *bytes, size_t size,
				uint32_t most);
void bioamp_sync12_decode(bioamp_link *link, void *state, const uint8_t *bytes,
			  const struct bioamp_frame *frame);

#endif /* BIOAMP_PROTOCOLS_SYNC12_H */
