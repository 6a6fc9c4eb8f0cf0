/* SPDX-License-Identifier: MIT */

/* The headset's link and bootloader. */

#include "ban.h"
#include "bytes.h"

#define BOOTLOADER_LENGTH 22
#define ANNOUNCE_MS 500
#define HALF_REQUEST_MS 100

static const struct fw_variant variants[] = {
	[BAN_AWAKE] = { .name = "awake", .baud = { 115200 } },
	[BAN_BOOTLOADER] = { .name = "bootloader", .baud = { 115200 } },
	[BAN_LOWERCASE] = { .name = "lowercase", .baud = { 115200 } },
	[BAN_STALE] = { .name = "stale", .baud = { 115200 } },
	{ .name = NULL },
};

/* Fills in the header of a packet, and sends it. */
void fw_ban_transmit(const struct ban *ban, uint8_t *packet, size_t size)
{
	fw_copy(packet, (const uint8_t *)"BAN", 3);
	packet[3] = (uint8_t)(size - BAN_HEADER_SIZE);
	packet[4] = (uint8_t)((size - BAN_HEADER_SIZE) >> 8);
	fw_board_transmit(ban->board, 0, packet, size);
}

static void announce(const struct ban *ban)
{
	uint8_t packet[BAN_HEADER_SIZE + BOOTLOADER_LENGTH];

	fw_copy(packet + BAN_HEADER_SIZE, (const uint8_t *)"bEmulated bootloader.",
		BOOTLOADER_LENGTH);
	fw_ban_transmit(ban, packet, sizeof(packet));
}

static void obey(struct ban *ban, const char *payload, size_t size)
{
	if (payload[size - 1] != '\0')
		return;

	if (!ban->in_bootloader)
		fw_ban_obey(ban, payload, size);
	else if (fw_ban_same(payload, ban->variant == BAN_LOWERCASE ? "startup" : "Startup"))
		ban->in_bootloader = false;
	else
		announce(ban);
}

static void consume(struct ban *ban, size_t size)
{
	ban->input_size -= size;
	fw_copy(ban->input, ban->input + size, ban->input_size);
}

static void serve(struct ban *ban)
{
	const uint8_t *input = ban->input;

	while (!ban->listing && ban->input_size >= BAN_HEADER_SIZE) {
		const size_t length = (size_t)(input[3] | input[4] << 8);

		if (input[0] != 'B' || input[1] != 'A' || input[2] != 'N' || length < 2 ||
		    length > BAN_MAX_REQUEST - BAN_HEADER_SIZE) {
			consume(ban, 1);
			continue;
		}
		if (ban->input_size < BAN_HEADER_SIZE + length)
			break;

		obey(ban, (const char *)input + BAN_HEADER_SIZE, length);
		consume(ban, BAN_HEADER_SIZE + length);
	}

	fw_board_set_ticking(ban->board, ban->in_bootloader || ban->listing || ban->input_size);
}

static void receive(void *state, unsigned int port, uint8_t byte)
{
	struct ban *ban = state;

	(void)port;
	ban->idle_ms = 0;
	if (ban->input_size < sizeof(ban->input))
		ban->input[ban->input_size++] = byte;
	serve(ban);
}

static void tick(void *state)
{
	struct ban *ban = state;

	if (ban->listing) {
		fw_ban_list_next(ban);
	} else if (++ban->idle_ms == HALF_REQUEST_MS) {
		ban->input_size = 0;
	} else if (ban->idle_ms == ANNOUNCE_MS && ban->in_bootloader) {
		ban->idle_ms = 0;
		announce(ban);
	}
	serve(ban);
}

static void boot(void *state, struct fw_board *board, size_t variant)
{
	struct ban *ban = state;

	ban->board = board;
	ban->variant = (enum ban_variant)variant;
	ban->in_bootloader = variant == BAN_BOOTLOADER || variant == BAN_LOWERCASE;
	fw_ban_load(ban);
	fw_board_set_ticking(board, ban->in_bootloader);
}

const struct fw_device fw_ban = {
	.name = "ban",
	.variants = variants,
	.state_size = sizeof(struct ban),
	.boot = boot,
	.receive = receive,
	.sample = fw_ban_sample,
	.tick = tick,
};
