/* SPDX-License-Identifier: MIT */

/*
 * Memory does not grow with the input. A device may allocate for a new stream, rate or
 * description, which have limits of their own, and for nothing else. Without AddressSanitizer
 * nothing is seen.
 */

#include "fuzz.h"

/* With the option buffer=0.1, which every target sets. */
#define MOST_HELD ((size_t)128 << 20)
#define LARGEST_RING ((size_t)1 << 30)

size_t __sanitizer_get_current_allocated_bytes(void) __attribute__((weak));

static size_t heap_size(void)
{
	return __sanitizer_get_current_allocated_bytes ? __sanitizer_get_current_allocated_bytes()
						       : 0;
}

static size_t size_of_rings(const bioamp_link *link)
{
	size_t total = 0;

	for (int32_t i = 0; link && i < link->timeline.count; i++) {
		const struct ba_stream *stream = &link->timeline.tracks[i].stream;
		size_t row = sizeof(struct ba_row) + (size_t)stream->channels * sizeof(int64_t);

		require(stream->capacity * row <= LARGEST_RING);
		total += stream->capacity * row;
	}

	return total;
}

/* It rises whenever the device has had cause to allocate. */
static size_t described(const struct ba_session *session)
{
	const bioamp_link *link = session->link;

	if (!link)
		return 0;

	return 1 + (size_t)link->timeline.count + link->settings.count + link->settings.allocated +
	       link->commands.count + link->commands.allocated + size_of_rings(link);
}

void memory_watch(struct memory *memory, bioamp_device *device)
{
	const struct ba_session *session = device->session;
	struct memory before = *memory;

	/* Detection keeps the bytes, up to a limit, as does a device that has yet to start. */
	if (ba_session_is_searching(session) || !session->ever_started || session->backlog.first)
		return;

	*memory = (struct memory){ heap_size(), described(session) };
	require_no_growth(&before, memory);
}

void memory_close(struct memory *memory, bioamp_device *device)
{
	const bioamp_link *link;
	size_t most = MOST_HELD;

	/* The size of the heap is not exact while a thread ends. */
	ba_thread_join(&device->session->reader);

	/* A BCIOP device may claim any rate, and the size of its rings follows that. */
	link = device->session->link;
	if (link && strcmp(link->protocol->name, "bciop") == 0)
		most += size_of_rings(link);

	*memory = (struct memory){ heap_size(), described(device->session) };
	bioamp_close(device);
	memory->bytes -= heap_size();
	require(memory->bytes <= most);
}

void require_no_growth(const struct memory *before, const struct memory *after)
{
	require(after->bytes <= before->bytes || after->described != before->described);
}
