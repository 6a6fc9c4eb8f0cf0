/* SPDX-License-Identifier: MIT */

#ifndef BIOAMP_PROTOCOLS_TABLE_H
#define BIOAMP_PROTOCOLS_TABLE_H

#include <bioamp/protocol.h>

/* The protocols that come with the library, in the order of probing, then NULL. */
extern const struct bioamp_protocol *const bioamp_builtin_protocols[];

#endif /* BIOAMP_PROTOCOLS_TABLE_H */
