/* SPDX-License-Identifier: MIT */

#include "link/framer.h"

/* The bits of evidence that end a search, and those that a following counter gives. */
#define EVIDENCE_TO_LOCK 24
#define EVIDENCE_OF_COUNTER 8

/*
 * The frames at the end of a run that stay out of it. The last bears out the one before, and that
 * one is decoded alone if damage follows, so the timeline meets damage alike in any chunking.
 */
#define RUN_MARGIN 2

enum verdict {
	REJECT,
	WAIT,
	TRUST,
};

/* What `scan` says of one place. */
struct sighting {
	enum bioamp_scan scan;
	struct bioamp_frame frame;
};

void ba_framer_put(struct ba_framer *framer, const uint8_t *bytes, size_t size)
{
	framer->end -= framer->start;
	memmove(framer->bytes, framer->bytes + framer->start, framer->end);
	memcpy(framer->bytes + framer->end, bytes, size);
	framer->start = 0;
	framer->end += size;
	framer->tally->received += size;
}

static inline void look(const struct ba_framer *framer, size_t at, struct sighting *seen)
{
	size_t size = BA_MIN(framer->end - at, BIOAMP_MAX_FRAME);

	seen->frame = (struct bioamp_frame){ .counter = BIOAMP_NO_COUNTER,
					     .next = BIOAMP_NO_COUNTER,
					     .count = 1 };
	seen->scan = BIOAMP_SCAN_MORE;
	if (size == 0)
		return;

	seen->scan = framer->protocol->scan(framer->state, framer->bytes + at, size, &seen->frame);

	/* No length field, and no faulty protocol, may stall the stream or overrun the buffer. */
	if (seen->scan == BIOAMP_SCAN_FRAME
		    ? (size_t)seen->frame.size - 1 >= size
		    : seen->scan == BIOAMP_SCAN_MORE && size == BIOAMP_MAX_FRAME)
		seen->scan = BIOAMP_SCAN_DAMAGED;
}

static bool counts_on(const struct bioamp_frame *frame, const struct bioamp_frame *next)
{
	return frame->next >= 0 && frame->next == next->counter;
}

/*
 * Whether a header follows. Where no whole frame does, a counter that is out of step gives away
 * a frame that has lost a byte and made up for it with the next header.
 */
static inline enum verdict is_followed(const struct bioamp_frame *frame,
				       const struct sighting *next, enum ba_horizon horizon)
{
	bool agrees;

	if (next->scan == BIOAMP_SCAN_FRAME)
		return TRUST;
	if (next->scan == BIOAMP_SCAN_NOTHING)
		return REJECT;

	agrees = frame->next < 0 || next->frame.counter < 0 || counts_on(frame, &next->frame);
	if (next->scan == BIOAMP_SCAN_DAMAGED || horizon == BA_HORIZON_END)
		return agrees ? TRUST : REJECT;

	return agrees && horizon == BA_HORIZON_PAUSE ? TRUST : WAIT;
}

/*
 * Whether the frame that is due next begins in this one's last byte. Then this one has lost a
 * byte, and what seems to follow is that frame, shifted, which a plain sum does not give away.
 */
static bool is_overlapped(const struct ba_framer *framer, const struct bioamp_frame *frame)
{
	struct sighting due;

	look(framer, framer->start + frame->size - 1, &due);

	return due.scan == BIOAMP_SCAN_FRAME && counts_on(frame, &due.frame);
}

/*
 * Whether a frame begins inside one that was given up, and has its counter. That is the same frame
 * again, shifted by a byte that it gained, where its counter and data look like header and counter.
 */
static bool is_echo(const struct ba_framer *framer, const struct bioamp_frame *frame)
{
	return frame->counter >= 0 && frame->counter == framer->spoilt &&
	       framer->tally->skipped - framer->spoilt_at < frame->size;
}

/* Data can mimic a header, so after damage the frames behind a candidate must vouch for it. */
static enum verdict is_vouched_for(const struct ba_framer *framer, struct bioamp_frame frame,
				   enum ba_horizon horizon)
{
	unsigned int evidence = frame.evidence;
	size_t at = framer->start;
	struct sighting next;

	for (int i = 0; i < BA_FRAMER_LOOKAHEAD && evidence < EVIDENCE_TO_LOCK; i++) {
		at += frame.size;
		look(framer, at, &next);
		if (next.scan == BIOAMP_SCAN_MORE)
			return horizon == BA_HORIZON_END ? TRUST : WAIT;
		if (next.scan == BIOAMP_SCAN_NOTHING)
			break;

		evidence += counts_on(&frame, &next.frame) ? EVIDENCE_OF_COUNTER : 0;
		if (next.scan == BIOAMP_SCAN_DAMAGED)
			break;

		frame = next.frame;
		evidence += frame.evidence;
	}

	return evidence >= EVIDENCE_TO_LOCK ? TRUST : REJECT;
}

