/* SPDX-License-Identifier: MIT */

#include "support.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void *resize(void *memory, size_t count, size_t size)
{
	void *resized = realloc(memory, count * size + 1);

	if (!resized)
		abort();

	return resized;
}

/* SplitMix64, which is good from any seed. */
uint64_t rng_next(struct rng *rng)
{
	uint64_t bits = rng->state += 0x9E3779B97F4A7C15;

	bits = (bits ^ bits >> 30) * 0xBF58476D1CE4E5B9;
	bits = (bits ^ bits >> 27) * 0x94D049BB133111EB;
	return bits ^ bits >> 31;
}

int64_t rng_between(struct rng *rng, int64_t low, int64_t high)
{
	return low + (int64_t)(rng_next(rng) % (uint64_t)(high - low + 1));
}

void bytes_add(struct bytes *bytes, const void *data, size_t size)
{
	if (!bytes->data || bytes->size + size > bytes->capacity) {
		bytes->capacity = 2 * (bytes->size + size);
		bytes->data = resize(bytes->data, bytes->capacity, 1);
	}

	if (size)
		memcpy(bytes->data + bytes->size, data, size);
	bytes->size += size;
}

void bytes_add_text(struct bytes *bytes, const char *text)
{
	bytes_add(bytes, text, strlen(text));
}

void bytes_add_hex(struct bytes *bytes, const char *hex)
{
	for (hex += strspn(hex, " "); *hex; hex += 2 + strspn(hex + 2, " ")) {
		char pair[] = { hex[0], hex[1], '\0' }, *end;

		bytes_add_be(bytes, strtoul(pair, &end, 16), 1);
		assert_ptr_equal(end, pair + 2);
	}
}

void bytes_add_be(struct bytes *bytes, uint64_t value, size_t size)
{
	while (size--)
		bytes_add(bytes, &(uint8_t){ (uint8_t)(value >> 8 * size) }, 1);
}

void bytes_add_le(struct bytes *bytes, uint64_t value, size_t size)
{
	for (size_t i = 0; i < size; i++)
		bytes_add_be(bytes, value >> 8 * i, 1);
}

void bytes_add_noise(struct bytes *bytes, struct rng *rng, size_t size)
{
	while (size--)
		bytes_add_be(bytes, rng_next(rng), 1);
}

void bytes_insert(struct bytes *bytes, size_t at, uint8_t value)
{
	assert_true(at <= bytes->size);
	bytes_add(bytes, &value, 1);
	memmove(bytes->data + at + 1, bytes->data + at, bytes->size - at - 1);
	bytes->data[at] = value;
}

void bytes_remove(struct bytes *bytes, size_t at, size_t size)
{
	assert_true(at + size <= bytes->size);
	bytes->size -= size;
	memmove(bytes->data + at, bytes->data + at + size, bytes->size - at);
}

unsigned int bytes_sum(const struct bytes *bytes, size_t from)
{
	unsigned int sum = 0;

	while (from < bytes->size)
		sum += bytes->data[from++];

	return sum;
}

void bytes_damage(struct bytes *bytes, struct rng *rng, int faults)
{
	while (faults-- && bytes->size) {
		size_t at = rng_next(rng) % bytes->size;
		size_t stretch = rng_between(rng, 2, 100);

		switch (rng_next(rng) % 4) {
		case 0:
			bytes_remove(bytes, at, 1);
			break;
		case 1:
			bytes_remove(bytes, at, at + stretch < bytes->size ? stretch : 1);
			break;
		case 2:
			bytes_insert(bytes, at, (uint8_t)rng_next(rng));
			break;
		default:
			bytes->data[at] ^= 1 << rng_next(rng) % 8;
		}
	}
}

void bytes_free(struct bytes *bytes)
{
	free(bytes->data);
	*bytes = (struct bytes){ 0 };
}

bioamp_options *options_from(const char *text)
{
	bioamp_options *options = bioamp_options_new();
	char key[64], value[1024];
	int used;

	assert_non_null(options);
	for (; sscanf(text, " %63[^= ]=%1023s%n", key, value, &used) == 2; text += used)
		assert_int_equal(bioamp_options_set(options, key, value), 0);
	assert_string_equal(text, "");

	return options;
}

void assert_says(const char *text, const char *words)
{
	if (!strstr(text, words))
		fail_msg("\"%s\" does not say \"%s\"", text, words);
}
