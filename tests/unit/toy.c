/* SPDX-License-Identifier: MIT */

#include "toy.h"

#include <bioamp/protocol.h>
#include <stdio.h>

enum kind {
	KIND_DATA,
	KIND_GAIN,
	KIND_RATE
};

static enum bioamp_scan scan(const void *state, const uint8_t *bytes, size_t size,
			     struct bioamp_frame *frame)
{
	(void)state;
	if (bytes[0] != 0xf5 || (size > 1 && bytes[1] != 0x5f))
		return BIOAMP_SCAN_NOTHING;
	if (size < TOY_FRAME)
		return BIOAMP_SCAN_MORE;

	frame->size = TOY_FRAME;
	frame->kind = bytes[2];
	frame->evidence = 32;

	return bytes[2] <= KIND_RATE ? BIOAMP_SCAN_FRAME : BIOAMP_SCAN_DAMAGED;
}

static void add_streams(bioamp_link *link, const bioamp_options *options, double rate)
{
	struct bioamp_stream_info info = {
		.name = "eeg",
		.rate = rate,
		.channels = 1,
		.labels = BIOAMP_STRINGS(bioamp_options_get(options, "label")),
		.kind = BIOAMP_KIND_EEG,
		.unit = "uV",
		.bits = 32,
		.is_signed = true,
		.counter_bits = (int32_t)bioamp_options_number(options, "bits", 0),
		.counter_step = bioamp_options_number(options, "step", 0),
	};

	bioamp_link_add_stream(link, &info);
	info.name = "line";
	info.kind = BIOAMP_KIND_DIGITAL;
	bioamp_link_add_stream(link, &info);
}

static void take(bioamp_link *link, void *state, const uint8_t *bytes,
		 const struct bioamp_frame *frame)
{
	int64_t counter = (int64_t)bioamp_get_be(bytes + 3, 4);
	int64_t value = bioamp_signed(bioamp_get_be(bytes + 7, 4), 32), line = value >> 8 & 1;

	if (frame->kind == KIND_RATE) {
		add_streams(link, *(const bioamp_options **)state, (double)value);
		return;
	}
	if (frame->kind == KIND_GAIN) {
		bioamp_link_scale(link, 0, 0, (double)value, 0);
		return;
	}

	bioamp_link_emit(link, 0, counter, &value, 1);
	if (bytes[11])
		bioamp_link_mark(link, 0, (char[]){ (char)bytes[11], '\0' });
	bioamp_link_emit(link, 1, counter, &line, 1);
}

static int32_t setup(bioamp_link *link, void *state, const bioamp_options *options)
{
	*(const bioamp_options **)state = options;
	add_streams(link, options, TOY_RATE);

	return 0;
}

static const struct bioamp_protocol toy = {
	.size = sizeof(toy),
	.version = BIOAMP_PROTOCOL_VERSION,
	.name = "toy",
	.options =
		(const struct bioamp_param[]){
			{ .key = "bits",
			  .type = BIOAMP_TYPE_INTEGER,
			  .maximum = 32,
			  .default_value = "8" },
			{ .key = "step",
			  .type = BIOAMP_TYPE_INTEGER,
			  .minimum = 1,
			  .maximum = 1000,
			  .default_value = "1" },
			{ .key = "label", .default_value = "X" },
			{ 0 },
		},
	.state_size = sizeof(const bioamp_options *),
	.setup = setup,
	.scan = scan,
	.decode = take,
};

int toy_register(void **state)
{
	(void)state;

	return bioamp_protocol_register(&toy);
}

static void add_frame(struct bytes *bytes, enum kind kind, uint32_t counter, int32_t value,
		      uint8_t mark)
{
	bytes_add_be(bytes, 0xf55f00U | kind, 3);
	bytes_add_be(bytes, counter, 4);
	bytes_add_be(bytes, (uint32_t)value, 4);
	bytes_add_be(bytes, mark, 1);
}

void toy_frame(struct bytes *bytes, uint32_t counter, int32_t value, uint8_t mark)
{
	add_frame(bytes, KIND_DATA, counter, value, mark);
}

void toy_frames(struct bytes *bytes, int32_t first, int32_t end)
{
	for (int32_t n = first; n < end; n++)
		toy_frame(bytes, (uint32_t)n, n, 0);
}

void toy_gain(struct bytes *bytes, int32_t scale)
{
	add_frame(bytes, KIND_GAIN, 0, scale, 0);
}

void toy_rate(struct bytes *bytes, int32_t rate)
{
	add_frame(bytes, KIND_RATE, 0, rate, 0);
}

bioamp_device *toy_decoder(const char *text)
{
	bioamp_options *options = options_from(text);
	bioamp_device *decoder;

	assert_int_equal(bioamp_options_set(options, "protocol", "toy"), 0);
	assert_int_equal(bioamp_decoder_open(&decoder, options), 0);
	bioamp_options_free(options);

	return decoder;
}

void toy_feed(bioamp_device *decoder, struct bytes *bytes, double arrival)
{
	assert_int_equal(bioamp_decoder_feed(decoder, bytes->data, (int32_t)bytes->size, arrival),
			 0);
	bytes_free(bytes);
}
