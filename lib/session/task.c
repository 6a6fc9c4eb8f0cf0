/* SPDX-License-Identifier: MIT */

/* Starting, stopping, settings and commands: checked here, and carried out by the protocol. */

#include "param.h"
#include "session/session.h"
#include "text.h"

static int give_text(const struct ba_task *task, const char *text)
{
	if (!task->reply)
		return 0;
	if (task->reply_size < 1 || strlen(text) >= (size_t)task->reply_size)
		return ba_fail(BIOAMP_ERR_ARGUMENT, "the answer of %s needs %zu bytes, not %d",
			       task->key, strlen(text) + 1, task->reply_size);

	ba_text_copy(task->reply, (size_t)task->reply_size, text);

	return 0;
}

static const struct bioamp_param *look_up(const struct ba_session *session,
					  const struct ba_task *task)
{
	bool command = task->kind == BA_TASK_SEND;
	const struct ba_catalog *catalog =
		command ? &session->link->commands : &session->link->settings;
	const struct ba_entry *entry = ba_catalog_find(catalog, task->key);
	char valid[BA_MESSAGE_SIZE] = "";

	if (entry)
		return entry->param;

	ba_catalog_list(catalog, valid, sizeof(valid));
	ba_set_error("unknown %s '%.100s' for %s; valid: %s", command ? "command" : "setting",
		     task->key, session->link->protocol->name, valid[0] ? valid : "none");

	return NULL;
}

static int check_moment(const struct ba_session *session, const struct bioamp_param *param)
{
	int trouble = ba_session_trouble(session);

	if (trouble < BIOAMP_END)
		return trouble;
	if (session->live && session->end.status == BIOAMP_END)
		return ba_fail(BIOAMP_ERR_STATE, "%s cannot be sent: %s has ended; open it again",
			       param->key, session->source);
	if (!ba_session_can_talk(session))
		return ba_fail(BIOAMP_ERR_STATE, "%s cannot be sent: %s is only listened to",
			       param->key, session->source);
	if (param->flags & BIOAMP_FLAG_WHILE_STOPPED && session->link->dialogue.started)
		return ba_fail(BIOAMP_ERR_STATE,
			       "%s is not allowed during a measurement; stop the device first",
			       param->key);
	if (param->flags & BIOAMP_FLAG_WHILE_STARTED && !session->link->dialogue.started)
		return ba_fail(BIOAMP_ERR_STATE,
			       "%s is allowed only during a measurement; start the device first",
			       param->key);

	return 0;
}

/* Sends what a dialogue has left in the outbox, and shows its events. */
static int conclude(struct ba_session *session, int ret)
{
	struct ba_outcome outcome;
	int flushed = 0;

	ba_outcome_keep(&outcome, ret);
	if (ba_session_can_talk(session) && session->link->dialogue.outbox.count > 0)
		flushed = ba_pump_flush(session);
	ba_timeline_publish(&session->link->timeline, false);

	if (ret == 0 && session->link->fault.status < 0)
		return ba_outcome_raise(&session->link->fault);

	return ret < 0 ? ba_outcome_raise(&outcome) : flushed;
}

static int get(struct ba_session *session, const struct ba_task *task)
{
	bioamp_link *link = session->link;
	int ret = look_up(session, task) ? 0 : BIOAMP_ERR_ARGUMENT;

	if (ret == 0 && ba_session_can_talk(session) && link->protocol->get)
		ret = conclude(session, link->protocol->get(link, link->state, task->key));

	return ret < 0 ? ret : give_text(task, bioamp_link_value(link, task->key));
}

static int set(struct ba_session *session, const struct ba_task *task)
{
	const struct bioamp_param *param = look_up(session, task);
	bioamp_link *link = session->link;
	char value[BIOAMP_TEXT_SIZE];
	int ret;

	if (!param)
		return BIOAMP_ERR_ARGUMENT;
	if (param->flags & BIOAMP_FLAG_READ_ONLY || !link->protocol->set)
		return ba_fail(BIOAMP_ERR_ARGUMENT, "%s is read-only", param->key);

	ret = ba_param_check(param, task->value, value);
	if (ret == 0)
		ret = check_moment(session, param);
	if (ret == 0)
		ret = conclude(session, link->protocol->set(link, link->state, param->key, value));

	return ret;
}

