/* SPDX-License-Identifier: MIT */

#include "timeline/rates.h"

void ba_rates_note(struct ba_rates *rates, int64_t index, double rate)
{
	struct ba_stretch *stretches = rates->stretches;

	if (rates->count == 0)
		index = 0;
	else if (stretches[rates->count - 1].rate == rate)
		return;

	if (rates->count == BA_RATES)
		memmove(stretches, stretches + 1, (size_t)--rates->count * sizeof(*stretches));
	stretches[rates->count++] = (struct ba_stretch){ index, rate };
}

int ba_rates_find(const struct ba_rates *rates, int64_t index)
{
	int number = rates->count - 1;

	while (number >= 0 && rates->stretches[number].index > index)
		number--;

	return number;
}
