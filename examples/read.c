/* SPDX-License-Identifier: MIT */
/* Prints the first samples of a source. Build: cc read.c $(pkg-config --cflags --libs bioamp) */

#include <bioamp/bioamp.h>
#include <inttypes.h>
#include <stdio.h>

int main(int argc, char **argv)
{
	bioamp_device *amp;
	double values[256], time; /* A stream has at most 256 channels. */
	int64_t index, next = 0;
	int32_t ret = bioamp_open(&amp, argc > 1 ? argv[1] : "emu:physiologx", NULL);

	if (ret >= 0)
		ret = bioamp_start(amp);

	while (ret >= 0 && next < 100) {
		ret = bioamp_read(amp, 0, values, &time, &index, 1, 2000);
		if (ret <= 0)
			break;
		if (index != next)
			printf("lost %" PRId64 " samples\n", index - next);
		printf("%" PRId64 " at %.6f s: %s = %.2f %s\n", index, time,
		       bioamp_channel_label(amp, 0, 0), values[0], bioamp_channel_unit(amp, 0, 0));
		next = index + 1;
	}

	int failed = ret <= 0 && ret != BIOAMP_END;

	if (failed)
		fprintf(stderr, "%s\n", ret ? bioamp_last_error() : "The device has gone quiet.");
	bioamp_close(amp);
	return failed;
}
