/* SPDX-License-Identifier: MIT */

/*
 * One open source, shared by its handles and recordings:
 *
 *	transport -> (detector) -> link -> rings -> handles
 *
 * One lock guards all of it. The reader thread runs the protocol, dialogues included, and drops
 * the lock only to wait for or write to the transport. Unless a function says otherwise, its
 * caller holds the lock.
 */

#ifndef BA_SESSION_H
#define BA_SESSION_H

#include "link/detect.h"
#include "transport/transport.h"

enum ba_task_kind {
	BA_TASK_START,
	BA_TASK_STOP,
	BA_TASK_GET,
	BA_TASK_SET,
	BA_TASK_SEND,
};

/* A call that has to talk to the device. */
struct ba_task {
	enum ba_task_kind kind;
	const char *key;
	const char *value;
	const bioamp_options *arguments;
	char *reply;
	int32_t reply_size;
	bool done;
	struct ba_outcome outcome;
};

/* What it takes to get a device back. */
struct ba_absence {
	bool expected; /* The device is open, and is to be waited for if it goes. */
	bool away;
	bool warned;
	double next_try;
	char *sources[2]; /* That find the main and the side port again; NULL for their names. */
	bioamp_options settings;
};

/* The packets from before the first start, kept in case a capture is asked for. */
struct ba_prelude {
	struct ba_backlog packets;
	double last_write;
	bool spoilt; /* There were too many. */
};

struct ba_session {
	struct ba_mutex lock;
	struct ba_cond news;  /* For handles: samples, events, a task done, the end. */
	struct ba_cond work;  /* For the reader thread: a task, or room in the rings. */
	struct ba_cond drain; /* For recordings: a ring is filling, or it is time to finish. */
	struct ba_flag wake;  /* Gets the reader thread out of the transport. */
	struct ba_thread reader;

	char *source;
	struct ba_config config;
	bioamp_options options;               /* All that the user gave. */
	bioamp_options deferred;              /* Settings among them that wait for the start. */
	const struct ba_transport_kind *kind; /* NULL for a decoder. */
	struct ba_transport *transport;       /* NULL for a decoder, and after the end. */
	struct ba_transport *side;
	int32_t baud; /* The latest one set. */
	bool patient;
	bool live;      /* A device is at the other end. */
	bool fed;       /* A decoder has had bytes. */
	bool real_time; /* Its times are the host's present. */
	bool runs_out;  /* Its duration is its capture's own, which goes on to the stop. */
	struct ba_past past;
	struct ba_prelude prelude;
	struct ba_absence absence;

	struct ba_detector detector; /* It has trials while the protocol is being looked for. */
	struct ba_backlog backlog;
	unsigned int steps;      /* Of the pump, that had news for a consumer of a file. */
	uint64_t dropped;        /* Bytes that detection gave up on. */
	struct ba_outcome input; /* What the input ended with, while the backlog is decoded. */
	bioamp_link *link;       /* NULL until the protocol is known. */

	struct ba_task *task;
	bool started;
	bool ever_started;
	bool closing;
	double opened_at;
	double started_at;
	uint64_t emitted_at_start;
	double timer_due;
	struct ba_outcome end;     /* Its status is 0 until the source has ended. */
	struct ba_outcome parting; /* How stopping the device went, at the end. */

	bioamp_device *handles;
	int users; /* The handles that are not a recording's. */
	struct ba_recording **recordings;
	int32_t recording_count;
};

/* session.c */

/* These two are called without the lock. Free a session even if making it has failed. */
int ba_session_new(struct ba_session **out, const char *source, const bioamp_options *options);
void ba_session_free(struct ba_session *session);

int ba_session_start_reader(struct ba_session *session);

/* As bioamp_shutdown(). */
int ba_session_shutdown(struct ba_session *session);

/* Ends the source with a status, after delivering all that has arrived. */
void ba_session_end(struct ba_session *session, int status);

/* Why the device cannot be reached, or 0. */
int ba_session_trouble(const struct ba_session *session);

/* Gets the reader thread to look at the session again. */
void ba_session_poke(struct ba_session *session);

/* pump.c */

/* Moves one packet on, or one slice of it, waiting for the transport up to the deadline. */
void ba_pump_step(struct ba_session *session, double deadline);

/* Whether a step would get anywhere without the transport. */
bool ba_pump_has_work(const struct ba_session *session);

/* Takes in a packet from outside. */
int ba_pump_take(struct ba_session *session, const struct ba_packet *packet);

/* Gives the link a cue, with a text or NULL, after all the bytes so far. */
void ba_pump_cue(struct ba_session *session, enum ba_packet_kind cue, const char *text);

/* Likewise from any thread, ahead of what is waiting to be decoded. */
void ba_pump_insert(struct ba_session *session, enum ba_packet_kind cue, double time,
		    const char *text);

/* Notes that the input has ended, with BIOAMP_END or an error. */
void ba_pump_finish(struct ba_session *session, int status);

/* Writes to the device, without the lock meanwhile. */
int ba_pump_write(struct ba_session *session, bool side, const uint8_t *bytes, size_t size);

/* Decodes what is waiting, and writes what the protocol has sent. */
int ba_pump_flush(struct ba_session *session);

/* Begins to decode in a protocol, from the first byte that was kept. */
int ba_pump_adopt(struct ba_session *session, const struct bioamp_protocol *protocol);

/* connect.c */

/* Opens the transport of a new session, and gets ready to detect what is on it. */
int ba_connect_attach(struct ba_session *session);

/* Takes a new session to a device that is ready to start. */
int ba_connect(struct ba_session *session);

/* Identifies the live device on the transport, and has its protocol open it. */
int ba_connect_greet(struct ba_session *session);

/* Checks the options that are left over, and applies those that are settings. */
int ba_connect_configure(struct ba_session *session);

/* label.c */

int ba_label_set(struct ba_session *session, int32_t number, long channel, const char *label);
bool ba_label_is_option(const char *key);
int ba_label_apply(struct ba_session *session, const char *key, const char *value);

/* tape.c */

/* Passes a packet that the link takes to the captures, present and future. */
void ba_tape_add(struct ba_session *session, const struct ba_packet *packet);

/* Makes a spool that holds the head of a capture, and the packets so far. */
int ba_tape_open(struct ba_session *session, struct ba_spool *spool);

/* reconnect.c */

/* Notes how to find the open device again, if the user wants that. */
int ba_reconnect_prepare(struct ba_session *session);

/* Lets go of a link that is down, for the reason in this thread's message. */
void ba_reconnect_lose(struct ba_session *session);

/* Waits a moment, or tries once to get the device back. */
void ba_reconnect_try(struct ba_session *session);

/* side.c: a second port, which carries no samples. Losing it does not end the source. */

int ba_side_open(struct ba_session *session);
void ba_side_close(struct ba_session *session);

/* Takes in what it has, without waiting. */
void ba_side_poll(struct ba_session *session);

/* probe.c */

/* Finds the baud rate and protocol of a live device. */
int ba_probe(struct ba_session *session);

/* task.c */

/* Runs a task on the thread that owns the transport. */
int ba_task_run(struct ba_session *session, const struct ba_task *task);

/* Has a live device measure, for a session that is started. */
int ba_task_measure(struct ba_session *session);

static inline bool ba_session_is_searching(const struct ba_session *session)
{
	return !session->link || session->detector.count > 0;
}

/* Whether the protocol's dialogue may run. */
static inline bool ba_session_can_talk(const struct ba_session *session)
{
	return session->link && session->link->dialogue.wait && session->transport;
}

#endif /* BA_SESSION_H */
