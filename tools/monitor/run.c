/* SPDX-License-Identifier: MIT */

/* The monitor's loop and keys. Recordings have their own threads, and never wait for this one. */

#include <curses.h>
#include <math.h>

#include "../os.h"
#include "monitor.h"

#define FRAME_SECONDS 0.08
#define ESCAPE 27

static void place_mark(struct watch *watch, struct view *view)
{
	char text[32];

	snprintf(text, sizeof(text), "mark %d", view->marks + 1);
	if (bioamp_mark(watch->session->device, text) < 0)
		watch_note(watch, history_time(&watch->history), true, "no mark was placed: %s",
			   bioamp_last_error());
	else
		view->marks++;
}

static void turn_page(struct view *view, int channels, int step)
{
	int pages = (channels + view->page_size - 1) / view->page_size;

	view->first = (view->first / view->page_size + step + pages) % pages * view->page_size;
}

static void zoom(struct view *view, int steps)
{
	view->scale = screen_scale(view->scale, steps);
	view->fixed_scale = true;
}

static void obey(struct watch *watch, struct view *view, int key)
{
	struct history *history = &watch->history;

	switch (key) {
	case '+':
	case '=':
	case KEY_UP:
		zoom(view, -1);
		break;
	case '-':
	case KEY_DOWN:
		zoom(view, 1);
		break;
	case 'a':
		view->fixed_scale = false;
		break;
	case 'f':
		history_set_filter(history, history->filter.preset + 1, history->filter.rate);
		break;
	case 't':
		view->span = view->span < LONGEST_SPAN ? screen_scale(view->span, 1) : 1;
		break;
	case 'n':
	case KEY_NPAGE:
		turn_page(view, history->channels, 1);
		break;
	case 'p':
	case KEY_PPAGE:
		turn_page(view, history->channels, -1);
		break;
	case 'd':
		view->dense = !view->dense;
		break;
	case 'm':
	case ' ':
		place_mark(watch, view);
		break;
	case '?':
	case 'h':
	case ESCAPE:
		view->help = !view->help && key != ESCAPE;
		break;
	case 'L' & 0x1f:
		clearok(curscr, TRUE);
		break;
	default:
		break;
	}
}

/* An end that the user did not order stays on the screen, with its reason. */
static bool is_done(const struct watch *watch)
{
	return os_stop_requested() ||
	       (watch->end == BIOAMP_END &&
		bioamp_options_get(watch->session->args->options, "duration"));
}

static void show(struct watch *watch)
{
	struct view view = { .span = 2, .scale = 100, .page_size = 1 };
	double due = 0;
	int key = ERR;

	while (key != 'q' && key != 'Q' && !is_done(watch)) {
		obey(watch, &view, key);
		if (bioamp_now() >= due) {
			watch_update(watch);
			screen_draw(watch, &view);
			due = bioamp_now() + FRAME_SECONDS;
		}
		key = terminal_key((int)ceil(1000 * fmax(due - bioamp_now(), 0)));
	}
}

static int check_call(const struct args *args)
{
	if (paths_refuse_stdout(args, "display"))
		return EXIT_USAGE;
	if (args->marks)
		return fail(EXIT_USAGE, "the monitor takes no --marks; its key m places one");
	if (path_is_standard(args->operands[0]))
		return fail(EXIT_USAGE,
			    "standard input carries the keys, and cannot be the source");

	return terminal_check();
}

static int watch_session(struct session *session)
{
	static struct watch watch;
	int code = watch_begin(&watch, session);

	if (!code)
		code = terminal_open(session);
	if (!code) {
		show(&watch);
		terminal_close();
	}
	history_clear(&watch.history);

	return code;
}

int monitor_run(const struct args *args)
{
	struct session session;
	int code = check_call(args);

	if (code)
		return code;

	if (!session_open(&session, args) && !session_start(&session)) {
		int32_t status;

		session.code = watch_session(&session);
		status = bioamp_wait(session.device, 0);
		if (status != BIOAMP_END)
			session_check(&session, status);
	}

	return session_close(&session);
}
