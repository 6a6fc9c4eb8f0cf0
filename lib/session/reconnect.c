/* SPDX-License-Identifier: MIT */

/* Waiting for an unplugged device, and going on where it left off. */

#include "handle/handle.h"
#include "text.h"

#define RETRY_INTERVAL 0.05

/* After a device that was there has failed to open: it may still be booting. */
#define PAUSE_AFTER_FAILURE 0.5

static int remember_source(char **source, const struct ba_transport *transport)
{
	if (!transport || !transport->identity[0])
		return 0;

	*source = ba_text_dup(transport->identity);

	return *source ? 0 : ba_no_memory();
}

int ba_reconnect_prepare(struct ba_session *session)
{
	struct ba_absence *absence = &session->absence;
	int ret;

	if (!session->config.reconnect || !session->live)
		return 0;

	absence->expected = true;
	ret = remember_source(&absence->sources[0], session->transport);

	return ret < 0 ? ret : remember_source(&absence->sources[1], session->side);
}

static void warn(struct ba_session *session, const char *what)
{
	char text[BIOAMP_MAX_VALUE + 1];

	ba_text_format(text, sizeof(text), "%s: %s", what, bioamp_last_error());
	ba_pump_cue(session, BA_CUE_WARNING, text);
}

static void remember_settings(struct ba_session *session)
{
	const struct ba_catalog *settings = &session->link->settings;

	ba_options_clear(&session->absence.settings);
	for (size_t i = 0; i < settings->count; i++) {
		const struct ba_entry *entry = &settings->entries[i];

		if (entry->value[0] && !(entry->param->flags & BIOAMP_FLAG_READ_ONLY) &&
		    bioamp_options_set(&session->absence.settings, entry->param->key,
				       entry->value) < 0)
			warn(session, "a setting will not be restored");
	}
}

static void let_go(struct ba_session *session)
{
	ba_side_close(session);
	ba_transport_close(&session->transport);
	ba_backlog_clear(&session->backlog);
	ba_detector_clear(&session->detector);
}

void ba_reconnect_lose(struct ba_session *session)
{
	struct ba_absence *absence = &session->absence;
	struct ba_outcome reason;

	ba_outcome_keep(&reason, BIOAMP_ERR_DISCONNECTED);
	if (!absence->away) {
		ba_pump_cue(session, BA_CUE_LOST, reason.message);
		remember_settings(session);
		absence->away = true;
		absence->warned = false;
	}

	let_go(session);
	ba_outcome_raise(&reason);
}

/* Gives back the settings of one phase that differ. A refusal is no reason to stop recording. */
static void restore_settings(struct ba_session *session, bool while_started)
{
	const bioamp_options *settings = &session->absence.settings;

	for (size_t i = 0; i < settings->count && ba_session_can_talk(session); i++) {
		const struct ba_task task = { .kind = BA_TASK_SET,
					      .key = settings->items[i].key,
					      .value = settings->items[i].value };
		const struct bioamp_param *param = bioamp_link_setting(session->link, task.key);
		bool later = param->flags & BIOAMP_FLAG_WHILE_STARTED;
		int ret = 0;

		if (later != while_started ||
		    strcmp(bioamp_link_value(session->link, task.key), task.value) == 0)
			continue;

		if (later && !session->started)
			ret = bioamp_options_set(&session->deferred, task.key, task.value);
		else
			ret = ba_task_run(session, &task);
		if (ret < 0 && session->transport)
			warn(session, "a setting could not be restored");
	}
}

static int take_back(struct ba_session *session, const char *source)
{
	struct ba_config config = session->config;
	char text[BIOAMP_MAX_VALUE + 1];
	int ret;

	session->link->dialogue.outbox.count = session->link->dialogue.outbox.used = 0;
	ba_pump_cue(session, BA_CUE_RESET, NULL);

	config.protocol = session->link->protocol;
	ret = ba_detector_init(&session->detector, &config, &session->options);
	if (ret == 0)
		ret = ba_connect_greet(session);
	if (ret == 0)
		restore_settings(session, false);

	if (ret == 0 && session->started && session->transport)
		ret = ba_task_measure(session);
	if (ret == 0)
		restore_settings(session, true);
	if (ret == 0)
		ret = ba_session_trouble(session);
	if (ret < 0)
		return ret;

	ba_text_format(text, sizeof(text), "%s is back", source);
	ba_pump_cue(session, BA_CUE_FOUND, text);

	return 0;
}

void ba_reconnect_try(struct ba_session *session)
{
	struct ba_absence *absence = &session->absence;
	const char *source = absence->sources[0] ? absence->sources[0] : session->source;
	struct ba_transport *transport = NULL;
	int ret;

	if (ba_os_now() < absence->next_try) {
		ba_cond_wait(&session->work, &session->lock, absence->next_try);
		return;
	}

	/* Opening can take seconds, and nobody else touches the transport. */
	absence->next_try = ba_os_now() + RETRY_INTERVAL;
	ba_mutex_unlock(&session->lock);
	ret = ba_transport_open(&transport, source, &session->options);
	ba_mutex_lock(&session->lock);
	if (ret < 0)
		return;

	session->transport = transport;
	ret = transport->ops->write ? take_back(session, source)
				    : ba_fail(BIOAMP_ERR_SOURCE, "%s is now a file", source);
	absence->away = ret < 0;

	if (ret < 0) {
		let_go(session);
		if (ret != BIOAMP_END && ret != BIOAMP_ERR_DISCONNECTED && !absence->warned)
			warn(session, "the device is back but does not work yet");
		absence->warned |= ret != BIOAMP_ERR_DISCONNECTED;
		absence->next_try = ba_os_now() + PAUSE_AFTER_FAILURE;

		/* Some samples may have come meanwhile. */
		if (session->link->dialogue.started)
			ba_pump_cue(session, BA_CUE_LOST, bioamp_last_error());
	}

	ba_handles_notify(session);
}
