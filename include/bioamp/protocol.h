/* SPDX-License-Identifier: MIT */

/**
 * @file protocol.h
 * The interface for authors of protocols.
 *
 * A protocol has no I/O, thread, clock or global of its own. It has two halves:
 *
 * - The **wire format**. `scan` tells whether a frame starts at some byte, and `decode` turns a
 *   trusted frame into samples, values and events. The library does the buffering,
 *   resynchronising, counting, timing and scaling.
 * - The **dialogue**: `open`, `start`, `stop`, `get`, `set` and `command`, each a plain sequence
 *   of bioamp_link_ask() calls. The library goes on decoding while one of those waits.
 *
 * Files and captures run only the first half. So whatever affects the samples, such as a gain,
 * must be learnt in `decode`, `sent` or `told`, and never in the dialogue alone.
 *
 * The callbacks of one device never run at the same time, and the functions here may be called
 * only from them.
 */

#ifndef BIOAMP_PROTOCOL_H
#define BIOAMP_PROTOCOL_H

#include <bioamp/bioamp.h>
#include <stdbool.h>
#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

/** @cond */
#if defined(__MINGW32__) && !defined(__clang__)
#define BIOAMP_PRINTF(string, first) __attribute__((format(__gnu_printf__, string, first)))
#elif defined(__GNUC__)
#define BIOAMP_PRINTF(string, first) __attribute__((format(__printf__, string, first)))
#else
#define BIOAMP_PRINTF(string, first)
#endif

#if defined(_WIN32)
#define BIOAMP_VISIBLE __declspec(dllexport)
#elif defined(__GNUC__)
#define BIOAMP_VISIBLE __attribute__((visibility("default")))
#else
#define BIOAMP_VISIBLE
#endif
/** @endcond */

/** The version of the structures in this header. */
#define BIOAMP_PROTOCOL_VERSION 1

#define BIOAMP_MAX_STREAMS 16   /**< Streams of one device. */
#define BIOAMP_MAX_CHANNELS 256 /**< Channels of one stream. */
#define BIOAMP_MAX_EMIT 256     /**< Samples in one bioamp_link_emit(). */
#define BIOAMP_MAX_RUN 64       /**< Frames in one call of `decode`. */
#define BIOAMP_MAX_FRAME 8192   /**< Bytes in one frame, and in one bioamp_link_send(). */
#define BIOAMP_MAX_PARAMS 1024  /**< Settings of one device, and likewise its commands. */
#define BIOAMP_MAX_VALUE 255    /**< Bytes in a setting's value and in an event's text. */

/** A NULL-terminated list of strings, for choices and labels. */
#define BIOAMP_STRINGS(...) ((const char *const[]){ __VA_ARGS__, NULL })

/** The library's side of one device, as its protocol sees it. */
typedef struct bioamp_link bioamp_link;

/** A setting, command, argument or option. Lists of them end with a NULL key. */
struct bioamp_param {
	const char *key;            /**< Such as "gain/3". */
	enum bioamp_type type;      /**< What a value must be. */
	int32_t flags;              /**< ::bioamp_flag bits. */
	const char *const *choices; /**< For ::BIOAMP_TYPE_CHOICE. Case is ignored in input. */
	double minimum;             /**< The lower limit that its type speaks of. */
	double maximum;             /**< For text, 0 stands for ::BIOAMP_MAX_VALUE. */
	const char *default_value;  /**< The default of an option or argument, or NULL. */
	const char *unit;           /**< Such as "Hz", or NULL. */
	const char *remark;         /**< A line on what it does, or NULL. */
	const struct bioamp_param *arguments; /**< Of a command. The library adds `confirm`. */
};

/**
 * @defgroup frames Frames
 * A frame is decoded when its own checks pass and a header follows it, or the input ends or
 * pauses there. After damage, the library scans on from the next byte, and believes a frame once
 * it and those right behind it add up to 24 bits of evidence. It takes an unbroken run of
 * ::BIOAMP_PROOF bits to recognise a device.
 * @{
 */

