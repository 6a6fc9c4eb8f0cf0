/* SPDX-License-Identifier: MIT */

/* What the Mind Media PhysioLOGx-4 offers: its streams, settings and commands. */

#include "physiologx.h"

static const struct bioamp_stream_info eeg = {
	.name = "eeg",
	.rate = 1024,
	.channels = 2,
	.labels = BIOAMP_STRINGS("A", "B"),
	.kind = BIOAMP_KIND_EEG,
	.unit = "uV",
	.scale = -0.01184481006,
	.bits = 24,
	.is_signed = true,
	.counter_bits = 8,
	.counter_step = 0.25,
};

static const struct bioamp_stream_info aux = {
	.name = "aux",
	.rate = 256,
	.channels = 2,
	.labels = BIOAMP_STRINGS("C", "D"),
	.kind = BIOAMP_KIND_AUX,
	.unit = "mV",
	.scale = -0.000244140625,
	.bits = 24,
	.is_signed = true,
	.counter_bits = 8,
	.counter_step = 1,
};

static const struct bioamp_stream_info status = {
	.name = "status",
	.rate = 1024,
	.channels = 4,
	.labels = BIOAMP_STRINGS("audio", "light", "TTL1", "TTL2"),
	.kind = BIOAMP_KIND_DIGITAL,
	.bits = 1,
	.counter_bits = 8,
	.counter_step = 0.25,
};

static void told(bioamp_link *link, void *state, int32_t what, int32_t value)
{
	struct physiologx *device = state;

	(void)link;
	if (what == PHYSIOLOGX_AWAITS)
		device->awaited = (unsigned int)value;
}

static int32_t setup(bioamp_link *link, void *state, const bioamp_options *options)
{
	struct physiologx *device = state;

	(void)options;

	device->eeg = bioamp_link_add_stream(link, &eeg);
	if (device->eeg < 0)
		return device->eeg;

	device->aux = bioamp_link_add_stream(link, &aux);
	if (device->aux < 0)
		return device->aux;

	device->status = bioamp_link_add_stream(link, &status);
	return device->status < 0 ? device->status : 0;
}

#define INTEGER(name, low, high)                                                                   \
	.key = (name), .type = BIOAMP_TYPE_INTEGER, .minimum = (low), .maximum = (high)
#define INFO(name, high) INTEGER(name, 0, high), .flags = BIOAMP_FLAG_READ_ONLY
#define MILLISECONDS(name, value)                                                                  \
	INTEGER(name, 0, UINT16_MAX), .unit = "ms", .default_value = (value)
#define TTL(name)                                                                                  \
	.key = (name), .type = BIOAMP_TYPE_CHOICE, .flags = BIOAMP_FLAG_WHILE_STARTED,             \
	.choices = BIOAMP_STRINGS("input", "low", "high")

/*
 * By default a side stays on for the whole program. Its time off is not 0, since the
 * specification can be read to say that either time being 0 silences it.
 */
#define ON(name) MILLISECONDS(name, "65535"), .remark = "The time on in a cycle; 0 keeps it off"
#define OFF(name) MILLISECONDS(name, "1"), .remark = "The time off in a cycle"
#define INTENSITY(name)                                                                            \
	INTEGER(name, 0, UINT8_MAX), .default_value = "128", .remark = "The brightness"
#define DURATION MILLISECONDS("duration", "500"), .remark = "Of the whole program; 0 ends one"

static const struct bioamp_param settings[] = {
	{ INFO("device_id", UINT16_MAX), .remark = "The kind of device" },
	{ INFO("firmware_version", UINT16_MAX), .remark = "The version of the firmware" },
	{ INFO("hardware_version", UINT16_MAX), .remark = "The version of the circuit board" },
	{ INFO("serial_number", UINT32_MAX), .remark = "The number of this unit" },
	{ TTL("ttl1"), .remark = "Makes TTL1 an input, or drives it" },
	{ TTL("ttl2"), .remark = "Makes TTL2 an input, or drives it" },
	{ NULL },
};

static const struct bioamp_param write_info[] = {
	{ INTEGER("hardware_version", 0, UINT16_MAX), .remark = "Kept if left out" },
	{ INTEGER("serial_number", 0, UINT32_MAX), .remark = "Kept if left out" },
	{ NULL },
};

