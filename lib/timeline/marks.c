/* SPDX-License-Identifier: MIT */

/* A mark is stamped at once, but its sample is still on its way. So it waits here. */

#include "text.h"
#include "timeline/timeline.h"

static double spacing_of(const struct ba_track *track)
{
	return track->period * track->timeline->clock.line.slope;
}

/* The latest time whose nearest sample is published. */
static double reach_of(const struct ba_track *track)
{
	const struct ba_stream *stream = &track->stream;

	if (stream->head <= ba_stream_oldest(stream))
		return -INFINITY;

	return ba_stream_row(stream, stream->head - 1)->time + spacing_of(track) / 2;
}

/* Stream 0, and after its end the one that has replaced it. */
static const struct ba_track *track_at(const struct ba_timeline *timeline, double time)
{
	return time <= reach_of(&timeline->tracks[0]) ? &timeline->tracks[0] : timeline->main;
}

/* The index nearest to a time, which may lie in a gap or beyond the samples. */
static int64_t index_at(const struct ba_track *track, double time)
{
	const struct ba_stream *stream = &track->stream;
	uint64_t low = ba_stream_oldest(stream), high = stream->head;
	const struct ba_row *row;
	double index;

	if (low >= high)
		return stream->next_index;

	/* The last row that is not after it, or else the oldest. */
	while (high - low > 1) {
		uint64_t middle = low + (high - low) / 2;

		if (ba_stream_row(stream, middle)->time <= time)
			low = middle;
		else
			high = middle;
	}

	row = ba_stream_row(stream, low);
	index = (double)row->index + round((time - row->time) / spacing_of(track));
	if (high < stream->head && time > row->time) {
		const struct ba_row *next = ba_stream_row(stream, high);
		bool nearer = next->time - time < fmin(time - row->time, spacing_of(track));

		index = nearer ? (double)next->index : fmin(index, (double)next->index - 1);
	}

	return (int64_t)fmin(fmax(index, 0), 0x1p62);
}

static void place(struct ba_timeline *timeline, int number, bool estimated, bool last)
{
	struct ba_marks *marks = &timeline->marks;
	struct ba_mark *mark = &marks->waiting[number];
	struct bioamp_event *event = ba_timeline_note(timeline, BIOAMP_EVENT_MARK, mark->text);
	const struct ba_track *track = track_at(timeline, mark->time);
	int64_t index = index_at(track, mark->time);

	event->stream = track->number;
	event->index = last ? BA_MIN(index, BA_MAX(track->stream.next_index - 1, 0)) : index;
	event->time = mark->time;
	event->estimated = estimated;

	/* It is of a published row, which no outage will move. */
	event->position = 0;
	memmove(mark, mark + 1, (size_t)(--marks->count - number) * sizeof(*mark));
}

void ba_marks_add(struct ba_timeline *timeline, double time, const char *text)
{
	struct ba_marks *marks = &timeline->marks;

	if (marks->count == BA_MARKS)
		place(timeline, 0, true, false);

	marks->waiting[marks->count].time = time;
	ba_text_copy(marks->waiting[marks->count++].text, BIOAMP_MAX_VALUE + 1, text);
}

void ba_marks_place(struct ba_timeline *timeline, double overdue)
{
	double reached = fmax(reach_of(&timeline->tracks[0]), reach_of(timeline->main));

	for (int i = 0; i < timeline->marks.count;) {
		double time = timeline->marks.waiting[i].time;

		if (time <= reached || time <= overdue)
			place(timeline, i, time > reached, false);
		else
			i++;
	}
}

void ba_marks_finish(struct ba_timeline *timeline)
{
	ba_marks_place(timeline, -INFINITY);
	while (timeline->marks.count > 0)
		place(timeline, 0, true, true);
}