/** The evidence of a frame that identifies a device on its own, such as a reply to `query`. */
#define BIOAMP_PROOF 128

/** Stands for a counter that a frame does not have. */
#define BIOAMP_NO_COUNTER (-1)

/** What `scan` finds at the first byte. */
enum bioamp_scan {
	BIOAMP_SCAN_NOTHING, /**< No header. */
	BIOAMP_SCAN_MORE,    /**< A header or its beginning; too few bytes to say more. */
	BIOAMP_SCAN_DAMAGED, /**< A header, but the frame fails its checks. */
	BIOAMP_SCAN_FRAME    /**< A whole frame that passes its checks. */
};

/** What `scan` tells of a frame. It arrives zeroed, with no counters. */
struct bioamp_frame {
	uint32_t size; /**< In bytes. */
	/** Yours, handed on to `decode`. Keep 0 for frames that never change how `scan` works. */
	uint16_t kind;
	/** The bits that other data is unlikely to match, without a header that it can mimic. */
	uint8_t evidence;
	/** Its end is certain, as after a strong checksum or a line end: no header need follow. */
	bool sealed;
	/**
	 * For formats with a weak header: the frame's counter, as soon as it is there to read, even
	 * in a partial or damaged frame. Matching the `next` before it is 8 bits of evidence.
	 */
	int32_t counter;
	int32_t next; /**< The counter that the following frame should have. */
	/** For `decode`: how many frames of this size lie there. Without `scan_run`, it is 1. */
	uint32_t count;
};

/**
 * Takes back, from `decode`, a frame that turns out to be damaged, and has the search go on from
 * its second byte. This suits checks that would cost `scan` as much as decoding does.
 */
void bioamp_link_reject(bioamp_link *link);

/**
 * @}
 * @defgroup samples Streams and samples
 * @{
 */

/** A stream. All its strings are copied. */
struct bioamp_stream_info {
	const char *name;          /**< Such as "eeg". */
	double rate;               /**< Nominal, in Hz. */
	int32_t channels;          /**< Up to ::BIOAMP_MAX_CHANNELS. */
	const char *const *labels; /**< NULL for CH1, CH2 and so on. */
	enum bioamp_kind kind;     /**< What its channels measure. */
	const char *unit;          /**< NULL for counts, with a scale of 1 unless one is given. */
	double scale;              /**< value = count * scale + offset */
	double offset;             /**< The value of a count of 0. */
	int32_t bits;              /**< The width of a count. */
	bool is_signed;            /**< Whether a count can be negative. */
	/** The width of the frame counter or timestamp, up to 32; 0 if there is none. */
	int32_t counter_bits;
	/** How far it advances with each sample: 0.25 if it counts frames of four. */
	double counter_step;
	/**
	 * Samples come now and then, at about `rate`, inside frames of stream 0, and take the time
	 * of the sample emitted there just before.
	 */
	bool sparse;
};

/**
 * Adds a stream and returns its number. Add the main signal first, in `setup` if its channels
 * are known by then. Adding a name again changes that stream's rate and counter from the next
 * sample on; if its channels, unit or width differ, the result is a new stream with a numbered
 * name. A failure also ends the source, and the other calls ignore a negative stream.
 */
int32_t bioamp_link_add_stream(bioamp_link *link, const struct bioamp_stream_info *info);

/**
 * Hands on `samples` rows of one count a channel.
 *
 * @param counter That of the first row, or ::BIOAMP_NO_COUNTER if the stream has none. The
 *                counters of all streams are taken to be readings of the same one.
 */
void bioamp_link_emit(bioamp_link *link, int32_t stream, int64_t counter, const int64_t *counts,
		      int32_t samples);

/** Marks the first sample of the stream's latest bioamp_link_emit(). */
void bioamp_link_mark(bioamp_link *link, int32_t stream, const char *text);

