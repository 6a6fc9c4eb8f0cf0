/* SPDX-License-Identifier: MIT */
/*
 * A paddle that moves to the right as alpha (8-12 Hz) grows: close your eyes, and it goes.
 * Build: cc neurofeedback.c $(pkg-config --cflags --libs bioamp) -lm
 * Run:   ./a.out [SOURCE [CHANNELS]], best with electrodes at the back of the head.
 */

#include <bioamp/bioamp.h>
#include <math.h>
#include <stdio.h>

#define COURT 48  /* Columns, of which */
#define DECADE 16 /* this many stand for ten times the power. */

static int32_t derive_alpha(bioamp_device *amp, const char *channels)
{
	bioamp_options *options = bioamp_options_new();
	int32_t stream;

	bioamp_options_set(options, "channels", channels);
	bioamp_options_set(options, "power", "8-12");
	bioamp_options_set(options, "rate", "10");
	stream = bioamp_derive(amp, 0, "alpha", options);
	bioamp_options_free(options);

	return stream;
}

static void draw(double alpha, double usual, const char *unit)
{
	double offset = alpha > 0 ? DECADE * log10(alpha / usual) : 0;
	int column = (int)fmin(fmax(COURT / 2.0 + offset, 0), COURT);

	printf("\r|%*s=====%*s| %9.4g %s", column, "", COURT - column, "", alpha, unit);
	fflush(stdout);
}

/* The middle of the court is the mean so far. Returns the status that ended the game. */
static int32_t play(bioamp_device *amp, int32_t stream)
{
	const char *unit = bioamp_channel_unit(amp, stream, 0);
	int32_t channels = bioamp_channel_count(amp, stream), ret;
	double powers[256], sum = 0, count = 0;

	while ((ret = bioamp_read(amp, stream, powers, NULL, NULL, 1, 2000)) > 0) {
		double alpha = 0;

		for (int32_t i = 0; i < channels; i++)
			alpha += powers[i] / channels;
		sum += alpha;
		draw(alpha, sum / ++count, unit);
	}
	if (count > 0)
		printf("\nMean alpha: %.4g %s\n", sum / count, unit);

	return ret;
}

int main(int argc, char **argv)
{
	bioamp_device *amp;
	int32_t ret = bioamp_open(&amp, argc > 1 ? argv[1] : "emu:cyton", NULL), stream = 0;

	if (ret >= 0)
		ret = stream = derive_alpha(amp, argc > 2 ? argv[2] : "1");
	if (ret >= 0)
		ret = bioamp_start(amp);
	if (ret >= 0)
		ret = play(amp, stream);

	if (ret != BIOAMP_END)
		fprintf(stderr, "%s\n", ret ? bioamp_last_error() : "The device has gone quiet.");
	bioamp_close(amp);
	return ret != BIOAMP_END;
}
