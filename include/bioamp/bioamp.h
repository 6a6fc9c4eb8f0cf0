/* SPDX-License-Identifier: MIT */

/**
 * @file bioamp.h
 * Biosignals from serial and USB amplifiers. Every sample is either delivered right, at the
 * right time, or reported missing.
 *
 * A program calls bioamp_open() and bioamp_start(), then bioamp_read() until it has enough, and
 * last bioamp_close(). All else is optional.
 *
 * **Errors.** A function that can fail returns a negative ::bioamp_status, and
 * bioamp_last_error() then names the cause and the cure. One that returns a pointer gives NULL,
 * and one that returns a double gives NaN.
 *
 * **Threads.** Any call on a device may come from any thread at any time. Options and events are
 * plain values: do not change one while another thread uses it.
 *
 * **Ownership.** What `_new`, `_open` or `_dup` gave you is yours to release. A string or
 * ::bioamp_param that an object returns belongs to it and lives as long as it does. The library
 * copies what you pass in. Text is UTF-8, and no locale changes a number.
 *
 * **Numbering** is from 0. A list is read "by number, then NULL": call with 0, 1, 2 and so on until
 * the result is NULL. Enumerations may gain values in later releases, so expect unknown ones.
 *
 * **Time-outs** are in milliseconds: 0 does not wait, and -1 waits without limit.
 *
 * The header is flat (handles, scalars, strings and caller-owned arrays), so that MATLAB's
 * `loadlibrary` and SWIG take it as it is.
 */

#ifndef BIOAMP_BIOAMP_H
#define BIOAMP_BIOAMP_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/** A handle on an amplifier, a file or a decoder, with its own place in each stream. */
typedef struct bioamp_device bioamp_device;
/** A set of keys and values. */
typedef struct bioamp_options bioamp_options;
/** Something that happened beside the samples. */
typedef struct bioamp_event bioamp_event;
/** The description of a setting, a command, a command's argument or an option. */
typedef struct bioamp_param bioamp_param;
/** The serial ports and FTDI devices that were there at one moment. */
typedef struct bioamp_ports bioamp_ports;
/** An emulated device that is served on a pseudo-terminal. */
typedef struct bioamp_emulator bioamp_emulator;

/**
 * @defgroup errors Errors and version
 * @{
 */

/** Each code implies what to do next. */
enum bioamp_status {
	BIOAMP_OK = 0,                /**< Success. */
	BIOAMP_END = -1,              /**< Stopped or ended, and all is read. Not a failure. */
	BIOAMP_ERR_ARGUMENT = -2,     /**< The call is wrong: correct it. */
	BIOAMP_ERR_STATE = -3,        /**< Not possible now: start or stop the device first. */
	BIOAMP_ERR_SOURCE = -4,       /**< The port or file is missing, forbidden or busy. */
	BIOAMP_ERR_PROTOCOL = -5,     /**< The bytes make no sense: check protocol and baud rate. */
	BIOAMP_ERR_TIMEOUT = -6,      /**< The device is silent: check it, or try again. */
	BIOAMP_ERR_REFUSED = -7,      /**< The device said no, and goes on as before. */
	BIOAMP_ERR_DISCONNECTED = -8, /**< The device is gone: close it. */
	BIOAMP_ERR_OUTPUT = -9,       /**< A recording cannot be written. */
	BIOAMP_ERR_RESOURCE = -10     /**< Out of memory, threads or descriptors. */
};

/** The message of this thread's latest failure, valid until its next one. */
const char *bioamp_last_error(void);

/** The library's version, such as "0.1.0". */
const char *bioamp_version(void);

/**
 * @}
 * @defgroup options Options
 * Keys and values are checked where they are used: an unknown key or a bad value is an error
 * that lists the valid ones. NULL stands for an empty set wherever options are read.
 * @{
 */

/** Makes an empty set. */
bioamp_options *bioamp_options_new(void);

/** Frees a set. NULL is allowed. */
void bioamp_options_free(bioamp_options *options);

/** Sets a key, replacing its earlier value. */
int32_t bioamp_options_set(bioamp_options *options, const char *key, const char *value);

/** A key's value, valid until the key is set again, or NULL if it has none. */
const char *bioamp_options_get(const bioamp_options *options, const char *key);