/** Changes a channel's scale and offset from the next sample emitted. */
void bioamp_link_scale(bioamp_link *link, int32_t stream, int32_t channel, double scale,
		       double offset);

/** Reports samples known to be missing from a stream that has no counter to show it. */
void bioamp_link_lose(bioamp_link *link, int32_t stream, int32_t samples);

/** Reports that the device begins to sample anew, so that a jump of its counter is no loss. */
void bioamp_link_restart(bioamp_link *link);

/** While on, the device samples only when asked: silence is no stall, and times are arrivals. */
void bioamp_link_on_demand(bioamp_link *link, bool on);

/** Raises a message, warning or error event. Bytes that are not UTF-8 text are replaced. */
void bioamp_link_notify(bioamp_link *link, enum bioamp_event_code kind, const char *format, ...)
	BIOAMP_PRINTF(3, 4);

/** Ends the source with ::BIOAMP_ERR_PROTOCOL, when its bytes cannot be decoded rightly. */
void bioamp_link_abort(bioamp_link *link, const char *format, ...) BIOAMP_PRINTF(2, 3);

/**
 * @}
 * @defgroup catalog Settings and commands
 * @{
 */

/** Adds a setting, or replaces the description of the one with its key. It is copied. */
int32_t bioamp_link_add_setting(bioamp_link *link, const struct bioamp_param *setting);

/** A setting's description, or NULL if there is none with this key. */
const struct bioamp_param *bioamp_link_setting(bioamp_link *link, const char *key);

/**
 * Notes a setting's true value. A change raises an event, and so does the first value of a setting
 * with ::BIOAMP_FLAG_WHILE_STARTED.
 */
void bioamp_link_update(bioamp_link *link, const char *key, const char *format, ...)
	BIOAMP_PRINTF(3, 4);

/** A setting's value as last noted; empty if there is none. */
const char *bioamp_link_value(bioamp_link *link, const char *key);

/** A setting's value that a device spells out over and over, unchecked. It begins zeroed. */
struct bioamp_spelling {
	bool intact;   /**< Clear it when a character is lost or cannot be right. */
	size_t length; /**< Of `text`. */
	char text[BIOAMP_MAX_VALUE + 1];     /**< This round so far. */
	char previous[BIOAMP_MAX_VALUE + 1]; /**< An earlier round, to compare with. */
};

/** Adds a character. Line ends, tabs and NULs become spaces; other non-text spoils the round. */
void bioamp_spelling_add(struct bioamp_spelling *spelling, uint8_t byte);

/**
 * Ends one round and begins the next. The first intact round gives the setting its value; as
 * damage can pass for text, it takes two equal ones to change it. Returns whether it was noted.
 */
bool bioamp_spelling_end(struct bioamp_spelling *spelling, bioamp_link *link, const char *key);

/** A checked option or argument as a number, or `otherwise` if it is absent. */
double bioamp_options_number(const bioamp_options *options, const char *key, double otherwise);

/** Whether a checked option or argument is this choice. */
bool bioamp_options_is(const bioamp_options *options, const char *key, const char *choice);

/** The bytes of a checked hex option or argument. Returns how many were stored. */
size_t bioamp_options_bytes(const bioamp_options *options, const char *key, uint8_t *bytes,
			    size_t size);

/**
 * @}
 * @defgroup dialogue The dialogue
 * @{
 */

/** Sends bytes without waiting, from any callback. Does nothing where there is no device. */
void bioamp_link_send(bioamp_link *link, const void *bytes, size_t size);

/**
 * Has what is sent from now on go to the side port, or to the main one again. Returns false, and
 * keeps to the main one, if there is no side port.
 */
bool bioamp_link_use_side(bioamp_link *link, bool side);

