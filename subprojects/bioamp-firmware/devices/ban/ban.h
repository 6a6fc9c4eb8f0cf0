/* SPDX-License-Identifier: MIT */

/* The imec / Holst Centre 8-channel headset. */

#ifndef FW_BAN_H
#define FW_BAN_H

#include <bioamp-firmware/device.h>

#define BAN_HEADER_SIZE 5
#define BAN_DATA_HEADER_SIZE 11
#define BAN_CHANNELS 8
#define BAN_MAX_REQUEST 136

enum ban_variant {
	BAN_AWAKE,
	BAN_BOOTLOADER,
	BAN_LOWERCASE,
	BAN_STALE
};

/* The settings that act come first. */
enum ban_setting {
	BAN_RUN,
	BAN_GAIN,
	BAN_RATE = BAN_GAIN + BAN_CHANNELS,
	BAN_IMPEDANCE_RATE,
	BAN_ACCEL,
	BAN_SETTINGS = 31
};

struct ban {
	struct fw_board *board;
	enum ban_variant variant;
	bool in_bootloader;
	uint16_t idle_ms;

	/* Requests wait here while a list goes out, so that replies keep their order. */
	uint8_t input[2 * BAN_MAX_REQUEST];
	size_t input_size;
	uint8_t listing; /* The command whose list is going out, or 0. */
	uint8_t listed;

	uint8_t chosen[BAN_SETTINGS]; /* The number of each setting's option. */

	uint32_t samples;
	uint8_t spoilt; /* A bit for each packet in which a conversion has failed. */
	uint8_t eeg[BAN_DATA_HEADER_SIZE + 320];
	uint8_t dc[BAN_DATA_HEADER_SIZE + 324];
	uint8_t accel[BAN_DATA_HEADER_SIZE + 192];
};

/* device.c */
void fw_ban_transmit(const struct ban *ban, uint8_t *packet, size_t size);

/* settings.c */
void fw_ban_load(struct ban *ban);
uint32_t fw_ban_number(const struct ban *ban, unsigned int setting);
void fw_ban_obey(struct ban *ban, const char *payload, size_t size);
void fw_ban_list_next(struct ban *ban);

/* sampling.c */
void fw_ban_run(struct ban *ban);
void fw_ban_sample(void *state);

static inline bool fw_ban_same(const char *one, const char *other)
{
	for (; *one && *one == *other; one++)
		other++;
	return *one == *other;
}

#endif /* FW_BAN_H */