/**
 * @}
 * @defgroup protocols Protocols
 * The wire formats that the library can decode.
 * @{
 */

/** The number of known protocols. */
int32_t bioamp_protocol_count(void);

/** The name that the `protocol` option takes. */
const char *bioamp_protocol_name(int32_t protocol);

/** One line on the devices that speak it. */
const char *bioamp_protocol_title(int32_t protocol);

/** Its options by number, then NULL. */
const bioamp_param *bioamp_protocol_option(int32_t protocol, int32_t option);

/**
 * Adds the protocol in a shared library, for the life of the process. This runs the file's code.
 * A bare name is a file in the working directory. Loading a file again does nothing.
 */
int32_t bioamp_plugin_load(const char *path);

/**
 * @}
 * @defgroup ports Finding ports
 * Do not use a list while another thread probes it.
 * @{
 */

/** What bioamp_ports_get() can tell. The last four are filled in by bioamp_ports_probe(). */
enum bioamp_port_field {
	BIOAMP_PORT_SOURCE = 0,      /**< What bioamp_open() takes. */
	BIOAMP_PORT_IDENTITY = 1,    /**< A source that finds it again after replugging. */
	BIOAMP_PORT_USB_ID = 2,      /**< Such as "0403:6001". */
	BIOAMP_PORT_SERIAL = 3,      /**< Its USB serial number. */
	BIOAMP_PORT_DESCRIPTION = 4, /**< What it calls itself. */
	BIOAMP_PORT_LIKELY = 5,      /**< The protocols that use its USB id, between commas. */
	BIOAMP_PORT_PROTOCOL = 6,    /**< The protocol that it speaks. */
	BIOAMP_PORT_SIDE_OPTION = 7, /**< The option for its second port, if that was found. */
	BIOAMP_PORT_SIDE_SOURCE = 8, /**< The value for that option. */
	BIOAMP_PORT_REMARK = 9       /**< Why it was not identified, or whose second port it is. */
};

/**
 * Makes a list, without opening any port. An FTDI chip that has a port is listed as that port.
 *
 * @param ports Receives the list, or NULL on failure.
 */
int32_t bioamp_ports_open(bioamp_ports **ports);

/** Frees a list. NULL is allowed. */
void bioamp_ports_close(bioamp_ports *ports);

/** The number of ports in a list. */
int32_t bioamp_ports_count(const bioamp_ports *ports);

/** A port's ::bioamp_port_field, which is empty if it has none. */
const char *bioamp_ports_get(const bioamp_ports *ports, int32_t port, int32_t field);

/**
 * Opens all the USB ports of a list at once, and identifies their devices without setting them up.
 * A port that is busy or silent is no failure: its remark says so.
 *
 * @param options `protocol`, `baud`, `timeout` and `listen`, as for bioamp_open().
 */
int32_t bioamp_ports_probe(bioamp_ports *ports, const bioamp_options *options);

/**
 * @}
 * @defgroup devices Devices
 * @{
 */

/**
 * Opens a source and identifies the device, which then waits for bioamp_start().
 *
 * @param device Receives the handle, or NULL on failure.
 * @param source A port, `emu:PROTOCOL`, a file, or `-` for standard input.
 * @param options Options of the library, the source and the protocol, and settings to apply.
 *                Without `protocol`, it is detected.
 */
int32_t bioamp_open(bioamp_device **device, const char *source, const bioamp_options *options);

/** The options that every source takes, by number, then NULL. */
const bioamp_param *bioamp_source_option(int32_t option);

/**
 * Makes another handle on the same device, for another consumer. It reads from the newest
 * sample on, at its own pace. The device stays open until its last handle is closed.
 */
int32_t bioamp_dup(bioamp_device **copy, bioamp_device *device);

/**
 * Starts delivering samples; does nothing if started. A device that streams from power-on and
 * is started right after opening also delivers the frames that it was identified by.
 */
int32_t bioamp_start(bioamp_device *device);

/** Stops measuring; does nothing if stopped. What has arrived can still be read. */
int32_t bioamp_stop(bioamp_device *device);

/** Returns 1 between bioamp_start() and the stop or end, and otherwise 0. */
int32_t bioamp_is_started(bioamp_device *device);

/**
 * Waits for the source to end, letting a file run at the pace of its recordings.
 *
 * @return 0 if it still runs after the time-out, ::BIOAMP_END, or the error that ended it.
 */
