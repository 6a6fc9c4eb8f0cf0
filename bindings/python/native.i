/* SPDX-License-Identifier: MIT */

/* The private extension bioamp._native. Its types are in bioamp/_native.pyi. */

%module _native

%include "handles.i"
%include "values.i"

/*
 * Only the calls that can wait release the GIL. Taking it back from a busy thread costs
 * milliseconds, which is too much for a getter.
 */
%nothread;
%thread bioamp_available;
%thread bioamp_decoder_feed;
%thread bioamp_decoder_finish;
%thread bioamp_derive;
%thread bioamp_emulator_open;
%thread bioamp_emulator_wait;
%thread bioamp_get;
%thread bioamp_open;
%thread bioamp_plugin_load;
%thread bioamp_ports_open;
%thread bioamp_ports_probe;
%thread bioamp_publish;
%thread bioamp_read;
%thread bioamp_read_counts;
%thread bioamp_read_event;
%thread bioamp_record;
%thread bioamp_recording_stop;
%thread bioamp_send;
%thread bioamp_set;
%thread bioamp_shutdown;
%thread bioamp_start;
%thread bioamp_stop;
%thread bioamp_wait;

%include "bioamp.i"
