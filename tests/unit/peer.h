/* SPDX-License-Identifier: MIT */

/* A device that follows a script, for testing dialogues byte by byte. */

#ifndef TESTS_PEER_H
#define TESTS_PEER_H

#include "support.h"

struct peer;

struct peer *peer_new(void);

/*
 * Adds a step to the script, before peer_open(): the host must send these bytes, given in hex.
 * Returns the reply, empty at first, to be filled before the next step is added.
 */
struct bytes *peer_expect(struct peer *peer, const char *hex);
struct bytes *peer_expect_bytes(struct peer *peer, const struct bytes *command);

/* Runs the script, and opens a device on it with options as for options_from(). */
bioamp_device *peer_open(struct peer *peer, const char *options);

/* Closes the device, asserts that the host sent the script and no more, and frees the peer. */
void peer_finish(struct peer *peer);

#endif /* TESTS_PEER_H */
