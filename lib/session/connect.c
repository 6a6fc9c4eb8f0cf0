/* SPDX-License-Identifier: MIT */

/* Opening: from a source's name to a device that is ready to start. */

#include "param.h"
#include "session/session.h"
#include "text.h"

static bool is_option(const struct ba_session *session, const char *key)
{
	return ba_param_find(ba_config_options, key) || ba_label_is_option(key) ||
	       ba_param_find(session->link->protocol->options, key) ||
	       (session->kind && ba_param_find(session->kind->options, key));
}

static int unknown_key(const struct ba_session *session, const char *key)
{
	char valid[BA_MESSAGE_SIZE] = "";

	ba_param_list(ba_config_options, valid, sizeof(valid));
	ba_param_list(session->kind ? session->kind->options : NULL, valid, sizeof(valid));
	ba_param_list(session->link->protocol->options, valid, sizeof(valid));
	if (ba_session_can_talk(session))
		ba_catalog_list(&session->link->settings, valid, sizeof(valid));

	return ba_fail(BIOAMP_ERR_ARGUMENT, "unknown option '%.100s' for %s; valid: %s", key,
		       session->link->protocol->name, valid);
}

static int check_setting(const struct ba_session *session, const struct ba_option *option)
{
	const struct bioamp_param *setting = bioamp_link_setting(session->link, option->key);
	char checked[BIOAMP_TEXT_SIZE];

	if (!setting)
		return unknown_key(session, option->key);
	if (!ba_session_can_talk(session))
		return ba_fail(BIOAMP_ERR_ARGUMENT, "%s is a setting, and %s is only listened to",
			       option->key, session->source);

	return setting->flags & BIOAMP_FLAG_READ_ONLY
		       ? ba_fail(BIOAMP_ERR_ARGUMENT, "%s is read-only", option->key)
		       : ba_param_check(setting, option->value, checked);
}

static int apply_setting(struct ba_session *session, const struct ba_option *option)
{
	struct ba_task task = { .kind = BA_TASK_SET, .key = option->key, .value = option->value };

	if (bioamp_link_setting(session->link, option->key)->flags & BIOAMP_FLAG_WHILE_STARTED)
		return bioamp_options_set(&session->deferred, option->key, option->value);

	return ba_task_run(session, &task);
}

int ba_connect_configure(struct ba_session *session)
{
	const struct ba_option *first = session->options.items;
	int ret = 0;

	/* All are checked before any is applied, so that a slip changes nothing. */
	for (size_t i = 0; i < session->options.count && ret == 0; i++)
		ret = is_option(session, first[i].key) ? 0 : check_setting(session, &first[i]);
	for (size_t i = 0; i < session->options.count && ret == 0; i++)
		ret = is_option(session, first[i].key) ? 0 : apply_setting(session, &first[i]);

	/* A setting may have brought the stream that a label is for. */
	for (size_t i = 0; i < session->options.count && ret == 0; i++) {
		if (ba_label_is_option(first[i].key))
			ret = ba_label_apply(session, first[i].key, first[i].value);
	}

	return ret;
}

/* A capture's options hold unless the user overrides them, or names another protocol. */
static int inherit_options(struct ba_session *session, const bioamp_options *inherited)
{
	const char *named = bioamp_options_get(&session->options, "protocol");
	const char *own = bioamp_options_get(inherited, "protocol");
	int ret = 0;

	if (!own || (named && !ba_text_same(named, own)))
		return 0;

	session->runs_out = !bioamp_options_get(&session->options, "duration");
	for (size_t i = 0; i < inherited->count && ret == 0; i++) {
		const struct ba_option *option = &inherited->items[i];

		if (!bioamp_options_get(&session->options, option->key))
			ret = bioamp_options_set(&session->options, option->key, option->value);
	}

	return ret < 0 ? ret : 1;
}

