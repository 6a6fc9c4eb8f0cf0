/* SPDX-License-Identifier: MIT */

/* What a device tells of itself, its streams and its link. */

#include "handle/handle.h"
#include "text.h"

/* What the getters need of a channel, copied out under the lock. */
struct channel {
	const char *stream_name;
	const char *filters;
	const char *label;
	const char *unit;
	double rate;
	double scale;
	double offset;
	int32_t count;
	int32_t kind;
	int32_t bits;
	int32_t is_signed;
};

static struct channel look_up(bioamp_device *device, int32_t number, int32_t channel)
{
	const int32_t bad = BIOAMP_ERR_ARGUMENT;
	struct channel found = { NULL, NULL, NULL, NULL, NAN, NAN, NAN, bad, bad, bad, bad };
	const struct ba_stream *stream;

	if (!ba_handle_enter(device))
		return found;

	stream = ba_handle_stream(device, number);
	if (stream && channel >= 0 && channel < stream->channels) {
		const struct ba_epoch *epoch = ba_stream_epoch(stream, stream->epoch);

		found = (struct channel){
			.stream_name = stream->name,
			.filters = stream->filters,
			.label = stream->labels[channel],
			.unit = stream->unit,
			.rate = epoch->rate,
			.scale = epoch->factors[channel],
			.offset = epoch->factors[stream->channels + channel],
			.count = stream->channels,
			.kind = (int32_t)stream->kind,
			.bits = stream->bits,
			.is_signed = stream->is_signed,
		};
	} else if (stream) {
		ba_set_error("there is no channel %d; %s has %d", channel, stream->name,
			     stream->channels);
	}

	ba_handle_leave(device, 0);

	return found;
}

BIOAMP_API const char *bioamp_stream_name(bioamp_device *device, int32_t stream)
{
	return look_up(device, stream, 0).stream_name;
}

BIOAMP_API const char *bioamp_stream_filters(bioamp_device *device, int32_t stream)
{
	return look_up(device, stream, 0).filters;
}

BIOAMP_API double bioamp_stream_rate(bioamp_device *device, int32_t stream)
{
	return look_up(device, stream, 0).rate;
}

/* Gives the rate at an index, and the index at which it ends or BIOAMP_END; or NaN and an error. */
static struct ba_stretch stretch_at(bioamp_device *device, int32_t number, int64_t index)
{
	struct ba_stretch found = { BIOAMP_ERR_ARGUMENT, NAN };
	const struct ba_stream *stream;

	if (!ba_handle_enter(device))
		return found;

	stream = ba_handle_stream(device, number);
	if (stream) {
		const struct ba_rates *rates = &stream->rates;
		int at = ba_rates_find(rates, index);

		if (index < 0 || index >= stream->next_index)
			ba_set_error("%s has had no index %lld", stream->name, (long long)index);
		else if (at < 0)
			ba_set_error("the rate of %s has changed over %d times since that sample",
				     stream->name, BA_RATES - 1);
		else
			found = (struct ba_stretch){ at + 1 < rates->count
							     ? rates->stretches[at + 1].index
							     : BIOAMP_END,
						     rates->stretches[at].rate };
	}
	ba_handle_leave(device, 0);

	return found;
}

BIOAMP_API double bioamp_stream_rate_at(bioamp_device *device, int32_t stream, int64_t index)
{
	return stretch_at(device, stream, index).rate;
}

BIOAMP_API int64_t bioamp_stream_rate_end(bioamp_device *device, int32_t stream, int64_t index)
{
	return stretch_at(device, stream, index).index;
}

BIOAMP_API int32_t bioamp_channel_count(bioamp_device *device, int32_t stream)
{
	return look_up(device, stream, 0).count;
}

BIOAMP_API const char *bioamp_channel_label(bioamp_device *device, int32_t stream, int32_t channel)
{
	return look_up(device, stream, channel).label;
}

