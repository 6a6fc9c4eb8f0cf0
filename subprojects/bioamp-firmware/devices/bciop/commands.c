/* SPDX-License-Identifier: MIT */

/*
 * A packet without a value is a request, and one with a value sets it. Either is answered with the
 * value in force, or with an error. One with a wrong length or value is dropped in silence.
 */

#include "bciop.h"

#define VERSION 0x10
#define SHORT_QUANT_NS 10000

static void mark_done(struct bciop *amp, enum bciop_error step)
{
	amp->negotiated |= 1U << step;
}

/* Whether the negotiation has come as far as this step. If not, the host is told what it lacks. */
static bool require(struct bciop *amp, enum bciop_error last)
{
	for (unsigned int step = BCIOP_NO_INIT; step <= last; step++) {
		if (step == BCIOP_NO_TIMESTAMP_FORMAT && !amp->profile->timestamp_width)
			continue;

		if (!(amp->negotiated & 1U << step)) {
			fw_bciop_send_error(amp, (enum bciop_error)step);
			return false;
		}
	}
	return true;
}

/* The C type that holds a number of this width: 1 for 8 bits, up to 4 for 64. */
static unsigned int suggested_type(unsigned int width)
{
	if (width <= 2)
		return width;
	return width <= 4 ? 3 : 4;
}

static void send_format(struct bciop *amp, enum bciop_tag tag, unsigned int width,
			unsigned int flags)
{
	fw_bciop_begin(amp, tag);
	fw_bciop_add(amp, width, 1);
	fw_bciop_add(amp, flags | suggested_type(width), 1);
	fw_bciop_finish(amp);
}

static void send_ident(struct bciop *amp)
{
	fw_bciop_begin(amp, BCIOP_IDENT);
	for (const char *letter = "bioamp-firmware"; *letter; letter++)
		fw_bciop_add(amp, (uint8_t)*letter, 1);
	fw_bciop_finish(amp);
}

static void send_quant(struct bciop *amp)
{
	uint32_t units = amp->quant_ns / SHORT_QUANT_NS;

	if (amp->quant_ns % SHORT_QUANT_NS == 0 && units <= UINT8_MAX)
		fw_bciop_send(amp, BCIOP_TIMESTAMP_QUANT, units, 1);
	else
		fw_bciop_send(amp, BCIOP_TIMESTAMP_QUANT, amp->quant_ns, 4);
}

static void answer_data_request(struct bciop *amp, enum bciop_tag tag)
{
	if (!require(amp, tag < BCIOP_TIMED ? BCIOP_NO_DATA_FORMAT : BCIOP_NO_TIMESTAMP_FORMAT))
		return;

	if (!fw_bciop_can_send(amp->profile, tag))
		fw_bciop_send_error(amp, BCIOP_NOT_SUPPORTED);
	else if (!amp->profile->polled || fw_bciop_waiting(amp, tag) == 0)
		fw_bciop_send_error(amp, BCIOP_BUFFER_EMPTY);
	else
		fw_bciop_send_data(amp, tag);
}

static void answer_timestamp_request(struct bciop *amp, enum bciop_tag tag)
{
	unsigned int width = amp->profile->timestamp_width;

	if (width == 0) {
		fw_bciop_send_error(amp, BCIOP_NOT_SUPPORTED);
	} else if (tag == BCIOP_TIMESTAMP_FORMAT) {
		mark_done(amp, BCIOP_NO_TIMESTAMP_FORMAT);
		send_format(amp, tag, width, 0);
	} else if (require(amp, BCIOP_NO_TIMESTAMP_FORMAT)) {
		fw_bciop_send(amp, tag, amp->rows * amp->divider, width);
	}
}

