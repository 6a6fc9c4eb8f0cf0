/* SPDX-License-Identifier: MIT */

/* A chip that is unplugged, and comes back in another socket beside a second one. */

#include "standin.h"
#include "support.h"

#define PATIENCE_MS 30000
#define CYCLES 10

static void plug(int socket, const char *serial)
{
	standin_plug(socket, &(struct standin_device){ .vendor = 0x24f4,
						       .product = 0x1000,
						       .serial = serial,
						       .firmware = "physiologx" });
}

static void await_event(bioamp_device *device, int32_t kind)
{
	bioamp_event *event = bioamp_event_new();

	do {
		assert_int_equal(bioamp_read_event(device, event, PATIENCE_MS), 1);
	} while (bioamp_event_kind(event) != kind);
	bioamp_event_free(event);
}

static void it_is_found_again_by_its_serial_number(void **state)
{
	bioamp_options *options = options_from("protocol=physiologx reconnect=on");
	int64_t counts[2], index, next = 0;
	bioamp_device *device;

	(void)state;
	plug(0, "OURS");
	assert_int_equal(bioamp_open(&device, "ftdi:24f4:1000", options), 0);
	assert_int_equal(bioamp_start(device), 0);
	plug(2, "THEIRS");

	for (int cycle = 0; cycle < CYCLES; cycle++) {
		/* Each power-on begins the ramp anew, after a gap. */
		assert_int_equal(bioamp_read_counts(device, 0, counts, NULL, &index, NULL, NULL, 1,
						    PATIENCE_MS),
				 1);
		assert_int_equal(counts[0], -(1 << 23));
		assert_true(cycle == 0 ? index == 0 : index > next);

		standin_unplug(cycle % 2);
		await_event(device, BIOAMP_EVENT_DISCONNECT);
		while (bioamp_read(device, 0, NULL, NULL, &index, 1, 0) == 1)
			continue;
		next = index + 1;

		plug(!(cycle % 2), "OURS");
		await_event(device, BIOAMP_EVENT_RECONNECT);
	}

	assert_int_equal(bioamp_close(device), 0);
	assert_int_equal(standin_state(2).delivered, 0);
	standin_unplug(CYCLES % 2);
	standin_unplug(2);
	assert_int_equal(standin_objects(), 0);
	bioamp_options_free(options);
}

int main(void)
{
	const struct CMUnitTest tests[] = { cmocka_unit_test(
		it_is_found_again_by_its_serial_number) };

	return cmocka_run_group_tests(tests, NULL, NULL);
}
