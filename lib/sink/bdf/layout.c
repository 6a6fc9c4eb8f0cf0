/* SPDX-License-Identifier: MIT */

/* Chooses the signals of a file, and the length of its records. */

#include "sink/bdf/bdf.h"

/* A record that is not complete is lost in a crash, so they are short. */
#define GOOD_DURATION 0.25
#define LONG_DURATION 0.5

#define MAX_SIGNALS 9998
#define MAX_RECORD_SIZE 10e6

/* For annotations, in bytes: so many a second, and at most in a record. */
#define ROOM_RATE 2400
#define MAX_ROOM 6000

static bool is_scaled(const struct bdf_channel *channel)
{
	return fabs(channel->scale) > 1e-30 && fabs(channel->scale) < 1e30 &&
	       fabs(channel->offset) < 1e30;
}

/* Returns false if one signal cannot give the values. */
static bool fit_whole(const struct bdf_track *track, struct bdf_range *range, double scale,
		      double offset)
{
	static const char *const larger[] = { "mV", "V" };
	int32_t least = (int32_t)(track->least - track->bias);
	int32_t most = (int32_t)(track->most - track->bias);
	size_t units = strcmp(range->unit, "uV") == 0 ? BA_COUNT(larger) : 0;

	offset += (double)track->bias * scale;
	for (size_t i = 0; !ba_bdf_fit_range(range, least, most, scale, offset); i++) {
		if (i == units)
			return false;

		range->unit = larger[i];
		scale /= 1000;
		offset /= 1000;
	}

	return true;
}

static bool fit_channel(const struct bdf_track *track, struct bdf_channel *channel)
{
	const int32_t most = (1 << BDF_PART_BITS) - 1;
	double scale = is_scaled(channel) ? channel->scale : 1;
	double offset = is_scaled(channel) ? channel->offset : 0;

	for (int i = 0; i < track->parts; i++)
		channel->ranges[i].unit = is_scaled(channel) ? track->unit : "counts";
	if (track->parts == 1)
		return fit_whole(track, channel->ranges, scale, offset);

	/* Parts that had to cancel an offset would lose small values in their rounding. */
	if (track->bits < 63 &&
	    fabs(offset / scale) < ldexp(1, track->parts == 2 ? BDF_TWO_PARTS : 62))
		channel->zero = llround(-offset / scale);
	offset += (double)channel->zero * scale;

	for (int i = 0; i < track->parts; i++)
		ba_bdf_fit_range(&channel->ranges[i], -most, most, ldexp(scale, i * BDF_PART_BITS),
				 i ? 0 : offset);

	return true;
}

static bool fit_channels(struct bdf_track *track)
{
	for (int32_t i = 0; i < track->channel_count; i++) {
		struct bdf_channel *channel = &track->channels[i];

		if (i > 0 && channel->scale == channel[-1].scale &&
		    channel->offset == channel[-1].offset) {
			memcpy(channel->ranges, channel[-1].ranges, sizeof(channel->ranges));
			channel->zero = channel[-1].zero;
		} else if (!fit_channel(track, channel)) {
			return false;
		}
	}

	return true;
}

/* The microseconds nearest to a duration that 8 characters hold. */
static int64_t micros_of(double seconds)
{
	double unit = pow(10, fmax(floor(log10(seconds)), 0));

	return (int64_t)(round(seconds * 1e6 / unit) * unit);
}

/* A track's samples in the time of so many of the lead's, or 0 if they are not whole. */
static int64_t samples_in(const struct bdf_file *file, const struct bdf_track *track, int64_t slots)
{
	double samples = (double)slots * track->rate / file->tracks[0].rate;

	if (track->sparse && track != file->tracks)
		return 0;

	return fabs(samples - round(samples)) < 1e-12 * samples ? llround(samples) : 0;
}

/* What matters most is that streams keep their rates, then the error of the rate, then length. */
static double cost_of(const struct bdf_file *file, int64_t slots)
{
	double rate = file->tracks[0].rate, seconds = (double)slots / rate;
	double stated = (double)slots / ((double)micros_of(seconds) / 1e6);
	double cost = fabs(stated / rate - 1) + (seconds > GOOD_DURATION ? 1e-7 : 0);

	for (int32_t i = 1; i < file->track_count; i++)
		cost += samples_in(file, &file->tracks[i], slots) == 0;

	return cost;
}

static int64_t choose_slots(const struct bdf_file *file)
{
	double rate = file->tracks[0].rate;
	int64_t best = (int64_t)ceil(BDF_LEAST_DURATION * rate);
	double least = cost_of(file, best);

	for (int64_t slots = best + 1; (double)slots <= LONG_DURATION * rate && least > 0;
	     slots++) {
		double cost = cost_of(file, slots);

		if (cost < least) {
			least = cost;
			best = slots;
		}
	}

	return best;
}

/* A stream with no whole number of samples in a record is held on a grid that is fine enough. */
static void give_slots(const struct bdf_file *file, struct bdf_track *track, int64_t lead_slots)
{
	double samples = (double)lead_slots * track->rate / file->tracks[0].rate;

	track->slots = samples_in(file, track, lead_slots);
	track->step = 1;
	if (track->slots == 0) {
		track->slots = BA_MAX(lead_slots, (int64_t)ceil(samples));
		track->step = (double)track->slots / samples;
	}
}

/* The lead's first sample is on the earliest slot that leaves room for those of the others. */
static void choose_origin(struct bdf_file *file)
{
	const struct bdf_track *lead = file->tracks;
	double before = 0;

	for (int32_t i = 1; i < file->track_count; i++) {
		const struct bdf_track *track = &file->tracks[i];

		before = fmax(before, lead->last_time - track->last_time -
					      bdf_place_of_slot(file, track, 1) / 2);
	}

	file->known_time = lead->last_time;
	file->known_place = bdf_place_of_slot(file, lead, (int64_t)ceil(before * lead->rate));
}

static int too_large(void)
{
	return ba_fail(BIOAMP_ERR_OUTPUT,
		       "BDF cannot hold so many channels at these rates; record as XDF");
}

int ba_bdf_lay_out(struct bdf_file *file)
{
	int64_t lead_slots;

	for (int32_t i = 0; i < file->track_count; i++) {
		if (!(file->tracks[i].rate >= 1e-5 && file->tracks[i].rate <= 1e7))
			return too_large();
	}

	lead_slots = choose_slots(file);
	file->micros = micros_of((double)lead_slots / file->tracks[0].rate);
	file->duration = (double)file->micros / 1e6;

	for (int32_t i = 0; i < file->track_count; i++) {
		struct bdf_track *track = &file->tracks[i];

		/* Parts can meet a scale that the whole range of 24 bits cannot. */
		while (!fit_channels(track))
			track->parts++;

		give_slots(file, track, lead_slots);
		track->start = file->record_size;
		file->signals += track->channel_count * track->parts;
		file->record_size += (size_t)(track->slots * track->channel_count * track->parts) *
				     BDF_SAMPLE_SIZE;
	}
	if (file->signals > MAX_SIGNALS || (double)file->record_size > MAX_RECORD_SIZE)
		return too_large();

	file->room = (size_t)fmin(fmax(ROOM_RATE * file->duration, BDF_LEAST_ROOM), MAX_ROOM);
	file->room -= file->room % BDF_SAMPLE_SIZE;
	file->record_size += file->room;
	file->header_size = 256 * (size_t)(file->signals + 2);
	file->records = calloc(BDF_OPEN_RECORDS, file->record_size);
	choose_origin(file);

	return file->records ? 0 : ba_no_memory();
}
