/* SPDX-License-Identifier: MIT */

/* A protocol whose frames are calls of the protocol interface, so that a test can make any. */

#include <bioamp/protocol.h>
#include <string.h>

struct call {
	char header;
	char name;
	uint8_t stream;
	uint8_t bits;
	uint8_t is_signed;
	uint8_t sparse;
	uint8_t unused[2];
	int64_t counter;
	int64_t count;
	double rate;
	double scale;
	double offset;
};

static int32_t setup(bioamp_link *link, void *state, const bioamp_options *options)
{
	(void)link;
	(void)state;
	(void)options;

	return 0;
}

static enum bioamp_scan scan(const void *state, const uint8_t *bytes, size_t size,
			     struct bioamp_frame *frame)
{
	(void)state;
	if (bytes[0] != '!')
		return BIOAMP_SCAN_NOTHING;
	if (size < sizeof(struct call))
		return BIOAMP_SCAN_MORE;

	frame->size = sizeof(struct call);
	frame->evidence = BIOAMP_PROOF;
	frame->sealed = true;

	return BIOAMP_SCAN_FRAME;
}

static void add_stream(bioamp_link *link, const struct call *call)
{
	const char name[] = { (char)('a' + call->stream), '\0' };
	const struct bioamp_stream_info info = {
		.name = name,
		.rate = call->rate,
		.channels = 1,
		.labels = BIOAMP_STRINGS(name),
		.kind = BIOAMP_KIND_EEG,
		.unit = "uV",
		.scale = call->scale,
		.offset = call->offset,
		.bits = call->bits,
		.is_signed = call->is_signed,
		.counter_bits = call->sparse ? 0 : 32,
		.counter_step = (double)call->count,
		.sparse = call->sparse,
	};

	bioamp_link_add_stream(link, &info);
}

static void decode(bioamp_link *link, void *state, const uint8_t *bytes,
		   const struct bioamp_frame *frame)
{
	struct call call;

	(void)state;
	memcpy(&call, bytes, frame->size);
	if (call.name == 'S')
		add_stream(link, &call);
	else if (call.name == 'E')
		bioamp_link_emit(link, call.stream, call.counter, &call.count, 1);
	else if (call.name == 'G')
		bioamp_link_scale(link, call.stream, 0, call.scale, call.offset);
	else if (call.name == 'M')
		bioamp_link_mark(link, call.stream, "scripted");
	else if (call.name == 'R')
		bioamp_link_restart(link);
}

const struct bioamp_protocol bioamp_plugin = {
	.size = sizeof(struct bioamp_protocol),
	.version = BIOAMP_PROTOCOL_VERSION,
	.name = "scripted",
	.title = "Calls from a test",
	.bauds = (const int32_t[]){ 9600, 0 },
	.setup = setup,
	.scan = scan,
	.decode = decode,
};
