/* SPDX-License-Identifier: MIT */

#include "link/packet.h"

struct ba_backlog_item {
	struct ba_packet packet;
	struct ba_backlog_item *next;
	uint8_t bytes[];
};

int ba_backlog_push(struct ba_backlog *backlog, const struct ba_packet *packet)
{
	struct ba_backlog_item *item = malloc(sizeof(*item) + packet->size);

	if (!item)
		return ba_no_memory();

	item->next = NULL;
	item->packet = *packet;
	item->packet.bytes = item->bytes;
	if (packet->size > 0)
		memcpy(item->bytes, packet->bytes, packet->size);

	if (backlog->first)
		backlog->last->next = item;
	else
		backlog->first = item;
	backlog->last = item;
	backlog->weight += sizeof(*item) + packet->size;

	return 0;
}

const struct ba_packet *ba_backlog_peek(const struct ba_backlog *backlog)
{
	return backlog->first ? &backlog->first->packet : NULL;
}

const struct ba_packet *ba_backlog_next(const struct ba_packet *packet)
{
	const struct ba_backlog_item *next = ((const struct ba_backlog_item *)packet)->next;

	return next ? &next->packet : NULL;
}

void ba_backlog_pop(struct ba_backlog *backlog)
{
	struct ba_backlog_item *item = backlog->first;

	backlog->first = item->next;
	backlog->weight -= sizeof(*item) + item->packet.size;
	free(item);
}

void ba_backlog_clear(struct ba_backlog *backlog)
{
	while (backlog->first)
		ba_backlog_pop(backlog);
}
