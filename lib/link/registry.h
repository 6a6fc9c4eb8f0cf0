/* SPDX-License-Identifier: MIT */

/* The protocols of this process: the built-in ones, then those registered. */

#ifndef BA_REGISTRY_H
#define BA_REGISTRY_H

#include "common.h"

#define BA_MAX_PROTOCOLS 64

/* The protocols by number, then NULL. */
const struct bioamp_protocol *ba_registry_at(int32_t number);

/* Gives NULL, and an error that lists the known names, if there is no such protocol. */
const struct bioamp_protocol *ba_registry_find(const char *name);

/* Adds the names to a list separated by commas. */
void ba_registry_list(char *text, size_t size);

#endif /* BA_REGISTRY_H */
