/* SPDX-License-Identifier: MIT */

#include "derive/recipe.h"

#include "options.h"
#include "os/os.h"
#include "text.h"

/* In parts of the source's rate. Lower corners would drown in rounding. */
#define LOWEST_CORNER 1e-6
#define HIGHEST_CORNER 0.499
#define LOWEST_RATE 1e-3
#define HIGHEST_RATE 32

#define LONGEST_WINDOW 60

/* The ranges depend on the source, so all are text at first. */
static const struct bioamp_param keys[] = {
	{ .key = "rate" },
	{ .key = "channels", .maximum = BIOAMP_TEXT_SIZE - 1 },
	{ .key = "reference", .maximum = BIOAMP_TEXT_SIZE - 1 },
	{ .key = "highpass" },
	{ .key = "lowpass" },
	{ .key = "notch" },
	{ .key = "power" },
	{ .key = "window" },
	{ 0 },
};

/* Reads one item of a list: a label, a number, or a range of numbers. */
static bool read_item(const struct ba_stream *source, const char *item, long *first, long *last)
{
	char *end;

	for (*first = source->channels; *first > 0; --*first) {
		if (strcmp(source->labels[*first - 1], item) == 0)
			return (*last = *first) > 0;
	}
	for (*first = source->channels; *first > 0; --*first) {
		if (ba_text_same(source->labels[*first - 1], item))
			return (*last = *first) > 0;
	}

	*first = *last = strtol(item, &end, 10);
	if (*end == '-')
		*last = strtol(end + 1, &end, 10);

	return !*end && *first >= 1 && *first <= *last && *last <= source->channels;
}

static int no_such_channel(const struct ba_stream *source, const char *item)
{
	char labels[BA_MESSAGE_SIZE / 2] = "";

	for (int32_t i = 0; i < source->channels; i++)
		ba_text_list(labels, sizeof(labels), source->labels[i]);

	return ba_fail(BIOAMP_ERR_ARGUMENT, "%s has no channel '%s'; valid: 1 to %d, or %s",
		       source->name, item, source->channels, labels);
}

/* Returns how many channels the list names, or an error. NULL stands for all. */
static int read_channels(int32_t *channels, const struct ba_stream *source, const char *list)
{
	bool taken[BIOAMP_MAX_CHANNELS] = { false };
	char item[2 * BA_NAME_SIZE];
	int count = 0;

	for (; !list && count < source->channels; count++)
		channels[count] = count;

	while (list) {
		size_t length;
		long first, last;

		list += strspn(list, " ");
		length = strcspn(list, ",");
		ba_text_copy(item, BA_MIN(length + 1, sizeof(item)), list);
		if (!read_item(source, item, &first, &last))
			return no_such_channel(source, item);

		for (; first <= last; first++) {
			if (taken[first - 1])
				return ba_fail(BIOAMP_ERR_ARGUMENT, "the channel %s is named twice",
					       source->labels[first - 1]);
			taken[first - 1] = true;
			channels[count++] = (int32_t)first - 1;
		}
		list = list[length] ? list + length + 1 : NULL;
	}

	return count;
}

/* What is no positive number becomes NaN, which then fails the check of its range. */
static double read_number(const bioamp_options *options, const char *key, double otherwise)
{
	const char *text = bioamp_options_get(options, key);
	char *end;
	double value = text ? ba_os_parse(text, &end) : otherwise;

	return !text || (value > 0 && !*end) ? value : NAN;
}

static void read_band(double band[2], const char *text)
{
	char *end;

	band[0] = ba_os_parse(text, &end);
	band[1] = *end == '-' ? ba_os_parse(end + 1, &end) : 0;
	if (*end || !(band[1] > 0))
		band[1] = INFINITY;
}

static int check_range(const char *what, double value, double least, double most, const char *unit)
{
	if (value >= least && value <= most)
		return 0;

	return ba_fail(BIOAMP_ERR_ARGUMENT, "%s must be from %g to %g %s for this stream", what,
		       least, most, unit);
}

