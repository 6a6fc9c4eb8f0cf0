/* SPDX-License-Identifier: MIT */

/* A plug-in in C++11, whose frames are "C++" and one count. */

#include <algorithm>
#include <bioamp/protocol.h>
#include <cstring>

static int32_t setup(bioamp_link *link, void *, const bioamp_options *)
{
	static const char *const labels[] = { "Cz", nullptr };
	bioamp_stream_info info{};

	info.name = "eeg";
	info.rate = 100;
	info.channels = 1;
	info.labels = labels;
	info.bits = 8;

	return bioamp_link_add_stream(link, &info);
}

static bioamp_scan scan(const void *, const uint8_t *bytes, size_t size, bioamp_frame *frame)
{
	if (memcmp(bytes, "C++", std::min<size_t>(size, 3)) != 0)
		return BIOAMP_SCAN_NOTHING;

	frame->size = 4;
	frame->evidence = 24;

	return size < frame->size ? BIOAMP_SCAN_MORE : BIOAMP_SCAN_FRAME;
}

static void decode(bioamp_link *link, void *, const uint8_t *bytes, const bioamp_frame *)
{
	const int64_t count = bytes[3];

	bioamp_link_emit(link, 0, BIOAMP_NO_COUNTER, &count, 1);
}

const bioamp_protocol bioamp_plugin = [] {
	bioamp_protocol protocol{};

	protocol.size = sizeof(protocol);
	protocol.version = BIOAMP_PROTOCOL_VERSION;
	protocol.name = "cpp";
	protocol.setup = setup;
	protocol.scan = scan;
	protocol.decode = decode;

	return protocol;
}();
