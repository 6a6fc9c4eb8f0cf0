/* SPDX-License-Identifier: MIT */

/* Binds the board to one device. This alone is compiled anew for each image. */

#include "stm32f405.h"

#define STATE_SIZE 1536

static _Alignas(max_align_t) uint8_t state[STATE_SIZE];

const struct image image = {
	.device = &IMAGE_DEVICE,
	.converters = IMAGE_CONVERTERS,
	.first_sensor = IMAGE_FIRST_SENSOR,
};

/* Defined nowhere. Link-time optimisation removes the call if the state fits. */
void device_state_exceeds_STATE_SIZE(void);

void *image_state(void)
{
	if (IMAGE_DEVICE.state_size > sizeof(state))
		device_state_exceeds_STATE_SIZE();
	return state;
}