/* Judges what is at the start. For a frame, it leaves in `next` what follows. */
static inline enum verdict judge(const struct ba_framer *framer, const struct sighting *here,
				 struct sighting *next, enum ba_horizon horizon)
{
	enum verdict verdict;

	if (here->scan == BIOAMP_SCAN_MORE)
		return horizon == BA_HORIZON_END && framer->start < framer->end ? REJECT : WAIT;
	if (here->scan != BIOAMP_SCAN_FRAME)
		return REJECT;

	look(framer, framer->start + here->frame.size, next);
	if (here->frame.sealed)
		return TRUST;

	if (next->scan == BIOAMP_SCAN_FRAME && here->frame.next != next->frame.counter &&
	    is_overlapped(framer, &here->frame))
		return REJECT;

	verdict = is_followed(&here->frame, next, horizon);
	if (verdict == TRUST && framer->adrift)
		return is_echo(framer, &here->frame) ? REJECT
						     : is_vouched_for(framer, here->frame, horizon);

	return verdict;
}

static void weigh(const struct ba_framer *framer, const struct bioamp_frame *frame)
{
	struct ba_evidence *evidence = framer->evidence;
	unsigned int bits = BA_MAX(frame->evidence, framer->named && frame->kind == 0);

	if (framer->adrift)
		evidence->run = 0;
	if (bits == 0)
		return;

	if (evidence->run > 0 && counts_on(&evidence->last, frame))
		bits += EVIDENCE_OF_COUNTER;
	evidence->last = *frame;
	if (evidence->total == 0)
		evidence->start = framer->tally->framed + framer->tally->skipped - frame->size;

	evidence->total += bits;
	evidence->run += bits;
	evidence->best_run = BA_MAX(evidence->best_run, evidence->run);
	evidence->covered += frame->size;
}

/* Returns false if the protocol rejects the frame after all. */
static inline bool take(struct ba_framer *framer, const struct bioamp_frame *frame)
{
	struct ba_tally *tally = framer->tally;
	size_t size = (size_t)frame->size * frame->count;

	tally->calm = frame->kind == 0 ? tally->calm + 1 : 0;
	tally->framed += size;
	tally->frame_size = frame->size;
	framer->protocol->decode(framer->link, framer->state, framer->bytes + framer->start, frame);
	if (framer->rejected) {
		framer->rejected = false;
		tally->framed -= size;
		return false;
	}

	if (framer->evidence)
		weigh(framer, frame);
	framer->adrift = false;
	framer->start += size;

	return true;
}

static void skip_byte(struct ba_framer *framer, int32_t spoilt)
{
	if (!framer->adrift) {
		framer->spoilt = spoilt;
		framer->spoilt_at = framer->tally->skipped;
	}

	framer->tally->damaged += !framer->adrift;
	framer->tally->skipped++;
	framer->tally->calm = 0;
	framer->adrift = true;
	framer->start++;
}

/* Adds to a trusted frame those like it that follow. */
static void extend_run(const struct ba_framer *framer, struct bioamp_frame *run,
		       struct sighting *next)
{
	size_t room = (framer->end - framer->start) / run->size;
	uint32_t most = (uint32_t)BA_MIN(room, BIOAMP_MAX_RUN + RUN_MARGIN), found;

	if (most <= 1 + RUN_MARGIN)
		return;

	found = framer->protocol->scan_run(framer->state, framer->bytes + framer->start, run->size,
					   most);
	if (found <= 1 + RUN_MARGIN)
		return;

	run->count = BA_MIN(found, most) - RUN_MARGIN;
	look(framer, framer->start + (size_t)run->size * run->count, next);
}

bool ba_framer_run(struct ba_framer *framer, enum ba_horizon horizon, const bool *stop)
{
	struct sighting both[2], *here = &both[0], *next = &both[1], *spare;
	const bool runs = framer->protocol->scan_run && !framer->evidence;

	look(framer, framer->start, here);

	while (!*stop) {
		enum verdict verdict = judge(framer, here, next, horizon);
		const bool is_due = here->frame.counter == framer->due;

		if (verdict == WAIT)
			return true;

		if (!is_due)
			framer->tally->calm = 0;
		if (verdict == TRUST && runs && framer->tally->calm >= BA_CALM &&
		    here->frame.kind == 0)
			extend_run(framer, &here->frame, next);
		framer->due = here->frame.count > 1 ? next->frame.counter : here->frame.next;

		if (verdict == REJECT || !take(framer, &here->frame)) {
			skip_byte(framer, is_due ? here->frame.counter : BIOAMP_NO_COUNTER);
			look(framer, framer->start, here);
			continue;
		}

		/*
		 * The next frame is already scanned, unless this one may have changed the rules.
		 * Any frame may change what the next is worth as evidence.
		 */
		if (here->frame.kind != 0 || framer->evidence)
			look(framer, framer->start, next);
		spare = here;
		here = next;
		next = spare;
	}

	return false;
}
