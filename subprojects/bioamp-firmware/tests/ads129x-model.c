/* SPDX-License-Identifier: MIT */

#include "ads129x-model.h"

#include <math.h>
#include <string.h>

enum {
	ID,
	CONFIG1,
	CONFIG2,
	CONFIG3,
	CH1SET = 0x05,
	LOFF_STATP = 0x12,
	LOFF_STATN,
	GPIO,
	CONFIG4 = 0x17
};

static const struct sheet {
	uint8_t id, registers;
	uint8_t config[3], channel;    /* After a reset. */
	uint8_t reserved[3], fixed[3]; /* In CONFIG1 to CONFIG3, and what must be written there. */
	uint8_t gains[8];
} sheets[] = {
	[ADS1298] = { .id = 0x92, .registers = 26, .config = { 0x06, 0x40, 0x40 }, .channel = 0x00,
		      .reserved = { 0x18, 0xc8, 0x40 }, .fixed = { 0x00, 0x00, 0x40 },
		      .gains = { 6, 1, 2, 3, 4, 8, 12 }, },
	[ADS1299] = { .id = 0x3e, .registers = 24, .config = { 0x96, 0xc0, 0x60 }, .channel = 0x61,
		      .reserved = { 0x98, 0xe8, 0x60 }, .fixed = { 0x90, 0xc0, 0x60 },
		      .gains = { 1, 2, 4, 6, 8, 12, 24 }, },
};

static void require(bool kept, const char *rule)
{
	if (!kept)
		fail_msg("broken rule: %s", rule);
}

static double clocks(const struct fw_board *board, double count)
{
	return count * 1e9 / board->clock_hz;
}

void model_reset_chip(struct model_chip *chip)
{
	memset(chip->registers, 0, sizeof(chip->registers));
	memcpy(chip->registers + CONFIG1, sheets[chip->part].config, 3);
	memset(chip->registers + CH1SET, sheets[chip->part].channel, 8);
	chip->registers[GPIO] = 0x0f;
	chip->continuous = true;
	chip->converting = chip->ready = false;
}

void model_power_on(struct fw_board *board, enum model_part part, unsigned int chips)
{
	*board = (struct fw_board){ .clock_hz = 2048000, .sclk_hz = 2e6, .reset_high = true };
	board->count = chips;
	for (unsigned int i = 0; i < chips; i++) {
		board->chips[i] = (struct model_chip){ .part = part, .id = sheets[part].id };
		model_reset_chip(&board->chips[i]);
	}
}

unsigned int model_gain(const struct model_chip *chip, unsigned int channel)
{
	return sheets[chip->part].gains[chip->registers[CH1SET + channel] >> 4 & 7];
}

unsigned int model_data_rate(const struct model_chip *chip)
{
	bool high_resolution = chip->part == ADS1298 && chip->registers[CONFIG1] & 0x80;

	return (high_resolution ? 32000 : 16000) >> (chip->registers[CONFIG1] & 7);
}

static double settling_clocks(const struct model_chip *chip)
{
	double period = 2048000.0 / model_data_rate(chip);

	return chip->part == ADS1298 ? 4.5 * period + 8 : 4 * period + 9;
}

static double reference_mv(const struct model_chip *chip)
{
	if (chip->part == ADS1299)
		return 4500;
	return chip->registers[CONFIG3] & 0x20 ? 4000 : 2400;
}

static double level_mv(const struct fw_board *board, const struct model_chip *chip, unsigned int i)
{
	uint8_t setting = chip->registers[CH1SET + i], test = chip->registers[CONFIG2];
	double test_mv = reference_mv(chip) / 2400 * (test & 0x04 ? 2 : 1);
	double half_periods = board->now_ns / clocks(board, test & 1 ? 1 << 19 : 1 << 20);

	if (!(setting & 0x87) && board->input_mv)
		return board->input_mv(8 * (unsigned int)(chip - board->chips) + i,
				       board->conversions);
	if ((setting & 0x87) == 5 && test & 0x10)
		return (long)half_periods % 2 ? test_mv : -test_mv;
	return 0;
}

static void begin_conversion(const struct fw_board *board, struct model_chip *chip)
{
	require(chip->registers[CONFIG3] & 0x80 && board->now_ns >= chip->reference_on_ns + 150e6,
		"the reference needs 150 ms");
	require(chip->registers[CONFIG4] & 0x08, "only single shots are modelled");
	memcpy(chip->pending, (const uint8_t[]){ 0xc0, 0, 0 }, 3);
	for (unsigned int i = 0; i < 8; i++) {
		double ideal = level_mv(board, chip, i) * model_gain(chip, i) / reference_mv(chip);
		uint32_t code = (uint32_t)lround(fmin(fmax(ideal * 0x800000, -0x800000), 0x7fffff));

		for (unsigned int byte = 0; byte < 3; byte++)
			chip->pending[3 + 3 * i + byte] = (uint8_t)(code >> (16 - 8 * byte));
	}
	chip->done_ns = board->now_ns + clocks(board, settling_clocks(chip));
	chip->converting = true;
	chip->ready = false;
}

static void finish_conversion(const struct fw_board *board, struct model_chip *chip)
{
	if (!chip->converting || board->now_ns < chip->done_ns)
		return;
	memcpy(chip->result, chip->pending, MODEL_FRAME);
	chip->converting = false;
	chip->ready = true;
}