static void answer(struct bciop *amp, enum bciop_tag tag)
{
	const struct bciop_profile *profile = amp->profile;

	switch (tag) {
	case BCIOP_ERROR:
		fw_bciop_send(amp, tag, amp->last_error, 1);
		break;
	case BCIOP_INIT:
		mark_done(amp, BCIOP_NO_INIT);
		fw_bciop_send(amp, tag, VERSION, 1);
		break;
	case BCIOP_IDENT:
		send_ident(amp);
		break;
	case BCIOP_DATA_FORMAT:
		mark_done(amp, BCIOP_NO_DATA_FORMAT);
		send_format(amp, tag, profile->width, profile->is_signed << 7 | profile->code << 4);
		break;
	case BCIOP_TIMESTAMP_FORMAT:
	case BCIOP_TIMESTAMP:
		answer_timestamp_request(amp, tag);
		break;
	case BCIOP_TIMESTAMP_QUANT:
		mark_done(amp, BCIOP_NO_TIMESTAMP_QUANT);
		send_quant(amp);
		break;
	case BCIOP_SAMPLING_FREQUENCY:
		mark_done(amp, BCIOP_NO_SAMPLING_FREQUENCY);
		fw_bciop_send(amp, tag, amp->divider, 1);
		break;
	case BCIOP_ACQUISITION_STATUS:
		fw_bciop_send(amp, tag, amp->status, 1);
		break;
	case BCIOP_CHANNEL:
		fw_bciop_send(amp, tag, amp->channel, 1);
		break;
	default:
		answer_data_request(amp, tag);
	}
}

/* The rate runs from 1 Hz to the profile's limit, and stays as it is during an acquisition. */
static bool set_timing(struct bciop *amp, uint32_t quant_ns, uint32_t divider)
{
	if (quant_ns == 0 || divider == 0)
		return false;

	if (amp->status == BCIOP_FREE_RUNNING || amp->status == BCIOP_SINGLE_SHOT ||
	    quant_ns > BCIOP_NS_PER_SECOND / divider ||
	    quant_ns * divider < BCIOP_NS_PER_SECOND / amp->profile->fastest_hz) {
		fw_bciop_send_error(amp, BCIOP_NOT_SUPPORTED);
		return false;
	}

	amp->quant_ns = quant_ns;
	amp->divider = (uint8_t)divider;
	return true;
}

/* Returns whether the value was taken. */
static bool assign(struct bciop *amp, enum bciop_tag tag, uint32_t value, uint8_t length)
{
	if (tag == BCIOP_TIMESTAMP_QUANT && (length == 1 || length == 4))
		return set_timing(amp, length == 1 ? value * SHORT_QUANT_NS : value, amp->divider);
	if (tag == BCIOP_SAMPLING_FREQUENCY && length == 1)
		return set_timing(amp, amp->quant_ns, value);

	if (tag == BCIOP_CHANNEL && length == 1 && value < amp->profile->channels) {
		amp->channel = (uint8_t)value;
		return true;
	}

	if (tag == BCIOP_ACQUISITION_STATUS && length == 1 && value <= BCIOP_FREE_RUNNING) {
		if (value != BCIOP_NOT_RUNNING && !require(amp, BCIOP_NO_SAMPLING_FREQUENCY))
			return false;
		fw_bciop_set_status(amp, (enum bciop_status)value);
		return true;
	}

	/* The formats are the converter's own. */
	if ((tag == BCIOP_DATA_FORMAT && length == 2) ||
	    (tag == BCIOP_TIMESTAMP_FORMAT && length <= 2))
		fw_bciop_send_error(amp, BCIOP_NOT_SUPPORTED);
	return false;
}

bool fw_bciop_obey(struct bciop *amp, uint8_t tag, uint8_t length)
{
	if (tag > BCIOP_SAMPLING_FREQUENCY && tag != BCIOP_ACQUISITION_STATUS &&
	    (tag < BCIOP_CHANNEL || tag > BCIOP_SIMULTANEOUS))
		return false;

	if (length > BCIOP_MAX_COMMAND || (tag > BCIOP_INIT && !require(amp, BCIOP_NO_INIT)))
		return true;

	if (length == 0 || assign(amp, tag, fw_bciop_received_number(amp), length))
		answer(amp, tag);
	return true;
}