static int open_transport(struct ba_session *session)
{
	int ret = ba_transport_open(&session->transport, session->source, &session->options);
	const struct ba_transport *transport = session->transport;
	bool vouched;

	if (ret < 0)
		return ret;

	session->kind = transport->kind;
	session->patient = transport->patient;
	session->live = transport->ops->write != NULL;
	session->real_time = transport->real_time || !transport->patient;
	session->past = transport->past;
	if (session->live)
		session->past = (struct ba_past){ session->config.listen ? BA_PAST_LISTENED
									 : BA_PAST_TALKED,
						  true, ba_os_wall_offset() };

	ret = inherit_options(session, transport->options);
	vouched = ret > 0;
	if (ret >= 0)
		ret = ba_config_read(&session->config, &session->options, transport->protocol);
	if (ret < 0)
		return ret;

	if (vouched && session->config.protocol)
		return ba_pump_adopt(session, session->config.protocol);

	return ba_detector_init(&session->detector, &session->config, &session->options);
}

static bool has_samples(const struct ba_session *session)
{
	const struct ba_timeline *timeline = session->link ? &session->link->timeline : NULL;

	return timeline && (timeline->tracks[0].stream.head > 0 || timeline->finished);
}

/* Reads a file up to its first samples, by which its streams are known. */
static int prime(struct ba_session *session)
{
	while (session->end.status == 0 && !has_samples(session) &&
	       !(session->link && session->link->fault.status))
		ba_pump_step(session, INFINITY);

	if (has_samples(session))
		return 0;
	if (session->link && session->link->fault.status < 0)
		return ba_outcome_raise(&session->link->fault);
	if (session->link && session->end.status == BIOAMP_END)
		return ba_fail(
			BIOAMP_ERR_PROTOCOL,
			"%s is in %s but holds no samples; check that the device was measuring",
			session->source, session->link->protocol->name);

	return ba_outcome_raise(&session->end);
}

/* Some devices tell their channels only by their first samples. */
static int await_streams(struct ba_session *session)
{
	const bioamp_link *link = session->link;
	double deadline = ba_transport_now(session->transport) + session->config.timeout;

	while (link->timeline.count == 0 && !link->fault.status && !session->end.status) {
		if (ba_transport_now(session->transport) >= deadline)
			return ba_fail(
				BIOAMP_ERR_TIMEOUT,
				"%s speaks %s but sent no samples within %g s; check that it "
				"is measuring",
				session->source, link->protocol->name, session->config.timeout);
		ba_pump_step(session, deadline);
	}

	return ba_outcome_raise(link->fault.status < 0 ? &link->fault : &session->end);
}

int ba_connect_greet(struct ba_session *session)
{
	int ret = ba_probe(session);

	if (ret == 0)
		ret = ba_pump_flush(session);
	if (ret == 0)
		ret = ba_outcome_raise(&session->link->fault);
	if (ret == 0 && ba_session_can_talk(session))
		ret = ba_side_open(session);
	if (ret == 0 && ba_session_can_talk(session) && session->link->protocol->open)
		ret = session->link->protocol->open(session->link, session->link->state);
	if (ret == 0)
		ret = ba_pump_flush(session);

	return ret == 0 ? await_streams(session) : ret;
}

int ba_connect_attach(struct ba_session *session)
{
	/* A slip in the options is told before the port is touched. */
	int ret = ba_config_read(&session->config, &session->options, NULL);

	if (ret == 0)
		ret = ba_flag_open(&session->wake);
	if (ret == 0)
		ret = open_transport(session);

	return ret;
}

int ba_connect(struct ba_session *session)
{
	int ret = ba_connect_attach(session);

	if (ret == 0)
		ret = session->live ? ba_connect_greet(session) : prime(session);
	if (ret == 0)
		ret = ba_connect_configure(session);
	if (ret == 0)
		ret = ba_reconnect_prepare(session);

	session->opened_at = ba_transport_now(session->transport);

	return ret;
}
