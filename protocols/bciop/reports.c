/* SPDX-License-Identifier: MIT */

/* The packets that carry no samples. Each counts alike, whether or not it was asked for. */

#include "bciop.h"

const char *bioamp_bciop_error_text(int code)
{
	static const struct {
		int code;
		const char *text;
	} errors[] = {
		{ 0x00, "INIT was not performed" },
		{ 0x01, "DATA FORMAT was not requested" },
		{ 0x02, "TIMESTAMP FORMAT was not requested" },
		{ 0x03, "TIMESTAMP QUANT was not set" },
		{ 0x04, "SAMPLING FREQUENCY was not requested" },
		{ BCIOP_UNSUPPORTED, "the feature is not supported" },
		{ BCIOP_BUFFER_EMPTY, "the buffer is empty" },
		{ BCIOP_BUFFER_FULL, "the buffer is full" },
		{ BCIOP_FATAL, "an internal error" },
		{ 0x90, "no communication with the ADC" },
		{ 0x91, "an internal error of the ADC" },
		{ 0xA0, "no communication with the DAC" },
		{ 0xA1, "an internal error of the DAC" },
	};

	for (size_t i = 0; i < sizeof(errors) / sizeof(errors[0]); i++) {
		if (errors[i].code == code)
			return errors[i].text;
	}

	return "an undefined error";
}

/* An empty buffer is the ordinary answer to a poll, and a full one the answer to nothing. */
static bool is_refusal(const struct bciop *device, uint8_t code)
{
	if (device->awaited == BCIOP_NONE || code == BCIOP_BUFFER_FULL)
		return false;

	return code != BCIOP_BUFFER_EMPTY || (device->awaited == BCIOP_DATA && !device->polling);
}

static void take_error(bioamp_link *link, struct bciop *device, uint8_t code)
{
	const char *text = bioamp_bciop_error_text(code);

	if (code == BCIOP_BUFFER_EMPTY && device->polling && device->awaited != BCIOP_ERROR)
		return;

	if (device->awaited == BCIOP_ERROR) {
		bioamp_link_update(link, "last_error", "0x%02X: %s", code, text);
	} else if (is_refusal(device, code)) {
		device->refusal = code;
		bioamp_link_answer(link);
	} else if (code != BCIOP_BUFFER_EMPTY) {
		bioamp_link_notify(link,
				   code & BCIOP_FATAL ? BIOAMP_EVENT_ERROR : BIOAMP_EVENT_WARNING,
				   "the device reports error 0x%02X: %s", code, text);
	}
}

void bioamp_bciop_show_format(bioamp_link *link, const struct bciop_format *format)
{
	if (format->width)
		bioamp_link_update(link, "format", "%c%u%s", format->is_signed ? 's' : 'u',
				   8 * format->width, format->gray ? " gray" : "");
	if (format->stamp_width)
		bioamp_link_update(link, "timestamp_bits", "%u", 8 * format->stamp_width);
	if (format->quant_ns)
		bioamp_link_update(link, "quant", "%lu", (unsigned long)format->quant_ns);
	if (format->divider)
		bioamp_link_update(link, "divider", "%u", format->divider);
}

static bool is_same_format(const struct bciop_format *one, const struct bciop_format *other)
{
	return one->width == other->width && one->is_signed == other->is_signed &&
	       one->gray == other->gray && one->stamp_width == other->stamp_width &&
	       one->quant_ns == other->quant_ns && one->divider == other->divider;
}

static void take_format(bioamp_link *link, struct bciop *device, uint8_t tag, const uint8_t *value,
			size_t length)
{
	struct bciop_format format = device->format;

	if (tag == BCIOP_DATA_FORMAT) {
		format.width = value[0];
		format.is_signed = value[1] >> 7;
		format.gray = (value[1] >> 4 & 7) == BCIOP_GRAY;
	} else if (tag == BCIOP_STAMP_FORMAT) {
		format.stamp_width = value[0];
	} else if (tag == BCIOP_QUANT) {
		format.quant_ns = length == 1 ? value[0] * BCIOP_SHORT_QUANT_NS
					      : (uint32_t)bciop_get(&format, value, length);
	} else {
		format.divider = value[0];
	}

	if (is_same_format(&format, &device->format))
		return;
	if (format.quant_ns && format.divider)
		format.rate = 1e9 / ((double)format.quant_ns * format.divider);

	/* No row may mix two formats. */
	bioamp_bciop_end_survey(link, device);
	bioamp_bciop_end_cycle(link, device);
	device->format = format;
	bioamp_bciop_show_format(link, &format);
	bioamp_bciop_describe(link, device);
}

void bioamp_bciop_take_status(bioamp_link *link, struct bciop *device, enum bciop_status status)
{
	if (status == device->status)
		return;

	/* A device that stops has shown all its channels. */
	bioamp_bciop_end_survey(link, device);
	bioamp_bciop_end_cycle(link, device);
	device->status = status;

	if (status == BCIOP_FAILED) {
		bioamp_link_notify(link, BIOAMP_EVENT_ERROR,
				   "the device has stopped with an error");
	} else if (status != BCIOP_STOPPED) {
		device->on_demand = status == BCIOP_SINGLE_SHOT;
		bioamp_link_on_demand(link, device->on_demand);
		bioamp_bciop_describe(link, device);
		if (!device->on_demand)
			bioamp_link_restart(link);
	}
}

/* These change all the time, which is worth no event, so they are noted only when asked for. */
static void show_reading(bioamp_link *link, uint8_t tag, uint64_t value)
{
	static const char *const states[] = { "stopped", "single", "free" };

	if (tag == BCIOP_STATUS)
		bioamp_link_update(link, "status", "%s",
				   value <= BCIOP_FREE_RUNNING ? states[value] : "error");
	else
		bioamp_link_update(link, tag == BCIOP_STAMP ? "timestamp" : "channel", "%lu",
				   (unsigned long)value);
}

void bioamp_bciop_take_report(bioamp_link *link, struct bciop *device, uint8_t tag,
			      const uint8_t *value, size_t length)
{
	switch (tag) {
	case BCIOP_ERROR:
		take_error(link, device, value[0]);
		break;
	case BCIOP_INIT:
		bioamp_link_update(link, "version", "%d.%d", value[0] >> 4, value[0] & 0x0F);
		break;
	case BCIOP_IDENT:
		bioamp_link_update(link, "ident", "%.*s", (int)length, (const char *)value);
		break;
	case BCIOP_STATUS:
		bioamp_bciop_take_status(link, device, value[0]);
		if (device->awaited == BCIOP_DATA && value[0] == BCIOP_STOPPED)
			bioamp_link_answer(link);
		break;
	case BCIOP_CHANNEL:
		device->channel = value[0];
		device->channel_is_fresh = true;
		break;
	case BCIOP_STAMP:
		break;
	default:
		take_format(link, device, tag, value, length);
	}

	if (tag != device->awaited)
		return;

	if (tag == BCIOP_STATUS || tag == BCIOP_STAMP || tag == BCIOP_CHANNEL)
		show_reading(link, tag, bciop_get(&device->format, value, length));
	bioamp_link_answer(link);
}
