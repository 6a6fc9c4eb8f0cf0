/* SPDX-License-Identifier: MIT */

#ifndef FW_AMBER_H
#define FW_AMBER_H

#include <bioamp-firmware/device.h>

#define AMBER_RATE_HZ 250
#define AMBER_CHANNELS 32
#define AMBER_CHIP_REGISTERS 24
#define AMBER_REGISTERS (4 * AMBER_CHIP_REGISTERS)

enum amber_port {
	AMBER_DATA,
	AMBER_STIM
};

/* A line on its way out. The longest is a data line of 317 bytes. */
struct amber_text {
	uint8_t bytes[320];
	size_t size;
};

/* A reply that takes several samples, so that it never holds one up. */
enum amber_job {
	AMBER_IDLE,
	AMBER_HELP,
	AMBER_LIST_REGISTERS,
	AMBER_RESET
};

struct amber_console {
	char line[128];
	size_t size;
	enum amber_job job;
	unsigned int step;
};

struct amber {
	struct fw_board *board;
	bool old;
	bool in_bootloader;
	uint32_t sequence;
	int32_t mark;
	int32_t counts[AMBER_CHANNELS];
	uint8_t registers[AMBER_REGISTERS];
	uint8_t wanted[AMBER_REGISTERS]; /* Written to the converters with the next sample. */
	struct amber_console consoles[FW_PORTS];
	struct amber_text out;
};

/* text.c */
void fw_amber_put(struct amber *amber, const char *text);
void fw_amber_put_unsigned(struct amber *amber, uint32_t value, uint32_t base, size_t digits);
void fw_amber_put_signed(struct amber *amber, int32_t value);
void fw_amber_send(struct amber *amber, unsigned int port);
bool fw_amber_same(const char *one, const char *other);
char *fw_amber_split(char *text, char separator);
int32_t fw_amber_number(const char *text, uint32_t base);

/* converters.c: channels count from 0. */
void fw_amber_reset_converters(struct amber *amber);
void fw_amber_read_registers(struct amber *amber);
const char *fw_amber_register_name(unsigned int address);
uint8_t fw_amber_gain(const struct amber *amber, unsigned int channel);
bool fw_amber_set_gain(struct amber *amber, unsigned int channel, int32_t gain);
void fw_amber_switch(struct amber *amber, unsigned int channel, bool on);
void fw_amber_select_test(struct amber *amber);
bool fw_amber_convert(struct amber *amber);

/* commands.c: returns false for a command that it does not know, and else leaves its reply. */
bool fw_amber_run(struct amber *amber, const char *command, char *arguments);

/* console.c */
void fw_amber_receive(void *state, unsigned int port, uint8_t byte);
void fw_amber_continue(struct amber *amber, unsigned int port);
bool fw_amber_is_resetting(const struct amber *amber);

#endif /* FW_AMBER_H */
