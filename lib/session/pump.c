/* SPDX-License-Identifier: MIT */

/* Moves packets from the transport to the link, and the protocol's writes back. */

#include "handle/handle.h"
#include "session/session.h"

/* How much detection keeps for decoding afterwards, and how far into a file it looks. */
#define KEPT_FOR_DETECTION ((size_t)1 << 20)
#define DETECTION_LIMIT ((uint64_t)4 << 20)

/* A partial frame that has seen no byte for this long will not be completed. */
#define QUIET 0.05

#define LAST_READS 1024
#define STEPS_TO_WAKE 16

/* The side port is looked at after each read, and this often while a reply is awaited. */
#define SIDE_INTERVAL 0.002

/* Times are whole nanoseconds, as in a capture, so that its replay gives the very same results. */
static double in_nanoseconds(double time)
{
	return round(time * 1e9) * 1e-9;
}

static void deliver(struct ba_session *session, const struct ba_packet *packet)
{
	struct ba_packet rounded = *packet;

	rounded.time = in_nanoseconds(packet->time);
	ba_tape_add(session, &rounded);
	if (packet->kind != BA_PACKET_QUERY)
		ba_link_put(session->link, &rounded);
}

static void note_for_replay(void *context, enum ba_packet_kind cue, const char *text)
{
	struct ba_session *session = context;
	struct ba_packet packet = ba_packet_cue(cue, session->link->timeline.now, text);

	ba_tape_add(session, &packet);
}

/* The dialogue's wait: the pump goes on running until the protocol has its answer. */
static int wait_for_answer(void *context, double seconds)
{
	struct ba_session *session = context;
	bioamp_link *link = session->link;
	double now = 0, deadline, last_byte;
	int ret = ba_pump_flush(session);

	if (ret < 0)
		return ret;

	last_byte = ba_transport_now(session->transport);
	deadline = last_byte + seconds;
	ba_pump_insert(session, BA_CUE_WAIT, NAN, NULL);

	while (link->dialogue.asking && session->transport && now < deadline) {
		uint64_t received = link->timeline.tally.received;

		/* Before the read, so as not to miss a reply that came while we were held up. */
		now = ba_transport_now(session->transport);
		ba_pump_step(session, deadline);
		if (link->timeline.tally.received != received)
			last_byte = link->timeline.now;
	}

	/* The reply may be stuck behind a false header. */
	if (link->dialogue.asking && session->transport && now - last_byte > QUIET)
		ba_pump_cue(session, BA_CUE_FLUSH, NULL);

	if (!link->dialogue.asking)
		return 0;

	ba_pump_insert(session, BA_CUE_TIMEOUT, NAN, NULL);
	if (link->fault.status < 0)
		return ba_outcome_raise(&link->fault);

	return session->transport ? BIOAMP_ERR_TIMEOUT : ba_session_trouble(session);
}

int ba_pump_adopt(struct ba_session *session, const struct bioamp_protocol *protocol)
{
	bioamp_link *link;
	int ret;

	/* First, so that the link can have the trials' memory. */
	ba_detector_clear(&session->detector);
	ret = ba_link_new(&link, protocol, &session->config, &session->options,
			  session->patient ? BA_LINK_PATIENT : BA_LINK_LIVE);
	if (ret < 0)
		return ret;

	link->timeline.tally.received = link->timeline.tally.skipped = session->dropped;
	link->timeline.tally.damaged = link->framer.adrift = session->dropped > 0;

	if (session->past.link != BA_PAST_BYTES)
		link->timeline.gate = BA_GATE_TENTATIVE;
	link->dialogue.replayed = !session->live && session->past.link == BA_PAST_TALKED;
	if (session->live && !session->config.listen) {
		link->dialogue.wait = wait_for_answer;
		link->dialogue.note = note_for_replay;
		link->dialogue.context = session;
	}

	session->link = link;

	return session->kind ? 0 : ba_connect_configure(session);
}