int32_t bioamp_wait(bioamp_device *device, int32_t timeout_ms);

/**
 * Stops the device, releases its port, finishes the recordings and wakes every waiting call.
 * All handles stay valid, and what has arrived can still be read.
 *
 * @return 0, or the first failure to stop or to finish a recording.
 */
int32_t bioamp_shutdown(bioamp_device *device);

/**
 * Frees a handle, after bioamp_shutdown() if it is the last. Calls that are waiting on it return
 * first; none may begin afterwards. NULL is allowed.
 */
int32_t bioamp_close(bioamp_device *device);

/** The name of the device's protocol; NULL while a decoder has yet to detect it. */
const char *bioamp_device_protocol(bioamp_device *device);

/**
 * @}
 * @defgroup decoder Decoders
 * A decoder is a device without a port or thread, for programs that own their I/O. It is started
 * from the outset, only listens, and is read and closed like any other device.
 * @{
 */

/** Makes a decoder. Without the `protocol` option, its streams appear once that is detected. */
int32_t bioamp_decoder_open(bioamp_device **decoder, const bioamp_options *options);

/**
 * Gives a decoder bytes, in any chunking. It takes them all, and keeps up to 256 MiB that have
 * to wait for their samples to be read.
 *
 * @param arrival When they arrived, in seconds on any steady clock, or -1 if unknown. Give it
 *                always or never. Without it, a sample's time is its index over the rate.
 */
int32_t bioamp_decoder_feed(bioamp_device *decoder, const uint8_t *bytes, int32_t size,
			    double arrival);

/** Ends a decoder's input, which releases the last frame. */
int32_t bioamp_decoder_finish(bioamp_device *decoder);

/**
 * @}
 * @defgroup streams Streams and channels
 * Stream 0 is the main signal. A device may gain streams, but a stream's channels never change.
 * @{
 */

/** What a channel measures. */
enum bioamp_kind {
	BIOAMP_KIND_OTHER = 0,     /**< None of the others. */
	BIOAMP_KIND_EEG = 1,       /**< A biopotential: EEG, or ECG or EMG on the same input. */
	BIOAMP_KIND_AUX = 2,       /**< A sensor input. */
	BIOAMP_KIND_DIGITAL = 3,   /**< A line that is 0 or 1. Its edges are events too. */
	BIOAMP_KIND_IMPEDANCE = 4, /**< Electrode impedance. */
	BIOAMP_KIND_DC = 5,        /**< Electrode offset. */
	BIOAMP_KIND_ACCEL = 6      /**< Acceleration. */
};

/** The name of a ::bioamp_kind, such as "eeg". */
const char *bioamp_kind_name(int32_t kind);

/** The number of streams. */
int32_t bioamp_stream_count(bioamp_device *device);

/** The number of the stream with this name. */
int32_t bioamp_stream_find(bioamp_device *device, const char *name);

/** A stream's name, such as "eeg". */
const char *bioamp_stream_name(bioamp_device *device, int32_t stream);

/** A stream's present nominal rate in Hz. Samples that wait to be read may have an earlier one. */
double bioamp_stream_rate(bioamp_device *device, int32_t stream);

/** The nominal rate of a sample that has arrived. A stream remembers its latest 128 rates. */
double bioamp_stream_rate_at(bioamp_device *device, int32_t stream, int64_t index);

/** The index of the first later sample with another rate, or ::BIOAMP_END if none has come. */
int64_t bioamp_stream_rate_end(bioamp_device *device, int32_t stream, int64_t index);

/**
 * Adds a stream that is computed from another, which stays as it is. It begins with the next
 * sample, and is read and recorded like any other. Its values are exact doubles; its counts are
 * those rounded to its scale.
 *
 * @param options In the order of their effect: `reference` (`average`, or channels), `channels`
 *                (labels or numbers from 1, as in `1-4,Cz`), `highpass`, `lowpass` and `notch` in
 *                Hz, `power` (a band, as in `8-12`) with its `window` in seconds, and `rate`.
 * @return The new stream's number.
 */
int32_t bioamp_derive(bioamp_device *device, int32_t stream, const char *name,
		      const bioamp_options *options);

/** What was done to a derived stream, as in "HP:1Hz N:50Hz"; empty for a device's own. */
const char *bioamp_stream_filters(bioamp_device *device, int32_t stream);

