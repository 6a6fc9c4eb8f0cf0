/* SPDX-License-Identifier: MIT */

#include "derive/derived.h"

#include "derive/filter.h"
#include "derive/resampler.h"
#include "derive/scale.h"
#include "text.h"

/* Contiguous samples that are this much further apart than they should be have a pause between. */
#define PAUSE 0.1

/*
 * Output n lies at n * ratio in the source, both counted from where the present rate began.
 * Its index is n + `to_index`.
 */
struct ba_derived {
	struct ba_track *track;
	const struct ba_track *source;
	struct ba_recipe recipe;
	struct ba_filter filter;
	struct ba_resampler *resampler;
	bool failed;

	uint64_t position; /* Of the source's next row. */
	uint64_t epoch;
	double source_rate;
	double ratio;
	int64_t from_index;
	int64_t to_index;
	int64_t next; /* The first output that is not yet placed. */

	bool running;
	int64_t due; /* The source's index that would follow on, and the time before it. */
	double time;
};

static void write_row(void *context, const struct ba_wish *wish, const double *values)
{
	struct ba_derived *derived = context;
	struct ba_track *track = derived->track;
	struct ba_stream *stream = &track->stream;
	double rate = ba_stream_rate(stream);
	int64_t index, missing;

	/* The first delivered has the index 0, wherever in the source that is. */
	if (stream->tail == 0)
		derived->to_index = -wish->number;
	index = wish->number + derived->to_index;
	missing = index - stream->next_index;

	if (missing > 0) {
		struct bioamp_event *gap = ba_timeline_add(track->timeline, BIOAMP_EVENT_GAP);

		gap->stream = track->number;
		gap->index = stream->next_index;
		gap->time = stream->last_time + 1 / rate;
		gap->value = missing;
		gap->cause = derived->source->cause ? derived->source->cause : BIOAMP_CAUSE_LOST;
		gap->estimated = derived->source->estimated;
		stream->gaps++;
		track->cause = gap->cause;
	}

	stream->last_time = fmax(wish->time, stream->last_time + BA_LEAST_STEP);
	*ba_stream_row(stream, stream->tail) =
		(struct ba_row){ index, stream->last_time, stream->epoch };
	memcpy(ba_stream_counts(stream, stream->tail), values,
	       (size_t)stream->channels * sizeof(*values));
	stream->epoch_used = true;
	stream->tail++;
	ba_stream_publish(stream);
}

static void halt(struct ba_derived *derived)
{
	if (derived->resampler)
		ba_resampler_drain(derived->resampler);
	derived->running = false;
}

/* Builds the filters for a rate of the source, which begins at one of its indices. */
static int plan(struct ba_derived *derived, double rate, int64_t index)
{
	const struct ba_recipe *recipe = &derived->recipe;
	double own = recipe->rate > 0 ? recipe->rate : rate;
	int ret = ba_recipe_check(recipe, rate);

	halt(derived);
	ba_filter_clear(&derived->filter);
	ba_resampler_free(derived->resampler);
	derived->resampler = NULL;

	derived->source_rate = rate;
	derived->ratio = rate / own;
	derived->from_index = derived->due = index;
	derived->to_index += derived->next;
	derived->next = 0;

	if (ret == 0)
		ret = ba_filter_init(&derived->filter, recipe, rate);

	/* A power is smooth already, and is wanted without the resampler's delay. */
	if (ret == 0 && own != rate && !ba_recipe_has_power(recipe))
		ret = ba_resampler_new(&derived->resampler, recipe->channel_count, rate, own,
				       write_row, derived);

	return ret;
}

/* Gives the stream a scale at which its counts cover all that the source can send. */
static void rescale(struct ba_derived *derived, uint64_t number)
{
	const struct ba_stream *source = &derived->source->stream;
	const struct ba_epoch *epoch = ba_stream_epoch(source, number);
	struct ba_stream *stream = &derived->track->stream;

	for (int32_t i = 0; i < stream->channels; i++) {
		double scale = ba_scale_of(&derived->recipe, source, number, i);

		/* It never shrinks, as louder samples may still be in the filters. */
		if (stream->tail > 0 || derived->running)
			scale = fmax(scale, ba_stream_epoch(stream, stream->epoch)->factors[i]);
		ba_stream_set_scale(stream, i, scale, 0);
	}

	ba_stream_set_rate(stream, derived->recipe.rate > 0 ? derived->recipe.rate : epoch->rate);
	derived->epoch = number;
}

static void gather(const struct ba_derived *derived, double *values)
{
	const struct ba_recipe *recipe = &derived->recipe;
	double all[BIOAMP_MAX_CHANNELS], reference = 0;

	ba_stream_values(&derived->source->stream, derived->position, all);
	for (int32_t i = 0; i < recipe->reference_count; i++)
		reference += all[recipe->references[i]];
	if (recipe->reference_count > 0)
		reference /= recipe->reference_count;

	for (int32_t i = 0; i < recipe->channel_count; i++)
		values[i] = all[recipe->channels[i]] - reference;
}

/* The first output that lies at or after a place in the source. */
static int64_t output_from(const struct ba_derived *derived, int64_t place)
{
	return (int64_t)ceil(((double)place - 1e-6) / derived->ratio);
}