static int unrecognised(const struct ba_session *session)
{
	if (session->detector.received == 0)
		return ba_fail(BIOAMP_ERR_PROTOCOL, "%s is empty; check how it was saved",
			       session->source);

	return ba_detector_explain(&session->detector, session->source,
				   "check that they are an amplifier's raw bytes, saved at the "
				   "right baud rate");
}

static int detect(struct ba_session *session, const struct ba_packet *packet)
{
	struct ba_detector *detector = &session->detector;

	ba_detector_put(detector, packet);
	if (detector->found && session->link) {
		ba_detector_clear(detector);
		return 0;
	}
	if (detector->found)
		return ba_pump_adopt(session, detector->found);
	if (!session->live && detector->received > DETECTION_LIMIT)
		return unrecognised(session);

	while (session->backlog.weight > KEPT_FOR_DETECTION) {
		const struct ba_packet *oldest = ba_backlog_peek(&session->backlog);

		session->dropped += oldest->kind == BA_PACKET_IN ? oldest->size : 0;
		ba_backlog_pop(&session->backlog);
	}

	return 0;
}

int ba_pump_take(struct ba_session *session, const struct ba_packet *packet)
{
	int ret;

	if (!ba_session_is_searching(session) && !ba_pump_has_work(session) &&
	    (session->kind || !ba_handles_hold_back(session))) {
		deliver(session, packet);
		return 0;
	}

	ret = ba_backlog_push(&session->backlog, packet);

	return ret < 0 || !ba_session_is_searching(session) ? ret : detect(session, packet);
}

void ba_pump_finish(struct ba_session *session, int status)
{
	struct ba_detector *detector = &session->detector;

	if (status == BIOAMP_ERR_DISCONNECTED && session->absence.expected) {
		ba_reconnect_lose(session);
		return;
	}

	ba_outcome_keep(&session->input, status);

	/* A file is worth decoding up to where it ends or is damaged. */
	if (!session->link && !session->live && detector->count > 0) {
		int ret;

		ba_detector_finish(detector);
		ret = detector->found ? ba_pump_adopt(session, detector->found)
				      : unrecognised(session);
		if (ret < 0 && (status == BIOAMP_END || detector->found))
			ba_outcome_keep(&session->input, ret);
		if (ret < 0)
			ba_backlog_clear(&session->backlog);
	}

	if (session->live || !ba_pump_has_work(session))
		ba_session_end(session, ba_outcome_raise(&session->input));
}

bool ba_pump_has_work(const struct ba_session *session)
{
	const bioamp_link *link = session->link;

	return link && session->detector.count == 0 && link->fault.status == 0 &&
	       (link->busy || session->backlog.first);
}

static void work_off(struct ba_session *session)
{
	if (session->link->busy) {
		ba_link_run(session->link);
	} else {
		deliver(session, ba_backlog_peek(&session->backlog));
		ba_backlog_pop(&session->backlog);
	}
}

void ba_pump_insert(struct ba_session *session, enum ba_packet_kind cue, double time,
		    const char *text)
{
	struct ba_packet packet =
		ba_packet_cue(cue, isnan(time) ? session->link->timeline.now : time, text);

	deliver(session, &packet);
}

void ba_pump_cue(struct ba_session *session, enum ba_packet_kind cue, const char *text)
{
	while (ba_pump_has_work(session))
		work_off(session);

	ba_pump_insert(session, cue, session->live ? ba_transport_now(session->transport) : NAN,
		       text);
}

/* A write can learn of an unplugging before the last bytes have been read. */
static void lose_after_reading(struct ba_session *session)
{
	struct ba_transport *transport = session->transport;
	struct ba_outcome reason;
	struct ba_packet packet;

	ba_outcome_keep(&reason, BIOAMP_ERR_DISCONNECTED);
	for (int i = 0; i < LAST_READS && transport->ops->read(transport, &packet, NULL, 0) > 0;
	     i++) {
		ba_pump_take(session, &packet);
		while (ba_pump_has_work(session))
			work_off(session);
	}

	ba_pump_finish(session, ba_outcome_raise(&reason));
}

