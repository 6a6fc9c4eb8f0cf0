/* SPDX-License-Identifier: MIT */

/* The command line. Windows has no getopt_long(), and others differ on options after operands. */

#include <string.h>

#include "tool.h"

enum flag_id {
	FLAG_PROTOCOL,
	FLAG_OPTION,
	FLAG_PLUGIN,
	FLAG_DURATION,
	FLAG_LINK,
	FLAG_NAME,
	FLAG_SOURCE_ID,
	FLAG_LIBRARY,
	FLAG_OUTPUT,
	FLAG_STREAM,
	FLAG_DERIVE,
	FLAG_RAW,
	FLAG_SUMMARY,
	FLAG_EVENTS,
	FLAG_MARKS,
	FLAG_FORCE,
	FLAG_PROBE,
	FLAG_HELP,
};

static const struct flag {
	enum flag_id id;
	char letter;
	const char *name;
	const char *value; /* NULL if it takes none. */
	int group;
	const char *help;
} flags[] = {
	{ FLAG_PROTOCOL, 'p', "protocol", "NAME", TAKES_SOURCE,
	  "the device's protocol (default: detect it)" },
	{ FLAG_OPTION, 'O', "option", "KEY=VALUE", TAKES_SOURCE | TAKES_EMULATOR,
	  "an option or a setting; repeatable" },
	{ FLAG_PLUGIN, 0, "plugin", "FILE", TAKES_SOURCE | TAKES_PLUGINS,
	  "load a protocol from a shared library; repeatable" },
	{ FLAG_DURATION, 0, "duration", "SECONDS", TAKES_OUTPUTS | TAKES_EMULATOR,
	  "end after this many seconds' worth of samples" },
	{ FLAG_LINK, 0, "link", "PATH", TAKES_EMULATOR,
	  "make PATH lead to the port, and PATH-2 to a second" },
	{ FLAG_NAME, 0, "name", "NAME", TAKES_OUTLETS,
	  "how the outlets' names begin (default: protocol)" },
	{ FLAG_SOURCE_ID, 0, "source-id", "ID", TAKES_OUTLETS, "how their source ids begin" },
	{ FLAG_LIBRARY, 0, "library", "FILE", TAKES_OUTLETS, "the liblsl to load" },
	{ FLAG_OUTPUT, 'o', "output", "FILE", TAKES_OUTPUTS,
	  ".csv .bdf .xdf .pcapng, or - for CSV; repeatable" },
	{ FLAG_STREAM, 0, "stream", "NAME", TAKES_OUTPUTS,
	  "the stream to derive from or put in a CSV" },
	{ FLAG_DERIVE, 0, "channels", "LIST", TAKES_OUTPUTS, "only these, as in 1-4,Cz" },
	{ FLAG_DERIVE, 0, "reference", "LIST", TAKES_OUTPUTS,
	  "subtract the mean of these channels, or 'average'" },
	{ FLAG_DERIVE, 0, "highpass", "HZ", TAKES_OUTPUTS, "remove what is slower" },
	{ FLAG_DERIVE, 0, "lowpass", "HZ", TAKES_OUTPUTS, "remove what is faster" },
	{ FLAG_DERIVE, 0, "notch", "HZ", TAKES_OUTPUTS, "remove mains hum, at 50 or 60" },
	{ FLAG_DERIVE, 0, "power", "BAND", TAKES_OUTPUTS, "give the power in a band, as in 8-12" },
	{ FLAG_DERIVE, 0, "window", "SECONDS", TAKES_OUTPUTS,
	  "average that power over this long (default: 1)" },
	{ FLAG_DERIVE, 0, "rate", "HZ", TAKES_OUTPUTS, "resample to this rate" },
	{ FLAG_RAW, 0, "raw", NULL, TAKES_OUTPUTS, "counts instead of physical values in a CSV" },
	{ FLAG_SUMMARY, 0, "summary", "FILE", TAKES_OUTPUTS, "write the closing figures as JSON" },
	{ FLAG_EVENTS, 0, "events", "FILE", TAKES_OUTPUTS,
	  "write gaps and other events as JSON Lines" },
	{ FLAG_MARKS, 0, "marks", NULL, TAKES_OUTPUTS,
	  "make a mark of each line on standard input" },
	{ FLAG_FORCE, 0, "force", NULL, TAKES_OUTPUTS, "replace existing files" },
	{ FLAG_PROBE, 0, "probe", NULL, TAKES_PROBE, "identify the devices on USB ports" },
	{ FLAG_HELP, 'h', "help", NULL, 0, "show this help" },
};

static bool is_taken(const struct flag *flag, const struct subcommand *subcommand)
{
	return !flag->group || flag->group & subcommand->takes;
}

void args_print_options(const struct subcommand *subcommand)
{
	for (const struct flag *flag = flags; flag < flags + ARRAY_SIZE(flags); flag++) {
		char form[32];

		if (!is_taken(flag, subcommand))
			continue;

		snprintf(form, sizeof(form), "--%s %s", flag->name, flag->value ? flag->value : "");
		if (flag->letter)
			printf("  -%c, %-20s%s\n", flag->letter, form, flag->help);
		else
			printf("      %-20s%s\n", form, flag->help);
	}
}

char *args_split(char *pair)
{
	char *sign = strchr(pair, '=');

	if (!sign || sign == pair) {
		fail(EXIT_USAGE, "'%s' is not of the form KEY=VALUE", pair);
		return NULL;
	}
	*sign = '\0';

	return sign + 1;
}

