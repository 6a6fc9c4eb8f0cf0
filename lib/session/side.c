/* SPDX-License-Identifier: MIT */

/* A device's second port, which carries commands and no samples. */

#include "session/session.h"

static int open_named(struct ba_session *session, const char *name)
{
	int ret;

	if (session->transport->ops->open_side && strcmp(name, "emu") == 0)
		return session->transport->ops->open_side(session->transport, &session->side);

	ret = ba_transport_open(&session->side, name, &session->options);
	if (ret == 0 && !session->side->ops->write)
		return ba_fail(BIOAMP_ERR_SOURCE, "%s is a file, and %s must name a port", name,
			       session->link->protocol->side_option);

	return ret;
}

int ba_side_open(struct ba_session *session)
{
	bioamp_link *link = session->link;
	const char *name = bioamp_options_get(&link->options, link->protocol->side_option);
	int ret;

	if (!name)
		return 0;
	if (session->absence.sources[1])
		name = session->absence.sources[1];

	ret = open_named(session, name);
	if (ret == 0 && session->side->ops->set_baud)
		ret = session->side->ops->set_baud(session->side, link->protocol->side_baud);
	link->dialogue.has_side = ret == 0;

	return ret;
}

void ba_side_close(struct ba_session *session)
{
	ba_transport_close(&session->side);
	if (session->link)
		session->link->dialogue.has_side = session->link->dialogue.use_side = false;
}

void ba_side_poll(struct ba_session *session)
{
	struct ba_packet packet;
	int ret = session->side->ops->read(session->side, &packet, NULL, 0);

	if (ret > 0) {
		packet.side = true;
		ret = ba_pump_take(session, &packet);
	}
	if (ret < 0) {
		ba_timeline_note(&session->link->timeline, BIOAMP_EVENT_ERROR, bioamp_last_error());
		ba_side_close(session);
	}
}
