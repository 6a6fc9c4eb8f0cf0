/* SPDX-License-Identifier: MIT */

/*
 * verify-ramp FILE PROTOCOL
 *
 * Prints the number of samples in the first stream, and fails unless they are the emulators' ramp.
 */

#include "bench.h"

#define BLOCK 1024

static int64_t ramp(int64_t n, int64_t channel, int32_t bits, bool is_signed)
{
	int64_t turn = (int64_t)1 << bits;
	int64_t count = (bits <= 16 ? n + 37 * channel : 4099 * n + 65537 * channel) & (turn - 1);

	return is_signed ? count - turn / 2 : count;
}

static int64_t verify(bioamp_device *device)
{
	int32_t channels = must(bioamp_channel_count(device, 0)), size;
	int32_t bits = must(bioamp_channel_bits(device, 0, 0));
	bool is_signed = must(bioamp_channel_is_signed(device, 0, 0));
	int64_t *counts = allocate((size_t)channels * BLOCK, sizeof(*counts));
	int64_t indices[BLOCK], n = 0;

	while ((size = bioamp_read_counts(device, 0, counts, NULL, indices, NULL, NULL, BLOCK,
					  -1)) != BIOAMP_END) {
		must(size);
		for (int32_t row = 0; row < size; row++, n++) {
			bool right = indices[row] == n;

			for (int32_t i = 0; i < channels; i++)
				right &= counts[row * channels + i] == ramp(n, i, bits, is_signed);
			if (!right)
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

	if (argc != 3)
		errx(2, "usage: verify-ramp FILE PROTOCOL");

	must(bioamp_options_set(options, "protocol", argv[2]));
	must(bioamp_open(&device, argv[1], options));
	must(bioamp_start(device));
	printf("%lld\n", (long long)verify(device));
	must(bioamp_close(device));
	bioamp_options_free(options);

	return 0;
}