static const struct bioamp_param read_eeprom[] = {
	{ INTEGER("address", 0, PHYSIOLOGX_EEPROM_SIZE - 1), .default_value = "0",
	  .remark = "Of the first byte" },
	{ INTEGER("size", 1, PHYSIOLOGX_EEPROM_SIZE), .unit = "bytes",
	  .remark = "Up to the end if left out" },
	{ NULL },
};

static const struct bioamp_param write_eeprom[] = {
	{ INTEGER("address", 0, PHYSIOLOGX_EEPROM_SIZE - 1), .flags = BIOAMP_FLAG_REQUIRED,
	  .remark = "Of the first byte" },
	{ .key = "data",
	  .type = BIOAMP_TYPE_HEX,
	  .flags = BIOAMP_FLAG_REQUIRED,
	  .minimum = 1,
	  .maximum = PHYSIOLOGX_EEPROM_SIZE,
	  .remark = "The bytes to store" },
	{ NULL },
};

static const struct bioamp_param tone[] = {
	{ DURATION },
	{ INTEGER("frequency", 200, 10000), .default_value = "1000", .unit = "Hz",
	  .remark = "The pitch" },
	{ ON("left_on") },
	{ OFF("left_off") },
	{ ON("right_on") },
	{ OFF("right_off") },
	{ NULL },
};

static const struct bioamp_param light[] = {
	{ DURATION },
	{ ON("left_on") },
	{ OFF("left_off") },
	{ INTENSITY("left_intensity") },
	{ ON("right_on") },
	{ OFF("right_off") },
	{ INTENSITY("right_intensity") },
	{ NULL },
};

static const struct bioamp_param commands[] = {
	{
		.key = "write_info",
		.flags = BIOAMP_FLAG_WHILE_STOPPED | BIOAMP_FLAG_CONFIRM,
		.remark = "Overwrites the hardware version or the serial number",
		.arguments = write_info,
	},
	{
		.key = "read_eeprom",
		.flags = BIOAMP_FLAG_WHILE_STOPPED,
		.remark = "Reads the 246 bytes of free memory, or a part, as hex",
		.arguments = read_eeprom,
	},
	{
		.key = "write_eeprom",
		.flags = BIOAMP_FLAG_WHILE_STOPPED | BIOAMP_FLAG_CONFIRM,
		.remark = "Overwrites bytes of the free memory",
		.arguments = write_eeprom,
	},
	{
		.key = "tone",
		.flags = BIOAMP_FLAG_WHILE_STARTED,
		.remark = "Plays a tone, and ends any light program",
		.arguments = tone,
	},
	{
		.key = "light",
		.flags = BIOAMP_FLAG_WHILE_STARTED,
		.remark = "Runs a light program, and ends any tone",
		.arguments = light,
	},
	{ NULL },
};

static const uint8_t read_info[] = { 0xAA, 0xAA, 0x00, 0x03, 0x00, 0x08, 0xFE, 0xA1 };

const struct bioamp_protocol bioamp_physiologx_protocol = {
	.size = sizeof(struct bioamp_protocol),
	.version = BIOAMP_PROTOCOL_VERSION,
	.name = "physiologx",
	.title = "Mind Media PhysioLOGx-4",
	.bauds = (const int32_t[]){ 1000000, 921600, 0 },
	.usb_ids = BIOAMP_STRINGS("24f4:1000"),
	.query = read_info,
	.query_size = sizeof(read_info),
	.settings = settings,
	.commands = commands,
	.state_size = sizeof(struct physiologx),
	.setup = setup,
	.scan = bioamp_physiologx_scan,
	.scan_run = bioamp_physiologx_scan_run,
	.decode = bioamp_physiologx_decode,
	.sent = bioamp_physiologx_sent,
	.told = told,
	.open = bioamp_physiologx_open,
	.start = bioamp_physiologx_start,
	.stop = bioamp_physiologx_stop,
	.get = bioamp_physiologx_get,
	.set = bioamp_physiologx_set,
	.command = bioamp_physiologx_command,
};
