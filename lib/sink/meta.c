/* SPDX-License-Identifier: MIT */

#include "sink/meta.h"

#include "sink/events.h"

const struct ba_meta ba_meta_marks = {
	.name = "marks",
	.type = "Markers",
	.channel_type = "Marker",
	.channels = 1,
	.labels = { "text" },
};

const struct ba_meta ba_meta_events = {
	.name = "events",
	.type = "Events",
	.channel_type = "Event",
	.channels = BA_EVENT_COLUMNS,
	.labels = { "kind", "stream", "index", "value", "text" },
};

static const char *type_of(enum bioamp_kind kind)
{
	static const char *const types[] = {
		[BIOAMP_KIND_OTHER] = "Misc",
		[BIOAMP_KIND_EEG] = "EEG",
		[BIOAMP_KIND_AUX] = "AUX",
		[BIOAMP_KIND_DIGITAL] = "Digital",
		[BIOAMP_KIND_IMPEDANCE] = "Impedance",
		[BIOAMP_KIND_DC] = "DC",
		[BIOAMP_KIND_ACCEL] = "Accelerometer",
	};

	return types[(size_t)kind < BA_COUNT(types) ? kind : BIOAMP_KIND_OTHER];
}

/* The conventions spell units out. */
static const char *unit_of(const char *unit)
{
	static const char *const names[][2] = {
		{ "uV", "microvolts" },   { "mV", "millivolts" }, { "V", "volts" },
		{ "ms", "milliseconds" }, { "s", "seconds" },
	};

	for (size_t i = 0; i < BA_COUNT(names); i++) {
		if (strcmp(unit, names[i][0]) == 0)
			return names[i][1];
	}

	return unit;
}

void ba_meta_describe(struct ba_meta *meta, const struct ba_sink *sink, int32_t stream)
{
	bioamp_device *device = sink->device;
	const struct ba_stream *from;

	ba_handle_enter(device);
	from = ba_handle_stream(device, stream);

	meta->name = from->name;
	meta->channel_type = type_of(from->kind);
	/* Programs take the first or the last stream of the type EEG, so only one has it. */
	meta->type =
		from->kind == BIOAMP_KIND_EEG && stream != sink->lead ? "ExG" : meta->channel_type;
	meta->unit = unit_of(from->unit);
	meta->filters = from->real ? from->filters : NULL;
	meta->channels = from->channels;
	meta->bits = from->bits;
	meta->is_signed = from->is_signed;
	meta->irregular = from->sparse;
	for (int32_t i = 0; i < from->channels; i++)
		meta->labels[i] = from->labels[i];

	ba_handle_leave(device, 0);
}