/**
 * Sends bytes, if `size` is not 0, and waits for bioamp_link_answer(). Only the dialogue may ask.
 *
 * @param name What a time-out is to name, as in "no reply to Start".
 * @return 0, ::BIOAMP_ERR_TIMEOUT, or the error that ended the source.
 */
int32_t bioamp_link_ask(bioamp_link *link, const char *name, const void *bytes, size_t size,
			int32_t timeout_ms);

/** Ends the wait of bioamp_link_ask(), from `decode`. Returns false if nothing was waiting. */
bool bioamp_link_answer(bioamp_link *link);

/**
 * Has `told` called at once, and again at this place in a replay. This is how the dialogue changes
 * what `decode` does. Captures store the numbers, so their meaning must never change.
 */
void bioamp_link_tell(bioamp_link *link, int32_t what, int32_t value);

/** Adds to the reply of the command that is running. */
void bioamp_link_reply(bioamp_link *link, const char *format, ...) BIOAMP_PRINTF(2, 3);

/** Sets the message for a dialogue's failure, and returns `status`. */
int32_t bioamp_link_fail(bioamp_link *link, enum bioamp_status status, const char *format, ...)
	BIOAMP_PRINTF(3, 4);

/** Whether there is a dialogue, or was in a capture: not in a raw file, nor with `listen`. */
bool bioamp_link_can_talk(const bioamp_link *link);

/** Whether the user has started the device. It is true during `start` and `stop`. */
bool bioamp_link_is_started(const bioamp_link *link);

/** Has `timer` called at this interval on a live device; 0 ends that. */
void bioamp_link_every(bioamp_link *link, double seconds);

/**
 * @}
 * @defgroup descriptor The descriptor
 * @{
 */

/**
 * A protocol. `setup`, `scan` and `decode` are required. Callbacks that return a status give 0,
 * or what bioamp_link_fail() or another function here returned. Keys, values and arguments reach
 * them checked, with defaults filled in, integers in decimal and choices spelt as declared.
 */
struct bioamp_protocol {
	uint32_t size;        /**< `sizeof(struct bioamp_protocol)` */
	uint32_t version;     /**< ::BIOAMP_PROTOCOL_VERSION */
	const char *name;     /**< What the `protocol` option takes. */
	const char *title;    /**< One line on the devices that speak it. */
	const int32_t *bauds; /**< The likeliest first, ending with 0. */
	/** The USB ids that its devices have, such as "0403:6001", then NULL; or NULL. */
	const char *const *usb_ids;
	/** Harmless bytes that make a silent device identify itself, or NULL. */
	const void *query;
	size_t query_size; /**< In bytes. */
	/** How long its reply may take, if over 150 ms. No other query is sent meanwhile. */
	int32_t query_ms;
	/** For a device with a second port, which carries no samples: the option that names it. */
	const char *side_option;
	int32_t side_baud;                   /**< That port's baud rate. */
	const struct bioamp_param *options;  /**< Given to `setup`. */
	const struct bioamp_param *settings; /**< Those that every such device has. */
	const struct bioamp_param *commands; /**< Likewise. */
	size_t state_size; /**< The library keeps this many bytes, zeroed at first, as `state`. */