static int send_command(struct ba_session *session, const struct ba_task *task)
{
	const struct bioamp_param *param = look_up(session, task);
	bioamp_link *link = session->link;
	bioamp_options arguments = { 0 };
	int ret;

	if (!param)
		return BIOAMP_ERR_ARGUMENT;
	if (!link->protocol->command)
		return ba_fail(BIOAMP_ERR_ARGUMENT, "%s cannot run commands", link->protocol->name);
	if (param->flags & BIOAMP_FLAG_CONFIRM && !bioamp_options_get(task->arguments, "confirm"))
		return ba_fail(BIOAMP_ERR_ARGUMENT,
			       "%s cannot be undone; add confirm=yes if you mean it", param->key);

	link->dialogue.reply[0] = '\0';
	ret = ba_options_select_all(&arguments, task->arguments, param->arguments, "argument");
	if (ret == 0)
		ret = check_moment(session, param);
	if (ret == 0)
		ret = conclude(session,
			       link->protocol->command(link, link->state, param->key, &arguments));
	ba_options_clear(&arguments);

	return ret < 0 ? ret : give_text(task, link->dialogue.reply);
}

static int stop(struct ba_session *session)
{
	bioamp_link *link = session->link;
	int ret = 0;

	if (session->started && session->live) {
		if (ba_session_can_talk(session) && link->protocol->stop)
			ret = conclude(session, link->protocol->stop(link, link->state));
		ba_pump_cue(session, BA_CUE_STOP, NULL);
	}

	session->started = false;

	return ret;
}

int ba_task_measure(struct ba_session *session)
{
	bioamp_link *link = session->link;
	bioamp_options *deferred = &session->deferred;
	bool tell = ba_session_can_talk(session) && link->protocol->start;
	int ret = 0;

	/* What a device sent before it was told to start is no part of this measurement. */
	if (tell)
		ba_pump_cue(session, BA_CUE_FORGET, NULL);
	ba_pump_cue(session, BA_CUE_START, NULL);
	if (tell)
		ret = conclude(session, link->protocol->start(link, link->state));

	for (size_t i = 0; i < deferred->count && ret == 0; i++)
		ret = set(session, &(struct ba_task){ .kind = BA_TASK_SET,
						      .key = deferred->items[i].key,
						      .value = deferred->items[i].value });
	if (ret == 0)
		ba_options_clear(deferred);

	return ret;
}

static int start(struct ba_session *session)
{
	struct ba_outcome outcome;

	if (session->started)
		return 0;

	/* A short file has ended by the time it is open, with all its samples ready to read. */
	if (session->end.status < 0 && !session->live && !session->ever_started) {
		session->ever_started = true;
		ba_backlog_clear(&session->prelude.packets);
		return 0;
	}
	if (session->end.status == BIOAMP_END)
		return ba_fail(BIOAMP_ERR_STATE, "%s has ended; open it again", session->source);
	if (session->end.status < 0)
		return ba_outcome_raise(&session->end);

	session->started = true;
	if (session->live) {
		session->emitted_at_start = session->ever_started ? session->link->emitted : 0;
		session->started_at = ba_transport_now(session->transport);
	}

	/* A device that is away is started when it is back. */
	ba_outcome_keep(&outcome,
			session->live && session->transport ? ba_task_measure(session) : 0);
	session->ever_started = true;
	ba_backlog_clear(&session->prelude.packets);

	/* It may have started all the same, with only its reply lost. */
	if (outcome.status < 0)
		stop(session);

	return ba_outcome_raise(&outcome);
}

int ba_task_run(struct ba_session *session, const struct ba_task *task)
{
	if (task->kind == BA_TASK_START)
		return start(session);
	if (task->kind == BA_TASK_STOP)
		return stop(session);
	if (!session->link)
		return ba_fail(BIOAMP_ERR_STATE, "the protocol is not yet known; feed more bytes");
	if (task->kind == BA_TASK_GET)
		return get(session, task);

	return task->kind == BA_TASK_SET ? set(session, task) : send_command(session, task);
}
