/* SPDX-License-Identifier: MIT */

/*
 * The built-in signals, for boards without a converter. Each is a pure function of the sample
 * number, so it needs no memory and suits any rate and any number of channels.
 */

#ifndef BIOAMP_FIRMWARE_SIGNAL_H
#define BIOAMP_FIRMWARE_SIGNAL_H

#include <bioamp-firmware/board.h>

/*
 * With w bits, u is (n + 37 * channel) mod 2^w up to 16 bits, and (4099 * n + 65537 * channel)
 * mod 2^w above. An unsigned input gets u, a signed one u - 2^(w-1).
 */
int64_t fw_signal_ramp(const struct fw_input *input, unsigned int channel, uint32_t n);

/*
 * For an electrode, 1/f noise with bursts of alpha and 50 Hz hum; for a sensor, a slow wave; for
 * a shorted input, faint noise; for the test source, an ADS1299's square wave of 1.875 mV. It
 * rests in the middle of the input's range and clips at the ends.
 */
int64_t fw_signal_lifelike(const struct fw_input *input, unsigned int channel, uint32_t n,
			   uint32_t seed);

#endif /* BIOAMP_FIRMWARE_SIGNAL_H */