/** The number of channels in a stream. */
int32_t bioamp_channel_count(bioamp_device *device, int32_t stream);

/** A channel's label. */
const char *bioamp_channel_label(bioamp_device *device, int32_t stream, int32_t channel);

/**
 * Renames a channel, in up to 63 bytes, for the recordings that begin afterwards. The options
 * `labels=Fp1,Fp2`, `label/2=Fp2` and `label/STREAM/2=Fp2` do the same, counting from 1.
 */
int32_t bioamp_channel_set_label(bioamp_device *device, int32_t stream, int32_t channel,
				 const char *label);

/** A channel's ::bioamp_kind. */
int32_t bioamp_channel_kind(bioamp_device *device, int32_t stream, int32_t channel);

/** The unit of a channel's values, such as "uV". It is "counts" where no scale is known. */
const char *bioamp_channel_unit(bioamp_device *device, int32_t stream, int32_t channel);

/** The present scale of a channel: value = count * scale + offset. */
double bioamp_channel_scale(bioamp_device *device, int32_t stream, int32_t channel);

/** The present offset of a channel. */
double bioamp_channel_offset(bioamp_device *device, int32_t stream, int32_t channel);

/** The width of a channel's counts in bits, from 1 to 64. */
int32_t bioamp_channel_bits(bioamp_device *device, int32_t stream, int32_t channel);

/** Returns 1 if a channel's counts are signed. Read unsigned 64-bit ones as `uint64_t`. */
int32_t bioamp_channel_is_signed(bioamp_device *device, int32_t stream, int32_t channel);

/**
 * @}
 * @defgroup reading Reading
 * The first sample of a stream has index 0. Lost samples are counted, so a gap is a jump in the
 * indices, and an event. Times rise strictly; for a live device they are seconds on the clock of
 * bioamp_now().
 *
 * A device never waits for its consumers: a handle that falls more than `buffer` seconds behind
 * gets a gap with the cause ::BIOAMP_CAUSE_OVERRUN. A file, a decoder or a `fast` emulator does
 * wait for every handle, except for streams that a handle leaves unread while it waits for
 * another. So read the streams in turn, or give each thread a handle of its own.
 * @{
 */

/**
 * Reads physical values, waiting until there are `count` samples or the time is up.
 *
 * @param values Room for `count` rows of one value a channel, or NULL.
 * @param times Room for `count` times, or NULL.
 * @param indices Room for `count` indices, or NULL.
 * @return The number of samples. Once all that arrived is read: ::BIOAMP_END if the device was
 *         stopped or the source ended, or else the error that ended it.
 */
int32_t bioamp_read(bioamp_device *device, int32_t stream, double *values, double *times,
		    int64_t *indices, int32_t count, int32_t timeout_ms);

/**
 * Like bioamp_read(), but gives the integers on the wire, and stops short of a change of scale.
 *
 * @param scales Receives each channel's scale for these samples, or NULL.
 * @param offsets Receives each channel's offset for these samples, or NULL.
 */
int32_t bioamp_read_counts(bioamp_device *device, int32_t stream, int64_t *counts, double *times,
			   int64_t *indices, double *scales, double *offsets, int32_t count,
			   int32_t timeout_ms);

/** The number of samples that this handle can read without waiting. */
int32_t bioamp_available(bioamp_device *device, int32_t stream);

/**
 * A descriptor for `poll()` or `select()`. It is readable while there is something new in the
 * streams or events that this handle has read before (in any, until it has read one), and once
 * the source has ended. Do not read or close it. On Windows it is a `SOCKET`, for Winsock's
 * `select()` or `WSAPoll()`.
 */
int32_t bioamp_poll_fd(bioamp_device *device);

/** Seconds on the host's monotonic clock. */
double bioamp_now(void);

/**
 * A time of this device's samples or events in seconds since 1970 UTC; NaN for a file without
 * arrival times. The devices of a process share one offset, and a capture keeps its own.
 */
double bioamp_wall_time(bioamp_device *device, double time);

