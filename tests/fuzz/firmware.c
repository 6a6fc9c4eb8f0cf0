/* SPDX-License-Identifier: MIT */

/*
 * One firmware's command parser. The input: the variant, and then steps. A step is a size, a
 * pause in milliseconds whose lowest bit is the port, and the bytes.
 */

#include <bioamp-firmware/sim-bench.h>

#include "fuzz.h"
#include "link/registry.h"

#define MILLISECOND UINT64_C(1000000)

/* Of its timers in one pause, as a command can make them very fast. */
#define MOST_EVENTS 100

#define QUERIES 300

struct host {
	struct fw_sim *sim;
	uint64_t now;
	const char *variant;
	bioamp_link *link; /* It listens once the garbage is over. */
};

static void hear(void *context, unsigned int port, const uint8_t *bytes, size_t size)
{
	struct host *host = context;

	require(port < FW_PORTS && (!host->sim || fw_sim_baud(host->sim, port) > 0));
	require(size > 0 && size <= 4096);

	if (port != 0 || !host->link || host->link->fault.status < 0)
		return;

	ba_link_put(host->link,
		    &(struct ba_packet){ BA_PACKET_IN, (double)host->now * 1e-9, bytes, size });
	while (host->link->busy)
		ba_link_run(host->link);
}

static void pause_for(struct host *host, unsigned int milliseconds)
{
	uint64_t until = host->now + milliseconds * MILLISECOND;

	for (int i = 0; i < MOST_EVENTS && host->now < until; i++) {
		require(fw_sim_next(host->sim) > host->now);
		host->now = BA_MIN(fw_sim_next(host->sim), until);
		fw_sim_run(host->sim, host->now);
	}
}

static void power_on(struct host *host, const char *device, uint8_t variant)
{
	struct fw_sim_config config = { device, .ramp = variant < 128, .transmit = hear,
					.context = host };
	size_t variants = 1;

	while (fw_sim_variant_name(device, variants))
		variants++;

	host->variant = config.variant = fw_sim_variant_name(device, variant % 128 % variants);
	host->sim = fw_sim_new(&config);
	require(host->sim);
}

/* A protocol that gives up, for want of an option, has recognised its device too. */
static bool is_recognised(const bioamp_link *link)
{
	return link->evidence.best_run >= BIOAMP_PROOF ||
	       (link->fault.status < 0 && link->evidence.total > 0);
}

/* Whatever it has been sent, a host that keeps asking finds the device again. */
static void check_recovery(struct host *host, const struct bioamp_protocol *protocol)
{
	const struct ba_config config = { .protocol = protocol };
	bioamp_options options = { 0 };

	/* AMBER leaves for its bootloader when told to, and only the power brings it back. */
	if (strcmp(protocol->name, "amber") == 0 && fw_sim_next(host->sim) == UINT64_MAX)
		fw_sim_power_cycle(host->sim);
	if (strcmp(host->variant, "no-sync") == 0)
		bioamp_options_set(&options, "sync", "off");

	require(ba_link_new(&host->link, protocol, &config, &options, BA_LINK_TRIAL) == 0);
	for (int i = 0; i < QUERIES && !is_recognised(host->link); i++) {
		fw_sim_receive(host->sim, 0, protocol->query, protocol->query_size);
		pause_for(host, 100);
	}

	require(is_recognised(host->link));
	ba_link_free(host->link);
	ba_options_clear(&options);
}

void fuzz_firmware(const char *protocol, struct input input)
{
	struct host host = { 0 };

	power_on(&host, protocol, take_byte(&input));
	while (input.size > 0) {
		uint8_t size = take_byte(&input), pause = take_byte(&input);
		struct input bytes = take_bytes(&input, size);

		fw_sim_receive(host.sim, pause % 2, bytes.bytes, bytes.size);
		pause_for(&host, pause / 2);
	}

	check_recovery(&host, ba_registry_find(protocol));
	fw_sim_free(host.sim);
}
