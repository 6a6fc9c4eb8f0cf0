/* SPDX-License-Identifier: MIT */

/* The ftdi: transport and the real libftdi1, on simulated chips. */

#include <limits.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

#include "standin.h"
#include "support.h"
#include "text.h"
#include "transport/ftdi.h"
#include "transport/transport.h"

#define PATIENCE 30
#define PLUG(socket, ...) standin_plug(socket, &(struct standin_device){ __VA_ARGS__ })
#define ADAPTER .vendor = 0x0403, .product = 0x6001
#define PHYSIOLOGX .vendor = 0x24f4, .product = 0x1000, .firmware = "physiologx"

static struct ba_transport *port;

static int try_open(const char *name)
{
	return ba_transport_ftdi.open(&port, name, NULL);
}

static void open_loop(void)
{
	PLUG(0, ADAPTER, .serial = "A1");
	assert_int_equal(try_open("0403:6001"), 0);
	assert_int_equal(port->ops->set_baud(port, 1000000), 0);
}

static int tidy_up(void **state)
{
	(void)state;
	ba_transport_close(&port);
	for (int i = 0; i < STANDIN_SOCKETS; i++)
		standin_unplug(i);

	return standin_objects() ? -1 : 0;
}

static struct bytes send_noise(size_t size)
{
	struct bytes sent = { 0 };
	struct rng rng = { size };

	bytes_add_noise(&sent, &rng, size);
	assert_int_equal(port->ops->write(port, sent.data, size), 0);

	return sent;
}

static void await_chip(uint64_t bytes)
{
	double deadline = ba_os_now() + PATIENCE;

	while (standin_state(0).delivered + standin_state(0).overrun < bytes) {
		assert_true(ba_os_now() < deadline);
		usleep(1000);
	}
}

static struct bytes receive(size_t size)
{
	struct bytes got = { 0 };
	struct ba_packet packet;

	while (got.size < size) {
		assert_int_equal(port->ops->read(port, &packet, NULL, ba_os_now() + PATIENCE), 1);
		bytes_add(&got, packet.bytes, packet.size);
	}
	assert_int_equal(got.size, size);

	return got;
}

static void assert_arrives(struct bytes sent)
{
	struct bytes got = receive(sent.size);

	assert_memory_equal(got.data, sent.data, sent.size);
	bytes_free(&got);
	bytes_free(&sent);
}

static void pass_noise(size_t size)
{
	struct bytes sent = send_noise(size), got = receive(size);

	bytes_free(&got);
	bytes_free(&sent);
}

static void chip_is_set_up_and_given_back(void **state)
{
	struct standin_state chip;

	(void)state;
	open_loop();
	chip = standin_state(0);
	assert_true(chip.claimed && !chip.driver_bound && !chip.bitbang);
	assert_int_equal(chip.format, 8);
	assert_int_equal(chip.flow, 0);
	assert_int_equal(chip.latency, 2);
	assert_int_equal(chip.modem, 3);
	assert_string_equal(port->identity, "ftdi:0403:6001:A1");

	ba_transport_close(&port);
	chip = standin_state(0);
	assert_true(!chip.claimed && chip.driver_bound);
	assert_int_equal(chip.modem, 0);
}

static void driver_is_given_back_wherever_opening_fails(void **state)
{
	int requests;

	PLUG(0, ADAPTER);
	assert_int_equal(try_open("0403:6001"), 0);
	requests = standin_state(0).requests;
	assert_true(requests > 5);

	for (int i = 1; i <= requests; i++) {
		assert_int_equal(tidy_up(state), 0);
		PLUG(0, ADAPTER, .failing_request = i);
		assert_fails(try_open("0403:6001"), BIOAMP_ERR_SOURCE, "ftdi:0403:6001");
		assert_true(standin_state(0).driver_bound);
	}
}

static void baud_rates_reach_the_chip(void **state)
{
	static const int32_t bauds[] = { 300, 9600, 57600, 115200, 921600, 2000000, 3000000 };

	(void)state;
	open_loop();
	for (size_t i = 0; i < ARRAY_SIZE(bauds); i++) {
		assert_int_equal(port->ops->set_baud(port, bauds[i]), 0);
		assert_near(standin_state(0).baud / bauds[i], 1, 0.002);
	}
	assert_fails(port->ops->set_baud(port, 2500000), BIOAMP_ERR_SOURCE, "2500000 baud");
	assert_fails(port->ops->set_baud(port, 50), BIOAMP_ERR_SOURCE, "50 baud");
}

