/* SPDX-License-Identifier: MIT */

/*
 * Identifies the devices on a list's USB ports, all at once, and then pairs their second ports.
 * No protocol's `open` runs, since that may change the device's settings.
 */

#include "discovery/listing.h"
#include "session/session.h"
#include "text.h"

struct visit {
	struct ba_listed *entry;
	const bioamp_options *options;
	struct ba_thread thread;
	struct ba_session *session; /* Kept only for pairing. */
	bool skipped;               /* It could not be opened, so a program may be using it. */
	bool spare;                 /* It opened, and is no known device's. */
};

static void identify(void *argument)
{
	struct visit *visit = argument;
	struct ba_listed *entry = visit->entry;
	struct ba_session *session;
	int ret = ba_session_new(&session, entry->source, visit->options);

	if (ret == 0) {
		ba_mutex_lock(&session->lock);
		ret = ba_connect_attach(session);
		visit->skipped = ret < 0;
		if (ret == 0)
			ret = ba_probe(session);
		ba_mutex_unlock(&session->lock);
	}

	visit->spare = ret < 0 && !visit->skipped;
	if (ret < 0)
		ba_text_format(entry->remark, sizeof(entry->remark), "%s%s",
			       visit->skipped ? "skipped: " : "", bioamp_last_error());
	else
		entry->protocol = session->link->protocol;

	if (ret == 0 && entry->protocol->pair && entry->protocol->side_option)
		visit->session = session;
	else
		ba_session_free(session);
}

static bool is_side(struct ba_session *session, const char *source, bool alone)
{
	bioamp_link *link = session->link;
	bool paired = false;

	ba_mutex_lock(&session->lock);
	if (ba_session_can_talk(session) && ba_transport_open(&session->side, source, NULL) == 0 &&
	    session->side->ops->set_baud(session->side, link->protocol->side_baud) == 0) {
		link->dialogue.has_side = true;
		paired = link->protocol->pair(link, link->state, alone);
	}
	ba_side_close(session);
	ba_mutex_unlock(&session->lock);

	return paired;
}

/* Both ports of a device are taken to have the same USB id. */
static bool is_alike(const struct visit *a, const struct visit *b)
{
	return strcmp(a->entry->usb_id, b->entry->usb_id) == 0;
}

static void pair(const struct visit *device, struct visit *visits, int32_t count)
{
	struct ba_listed *entry = device->entry;
	bool alone = true;

	for (int32_t i = 0; i < count; i++)
		alone &= !(visits[i].skipped && is_alike(device, &visits[i]));

	for (int32_t i = 0; i < count; i++) {
		struct ba_listed *side = visits[i].entry;

		if (!visits[i].spare || !is_alike(device, &visits[i]) ||
		    !is_side(device->session, side->source, alone))
			continue;

		visits[i].spare = false;
		entry->side = side;
		ba_text_format(side->remark, sizeof(side->remark), "the %s of %s",
			       entry->protocol->side_option, entry->source);
		return;
	}

	ba_text_format(entry->remark, sizeof(entry->remark), "no port was shown to be its %s",
		       entry->protocol->side_option);
}

static int check_options(const bioamp_options *options)
{
	struct ba_config config;

	for (size_t i = 0; options && i < options->count; i++) {
		const char *key = options->items[i].key;

		if (strcmp(key, "protocol") != 0 && strcmp(key, "baud") != 0 &&
		    strcmp(key, "timeout") != 0 && strcmp(key, "listen") != 0)
			return ba_fail(
				BIOAMP_ERR_ARGUMENT,
				"unknown option '%.100s' for probing; valid: protocol, baud, "
				"timeout, listen",
				key);
	}

	return ba_config_read(&config, options, NULL);
}

BIOAMP_API int32_t bioamp_ports_probe(bioamp_ports *ports, const bioamp_options *options)
{
	int ret = ports ? check_options(options) : ba_null_argument();
	struct visit *visits;

	if (ret < 0 || ports->count == 0)
		return ret;

	visits = calloc((size_t)ports->count, sizeof(*visits));
	if (!visits)
		return ba_no_memory();

	for (int32_t i = 0; i < ports->count; i++) {
		struct ba_listed *entry = &ports->entries[i];

		entry->protocol = NULL;
		entry->side = NULL;
		entry->remark[0] = '\0';
		visits[i] = (struct visit){ .entry = entry, .options = options };
		if (!entry->usb_id[0])
			ba_text_copy(entry->remark, sizeof(entry->remark), "skipped: not on USB");
		else if (ret == 0)
			ret = ba_thread_start(&visits[i].thread, identify, &visits[i]);
	}

	for (int32_t i = 0; i < ports->count; i++)
		ba_thread_join(&visits[i].thread);
	for (int32_t i = 0; i < ports->count; i++) {
		if (ret == 0 && visits[i].session)
			pair(&visits[i], visits, ports->count);
		ba_session_free(visits[i].session);
	}
	free(visits);

	return ret;
}
