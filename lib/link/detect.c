/* SPDX-License-Identifier: MIT */

#include "link/detect.h"

#include "text.h"

/* Without arrival times, decisions fall at fixed places, so that chunking cannot change them. */
#define CHECKPOINT 4096

/* What a whole short file must show where no protocol is named. */
#define EVIDENCE_AT_END 32

int ba_detector_init(struct ba_detector *detector, const struct ba_config *config,
		     const bioamp_options *options)
{
	const struct bioamp_protocol *protocol;

	*detector = (struct ba_detector){ .wanted = config->protocol };

	for (int32_t i = 0; (protocol = ba_registry_at(i)); i++) {
		bioamp_link **trial = &detector->trials[detector->count];
		int ret = ba_link_new(trial, protocol, config, options, BA_LINK_TRIAL);

		/*
		 * The options may be meant for another. If this one wins, they are checked again.
		 */
		if (ret == BIOAMP_ERR_ARGUMENT && protocol != config->protocol)
			ret = ba_link_new(trial, protocol, config, NULL, BA_LINK_TRIAL);
		if (ret == 0)
			detector->count++;
		else if (ret == BIOAMP_ERR_RESOURCE || protocol == config->protocol)
			return ret;
	}

	return 0;
}

void ba_detector_clear(struct ba_detector *detector)
{
	while (detector->count > 0)
		ba_link_free(detector->trials[--detector->count]);
}

static bool is_proven(const bioamp_link *trial)
{
	return trial->evidence.best_run >= BIOAMP_PROOF;
}

/* Two readings of the same bytes, neither of which explains them much better. */
static bool are_rivals(const bioamp_link *best, const bioamp_link *other)
{
	return other != best && is_proven(other) &&
	       5 * other->evidence.covered >= 4 * best->evidence.covered &&
	       3 * other->evidence.total > 2 * best->evidence.total;
}

/* The proven protocol that explains the most bytes, or nearly so with far more evidence. */
static const bioamp_link *leader(const struct ba_detector *detector)
{
	const bioamp_link *best = NULL;
	uint64_t most = 0;

	for (size_t i = 0; i < detector->count; i++) {
		if (is_proven(detector->trials[i]))
			most = BA_MAX(most, detector->trials[i]->evidence.covered);
	}

	for (size_t i = 0; i < detector->count; i++) {
		const bioamp_link *trial = detector->trials[i];

		if (is_proven(trial) && 5 * trial->evidence.covered >= 4 * most &&
		    (!best || trial->evidence.total > best->evidence.total))
			best = trial;
	}

	return best;
}

/* A trial that ran out of memory might have won, so then none may. */
static const bioamp_link *starved(const struct ba_detector *detector)
{
	for (size_t i = 0; i < detector->count; i++) {
		if (detector->trials[i]->fault.status == BIOAMP_ERR_RESOURCE)
			return detector->trials[i];
	}

	return NULL;
}

static void decide(struct ba_detector *detector)
{
	const bioamp_link *best;

	if (starved(detector))
		return;

	for (size_t i = 0; i < detector->count; i++) {
		bioamp_link *trial = detector->trials[i];
		struct ba_evidence *evidence = &trial->evidence;

		if (trial->protocol == detector->wanted && is_proven(trial))
			detector->found = trial->protocol;

		/* A few frames in a sea of other bytes are chance. */
		if (trial->protocol != detector->wanted && !trial->fault.status &&
		    detector->received - evidence->start > 4 * evidence->covered + CHECKPOINT / 4)
			*evidence = (struct ba_evidence){ 0 };
	}

	best = detector->wanted ? NULL : leader(detector);
	for (size_t i = 0; best && i < detector->count; i++) {
		if (are_rivals(best, detector->trials[i]))
			return;
	}
	if (best)
		detector->found = best->protocol;
}

static void try_all(struct ba_detector *detector, const struct ba_packet *packet)
{
	for (size_t i = 0; i < detector->count; i++) {
		bioamp_link *trial = detector->trials[i];

		if (trial->fault.status == 0)
			ba_link_put(trial, packet);
		while (trial->busy)
			ba_link_run(trial);

		/* A protocol that gives up knows these bytes, and will tell the user why. */
		if (trial->fault.status < 0 && trial->evidence.total > 0)
			trial->evidence.best_run = BIOAMP_PROOF;
	}
}

void ba_detector_put(struct ba_detector *detector, const struct ba_packet *packet)
{
	struct ba_packet piece = *packet;
	size_t left = packet->kind == BA_PACKET_IN && !packet->side ? packet->size : 0;

	for (; left > 0 && !detector->found; piece.bytes += piece.size, left -= piece.size) {
		piece.size = left;
		if (isnan(packet->time))
			piece.size = BA_MIN(left, CHECKPOINT - detector->received % CHECKPOINT);

		try_all(detector, &piece);
		detector->received += piece.size;
		if (!isnan(packet->time) || detector->received % CHECKPOINT == 0)
			decide(detector);
	}
}

void ba_detector_finish(struct ba_detector *detector)
{
	for (size_t i = 0; i < detector->count; i++) {
		bioamp_link *trial = detector->trials[i];
		struct ba_evidence *evidence = &trial->evidence;

		ba_link_finish(trial);
		if ((trial->emitted > 0 || trial->fault.status < 0) &&
		    2 * evidence->covered >= detector->received &&
		    (trial->protocol == detector->wanted || evidence->best_run >= EVIDENCE_AT_END))
			evidence->best_run = BIOAMP_PROOF;
	}

	decide(detector);
}

bool ba_detector_forget(struct ba_detector *detector)
{
	bool any = false;

	for (size_t i = 0; i < detector->count; i++) {
		any |= detector->trials[i]->evidence.total > 0;
		detector->trials[i]->evidence = (struct ba_evidence){ 0 };
	}

	return any;
}

bool ba_detector_is_contradicted(const struct ba_detector *detector)
{
	return detector->wanted && !detector->found && leader(detector);
}

int ba_detector_explain(const struct ba_detector *detector, const char *source, const char *cure)
{
	const bioamp_link *best = leader(detector);
	unsigned long long received = detector->received;
	char names[BA_MESSAGE_SIZE / 2] = "";

	if (starved(detector))
		return ba_outcome_raise(&starved(detector)->fault);
	if (best && detector->wanted)
		return ba_fail(BIOAMP_ERR_PROTOCOL,
			       "%s speaks %s, not %s; name that protocol, or none to detect it",
			       source, best->protocol->name, detector->wanted->name);
	if (detector->wanted)
		return ba_fail(BIOAMP_ERR_PROTOCOL, "the %llu bytes from %s are not %s; %s",
			       received, source, detector->wanted->name, cure);

	if (!best) {
		ba_registry_list(names, sizeof(names));
		return ba_fail(BIOAMP_ERR_PROTOCOL,
			       "the %llu bytes from %s are in no known protocol (%s); %s", received,
			       source, names, cure);
	}

	for (size_t i = 0; i < detector->count; i++) {
		if (detector->trials[i] == best || are_rivals(best, detector->trials[i]))
			ba_text_list(names, sizeof(names), detector->trials[i]->protocol->name);
	}

	return ba_fail(BIOAMP_ERR_PROTOCOL, "%s could be any of %s; name the protocol", source,
		       names);
}
