/* SPDX-License-Identifier: MIT */

/*
 * verify-ramp FILE PROTOCOL BITS
 *
 * Prints the number of samples in the first stream, and fails unless they are the emulators' ramp
 * of that width. BITS is negative for a signed one.
 */

#include "bench.h"

#define BLOCK 1024

static bool is_ramp(const int64_t *counts, int32_t channels, int64_t n, long bits)
{
	int64_t turn = (int64_t)1 << labs(bits);

	for (int64_t i = 0; i < channels; i++) {
		int64_t count = (labs(bits) <= 16 ? n + 37 * i : 4099 * n + 65537 * i) & (turn - 1);

		if (counts[i] != (bits < 0 ? count - turn / 2 : count))
			return false;
	}

	return true;
}

static int64_t verify(bioamp_device *device, long bits)
{
	int32_t channels = must(bioamp_channel_count(device, 0)), size;
	int64_t *counts = allocate((size_t)channels * BLOCK, sizeof(*counts));
	int64_t indices[BLOCK], n = 0, origin = 0;

	while ((size = bioamp_read_counts(device, 0, counts, NULL, indices, NULL, NULL, BLOCK,
					  -1)) != BIOAMP_END) {
		must(size);
		for (int64_t i = 0; i < size; i++, n++) {
			const int64_t *row = counts + i * channels;

			/* Opening a BCIOP device takes one sample, and the start begins anew. */
			if (n == 1 && is_ramp(row, channels, 0, bits))
				origin = 1;
			if (indices[i] != n || !is_ramp(row, channels, n - origin, bits))
				errx(1, "sample %lld is wrong", (long long)n);
		}
	}
	free(counts);

	return n;
}

int main(int argc, char **argv)
{
	bioamp_options *options = bioamp_options_new();
	bioamp_device *device;

	if (argc != 4)
		errx(2, "usage: verify-ramp FILE PROTOCOL BITS");

	must(bioamp_options_set(options, "protocol", argv[2]));
	must(bioamp_open(&device, argv[1], options));
	must(bioamp_start(device));
	printf("%lld\n", (long long)verify(device, strtol(argv[3], NULL, 10)));
	must(bioamp_close(device));
	bioamp_options_free(options);

	return 0;
}