static void latency_is_chosen_and_read_back(void **state)
{
	bioamp_options *options = options_from("latency_timer=7");

	PLUG(0, ADAPTER);
	assert_int_equal(ba_transport_ftdi.open(&port, "403:6001", options), 0);
	bioamp_options_free(options);
	assert_int_equal(standin_state(0).latency, 7);
	assert_string_equal(port->warning, "");
	assert_string_equal(port->identity, "");

	tidy_up(state);
	PLUG(0, ADAPTER, .stuck_latency = true);
	assert_int_equal(try_open("0403:6001"), 0);
	assert_says(port->warning, "is 16 ms");
}

static void serial_number_chooses(void **state)
{
	(void)state;
	PLUG(0, ADAPTER, .serial = "A1");
	PLUG(1, ADAPTER, .serial = "A1:2");
	PLUG(2, PHYSIOLOGX, .serial = "A1", .no_driver = true);
	assert_fails(try_open("0403:6001"), BIOAMP_ERR_SOURCE, "A1, A1:2; choose one");
	assert_fails(try_open("0403:6001:A"), BIOAMP_ERR_SOURCE, "are A1, A1:2");

	PLUG(3, ADAPTER, .serial = "A3", .forbidden = true);
	assert_int_equal(try_open("0403:6001:A1:2"), 0);
	assert_true(standin_state(0).driver_bound && standin_state(1).claimed);
	ba_transport_close(&port);

	assert_int_equal(try_open(""), 0);
	assert_string_equal(port->identity, "ftdi:24f4:1000:A1");
	ba_transport_close(&port);

	standin_unplug(1);
	PLUG(1, ADAPTER, .serial = "A1");
	assert_fails(try_open("0403:6001:A1"), BIOAMP_ERR_SOURCE, "unplug all but one");
}

static void errors_name_their_cause(void **state)
{
	static const char *const slips[] = { "0403",      "0403:",     ":6001",     "10403:6001",
					     "0403:600g", "-403:6001", "0x403:6001" };

	(void)state;
	for (size_t i = 0; i < ARRAY_SIZE(slips); i++)
		assert_fails(try_open(slips[i]), BIOAMP_ERR_ARGUMENT, "VID:PID[:SERIAL]");

	PLUG(0, 0x0403, 1, "A", .forbidden = true);
	PLUG(1, 0x0403, 2, .busy = true);
	PLUG(2, 0x0403, 3, .keyboard = true);
	assert_fails(try_open(""), BIOAMP_ERR_SOURCE, "ftdi:24f4:1000 does not exist");
	assert_fails(try_open("0403:1"), BIOAMP_ERR_SOURCE, "no permission");
	assert_fails(try_open("0403:1:A"), BIOAMP_ERR_SOURCE, "no permission");
	assert_fails(try_open("0403:2"), BIOAMP_ERR_SOURCE, "is busy");
	assert_fails(try_open("0403:3"), BIOAMP_ERR_SOURCE, "no FTDI chip");
	assert_true(standin_state(2).driver_bound);
}

static void second_open_leaves_the_first_alone(void **state)
{
	struct ba_transport *second;

	(void)state;
	open_loop();
	assert_fails(ba_transport_ftdi.open(&second, "0403:6001", NULL), BIOAMP_ERR_SOURCE, "busy");
	assert_arrives(send_noise(500));
}

static void bytes_pass_at_every_packet_boundary(void **state)
{
	static const size_t sizes[] = { 1, 2, 61, 62, 63, 64, 65, 124, 128, 5000 };

	(void)state;
	open_loop();
	for (size_t i = 0; i < ARRAY_SIZE(sizes); i++)
		assert_arrives(send_noise(sizes[i]));
	assert_string_equal(port->warning, "");
}