	/** Prepares the state and adds streams. `options` lives as long as the device. */
	int32_t (*setup)(bioamp_link *link, void *state, const bioamp_options *options);
	/**
	 * Looks for a frame at `bytes[0]`; `size` is at least 1. Further bytes must change no
	 * verdict but ::BIOAMP_SCAN_MORE, or else the chunking would change the samples.
	 */
	enum bioamp_scan (*scan)(const void *state, const uint8_t *bytes, size_t size,
				 struct bioamp_frame *frame);
	/**
	 * Optional, for speed. `bytes` holds `most` times the `size` of its first frame, which is
	 * of kind 0. Tells how many frames in a row `scan` would find there that are of that size
	 * and kind, each with the counter that is due; fewer will do. `decode` may then get several
	 * at once. It must emit what it would for each in turn, and reject none.
	 */
	uint32_t (*scan_run)(const void *state, const uint8_t *bytes, size_t size, uint32_t most);
	/** Takes in a trusted frame. */
	void (*decode)(bioamp_link *link, void *state, const uint8_t *bytes,
		       const struct bioamp_frame *frame);
	/** Hands on whatever the protocol still holds, as the input has ended. */
	void (*finish)(bioamp_link *link, void *state);
	/** Takes in bytes from the side port, in any chunking. */
	void (*side)(bioamp_link *link, void *state, const uint8_t *bytes, size_t size);
	/** Sees each write to either port, live and in a replayed capture. */
	void (*sent)(bioamp_link *link, void *state, const uint8_t *bytes, size_t size);
	/** See bioamp_link_tell(). */
	void (*told)(bioamp_link *link, void *state, int32_t what, int32_t value);
	/** See bioamp_link_every(). */
	void (*timer)(bioamp_link *link, void *state);

	/** Takes a recognised device from any state to a known one, ready to start. */
	int32_t (*open)(bioamp_link *link, void *state);
	/** Has the device begin to measure. */
	int32_t (*start)(bioamp_link *link, void *state);
	/** Has it stop measuring. */
	int32_t (*stop)(bioamp_link *link, void *state);
	/** Refreshes a setting with bioamp_link_update(), if the device can be asked now. */
	int32_t (*get)(bioamp_link *link, void *state, const char *key);
	/** Changes a setting, which bioamp_link_update() is to note once it is true. */
	int32_t (*set)(bioamp_link *link, void *state, const char *key, const char *value);
	/** Runs a command, and gives any answer to bioamp_link_reply(). */
	int32_t (*command)(bioamp_link *link, void *state, const char *name,
			   const bioamp_options *arguments);
	/**
	 * Tells whether the side port is this very device's. It runs instead of `open`, and must
	 * change no setting. Unless `alone`, that port's device may be in another program's use.
	 */
	bool (*pair)(bioamp_link *link, void *state, bool alone);
};

/** Adds a protocol for the life of the process. The descriptor and all it points to must last. */
int32_t bioamp_protocol_register(const struct bioamp_protocol *protocol);

/** The one symbol that a plug-in defines, and that bioamp_plugin_load() registers. */
extern BIOAMP_VISIBLE const struct bioamp_protocol bioamp_plugin;

/**
 * @}
 * @defgroup bytes Reading and writing integers
 * @{
 */

/** An unsigned big-endian integer of up to 8 bytes. */
static inline uint64_t bioamp_get_be(const uint8_t *bytes, size_t size)
{
	uint64_t value = 0;

	for (size_t i = 0; i < size; i++)
		value = value << 8 | bytes[i];

	return value;
}

/** An unsigned little-endian integer of up to 8 bytes. */
static inline uint64_t bioamp_get_le(const uint8_t *bytes, size_t size)
{
	uint64_t value = 0;

	while (size--)
		value = value << 8 | bytes[size];

	return value;
}

/** Reads the low `bits` of a value, from 1 to 64, as two's complement. */
static inline int64_t bioamp_signed(uint64_t value, unsigned int bits)
{
	return (int64_t)(value << (64 - bits)) >> (64 - bits);
}

/** Writes a big-endian integer, and returns the place after it. */
static inline uint8_t *bioamp_put_be(uint8_t *bytes, uint64_t value, size_t size)
{
	while (size--)
		*bytes++ = (uint8_t)(value >> 8 * size);

	return bytes;
}

/** Writes a little-endian integer, and returns the place after it. */
static inline uint8_t *bioamp_put_le(uint8_t *bytes, uint64_t value, size_t size)
{
	for (size_t i = 0; i < size; i++)
		*bytes++ = (uint8_t)(value >> 8 * i);

	return bytes;
}

/** @} */

#ifdef __cplusplus
}
#endif

#endif /* BIOAMP_PROTOCOL_H */
