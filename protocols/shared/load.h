/* SPDX-License-Identifier: MIT */

/*
 * Integers for the innermost loops. They are written out, since compilers make one load of that,
 * but not of the loops in bioamp_get_le() and bioamp_get_be().
 */

#ifndef BIOAMP_PROTOCOLS_LOAD_H
#define BIOAMP_PROTOCOLS_LOAD_H

#include <stdint.h>
#include <string.h>

static inline uint32_t load_le32(const uint8_t *at)
{
	return (uint32_t)at[0] | (uint32_t)at[1] << 8 | (uint32_t)at[2] << 16 |
	       (uint32_t)at[3] << 24;
}

static inline uint64_t load_le64(const uint8_t *at)
{
	return (uint64_t)at[0] | (uint64_t)at[1] << 8 | (uint64_t)at[2] << 16 |
	       (uint64_t)at[3] << 24 | (uint64_t)at[4] << 32 | (uint64_t)at[5] << 40 |
	       (uint64_t)at[6] << 48 | (uint64_t)at[7] << 56;
}

static inline uint32_t load_be32(const uint8_t *at)
{
	return (uint32_t)at[0] << 24 | (uint32_t)at[1] << 16 | (uint32_t)at[2] << 8 |
	       (uint32_t)at[3];
}

/* A signed big-endian count of 24 bits. The byte after it must be there too. */
static inline int64_t load_s24(const uint8_t *at)
{
	uint8_t copy[4];

	/*
	 * Without the copy, GCC loads the byte that neighbours share only once, and so all singly.
	 */
	memcpy(copy, at, sizeof(copy));

	return (int32_t)load_be32(copy) >> 8;
}

#endif /* BIOAMP_PROTOCOLS_LOAD_H */