/** What bioamp_stat() can tell. */
enum bioamp_stat_kind {
	BIOAMP_STAT_BYTES = 0,         /**< Bytes received. */
	BIOAMP_STAT_BYTES_SKIPPED = 1, /**< Those that were in no trusted frame. */
	BIOAMP_STAT_DAMAGED = 2,       /**< The separate stretches that they make up. */
	BIOAMP_STAT_SAMPLES = 3,       /**< A stream's samples delivered. */
	BIOAMP_STAT_LOST = 4,          /**< Indices missing between its first and last. */
	BIOAMP_STAT_GAPS = 5,          /**< The gaps that they make up. */
	BIOAMP_STAT_UNRECORDED = 6,    /**< Its samples that the slowest recording missed. */
	BIOAMP_STAT_MEASURED_RATE = 7, /**< Its rate by the host's clock; 0 if unknown. */
	BIOAMP_STAT_JITTER = 8, /**< The standard deviation of the bursts' delay, in seconds. */
	BIOAMP_STAT_BURST = 9   /**< The seconds of signal that arrive together, on average. */
};

/** A figure on the health of the link. Those on bytes and bursts ignore `stream`. */
double bioamp_stat(bioamp_device *device, int32_t stream, int32_t kind);

/** What bioamp_channel_stat() can tell. The first three are in the channel's unit. */
enum bioamp_channel_stat_kind {
	BIOAMP_CHANNEL_RMS = 0,    /**< The RMS about the mean. */
	BIOAMP_CHANNEL_HUM_50 = 1, /**< The RMS of the part at 50 Hz. */
	BIOAMP_CHANNEL_HUM_60 = 2, /**< Likewise at 60 Hz. */
	BIOAMP_CHANNEL_FLAT = 3,   /**< 1 if all values are the same, and otherwise 0. */
	BIOAMP_CHANNEL_RAILED = 4  /**< The share of samples that are clipped, from 0 to 1. */
};

/**
 * A figure on the latest second of a channel. Where the source does not run in real time, that
 * second ends at the last sample that this handle has read, if any.
 *
 * @return NaN if under a quarter of that second is there, for hum that the rate cannot show, and
 *         for the rails of a derived stream.
 */
double bioamp_channel_stat(bioamp_device *device, int32_t stream, int32_t channel, int32_t kind);

/**
 * @}
 * @defgroup events Events
 * @{
 */

/** The kinds of event. */
enum bioamp_event_code {
	BIOAMP_EVENT_GAP = 0,     /**< `value` samples are missing, from `index` on. */
	BIOAMP_EVENT_MARK = 1,    /**< `text` marks the sample `index`. */
	BIOAMP_EVENT_EDGE = 2,    /**< The digital `channel`, named by `text`, went to `value`. */
	BIOAMP_EVENT_SETTING = 3, /**< A setting changed: `text` is "key=value". */
	BIOAMP_EVENT_MESSAGE = 4, /**< The device said `text`. */
	BIOAMP_EVENT_WARNING = 5, /**< Something deserves the user's attention. */
	BIOAMP_EVENT_ERROR = 6,   /**< The device or a recording reports a fault. */
	BIOAMP_EVENT_STALL = 7,   /**< The device has gone quiet. */
	BIOAMP_EVENT_DISCONNECT = 8, /**< The link is lost. */
	BIOAMP_EVENT_RECONNECT = 9,  /**< The link is back. */
	BIOAMP_EVENT_RESTART = 10    /**< Sampling began anew at `index`; times may jump there. */
};

/** Why samples are missing. */
enum bioamp_cause {
	BIOAMP_CAUSE_NONE = 0,      /**< The event is no gap. */
	BIOAMP_CAUSE_LOST = 1,      /**< They never arrived. */
	BIOAMP_CAUSE_DAMAGED = 2,   /**< Bytes arrived that could not be trusted. */
	BIOAMP_CAUSE_OVERRUN = 3,   /**< A consumer fell behind. In stream -1, it missed events. */
	BIOAMP_CAUSE_DISCONNECT = 4 /**< The link was down. */
};

/** Makes an event for bioamp_read_event() to fill, as often as you like. */
bioamp_event *bioamp_event_new(void);

/** Frees an event. NULL is allowed. */
void bioamp_event_free(bioamp_event *event);

/**
 * Reads the handle's next event. An event is there no later than the sample that follows it.
 *
 * @return 1, or 0 if the time is up. Once the source has ended and all are read, ::BIOAMP_END or
 *         the error that ended it.
 */
int32_t bioamp_read_event(bioamp_device *device, bioamp_event *event, int32_t timeout_ms);

