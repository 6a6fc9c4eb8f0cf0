/* SPDX-License-Identifier: MIT */

/* The stream that the user asks for with --stream, --rate and the like. */

#include "tool.h"

int derive_stream(struct session *session)
{
	const struct args *args = session->args;
	int32_t stream = args->stream ? bioamp_stream_find(session->device, args->stream) : 0;
	const char *source;
	char name[64];

	if (stream >= 0 && args->recipe) {
		source = bioamp_stream_name(session->device, stream);
		snprintf(name, sizeof(name), "%.50s-derived", source ? source : "");
		stream = bioamp_derive(session->device, stream, name, args->recipe);
	}
	if (stream >= 0)
		session->stream = stream;

	return session_check(session, stream);
}
