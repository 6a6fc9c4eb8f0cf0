/* SPDX-License-Identifier: MIT */

/*
 * Finds out what is on a port. It first listens at each baud rate, and only then sends the
 * protocols' identifying queries, round after round until the time is up.
 */

#include "session/session.h"
#include "text.h"

#define MAX_BAUDS 32
#define DEFAULT_BAUD 115200

/* What is heard at a wrong baud rate is dropped once it is too long to be a frame's beginning. */
#define LONGEST_BEGINNING 512

struct probe {
	struct ba_session *session;
	int32_t bauds[MAX_BAUDS];
	size_t count;
	int32_t baud;
	double dwell;
	bool usable; /* The port has taken at least one of the rates. */
};

/* The protocols that may be on the port by number, then NULL. */
static const struct bioamp_protocol *candidate(const struct probe *probe, int32_t number)
{
	const struct bioamp_protocol *wanted = probe->session->detector.wanted;

	return wanted ? (number == 0 ? wanted : NULL) : ba_registry_at(number);
}

static void add_baud(struct probe *probe, int32_t baud)
{
	for (size_t i = 0; i < probe->count; i++) {
		if (probe->bauds[i] == baud)
			return;
	}

	if (probe->count < MAX_BAUDS)
		probe->bauds[probe->count++] = baud;
}

static void list_bauds(struct probe *probe)
{
	const struct ba_session *session = probe->session;
	const struct bioamp_protocol *protocol;

	/* A device that comes back is likeliest at the rate it had. */
	if (session->baud)
		add_baud(probe, session->baud);

	if (!session->config.baud && session->transport->ops->set_baud) {
		for (int32_t i = 0; (protocol = candidate(probe, i)); i++) {
			for (const int32_t *baud = protocol->bauds; baud && *baud; baud++)
				add_baud(probe, *baud);
		}
	}

	if (probe->count == 0)
		add_baud(probe, session->config.baud ? session->config.baud : DEFAULT_BAUD);
}

static bool is_over(const struct probe *probe)
{
	const struct ba_session *session = probe->session;

	return !ba_session_is_searching(session) || !session->transport || session->closing;
}

static bool change_baud(struct probe *probe, int32_t baud)
{
	struct ba_session *session = probe->session;
	struct ba_transport *transport = session->transport;
	int ret;

	if (baud == probe->baud)
		return true;

	ret = transport->ops->set_baud ? transport->ops->set_baud(transport, baud) : 0;
	if (ret == BIOAMP_ERR_DISCONNECTED)
		ba_pump_finish(session, ret);

	/* Only what is heard at a rate may settle on it. */
	if (!ba_detector_forget(&session->detector) && session->backlog.weight > LONGEST_BEGINNING)
		ba_backlog_clear(&session->backlog);

	if (ret == 0)
		session->baud = baud;
	probe->baud = ret == 0 ? baud : 0;
	probe->usable |= ret == 0;

	return ret == 0;
}

static void listen(const struct probe *probe, double least)
{
	struct ba_session *session = probe->session;
	double now = ba_transport_now(session->transport),
	       deadline = now + fmax(probe->dwell, least);

	while (!is_over(probe) && now < deadline) {
		now = ba_transport_now(session->transport);
		ba_pump_step(session, deadline);
	}
}

static bool has_query(const struct probe *probe, const struct bioamp_protocol *protocol)
{
	const int32_t *baud = protocol->bauds;

	while (baud && *baud && *baud != probe->baud)
		baud++;

	return protocol->query && !probe->session->config.listen &&
	       (probe->count == 1 || !baud || *baud);
}

static void query(const struct probe *probe)
{
	struct ba_session *session = probe->session;
	const struct bioamp_protocol *protocol;
	bool asked = false;
	int ret;

	for (int32_t i = 0; (protocol = candidate(probe, i)) && !is_over(probe); i++) {
		if (!has_query(probe, protocol))
			continue;

		ret = ba_pump_write(session, false, protocol->query, protocol->query_size);
		if (ret == 0)
			listen(probe, protocol->query_ms / 1000.0);
		else if (ret == BIOAMP_ERR_RESOURCE)
			ba_pump_finish(session, ret);
		asked = true;
	}

	if (!asked && !is_over(probe))
		listen(probe, 0);
}

/* Goes once through the baud rates. Returns false if there is no point in going on. */
static bool sweep(struct probe *probe, bool quietly)
{
	const struct ba_detector *detector = &probe->session->detector;

	for (size_t i = 0; i < probe->count && !is_over(probe); i++) {
		if (!change_baud(probe, probe->bauds[i]))
			continue;

		if (quietly)
			listen(probe, 0);
		else
			query(probe);

		if (!is_over(probe) && ba_detector_is_contradicted(detector))
			return false;

		/* A device that sends is heard at any rate, if only as noise. */
		if (quietly && detector->received == 0)
			break;
	}

	return probe->usable && !is_over(probe);
}

static int explain(const struct probe *probe)
{
	const struct ba_session *session = probe->session;
	char bauds[BA_MESSAGE_SIZE / 4] = "", cure[BA_MESSAGE_SIZE / 2];

	for (size_t i = 0; i < probe->count; i++)
		ba_text_append(bauds, sizeof(bauds), "%s%d", i ? ", " : "", probe->bauds[i]);

	/* A serial server keeps the baud rate to itself. */
	if (!session->transport->ops->set_baud)
		ba_text_copy(bauds, sizeof(bauds), "the server's");

	if (session->detector.received == 0)
		return ba_fail(BIOAMP_ERR_TIMEOUT,
			       "%s is silent: nothing came within %g s at %s baud; check that the "
			       "device is switched on, and the port, protocol and baud rate",
			       session->source, session->config.timeout, bauds);

	ba_text_format(cure, sizeof(cure),
		       "the baud rate may be wrong (tried %s; the option baud sets it), or the "
		       "protocol",
		       bauds);

	return ba_detector_explain(&session->detector, session->source, cure);
}

int ba_probe(struct ba_session *session)
{
	double timeout = session->config.timeout;
	double deadline = ba_transport_now(session->transport) + timeout;
	struct probe probe = { .session = session, .dwell = fmin(fmax(timeout / 16, 0.15), 0.3) };
	bool hopeful = true;

	if (session->config.baud && !session->transport->ops->set_baud)
		return ba_fail(BIOAMP_ERR_ARGUMENT,
			       "%s has no baud rate to set; set it on the server", session->source);

	list_bauds(&probe);
	if (!session->detector.wanted)
		hopeful = sweep(&probe, true);

	while (hopeful) {
		double left;

		hopeful = sweep(&probe, false);
		left = hopeful ? deadline - ba_transport_now(session->transport) : 0;
		hopeful = left > 0;

		/* Later rounds stay longer, for devices that are slow or send in bursts. */
		probe.dwell = fmax(fmin(2 * probe.dwell, left / (double)probe.count), 0.15);
	}

	if (session->closing)
		return ba_fail(BIOAMP_END, "%s is being closed", session->source);
	if (is_over(&probe))
		return ba_session_trouble(session);

	/* The port has said why it takes none of the rates. */
	return probe.usable ? explain(&probe) : BIOAMP_ERR_SOURCE;
}