/**
 * Stamps a mark of up to 255 bytes with the present time, and returns without waiting for the
 * device. Its event follows once the nearest sample of the main signal has arrived. Where the
 * source does not run in real time, it marks the last sample that this handle has read.
 */
int32_t bioamp_mark(bioamp_device *device, const char *text);

/** Likewise with a time on the clock of the samples, such as that of a screen's next frame. */
int32_t bioamp_mark_at(bioamp_device *device, const char *text, double time);

/** Its ::bioamp_event_code. */
int32_t bioamp_event_kind(const bioamp_event *event);

/** Its stream. Events of the whole device are placed in stream 0. */
int32_t bioamp_event_stream(const bioamp_event *event);

/** Its channel, or -1. */
int32_t bioamp_event_channel(const bioamp_event *event);

/** The index of its sample; for an event between samples, of the next one. */
int64_t bioamp_event_index(const bioamp_event *event);

/** Its time, on the clock of the samples. */
double bioamp_event_time(const bioamp_event *event);

/** The length of a gap or the level after an edge; otherwise 0. */
int64_t bioamp_event_value(const bioamp_event *event);

/** The ::bioamp_cause of a gap. */
int32_t bioamp_event_cause(const bioamp_event *event);

/** Returns 1 if the length of a gap or the place of a mark is an estimate, and 0 if exact. */
int32_t bioamp_event_is_estimated(const bioamp_event *event);

/** Its text, which may be empty, valid until the event is filled again. */
const char *bioamp_event_text(const bioamp_event *event);

/** The name of a ::bioamp_event_code, such as "gap". */
const char *bioamp_event_kind_name(int32_t kind);

/** The name of a ::bioamp_cause, such as "overrun". */
const char *bioamp_cause_name(int32_t cause);

/**
 * @}
 * @defgroup settings Settings and commands
 * Each describes itself, so that a program reaches every feature of a device without knowing it.
 * Values are text, and are checked before anything is sent.
 * @{
 */

/** Sizes for the caller's buffers. */
enum bioamp_limit {
	BIOAMP_TEXT_SIZE = 4096 /**< Room for any value or reply, with its NUL. */
};

/** What a value must be. */
enum bioamp_type {
	BIOAMP_TYPE_TEXT = 0,    /**< At most `maximum` bytes, and no control characters. */
	BIOAMP_TYPE_INTEGER = 1, /**< From `minimum` to `maximum`; decimal, or hex after 0x. */
	BIOAMP_TYPE_NUMBER = 2,  /**< From `minimum` to `maximum`. */
	BIOAMP_TYPE_CHOICE = 3,  /**< One of the choices. */
	BIOAMP_TYPE_HEX = 4      /**< From `minimum` to `maximum` bytes, two hex digits each. */
};

/** The bits of bioamp_param_flags(). */
enum bioamp_flag {
	BIOAMP_FLAG_READ_ONLY = 1,     /**< A setting that cannot be set. */
	BIOAMP_FLAG_WHILE_STOPPED = 2, /**< Can be set or sent only while not measuring. */
	BIOAMP_FLAG_WHILE_STARTED = 4, /**< Only while measuring; as an option, set at the start. */
	BIOAMP_FLAG_CONFIRM = 8,       /**< A command that cannot be undone: needs `confirm=yes`. */
	BIOAMP_FLAG_REQUIRED = 16      /**< An argument that must be given. */
};

/** The device's settings by number, then NULL. */
const bioamp_param *bioamp_device_setting(bioamp_device *device, int32_t setting);

/** The device's commands by number, then NULL. */
const bioamp_param *bioamp_device_command(bioamp_device *device, int32_t command);

/**
 * Gets a setting, from the device where it can be asked and otherwise as last known. A value
 * that is not known is empty.
 *
 * @param value Receives the text. If it needs more than `size` bytes, that is an error.
 */
int32_t bioamp_get(bioamp_device *device, const char *key, char *value, int32_t size);

/** Changes a setting, and returns once the device has taken or refused it. */
int32_t bioamp_set(bioamp_device *device, const char *key, const char *value);

/**
 * Runs a command.
 *
 * @param reply Receives the answer, which may be empty or have several lines; or NULL. Too small a
 *              `size` is an error after the command has run, so give ::BIOAMP_TEXT_SIZE.
 */
