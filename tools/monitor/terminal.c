/* SPDX-License-Identifier: MIT */

#include <curses.h>
#include <langinfo.h>
#include <locale.h>
#include <poll.h>
#include <pthread.h>
#include <signal.h>
#include <stdarg.h>
#include <stdatomic.h>
#include <string.h>
#include <unistd.h>
#include <wchar.h>
#include <wctype.h>

#include "../os.h"
#include "monitor.h"

/* Last, as it makes macros of words such as `lines` and `columns`. */
#include <term.h>

#define GUARD_MS 50

static const struct look {
	short colour; /* -1 is the terminal's own. */
	attr_t coloured;
	attr_t plain;
} looks[] = {
	[STYLE_PLAIN] = { -1, A_NORMAL, A_NORMAL },
	[STYLE_FAINT] = { -1, A_DIM, A_NORMAL },
	[STYLE_STRONG] = { -1, A_BOLD, A_BOLD },
	[STYLE_BAR] = { -1, A_REVERSE, A_REVERSE },
	[STYLE_TRACE] = { COLOR_CYAN, A_NORMAL, A_NORMAL },
	[STYLE_OTHER_TRACE] = { COLOR_GREEN, A_NORMAL, A_NORMAL },
	[STYLE_GOOD] = { COLOR_GREEN, A_NORMAL, A_NORMAL },
	[STYLE_NOTE] = { COLOR_YELLOW, A_NORMAL, A_BOLD },
	[STYLE_FAULT] = { COLOR_RED, A_NORMAL, A_BOLD },
	[STYLE_ALARM] = { COLOR_RED, A_REVERSE | A_BOLD, A_REVERSE | A_BOLD },
};

static SCREEN *screen;
static bool has_colour, has_unicode;
static pthread_t guard;
static atomic_bool closing;

int terminal_check(void)
{
	const char *name = getenv("TERM");
	bool addressable = false;
	int error;

	if (!os_is_terminal(stdin) || !os_is_terminal(stdout))
		return fail(EXIT_USAGE, "the monitor needs a terminal as its standard input and "
					"output; 'bioamp record' needs none");

	if (name && setupterm(name, STDOUT_FILENO, &error) == OK) {
		addressable = cursor_address;
		del_curterm(cur_term);
	}
	if (!addressable)
		return fail(EXIT_FAILURE,
			    "cannot draw on a terminal with TERM='%s'; try TERM=xterm",
			    name ? name : "");

	/* These would keep the size from following the window. */
	unsetenv("LINES");
	unsetenv("COLUMNS");

	/* The fonts of the Linux console have no Braille. */
	setlocale(LC_CTYPE, "");
	has_unicode = strcmp(nl_langinfo(CODESET), "UTF-8") == 0 && strcmp(name, "linux") != 0 &&
		      strncmp(name, "vt", 2) != 0;

	return 0;
}

/* Drawing may be stuck in a write for good. A request to stop still finishes the recordings. */
static void *stand_guard(void *device)
{
	while (!atomic_load(&closing) && !os_stop_requested())
		poll(NULL, 0, GUARD_MS);
	if (os_stop_requested())
		bioamp_shutdown(device);

	return NULL;
}

static void quit_in_order(int number)
{
	(void)number;
	raise(SIGINT);
}

static void start_colours(void)
{
	const char *no_colour = getenv("NO_COLOR");

	has_colour = !(no_colour && *no_colour) && has_colors() && start_color() == OK &&
		     use_default_colors() == OK;
	for (size_t i = 1; i < ARRAY_SIZE(looks) && has_colour; i++)
		init_pair((short)i, looks[i].colour, -1);
}

int terminal_open(struct session *session)
{
	struct sigaction quit = { .sa_handler = quit_in_order, .sa_flags = SA_RESTART };

	sigaction(SIGQUIT, &quit, NULL);
	/* Ctrl-Z would stop the threads that record, too. */
	if (session->output_count)
		signal(SIGTSTP, SIG_IGN);

	screen = newterm(NULL, stdout, stdin);
	if (!screen)
		return fail(EXIT_FAILURE, "cannot set the terminal up");
	if (pthread_create(&guard, NULL, stand_guard, session->device)) {
		endwin();
		return fail(EXIT_FAILURE, "cannot start a thread");
	}

	cbreak();
	noecho();
	keypad(stdscr, TRUE);
	set_escdelay(50);
	curs_set(0);
	start_colours();

	return 0;
}

void terminal_close(void)
{
	endwin();
	delscreen(screen);
	atomic_store(&closing, true);
	pthread_join(guard, NULL);
}

bool terminal_has_unicode(void)
{
	return has_unicode;
}

int terminal_key(int timeout_ms)
{
	double end = bioamp_now() + timeout_ms / 1000.0;
	int key;

	timeout(timeout_ms);
	key = getch();

	/* A terminal that is gone answers at once. */
	if (key == ERR && bioamp_now() < end)
		napms((int)((end - bioamp_now()) * 1000) + 1);

	return key;
}

/* Text may be a device's, so whatever would not fill one or two cells becomes a question mark. */
static wchar_t take_character(const char **text)
{
	mbstate_t state = { 0 };
	wchar_t character;
	size_t left = strlen(*text), size = mbrtowc(&character, *text, left, &state);

	if (size > left) {
		++*text;
		return L'?';
	}
	*text += size;

	return iswprint((wint_t)character) && wcwidth(character) > 0 ? character : L'?';
}

int terminal_put(int row, int column, int end, enum style style, const char *format, ...)
{
	char line[1024];
	va_list values;

	va_start(values, format);
	vsnprintf(line, sizeof(line), format, values);
	va_end(values);

	attrset(has_colour ? looks[style].coloured | COLOR_PAIR(style) : looks[style].plain);
	for (const char *text = line; *text;) {
		wchar_t character = take_character(&text);
		int width = wcwidth(character);

		if (column + width > end || column + width > COLS)
			break;
		mvaddnwstr(row, column, &character, 1);
		column += width;
	}

	return column;
}

void terminal_fill(int row, int column, int end, enum style style, const char *character)
{
	for (; column < end; column++)
		terminal_put(row, column, end, style, "%s", character);
}