/* Places the outputs that lie from this row up to the next. */
static void place_outputs(struct ba_derived *derived, const struct ba_row *row,
			  const double *values)
{
	const struct ba_timeline *timeline = derived->track->timeline;
	double spacing = timeline->clock.line.slope / derived->source_rate;
	double last = round(timeline->duration * derived->source_rate / derived->ratio);
	int64_t place = row->index - derived->from_index;

	/* Even a gap too short to hold an output costs one, so that it still shows. */
	if (row->index > derived->due && derived->next > 0)
		derived->next++;
	derived->next = BA_MAX(derived->next, output_from(derived, place));

	for (; derived->next < output_from(derived, place + 1); derived->next++) {
		double beyond = (double)derived->next * derived->ratio - (double)place;
		struct ba_wish wish = { derived->next, row->time };

		if (derived->from_index == 0 && (double)wish.number >= last)
			return;

		if (derived->resampler) {
			wish.time += beyond * spacing;
			ba_resampler_want(derived->resampler, &wish);
		} else {
			write_row(derived, &wish, values);
		}
	}
}

/* As many seconds as the source's ring holds, so that one read fills neither first. */
static double rows_needed(const struct ba_derived *derived)
{
	return fmax(2 * (double)derived->source->stream.capacity / derived->ratio, 1024);
}

static int take_row(struct ba_derived *derived)
{
	const struct ba_stream *source = &derived->source->stream;
	const struct ba_row *row = ba_stream_row(source, derived->position);
	double rate = ba_stream_epoch(source, row->epoch)->rate, values[BIOAMP_MAX_CHANNELS];

	if (rate != derived->source_rate && plan(derived, rate, row->index) < 0)
		return -1;
	if (!derived->running &&
	    ba_stream_reserve(&derived->track->stream, rows_needed(derived)) < 0)
		return -1;
	if (row->epoch != derived->epoch)
		rescale(derived, row->epoch);
	if (row->index == derived->due && row->time - derived->time > PAUSE + 4 / rate)
		halt(derived);

	gather(derived, values);
	if (!derived->running ||
	    !ba_filter_bridge(&derived->filter, row->index - derived->due, values))
		ba_filter_settle(&derived->filter, values);
	ba_filter_apply(&derived->filter, values);

	if (derived->resampler)
		ba_resampler_put(derived->resampler, row->index - derived->from_index, values);
	place_outputs(derived, row, values);

	derived->running = true;
	derived->due = row->index + 1;
	derived->time = row->time;

	return 0;
}

void ba_derived_advance(struct ba_derived *derived, bool halted)
{
	const struct ba_stream *source = &derived->source->stream;
	char text[BIOAMP_MAX_VALUE + 1];

	derived->position = BA_MAX(derived->position, ba_stream_oldest(source));
	for (; derived->position < source->head && !derived->failed; derived->position++) {
		if (take_row(derived) == 0)
			continue;

		ba_text_format(text, sizeof(text), "%s ends, as the rate of %s has changed: %s",
			       derived->track->stream.name, source->name, bioamp_last_error());
		ba_timeline_note(derived->track->timeline, BIOAMP_EVENT_ERROR, text);
		derived->failed = true;
	}

	if (halted && !derived->failed)
		halt(derived);
}

void ba_derived_free(struct ba_derived *derived)
{
	if (!derived)
		return;

	ba_filter_clear(&derived->filter);
	ba_resampler_free(derived->resampler);
	free(derived);
}

static int add_stream(struct ba_derived *derived, struct ba_timeline *timeline, const char *name)
{
	const struct ba_stream *source = &derived->source->stream;
	const struct ba_recipe *recipe = &derived->recipe;
	bool power = ba_recipe_has_power(recipe);
	const char *labels[BIOAMP_MAX_CHANNELS];
	char unit[BA_NAME_SIZE];
	const struct bioamp_stream_info info = {
		.name = name,
		.rate = recipe->rate > 0 ? recipe->rate : derived->source_rate,
		.channels = recipe->channel_count,
		.labels = labels,
		.kind = power ? BIOAMP_KIND_OTHER : source->kind,
		.unit = unit,
		.bits = ba_scale_bits(recipe, source),
		.is_signed = true,
		.sparse = source->sparse,
	};
	int ret;

	ba_text_format(unit, sizeof(unit), "%s%s", source->unit, power ? "^2" : "");
	for (int32_t i = 0; i < recipe->channel_count; i++)
		labels[i] = source->labels[recipe->channels[i]];

	ret = ba_timeline_add_track(timeline, &info, rows_needed(derived));
	if (ret < 0)
		return ret;

	derived->track = &timeline->tracks[ret];
	derived->track->derived = derived;
	derived->track->stream.real = true;
	ba_recipe_describe(recipe, source, derived->track->stream.filters, sizeof(source->filters));
	rescale(derived, source->epoch);

	return ret;
}

int ba_derived_add(struct ba_timeline *timeline, int32_t source, uint64_t position,
		   const char *name, const bioamp_options *options)
{
	const struct ba_stream *from = &timeline->tracks[source].stream;
	struct ba_derived *derived = calloc(1, sizeof(*derived));
	int ret = derived ? ba_recipe_read(&derived->recipe, from, options) : ba_no_memory();

	if (ret == 0) {
		derived->source = &timeline->tracks[source];
		derived->position = position;
		ret = plan(derived, ba_stream_rate(from), 0);
	}
	if (ret == 0)
		ret = add_stream(derived, timeline, name);
	if (ret < 0)
		ba_derived_free(derived);

	return ret;
}
