/* SPDX-License-Identifier: MIT */

/* What captures are made of: every packet from the opening on. */

#include "handle/handle.h"

/* A device that streams while it waits for its start is kept this long after each command. */
#define REPLY_WITHIN 5.0
#define IDLE_LIMIT ((size_t)1 << 20)
#define PRELUDE_LIMIT ((size_t)16 << 20)

/* More than the fastest link delivers, with the blocks round it. */
#define BYTES_A_SECOND 200e3
#define LEAST_SPOOL 2e6
#define LARGEST_SPOOL 256e6

static void keep(struct ba_session *session, const struct ba_packet *packet)
{
	struct ba_prelude *prelude = &session->prelude;

	if (packet->kind == BA_PACKET_OUT)
		prelude->last_write = packet->time;

	/* Without this, a long wait for the start would fill the memory with unwanted samples. */
	if (packet->kind == BA_PACKET_IN && session->link->timeline.gate == BA_GATE_SHUT &&
	    prelude->packets.weight > IDLE_LIMIT &&
	    packet->time - prelude->last_write > REPLY_WITHIN)
		return;

	if (prelude->packets.weight > PRELUDE_LIMIT ||
	    ba_backlog_push(&prelude->packets, packet) < 0) {
		prelude->spoilt = true;
		ba_backlog_clear(&prelude->packets);
	}
}

void ba_tape_add(struct ba_session *session, const struct ba_packet *packet)
{
	if (!session->ever_started && !session->prelude.spoilt)
		keep(session, packet);

	for (bioamp_device *device = session->handles; device; device = device->next) {
		if (device->spool.bytes)
			ba_spool_add(&device->spool, &session->past, packet);
	}
}

/* Those that decide what the bytes decode to. */
static int list_options(const struct ba_session *session, bioamp_options *options)
{
	const char *duration = bioamp_options_get(&session->options, "duration");
	int ret = bioamp_options_set(options, "protocol", session->link->protocol->name);
	const struct bioamp_param *param = session->link->protocol->options;

	for (; param && param->key && ret == 0; param++) {
		const char *value = bioamp_options_get(&session->options, param->key);

		if (value)
			ret = bioamp_options_set(options, param->key, value);
	}

	/* A file's labels are set after its first samples, too late for a replay's recordings. */
	for (size_t i = 0; i < session->options.count && !session->live && ret == 0; i++) {
		const struct ba_option *option = &session->options.items[i];

		if (ba_label_is_option(option->key) && !strchr(option->value, '\n'))
			ret = bioamp_options_set(options, option->key, option->value);
	}

	if (ret == 0 && session->config.strict)
		ret = bioamp_options_set(options, "strict", "on");

	return ret == 0 && duration ? bioamp_options_set(options, "duration", duration) : ret;
}

int ba_tape_open(struct ba_session *session, struct ba_spool *spool)
{
	const struct ba_backlog *packets = &session->prelude.packets;
	double size =
		fmin(fmax(session->config.buffer * BYTES_A_SECOND, LEAST_SPOOL), LARGEST_SPOOL);
	bioamp_options options = { 0 };
	int ret;

	if (!session->kind)
		return ba_fail(BIOAMP_ERR_STATE,
			       "a decoder makes no capture; save the bytes that you feed it");
	if (session->ever_started || session->started || session->prelude.spoilt)
		return ba_fail(
			BIOAMP_ERR_STATE,
			"a capture must begin before the first start, as it needs all that the "
			"device was told; open %s again",
			session->source);

	ret = list_options(session, &options);
	if (ret == 0)
		ret = ba_spool_init(spool, (size_t)size + 2 * packets->weight);
	if (ret == 0)
		ret = ba_spool_add_head(spool, &session->past, &options,
					session->link->protocol->side != NULL);
	if (ret == 0) {
		for (const struct ba_packet *packet = ba_backlog_peek(packets); packet;
		     packet = ba_backlog_next(packet))
			ba_spool_add(spool, &session->past, packet);
	}
	ba_options_clear(&options);

	return ret;
}