/* Finds the flag in "-x", "-xVALUE", "--name" or "--name=VALUE", and the value if it has one. */
static const struct flag *find_flag(char *word, char **value)
{
	size_t length = strcspn(word + 2, "=");

	for (const struct flag *flag = flags; flag < flags + ARRAY_SIZE(flags); flag++) {
		if (word[1] == flag->letter) {
			*value = word[2] ? word + 2 : NULL;
			return flag;
		}
		if (word[1] == '-' && strlen(flag->name) == length &&
		    strncmp(word + 2, flag->name, length) == 0) {
			*value = word[2 + length] ? word + 3 + length : NULL;
			return flag;
		}
	}

	return NULL;
}

static int store_once(const char **place, const struct flag *flag, const char *value)
{
	if (*place)
		return fail(EXIT_USAGE, "--%s can be given only once", flag->name);
	*place = value;

	return 0;
}

static int store_step(struct args *args, const struct flag *flag, const char *value)
{
	if (!args->recipe)
		args->recipe = bioamp_options_new();
	if (!args->recipe)
		return check(BIOAMP_ERR_RESOURCE);
	if (bioamp_options_get(args->recipe, flag->name))
		return fail(EXIT_USAGE, "--%s can be given only once", flag->name);

	return check(bioamp_options_set(args->recipe, flag->name, value));
}

static int store_value(struct args *args, const struct flag *flag, char *value)
{
	const char *setting;

	args->has_options |= flag->id == FLAG_OPTION || flag->id == FLAG_PROTOCOL;

	switch (flag->id) {
	case FLAG_OPTION:
		setting = args_split(value);
		return setting ? check(bioamp_options_set(args->options, value, setting))
			       : EXIT_USAGE;
	case FLAG_OUTPUT:
		if (args->output_count == MAX_OUTPUTS)
			return fail(EXIT_USAGE, "-o can be given at most %d times", MAX_OUTPUTS);
		args->outputs[args->output_count++] = value;
		return 0;
	case FLAG_PLUGIN:
		return check(bioamp_plugin_load(value));
	case FLAG_LINK:
		return store_once(&args->link, flag, value);
	case FLAG_NAME:
		return store_once(&args->name, flag, value);
	case FLAG_SOURCE_ID:
		return store_once(&args->source_id, flag, value);
	case FLAG_LIBRARY:
		return store_once(&args->library, flag, value);
	case FLAG_STREAM:
		return store_once(&args->stream, flag, value);
	case FLAG_DERIVE:
		return store_step(args, flag, value);
	case FLAG_SUMMARY:
		return store_once(&args->summary, flag, value);
	case FLAG_EVENTS:
		return store_once(&args->events, flag, value);
	default: /* The library has an option of the same name. */
		return check(bioamp_options_set(args->options, flag->name, value));
	}
}

/* Takes the flag at `argv[*at]`, and moves on to its value if that is the next word. */
static int take_flag(struct args *args, const struct subcommand *subcommand, char **argv, int *at)
{
	char *word = argv[*at], *value = NULL;
	const struct flag *flag = find_flag(word, &value);

	if (!flag || !is_taken(flag, subcommand))
		return fail(EXIT_USAGE, "%s has no option %s", subcommand->name, word);

	if (!flag->value) {
		args->raw |= flag->id == FLAG_RAW;
		args->marks |= flag->id == FLAG_MARKS;
		args->force |= flag->id == FLAG_FORCE;
		args->probe |= flag->id == FLAG_PROBE;
		args->help |= flag->id == FLAG_HELP;
		return value ? fail(EXIT_USAGE, "--%s takes no value", flag->name) : 0;
	}

	/* In "--summary --force" the name was forgotten, and is not "--force". */
	if (!value && argv[*at + 1] && strncmp(argv[*at + 1], "--", 2) != 0)
		value = argv[++*at];
	if (!value || !*value)
		return fail(EXIT_USAGE, "%s needs a value: %s", word, flag->value);

	return store_value(args, flag, value);
}

static int count_operands(const struct args *args, const struct subcommand *subcommand)
{
	if (args->operand_count < subcommand->least)
		return fail(EXIT_USAGE, "%s needs %s", subcommand->name, subcommand->operands);
	if (subcommand->most == 0 && args->operand_count)
		return fail(EXIT_USAGE, "%s takes no operand, so '%s' is too much",
			    subcommand->name, args->operands[0]);
	if (subcommand->most >= 0 && args->operand_count > subcommand->most)
		return fail(EXIT_USAGE, "%s takes only %s, so '%s' is too much", subcommand->name,
			    subcommand->operands, args->operands[subcommand->most]);

	return 0;
}

int args_parse(struct args *args, const struct subcommand *subcommand, int argc, char **argv)
{
	bool only_operands = false;
	int code = 0;

	*args = (struct args){ .operands = argv, .options = bioamp_options_new() };
	if (!args->options)
		return check(BIOAMP_ERR_RESOURCE);
	args->publishes = subcommand->takes & TAKES_OUTLETS;

	for (int at = 0; at < argc && !code; at++) {
		if (only_operands || argv[at][0] != '-' || !argv[at][1])
			args->operands[args->operand_count++] = argv[at];
		else if (strcmp(argv[at], "--") == 0)
			only_operands = true;
		else
			code = take_flag(args, subcommand, argv, &at);
	}

	return code || args->help ? code : count_operands(args, subcommand);
}