BIOAMP_API int32_t bioamp_channel_set_label(bioamp_device *device, int32_t stream, int32_t channel,
					    const char *label)
{
	struct ba_session *session;

	if (!label)
		return ba_null_argument();

	session = ba_handle_enter(device);
	if (!session)
		return BIOAMP_ERR_ARGUMENT;

	return ba_handle_leave(device, ba_handle_stream(device, stream)
					       ? ba_label_set(session, stream, channel, label)
					       : BIOAMP_ERR_ARGUMENT);
}

BIOAMP_API int32_t bioamp_channel_kind(bioamp_device *device, int32_t stream, int32_t channel)
{
	return look_up(device, stream, channel).kind;
}

BIOAMP_API const char *bioamp_channel_unit(bioamp_device *device, int32_t stream, int32_t channel)
{
	return look_up(device, stream, channel).unit;
}

BIOAMP_API double bioamp_channel_scale(bioamp_device *device, int32_t stream, int32_t channel)
{
	return look_up(device, stream, channel).scale;
}

BIOAMP_API double bioamp_channel_offset(bioamp_device *device, int32_t stream, int32_t channel)
{
	return look_up(device, stream, channel).offset;
}

BIOAMP_API int32_t bioamp_channel_bits(bioamp_device *device, int32_t stream, int32_t channel)
{
	return look_up(device, stream, channel).bits;
}

BIOAMP_API int32_t bioamp_channel_is_signed(bioamp_device *device, int32_t stream, int32_t channel)
{
	return look_up(device, stream, channel).is_signed;
}

BIOAMP_API int32_t bioamp_stream_count(bioamp_device *device)
{
	const struct ba_session *session = ba_handle_enter(device);

	if (!session)
		return BIOAMP_ERR_ARGUMENT;

	return ba_handle_leave(device, session->link ? session->link->timeline.count : 0);
}

BIOAMP_API int32_t bioamp_stream_find(bioamp_device *device, const char *name)
{
	char valid[BA_MESSAGE_SIZE / 2] = "";
	int32_t count = name ? bioamp_stream_count(device) : ba_null_argument();

	for (int32_t i = 0; i < count; i++) {
		const char *own = bioamp_stream_name(device, i);

		if (own && strcmp(own, name) == 0)
			return i;
		ba_text_list(valid, sizeof(valid), own);
	}

	return count < 0 ? count
			 : ba_fail(BIOAMP_ERR_ARGUMENT, "unknown stream '%.100s'; valid: %s", name,
				   valid[0] ? valid : "none yet");
}

BIOAMP_API int32_t bioamp_is_started(bioamp_device *device)
{
	const struct ba_session *session = ba_handle_enter(device);

	return session ? ba_handle_leave(device, session->started) : BIOAMP_ERR_ARGUMENT;
}

BIOAMP_API const char *bioamp_device_protocol(bioamp_device *device)
{
	const struct ba_session *session = ba_handle_enter(device);
	const char *name;

	if (!session)
		return NULL;

	name = session->link ? session->link->protocol->name : NULL;
	ba_handle_leave(device, 0);

	return name;
}

static const bioamp_param *param_at(bioamp_device *device, bool command, int32_t number)
{
	const struct ba_session *session = ba_handle_enter(device);
	const bioamp_param *param = NULL;

	if (!session)
		return NULL;

	if (session->link) {
		const struct ba_catalog *catalog =
			command ? &session->link->commands : &session->link->settings;

		if (number >= 0 && (size_t)number < catalog->count)
			param = catalog->entries[number].param;
	}
	ba_handle_leave(device, 0);

	return param;
}

BIOAMP_API const bioamp_param *bioamp_device_setting(bioamp_device *device, int32_t setting)
{
	return param_at(device, false, setting);
}

BIOAMP_API const bioamp_param *bioamp_device_command(bioamp_device *device, int32_t command)
{
	return param_at(device, true, command);
}
