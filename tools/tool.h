/* SPDX-License-Identifier: MIT */

/* What the files of the bioamp program share. A function that returns int gives an exit code. */

#ifndef BIOAMP_TOOL_H
#define BIOAMP_TOOL_H

#include <bioamp/bioamp.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

#if defined(__MINGW32__) && !defined(__clang__)
#define TOOL_PRINTF(string, first) __attribute__((format(__gnu_printf__, string, first)))
#elif defined(__GNUC__)
#define TOOL_PRINTF(string, first) __attribute__((format(__printf__, string, first)))
#else
#define TOOL_PRINTF(string, first)
#endif

#define ARRAY_SIZE(array) (sizeof(array) / sizeof((array)[0]))

#define EXIT_USAGE 2
#define MAX_OUTPUTS 8 /* Of -o. */

/* args.c: the command line */

/* The groups of options that a subcommand may take. */
enum {
	TAKES_SOURCE = 1,
	TAKES_OUTPUTS = 2,
	TAKES_PLUGINS = 4, /* Implied by TAKES_SOURCE. */
	TAKES_EMULATOR = 8,
	TAKES_PROBE = 16,
	TAKES_OUTLETS = 32,
};

struct args {
	char **operands;
	int operand_count;
	bioamp_options *options; /* For bioamp_open(). */
	const char *outputs[MAX_OUTPUTS];
	int output_count;
	const char *stream;
	bioamp_options *recipe; /* For bioamp_derive(); NULL if nothing is to be derived. */
	const char *summary;
	const char *events;
	const char *link;
	const char *name;
	const char *source_id;
	const char *library;
	bool publishes;
	bool raw;
	bool marks;
	bool force;
	bool probe;
	bool has_options; /* -p or -O */
	bool help;
};

struct subcommand {
	const char *name;
	const char *operands; /* As the usage line shows them. */
	const char *title;
	const char *help;
	int least; /* Operands. */
	int most;  /* Likewise, or -1 for any number. */
	int takes;
	int (*run)(const struct args *args);
};

extern const struct subcommand convert_subcommand, emulate_subcommand, get_subcommand,
	info_subcommand, list_subcommand, monitor_subcommand, protocols_subcommand,
	record_subcommand, send_subcommand, set_subcommand, stream_subcommand;

/* Fills `args`, which then points into `argv`. The caller always frees both its options. */
int args_parse(struct args *args, const struct subcommand *subcommand, int argc, char **argv);
void args_print_options(const struct subcommand *subcommand);
/* Cuts KEY=VALUE in two, in place. Returns the value, or NULL after saying what is wrong. */
char *args_split(char *pair);

/* text.c: all that is said to the user */

/* Like fprintf(), for text that may be a device's: a terminal will not take it for a command. */
void print_text(FILE *file, const char *format, ...) TOOL_PRINTF(2, 3);
void print_json_string(FILE *file, const char *text);
/* Whether what follows in a file is what print_json_string() makes of this text. */
bool match_json_string(FILE *file, const char *text);
/* Likewise, for a text as it is. */
bool match_text(FILE *file, const char *text);
/* Writes a line to stderr. */
void say(const char *format, ...) TOOL_PRINTF(1, 2);
/* Writes a line to a terminal, for the next one to replace. */
void say_in_place(const char *format, ...) TOOL_PRINTF(1, 2);
/* Reports an error unless it was just reported, and returns `code`. */
int fail(int code, const char *format, ...) TOOL_PRINTF(2, 3);
/* Reports the library's latest failure if `status` is one. */
int check(int32_t status);

/* param.c: settings, commands and options */

typedef const bioamp_param *param_list(bioamp_device *device, int32_t number);

/* Looks in bioamp_device_setting() or bioamp_device_command(). NULL if the key is not there. */
const bioamp_param *param_find(bioamp_device *device, param_list *list, const char *key);
bool param_needs_start(const bioamp_param *param);
/* Describes an option, an argument, or a setting with its `value`. */
void param_print(const bioamp_param *param, const char *value, int indent);
void param_print_command(const bioamp_param *command);
/* Prints a setting as KEY=VALUE, and returns the library's status. */
int32_t param_print_value(bioamp_device *device, const char *key);

/* paths.c: the files that the command line names */

/* Refuses what would fail or destroy something, before anything is opened. */
int paths_check(const struct args *args);
/* For subcommands that need standard output for `what`. */
int paths_refuse_stdout(const struct args *args, const char *what);
/* Whether it stands for standard input or output. */
bool path_is_standard(const char *path);
bool path_may_exist(const struct args *args, const char *path);
/* The format that -o writes to it, or NULL. */
const char *path_format(const char *path);

/* session.c: a source from opening to closing, with its recordings */

struct output {
	const char *path;
	const char *format; /* NULL for the outlets. */
	int32_t recording;
	bool is_new;
	bool failed;
};

struct progress {
	bool in_place;
	double due;
	double notice_credit;
	double notice_time;
	long notices_hidden;
};

struct marks {
	bool open;
	size_t length; /* Of the line so far, of which `line` holds what fits into a mark. */
	char line[256];
};

struct session {
	const struct args *args;
	bioamp_device *device;
	int32_t stream; /* The one that the user asked for, derived or not. */
	bioamp_event *event;
	struct output outputs[MAX_OUTPUTS + 1]; /* Those of -o, then that of --events. */
	int output_count;
	struct output outlets; /* Its path is NULL until they are there. */
	struct progress progress;
	struct marks marks;
	bool started;
	bool lingers;
	int code;         /* The exit code so far. */
	char error[1024]; /* The library's first failure. */
};

/* Opens the first operand and its recordings. Call session_close() even if this fails. */
int session_open(struct session *session, const struct args *args);
/* Like check(), and notes a failure for the exit code and the summary. */
int session_check(struct session *session, int32_t status);
/* Starts the device, unless it has been started. */
int session_start(struct session *session);
/* Reports on the source until it ends, the user stops it, or `seconds` have passed. */
void session_run(struct session *session, double seconds);
/* For get, set and send: if all went well, keeps measuring where that is called for. */
void session_linger(struct session *session);
/* Stops the device, writes the summaries, and returns the exit code of the whole session. */
int session_close(struct session *session);

/* derive.c: the choice of a stream */

/* Sets `session->stream`, and derives that stream if the flags ask for it. */
int derive_stream(struct session *session);

/* outputs.c: the recordings */

int outputs_begin(struct session *session);
/* Reports new failures. Returns false once every -o has failed, and the outlets too. */
bool outputs_watch(struct session *session);

/* marks.c: lines on standard input */

/* Waits for input up to a time-out, and makes a mark of each whole line. */
void marks_take(struct session *session, int timeout_ms);

/* progress.c: what is shown while a source runs */

void progress_begin(struct session *session);
void progress_update(struct session *session);
void progress_show_event(struct session *session);
void progress_end(struct session *session);

/* summary.c: what is told afterwards */

/* A stream's figures, with what a recording missed counted as lost. */
struct tally {
	double samples;
	double lost;
	double unrecorded;
	double seconds;
};

struct tally summary_tally(bioamp_device *device, int32_t stream);
void summary_print(const struct session *session);
/* Whether the file of --summary sums up this very input file, and so can be made again. */
bool summary_is_repeat(const struct args *args);
int summary_write(const struct session *session);

#endif /* BIOAMP_TOOL_H */
