/* SPDX-License-Identifier: MIT */

/* Light and tone programs: Spec.8 to Spec.23. */

#include "bytes.h"
#include "physiologx.h"

#define TONE_MIN_HZ 200
#define TONE_MAX_HZ 10000

static uint16_t level_at(const struct pl4_circuit *circuit, uint32_t ms)
{
	uint32_t period = (uint32_t)circuit->on_ms + circuit->off_ms;

	return period && ms % period < circuit->on_ms ? circuit->level : 0;
}

static void drive(const struct pl4 *pl4)
{
	const struct pl4_program *program = &pl4->program;

	for (enum fw_side side = FW_LEFT; side < FW_SIDES; side++) {
		uint16_t level = level_at(&program->circuits[side], program->elapsed_ms);

		fw_board_set_light(pl4->board, side, program->stimulus == PL4_LIGHT ? level : 0);
		fw_board_set_tone(pl4->board, side, program->stimulus == PL4_TONE ? level : 0);
	}
}

static struct pl4_circuit read_circuit(const uint8_t *times, uint16_t level)
{
	return (struct pl4_circuit){ fw_get_be16(times), fw_get_be16(times + 2), level };
}

static void begin(struct pl4 *pl4, enum pl4_stimulus stimulus, uint16_t duration_ms,
		  struct pl4_circuit left, struct pl4_circuit right)
{
	struct pl4_program *program = &pl4->program;

	/* Spec.14, Spec.23: only a program that activates a circuit displaces the other kind. */
	if (!duration_ms || (!left.on_ms && !right.on_ms)) {
		if (program->stimulus == stimulus)
			fw_pl4_program_stop(pl4);
		return;
	}
	program->stimulus = stimulus;
	program->duration_ms = duration_ms;
	program->elapsed_ms = 0;
	program->circuits[FW_LEFT] = left;
	program->circuits[FW_RIGHT] = right;
	drive(pl4);
}

void fw_pl4_program_tone(struct pl4 *pl4, const uint8_t *payload)
{
	uint16_t duration_ms = fw_get_be16(payload);
	uint16_t hz = fw_get_be16(payload + 2);

	/* Spec.18. The controller cannot transmit now, so it refuses in silence. */
	if (duration_ms && (hz < TONE_MIN_HZ || hz > TONE_MAX_HZ))
		return;
	begin(pl4, PL4_TONE, duration_ms, read_circuit(payload + 4, hz),
	      read_circuit(payload + 8, hz));
}

void fw_pl4_program_light(struct pl4 *pl4, const uint8_t *payload)
{
	begin(pl4, PL4_LIGHT, fw_get_be16(payload), read_circuit(payload + 2, payload[6]),
	      read_circuit(payload + 7, payload[11]));
}

void fw_pl4_program_stop(struct pl4 *pl4)
{
	pl4->program.stimulus = PL4_NONE;
	drive(pl4);
}

void fw_pl4_program_tick(struct pl4 *pl4)
{
	struct pl4_program *program = &pl4->program;

	if (program->stimulus == PL4_NONE)
		return;
	if (++program->elapsed_ms == program->duration_ms)
		program->stimulus = PL4_NONE;
	drive(pl4);
}