int ba_pump_write(struct ba_session *session, bool side, const uint8_t *bytes, size_t size)
{
	struct ba_transport *transport = side && session->side ? session->side : session->transport;
	struct ba_packet packet = { BA_PACKET_OUT, ba_transport_now(session->transport), bytes,
				    size, transport == session->side };
	int ret;

	ba_mutex_unlock(&session->lock);
	ret = transport->ops->write(transport, bytes, size);
	ba_mutex_lock(&session->lock);

	if (ret == BIOAMP_ERR_DISCONNECTED && !packet.side)
		lose_after_reading(session);
	if (ret == 0 && ba_session_is_searching(session)) {
		packet.kind = BA_PACKET_QUERY;
		ret = ba_backlog_push(&session->backlog, &packet);
	} else if (ret == 0) {
		deliver(session, &packet);
	}

	return ret;
}

int ba_pump_flush(struct ba_session *session)
{
	struct ba_outbox *outbox = &session->link->dialogue.outbox;
	size_t at = 0;
	int ret;

	while (ba_pump_has_work(session))
		work_off(session);

	ret = ba_session_trouble(session);
	for (size_t i = 0; i < outbox->count && ret == 0; at += outbox->sizes[i++])
		ret = ba_pump_write(session, outbox->sides[i], outbox->bytes + at,
				    outbox->sizes[i]);
	outbox->count = outbox->used = 0;

	return ret;
}

static void pass_on_warning(struct ba_session *session, struct ba_transport *transport)
{
	if (!transport || !transport->warning[0] || ba_session_is_searching(session))
		return;

	ba_pump_cue(session, BA_CUE_WARNING, transport->warning);
	transport->warning[0] = '\0';
}

static void read_transport(struct ba_session *session, double deadline)
{
	struct ba_transport *transport = session->transport;
	double before = ba_transport_now(transport);
	struct ba_packet packet;
	int ret;

	if (session->side && session->link->dialogue.asking)
		deadline = fmin(deadline, before + SIDE_INTERVAL);

	ba_mutex_unlock(&session->lock);
	ret = transport->ops->read(transport, &packet, &session->wake, deadline);
	ba_mutex_lock(&session->lock);
	ba_flag_set(&session->wake, false);

	if (ret > 0)
		ret = ba_pump_take(session, &packet);
	else if (ret == 0 && session->live && session->link)
		ba_link_tick(session->link, before);

	if (ret < 0) {
		ba_pump_finish(session, ret);
		return;
	}

	if (session->side)
		ba_side_poll(session);
	pass_on_warning(session, session->transport);
	pass_on_warning(session, session->side);
}

/*
 * A consumer that is woken under the lock runs only to wait for it, which costs two more context
 * switches. But nothing may come between the slices of a packet, as it would not in a replay.
 */
static void wake_consumers(struct ba_session *session)
{
	bool let_go = session->live && !ba_pump_has_work(session);

	if (let_go)
		ba_mutex_unlock(&session->lock);
	ba_cond_wake(&session->news);
	if (let_go)
		ba_mutex_lock(&session->lock);
}

/* A file has its next bytes at hand, so consumers can sleep on until it has to wait for them. */
static bool puts_off_waking(struct ba_session *session)
{
	return session->transport && session->transport->never_waits && session->started &&
	       session->end.status == 0 && !ba_handles_hold_back(session) &&
	       ++session->steps % STEPS_TO_WAKE != 0;
}

void ba_pump_step(struct ba_session *session, double deadline)
{
	if (ba_pump_has_work(session))
		work_off(session);
	else if (session->input.status < 0)
		ba_session_end(session, ba_outcome_raise(&session->input));
	else if (session->link && session->link->dialogue.outbox.count > 0)
		ba_pump_flush(session);
	else if (session->transport)
		read_transport(session, deadline);

	if (ba_handles_update(session) && !puts_off_waking(session))
		wake_consumers(session);
}