int32_t bioamp_send(bioamp_device *device, const char *command, const bioamp_options *arguments,
		    char *reply, int32_t size);

/** The key or name. A slash separates the levels of a tree, as in "gain/3". */
const char *bioamp_param_key(const bioamp_param *param);

/** Its ::bioamp_type. */
int32_t bioamp_param_type(const bioamp_param *param);

/** Its ::bioamp_flag bits. */
int32_t bioamp_param_flags(const bioamp_param *param);

/** Its choices by number, then NULL. */
const char *bioamp_param_choice(const bioamp_param *param, int32_t choice);

/** The lower limit that its type speaks of. */
double bioamp_param_minimum(const bioamp_param *param);

/** The upper limit that its type speaks of. */
double bioamp_param_maximum(const bioamp_param *param);

/** What an option or argument is when left out; may be empty. */
const char *bioamp_param_default(const bioamp_param *param);

/** Its unit; may be empty. */
const char *bioamp_param_unit(const bioamp_param *param);

/** A line on what it does; may be empty. */
const char *bioamp_param_remark(const bioamp_param *param);

/** A command's arguments by number, then NULL. */
const bioamp_param *bioamp_param_argument(const bioamp_param *param, int32_t argument);

/**
 * @}
 * @defgroup recording Recording
 * Each recording is written by a thread of its own, and is finished when the source ends. One
 * that fails raises an error event and leaves the device and the other recordings running.
 * @{
 */

/**
 * Records from now on to a file, or to standard output for `-`. Call it before bioamp_start()
 * to get the first sample.
 *
 * @param options `format` (by default the file's ending: `csv`, `bdf`, `xdf`, `jsonl` for the
 *                events, or `pcapng`, which must begin before the first start), `stream` (the
 *                only one to write; without it CSV has the first, BDF the device's own, and XDF
 *                all), `raw=on` (counts in a CSV), and `force=on` (replace a file).
 * @return The recording's number.
 */
int32_t bioamp_record(bioamp_device *device, const char *path, const bioamp_options *options);

/**
 * Publishes to Lab Streaming Layer from now on, as a recording that has no file. Each stream has an
 * outlet, and so have the marks and the other events. The source must run in real time.
 *
 * @param options `name` and `source_id` (what those of the outlets begin with), `stream` (publish
 *                only that one), and `library` (the path of liblsl, which is otherwise looked for).
 * @return The recording's number, once the outlets are there.
 */
int32_t bioamp_publish(bioamp_device *device, const bioamp_options *options);

/** Returns 0 while a recording runs, ::BIOAMP_END once it is complete, or its error. */
int32_t bioamp_recording_status(bioamp_device *device, int32_t recording);

/** Finishes a recording with all that has arrived. Returns 0 if the file is whole. */
int32_t bioamp_recording_stop(bioamp_device *device, int32_t recording);

/**
 * @}
 * @defgroup emulator Emulators
 * An emulator serves a device's firmware to any software, from a thread of its own. In a build
 * without the feature `emulator`, these calls fail and say so.
 * @{
 */

/** The emulators' names by number, then NULL. */
const char *bioamp_emulator_name(int32_t number);

/** An emulator's variants by number, then NULL. */
const char *bioamp_emulator_variant(const char *name, int32_t variant);

/** The options of emulators and of `emu:` sources by number, then NULL. */
const bioamp_param *bioamp_emulator_option(int32_t option);

/**
 * Powers a device on, with a raw pseudo-terminal for each of its ports.
 *
 * @param emulator Receives the handle, or NULL on failure.
 */
int32_t bioamp_emulator_open(bioamp_emulator **emulator, const char *name,
			     const bioamp_options *options);

/** The paths of its ports by number, then NULL. Port 0 carries the samples. */
const char *bioamp_emulator_port(bioamp_emulator *emulator, int32_t port);

/** Returns ::BIOAMP_END once its `duration` is over, or 0 if it still runs after the time-out. */
int32_t bioamp_emulator_wait(bioamp_emulator *emulator, int32_t timeout_ms);

/** Unplugs the device and frees the handle, which no other call may be using. NULL is allowed. */
void bioamp_emulator_close(bioamp_emulator *emulator);

/** @} */

#ifdef __cplusplus
}
#endif

#endif /* BIOAMP_BIOAMP_H */
