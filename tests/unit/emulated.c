/* SPDX-License-Identifier: MIT */

#include "emulated.h"

static const struct example physiologx[] = {
	{ "device_id", .reply = "4" },
	{ "write_info", "serial_number=7" },
	{ "read_eeprom", "address=10 size=2", "ffff" },
	{ "write_eeprom", "address=1 data=00ff10" },
	{ "tone", "frequency=440" },
	{ "light", "duration=100" },
	{ 0 },
};

static const struct example cyton[] = {
	{ "test_signal", "signal=fast" },
	{ "defaults" },
	{ "reset" },
	{ "registers", .reply = "CH1SET" },
	{ "mark", "value=7", .needs = { "board_mode", "marker" } },
	{ 0 },
};

static const struct example amber[] = {
	{ "gain/32", .reply = "24" },
	{ "mark", "value=7" },
	{ "read_mark", .reply = "MARK=0" },
	{ "all_inputs", "state=off" },
	{ "test_signal" },
	{ "reset" },
	{ "read_register", "address=5", "05:CH1SET:60" },
	{ "dump_registers", .reply = "3e,96,d0" },
	{ "write_register", "address=5 value=0x50" },
	{ "read_count", "channel=17" },
	{ "read_voltage", "channel=17", "CH 17=" },
	{ "help", .reply = "this list" },
	{ "write_serial", "text=m20", "set to:m20" },
	{ "bootloader" },
	{ 0 },
};

static const struct example bciop[] = {
	{ "quant", "2000000" },
	{ "divider", "8" },
	{ "channel", "0" },
	{ "shot", .needs = { "acquisition", "single" } },
	{ 0 },
};

static const struct example ban[] = {
	{ "FW Version", .reply = "2.4.2" },
	{ "flash", "key=Gain/CH_1 value=600" },
	{ "enumerate", "key=SID" },
	{ 0 },
};

static const struct example p3[] = { { "id", .reply = "mEEGv1.0" }, { 0 } };
static const struct example sync12[] = { { "id", .reply = "OpenEEG sync12" }, { 0 } };

#define TRANSMIT_ONLY "data_format=s16 timestamp_format=u16 sample_rate=250 timestamp_step=4"

const struct model models[] = {
	{ "physiologx", "variant=1000000", 2, -24, 1024, physiologx, FROM_ZERO },
	{ "physiologx", "variant=921600", 2, -24, 1024, physiologx, FROM_ZERO },
	{ "cyton", "variant=v3", 8, -24, 250, cyton, FROM_ZERO },
	{ "cyton", "variant=streaming", 8, -24, 250, cyton, FROM_ZERO },
	{ "cyton", "variant=daisy", 16, -24, 125, cyton, FROM_ZERO },
	{ "cyton", "variant=daisy-streaming", 16, -24, 125, cyton, FROM_ZERO },
	{ "cyton", "variant=v1", 8, -24, 250, cyton, FROM_ZERO | MAY_REFUSE },
	{ "amber", "variant=1.6.2", 32, -24, 250, amber },
	{ "amber", "stim_port=emu", 32, -24, 250, amber },
	{ "amber", "variant=old", 32, -24, 250, amber, MAY_REFUSE },
	{ "bciop", "variant=simultaneous", 8, -24, 250, bciop, FROM_ZERO },
	{ "bciop", "variant=multiplexed", 4, 16, 250, bciop, FROM_ZERO },
	{ "bciop", "variant=addressed", 3, -32, 250, bciop, FROM_ZERO },
	{ "bciop", "variant=gray", 3, 16, 250, bciop, FROM_ZERO },
	{ "bciop", "variant=minimal", 1, 8, 250, bciop, FROM_ZERO },
	{ "bciop", "variant=polled", 4, -24, 250, bciop, FROM_ZERO },
	{ "bciop", "variant=little-endian byte_order=little", 2, -16, 250, bciop, FROM_ZERO },
	{ "bciop", "variant=no-sync sync=off", 4, -24, 250, bciop, FROM_ZERO },
	{ "bciop", "variant=wide", 2, -32, 250, bciop, FROM_ZERO | WIDENED },
	{ "bciop", "variant=transmit-only " TRANSMIT_ONLY, 4, -16, 250, bciop, MAY_REFUSE },
	{ "ban", "variant=awake", 8, 12, 256, ban, FROM_ZERO },
	{ "ban", "variant=bootloader", 8, 12, 256, ban, FROM_ZERO },
	{ "ban", "variant=lowercase", 8, 12, 256, ban, FROM_ZERO },
	{ "ban", "variant=stale", 8, 12, 256, ban, FROM_ZERO },
	{ "openeeg-sync12", "variant=standard", 4, 12, 512, sync12 },
	{ "openeeg-sync12", "variant=anonymous require_id=off", 4, 12, 512 },
	{ "openeeg-p3", "variant=6ch", 6, 10, 256, p3 },
	{ "openeeg-p3", "variant=4ch", 4, 10, 256, p3 },
	{ "openeeg-p3", "variant=2ch", 2, 10, 256, p3 },
	{ "openeeg-p3", "variant=anonymous", 6, 10, 256 },
	{ "openeeg-p2", "variant=modulareeg", 6, 10, 256 },
	{ "openeeg-p2", "variant=olimex", 6, 10, 256 },
	{ "openeeg-p2", "variant=chatty", 6, 10, 256 },
	{ 0 },
};
