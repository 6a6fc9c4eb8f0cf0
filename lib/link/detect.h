/* SPDX-License-Identifier: MIT */

/* Tells which protocol some bytes are in, by letting all of them try. */

#ifndef BA_DETECT_H
#define BA_DETECT_H

#include "link/link.h"
#include "link/registry.h"

struct ba_detector {
	const struct bioamp_protocol *wanted; /* If not NULL, the others only explain a failure. */
	const struct bioamp_protocol *found;
	bioamp_link *trials[BA_MAX_PROTOCOLS];
	size_t count;
	uint64_t received;
};

int ba_detector_init(struct ba_detector *detector, const struct ba_config *config,
		     const bioamp_options *options);
void ba_detector_clear(struct ba_detector *detector);

/* Weighs more bytes, and sets `found` once they decide. */
void ba_detector_put(struct ba_detector *detector, const struct ba_packet *packet);

/* The input has ended, so a few frames that make up most of it are enough. */
void ba_detector_finish(struct ba_detector *detector);

/* Starts the weighing afresh. Returns whether any protocol had seen a frame. */
bool ba_detector_forget(struct ba_detector *detector);

/* Whether the bytes are clearly in another protocol than the wanted one. */
bool ba_detector_is_contradicted(const struct ba_detector *detector);

/* Fails with the reason why nothing was found. `cure` is for bytes that look like nothing. */
int ba_detector_explain(const struct ba_detector *detector, const char *source, const char *cure);

#endif /* BA_DETECT_H */