static void chip_is_drained_while_nobody_reads(void **state)
{
	struct bytes sent[4];
	struct bytes all = { 0 };

	(void)state;
	open_loop();
	for (size_t i = 0; i < ARRAY_SIZE(sent); i++) {
		sent[i] = send_noise(8000);
		await_chip(8000 * (i + 1));
		bytes_add(&all, sent[i].data, sent[i].size);
		bytes_free(&sent[i]);
	}
	assert_int_equal(standin_state(0).overrun, 0);
	assert_arrives(all);
}

static void idle_read_ends_at_wake_or_deadline(void **state)
{
	struct ba_flag wake = { 0 };
	struct ba_packet packet;
	double deadline;

	(void)state;
	open_loop();
	deadline = ba_os_now() + 0.02;
	assert_int_equal(port->ops->read(port, &packet, NULL, deadline), 0);
	assert_true(ba_os_now() >= deadline);

	assert_int_equal(ba_flag_open(&wake), 0);
	ba_flag_set(&wake, true);
	assert_int_equal(port->ops->read(port, &packet, &wake, INFINITY), 0);
	ba_flag_close(&wake);
}

static void overrun_warns(void **state)
{
	struct bytes sent, got;

	(void)state;
	open_loop();
	standin_neglect(0, INFINITY);
	sent = send_noise(1000);
	await_chip(1000 - 256);
	standin_neglect(0, 0);

	got = receive(256);
	assert_memory_equal(got.data, sent.data, 256);
	assert_says(port->warning, "overrun");
	bytes_free(&sent);
	bytes_free(&got);
}

static void framing_error_warns_once_the_rate_has_proved_right(void **state)
{
	(void)state;
	open_loop();
	pass_noise(1000);
	assert_int_equal(port->ops->set_baud(port, 921600), 0);
	standin_break_frame(0);
	pass_noise(1000);
	assert_string_equal(port->warning, "");

	standin_break_frame(0);
	pass_noise(10);
	assert_says(port->warning, "framing error");
}

static void interference_is_survived_unless_it_lasts(void **state)
{
	struct ba_packet packet;

	(void)state;
	open_loop();
	standin_disturb(0, 5);
	assert_arrives(send_noise(1000));

	standin_disturb(0, INT_MAX);
	assert_fails(port->ops->read(port, &packet, NULL, ba_os_now() + PATIENCE),
		     BIOAMP_ERR_DISCONNECTED, "disconnected");
}

static void unplugging_comes_after_the_last_byte(void **state)
{
	struct ba_packet packet;
	struct bytes sent;

	(void)state;
	open_loop();
	sent = send_noise(3000);
	await_chip(3000);
	standin_unplug(0);

	assert_fails(port->ops->write(port, sent.data, 1), BIOAMP_ERR_DISCONNECTED, "unplugged");
	assert_fails(port->ops->set_baud(port, 9600), BIOAMP_ERR_DISCONNECTED, "unplugged");
	assert_arrives(sent);
	assert_fails(port->ops->read(port, &packet, NULL, INFINITY), BIOAMP_ERR_DISCONNECTED,
		     "ftdi:0403:6001:A1 was disconnected");
	assert_string_equal(port->warning, "");
	ba_transport_close(&port);

	PLUG(2, ADAPTER, .serial = "A1");
	assert_int_equal(try_open("0403:6001:A1"), 0);
}

static void assert_no_warning(bioamp_device *device)
{
	bioamp_event *event = bioamp_event_new();

	while (bioamp_read_event(device, event, 0) > 0) {
		if (bioamp_event_kind(event) == BIOAMP_EVENT_WARNING)
			fail_msg("%s", bioamp_event_text(event));
	}
	bioamp_event_free(event);
}

static void physiologx_is_found_and_recorded_at_either_rate(void **state)
{
	static const char *const rates[] = { "1000000", "921600" };
	bioamp_device *device;

	for (size_t i = 0; i < ARRAY_SIZE(rates); i++) {
		PLUG(0, PHYSIOLOGX, .serial = "PL4", .variant = rates[i]);
		assert_int_equal(bioamp_open(&device, "ftdi:", NULL), 0);
		assert_string_equal(bioamp_device_protocol(device), "physiologx");
		assert_int_equal(bioamp_start(device), 0);

		for (int64_t n = 0, counts[2], index; n < 512; n++) {
			assert_int_equal(bioamp_read_counts(device, 0, counts, NULL, &index, NULL,
							    NULL, 1, PATIENCE * 1000),
					 1);
			assert_int_equal(index, n);
			assert_int_equal(counts[0], 4099 * n - 0x800000);
			assert_int_equal(counts[1], counts[0] + 65537);
		}
		assert_no_warning(device);
		assert_int_equal(bioamp_close(device), 0);
		assert_int_equal(tidy_up(state), 0);
	}
}