static void write_register(const struct fw_board *board, struct model_chip *chip, uint8_t value)
{
	const struct sheet *sheet = &sheets[chip->part];
	unsigned int at = chip->address;

	if (at == ID || at == LOFF_STATP || at == LOFF_STATN)
		return;
	if (at <= CONFIG3)
		require((value & sheet->reserved[at - 1]) == sheet->fixed[at - 1], "reserved bits");
	if (at == CONFIG1)
		require((value & 7) != 7, "data rate 7 is reserved");
	if (at >= CH1SET && at < CH1SET + 8)
		require(sheet->gains[value >> 4 & 7], "gain 7 is reserved");
	if (at == CONFIG3 && value & ~chip->registers[at] & 0x80)
		chip->reference_on_ns = board->now_ns;
	/* The lowest bit of CONFIG3 is read-only, and says here that the bias lead is off. */
	chip->registers[at] = (at == CONFIG3 ? value | 1 : value) & ~chip->stuck_low[at];
}

static void begin_command(const struct fw_board *board, struct model_chip *chip, uint8_t opcode)
{
	chip->opcode = opcode;
	if (opcode == 0x11) {
		chip->continuous = false;
	} else if (chip->continuous || !opcode) {
		return;
	} else if (opcode == 0x10) {
		chip->continuous = true;
	} else if (opcode == 0x12) {
		chip->data_hidden = !board->start_high;
		chip->position = 1;
	} else {
		require(opcode >> 5 == 1 || opcode >> 5 == 2, "an opcode that is not modelled");
		chip->address = opcode & 0x1f;
		chip->position = 1;
	}
}

static uint8_t shift_data(struct model_chip *chip, uint8_t in)
{
	unsigned int at = chip->position - 1;

	require(!in, "DIN stays low while data are read");
	chip->position = at + 1 < MODEL_FRAME ? at + 2 : 0;
	if (chip->data_hidden)
		return 0;
	return !at && chip->bad_status ? 0x60 : chip->result[at];
}

static uint8_t shift_register(const struct fw_board *board, struct model_chip *chip, uint8_t in)
{
	uint8_t out = 0;

	if (chip->position++ == 1) {
		chip->remaining = in + 1U;
		require(chip->address + in < sheets[chip->part].registers,
			"past the last register");
		return 0;
	}
	if (chip->opcode >> 5 == 2)
		write_register(board, chip, in);
	else
		out = chip->address == ID ? chip->id : chip->registers[chip->address];
	chip->address++;
	if (!--chip->remaining)
		chip->position = 0;
	return out;
}

static uint8_t shift(const struct fw_board *board, struct model_chip *chip, uint8_t in)
{
	if (chip->position && chip->opcode == 0x12)
		return shift_data(chip, in);

	require(board->now_ns >= chip->decoded_ns, "4 clocks to decode a byte");
	if (chip->position) {
		chip->decoded_ns = board->now_ns + clocks(board, 4);
		return shift_register(board, chip, in);
	}
	begin_command(board, chip, in);
	chip->decoded_ns = board->now_ns + clocks(board, 4);
	return 0;
}

uint8_t fw_board_ads129x_transfer(struct fw_board *board, uint8_t byte)
{
	uint8_t out = board->idle_miso;
	unsigned int talking = 0;

	require(board->was_reset && board->reset_high, "a reset comes before any command");
	require(board->now_ns >= board->reset_edge_ns + clocks(board, 18), "18 clocks to reset");
	board->now_ns += 8e9 / board->sclk_hz;
	for (struct model_chip *chip = board->chips; chip < board->chips + board->count; chip++) {
		finish_conversion(board, chip);
		chip->ready = false; /* Whatever CS is. */
		if (!chip->selected)
			continue;
		require(!talking++, "one chip drives DOUT at a time");
		out = shift(board, chip, byte);
		chip->last_clock_ns = board->now_ns;
	}
	return out;
}

void fw_board_ads129x_select(struct fw_board *board, unsigned int chip, bool selected)
{
	struct model_chip *model = &board->chips[chip];

	if (selected) {
		require(board->now_ns >= model->deselected_ns + clocks(board, 2),
			"CS is high for 2 clocks");
	} else {
		require(board->now_ns >= model->last_clock_ns + clocks(board, 4),
			"4 clocks from the last SCLK to CS high");
		require(!model->position, "a command is cut short");
		model->deselected_ns = board->now_ns;
	}
	model->selected = selected;
}

void fw_board_ads129x_set_reset(struct fw_board *board, bool high)
{
	if (high == board->reset_high)
		return;
	if (high) {
		require(board->now_ns >= board->reset_edge_ns + clocks(board, 2),
			"RESET is low for 2 clocks");
		board->was_reset = true;
	} else {
		require(board->now_ns >= clocks(board, 1 << 18), "2^18 clocks from power to reset");
		for (struct model_chip *chip = board->chips; chip < board->chips + board->count;
		     chip++)
			model_reset_chip(chip);
	}
	board->reset_high = high;
	board->reset_edge_ns = board->now_ns;
}

void fw_board_ads129x_set_start(struct fw_board *board, bool high)
{
	if (high == board->start_high)
		return;
	require(board->now_ns >= board->start_edge_ns + clocks(board, 2), "START holds 2 clocks");
	board->start_high = high;
	board->start_edge_ns = board->now_ns;
	if (!high)
		return;
	for (struct model_chip *chip = board->chips; chip < board->chips + board->count; chip++) {
		finish_conversion(board, chip);
		if (chip->continuous) /* It has been reset, and converts without a reference. */
			chip->ready = false;
		else if (!chip->start_cut)
			begin_conversion(board, chip);
	}
	board->conversions++;
}

bool fw_board_ads129x_is_ready(struct fw_board *board, unsigned int chip)
{
	struct model_chip *model = &board->chips[chip];

	finish_conversion(board, model);
	return model->ready || model->ready_stuck;
}

void fw_board_ads129x_delay_us(struct fw_board *board, unsigned int us)
{
	require(us <= 1000, "a delay is at most 1 ms");
	board->now_ns += 1000.0 * us;
}
