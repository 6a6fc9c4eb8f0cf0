/* SPDX-License-Identifier: MIT */

/* A device's settings with their values, or its commands. */

#ifndef BA_CATALOG_H
#define BA_CATALOG_H

#include "common.h"

struct ba_entry {
	const struct bioamp_param *param;
	bool known;
	char value[BIOAMP_MAX_VALUE + 1];
};

/* Zeroed, it is empty. Descriptions never change or go away, as users keep pointers to them. */
struct ba_catalog {
	struct ba_entry *entries;
	size_t count;
	struct ba_piece *pieces;
	size_t allocated;
};

void ba_catalog_clear(struct ba_catalog *catalog);

/* Copies a description in, in place of the one with the same key. */
int ba_catalog_add(struct ba_catalog *catalog, const struct bioamp_param *param);

/* The entry is valid until the next ba_catalog_add(). */
struct ba_entry *ba_catalog_find(const struct ba_catalog *catalog, const char *key);

/* Adds the keys to a list separated by commas. */
void ba_catalog_list(const struct ba_catalog *catalog, char *text, size_t size);

#endif /* BA_CATALOG_H */
