/* SPDX-License-Identifier: MIT */

/* A simulated device, with all that it has sent. Any new device's tests can start from here. */

#ifndef FW_TESTS_RIG_H
#define FW_TESTS_RIG_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#include <cmocka.h>

#include <bioamp-firmware/sim-bench.h>

#define MS UINT64_C(1000000)
#define SECOND (1000 * MS)

struct rig {
	struct fw_sim *sim;
	struct fw_sim_bench *bench;
	uint64_t now_ns;
	struct {
		uint8_t bytes[1 << 17];
		size_t size;
		size_t taken;
	} sent[FW_PORTS];
};

/* There is one rig. This powers a new device on, in place of the last. */
extern struct rig rig;
void rig_open(const char *device, const char *variant, bool ramp);
int rig_close(void **state);

void rig_wait(uint64_t ns);
size_t rig_pending(unsigned int port);
/* The next bytes sent. Fails the test if there are too few. */
const uint8_t *rig_take(unsigned int port, size_t size);
void rig_discard(unsigned int port);

uint32_t big_endian(const uint8_t *bytes, size_t size);

#endif /* FW_TESTS_RIG_H */