static void sweeping_wrong_rates_does_not_warn(void **state)
{
	bioamp_device *device;
	int64_t counts[6];

	(void)state;
	PLUG(0, ADAPTER, .firmware = "openeeg-p2");
	assert_int_equal(bioamp_open(&device, "ftdi:0403:6001", NULL), 0);
	assert_string_equal(bioamp_device_protocol(device), "openeeg-p2");
	assert_int_equal(bioamp_start(device), 0);
	assert_int_equal(bioamp_read_counts(device, 0, counts, NULL, NULL, NULL, NULL, 1, -1), 1);
	assert_no_warning(device);
	bioamp_close(device);
}

static int note(void *context, uint16_t vendor, uint16_t product, const char *serial,
		const char *description)
{
	ba_text_append(context, 256, "<%04x:%04x|%s|%s>", vendor, product, serial, description);

	return 0;
}

static void listing_reads_sysfs(void **state)
{
	static const char *const names[] = { "idVendor", "idProduct", "serial", "product" };
	static const char *const devices[][4] = {
		{ "0403", "6001", "A1", "FT232R USB UART" },
		{ "24f4", "1000" },
		{ "24f4", "1001", "B", "Another product" },
		{ NULL },
	};
	char root[] = "/tmp/bioamp-sysfs-XXXXXX", paths[20][64], seen[256] = "";
	size_t count = 0;

	(void)state;
	assert_non_null(mkdtemp(root));
	for (size_t i = 0; i < ARRAY_SIZE(devices); i++) {
		snprintf(paths[count], sizeof(*paths), "%s/1-%zu", root, i);
		assert_int_equal(mkdir(paths[count++], 0700), 0);

		for (size_t k = 0; k < ARRAY_SIZE(names) && devices[i][k]; k++) {
			FILE *file;

			snprintf(paths[count], sizeof(*paths), "%s/1-%zu/%s", root, i, names[k]);
			file = fopen(paths[count++], "w");
			assert_non_null(file);
			fprintf(file, "%s\n", devices[i][k]);
			fclose(file);
		}
	}

	assert_int_equal(ba_ftdi_list_in(root, note, seen), 0);
	while (count > 0)
		remove(paths[--count]);
	remove(root);
	assert_int_equal(ba_ftdi_list_in(root, note, seen), 0);

	assert_says(seen, "<0403:6001|A1|FT232R USB UART>");
	assert_says(seen, "<24f4:1000||>");
	assert_int_equal(strlen(seen), strlen("<0403:6001|A1|FT232R USB UART><24f4:1000||>"));
}

#define TEST(name) cmocka_unit_test_teardown(name, tidy_up)

int main(void)
{
	const struct CMUnitTest tests[] = {
		TEST(chip_is_set_up_and_given_back),
		TEST(driver_is_given_back_wherever_opening_fails),
		TEST(baud_rates_reach_the_chip),
		TEST(latency_is_chosen_and_read_back),
		TEST(serial_number_chooses),
		TEST(errors_name_their_cause),
		TEST(second_open_leaves_the_first_alone),
		TEST(bytes_pass_at_every_packet_boundary),
		TEST(chip_is_drained_while_nobody_reads),
		TEST(idle_read_ends_at_wake_or_deadline),
		TEST(overrun_warns),
		TEST(framing_error_warns_once_the_rate_has_proved_right),
		TEST(interference_is_survived_unless_it_lasts),
		TEST(unplugging_comes_after_the_last_byte),
		TEST(physiologx_is_found_and_recorded_at_either_rate),
		TEST(sweeping_wrong_rates_does_not_warn),
		TEST(listing_reads_sysfs),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