int ba_recipe_check(const struct ba_recipe *recipe, double rate)
{
	double low = LOWEST_CORNER * rate, high = HIGHEST_CORNER * rate;
	bool power = ba_recipe_has_power(recipe);
	int ret = 0;

	if (recipe->rate != 0)
		ret = check_range("rate", recipe->rate, LOWEST_RATE * rate,
				  power ? rate : HIGHEST_RATE * rate, "Hz");
	if (ret == 0 && recipe->highpass != 0)
		ret = check_range("highpass", recipe->highpass, low, high, "Hz");
	if (ret == 0 && recipe->lowpass != 0)
		ret = check_range("lowpass", recipe->lowpass, fmax(low, 1.001 * recipe->highpass),
				  high, "Hz");
	if (ret == 0 && recipe->notch != 0)
		ret = check_range("notch", recipe->notch, low, high, "Hz");
	if (ret < 0 || !power)
		return ret;

	if (!(recipe->band[0] >= low && recipe->band[0] < recipe->band[1] &&
	      recipe->band[1] <= high))
		return ba_fail(
			BIOAMP_ERR_ARGUMENT,
			"power must be a band such as 8-12, within %g to %g Hz for this stream",
			low, high);

	return check_range("window", recipe->window, 1 / rate, LONGEST_WINDOW, "s");
}

static int read_checked(struct ba_recipe *recipe, const struct ba_stream *source,
			const bioamp_options *options)
{
	const char *reference = bioamp_options_get(options, "reference");
	const char *band = bioamp_options_get(options, "power");
	const char *channels = bioamp_options_get(options, "channels");

	if ((source->sparse || source->kind == BIOAMP_KIND_DIGITAL) &&
	    options->count > (channels != NULL))
		return ba_fail(BIOAMP_ERR_ARGUMENT,
			       "%s is no evenly sampled signal, so only its channels can be chosen",
			       source->name);
	if (!band && bioamp_options_get(options, "window"))
		return ba_fail(BIOAMP_ERR_ARGUMENT, "window belongs to power, which is missing");

	*recipe = (struct ba_recipe){
		.highpass = read_number(options, "highpass", 0),
		.lowpass = read_number(options, "lowpass", 0),
		.notch = read_number(options, "notch", 0),
		.window = read_number(options, "window", 1),
		.rate = read_number(options, "rate", 0),
	};
	if (band)
		read_band(recipe->band, band);

	recipe->channel_count = read_channels(recipe->channels, source, channels);
	if (recipe->channel_count < 0)
		return recipe->channel_count;

	if (reference)
		recipe->reference_count =
			read_channels(recipe->references, source,
				      ba_text_same(reference, "average") ? channels : reference);
	if (recipe->reference_count < 0)
		return recipe->reference_count;

	return ba_recipe_check(recipe, ba_stream_rate(source));
}

int ba_recipe_read(struct ba_recipe *recipe, const struct ba_stream *source,
		   const bioamp_options *options)
{
	bioamp_options checked = { 0 };
	int ret = ba_options_select_all(&checked, options, keys, "option");

	if (ret == 0)
		ret = read_checked(recipe, source, &checked);
	ba_options_clear(&checked);

	return ret;
}

/* The first three are spelt as EDF+ spells its prefiltering. */
void ba_recipe_describe(const struct ba_recipe *recipe, const struct ba_stream *source, char *text,
			size_t size)
{
	bool average = recipe->reference_count > 1 &&
		       recipe->reference_count == recipe->channel_count &&
		       memcmp(recipe->references, recipe->channels, sizeof(recipe->channels)) == 0;
	bool cut = false;

	ba_text_copy(text, size, source->filters);
	if (recipe->highpass > 0)
		ba_text_append(text, size, " HP:%gHz", recipe->highpass);
	if (recipe->lowpass > 0)
		ba_text_append(text, size, " LP:%gHz", recipe->lowpass);
	if (recipe->notch > 0)
		ba_text_append(text, size, " N:%gHz", recipe->notch);
	if (ba_recipe_has_power(recipe))
		ba_text_append(text, size, " POWER:%g-%gHz/%gs", recipe->band[0], recipe->band[1],
			       recipe->window);
	if (recipe->rate > 0)
		ba_text_append(text, size, " RATE:%g>%gHz", ba_stream_rate(source), recipe->rate);

	if (average)
		ba_text_append(text, size, " REF:average");
	for (int32_t i = 0; i < recipe->reference_count && !average; i++)
		ba_text_append(text, size, "%s%s",
			       i ? "+" : " REF:", source->labels[recipe->references[i]]);

	/* A list that was cut short must not pass for a whole one. */
	while (strlen(text) + 4 >= size && strpbrk(text, "+ ")) {
		*strrchr(text, strchr(text, '+') ? '+' : ' ') = '\0';
		cut = true;
	}
	if (cut)
		ba_text_append(text, size, "...");
	if (text[0] == ' ')
		memmove(text, text + 1, strlen(text));
}
