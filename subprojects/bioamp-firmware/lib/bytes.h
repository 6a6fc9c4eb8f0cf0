/* SPDX-License-Identifier: MIT */

/* Byte handling for code that has no C library. */

#ifndef FW_BYTES_H
#define FW_BYTES_H

#include <stddef.h>
#include <stdint.h>

#define FW_ARRAY_SIZE(array) (sizeof(array) / sizeof((array)[0]))

static inline uint16_t fw_get_be16(const uint8_t *bytes)
{
	return (uint16_t)(bytes[0] << 8 | bytes[1]);
}

/* Writes the lowest bytes of a value, the most significant first, and returns their end. */
static inline uint8_t *fw_put_be(uint8_t *bytes, uint32_t value, size_t size)
{
	while (size--)
		*bytes++ = (uint8_t)(value >> (8 * size));
	return bytes;
}

/* The two may overlap if the bytes move down. */
static inline void fw_copy(uint8_t *to, const uint8_t *from, size_t size)
{
	while (size--)
		*to++ = *from++;
}

static inline uint32_t fw_sum(const uint8_t *bytes, size_t size)
{
	uint32_t sum = 0;

	while (size--)
		sum += *bytes++;
	return sum;
}

#endif /* FW_BYTES_H */
