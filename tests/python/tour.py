# SPDX-License-Identifier: MIT
"""Uses each part of the public interface once. It lists ports, so it runs only in a testbed."""

import contextlib
import os
import sys

import bioamp

assert "UMOCKDEV_DIR" in os.environ
bioamp.ports(probe=True, protocol="openeeg-p2", timeout=0.1)
bioamp.load_plugin(sys.argv[2])
bioamp.protocols()
bioamp.source_options()
bioamp.emulators()
bioamp.emulator_options()

with bioamp.Emulator("cyton") as emulator:
    emulator.wait(0)

with bioamp.Decoder(protocol="openeeg-p2") as decoder:
    decoder.feed(b"")
    with contextlib.suppress(bioamp.ProtocolError):
        decoder.finish()

with bioamp.open("emu:cyton", fast=True, duration=2, lost_frames=0.1, faults_from=1) as amp:
    amp.settings["gain/1"] = amp.settings["gain/2"]
    amp.send(amp.commands["defaults"].key)
    amp.streams["eeg"].rename({"CH1": "Cz"})
    print(amp.derive("slow", lowpass=30).filters)
    with amp.record("out.csv") as recording:
        print(recording.running, amp.started, amp.read_counts(1), amp.wait(0))
    amp.dup().close()
    amp.read_all()
    print(amp.streams["eeg"].quality, amp.streams["eeg"].rate)

with bioamp.open("emu:physiologx") as amp:
    amp.read(1)
    amp.publish(stream="eeg").stop()
    amp.mark("now")
    amp.mark("then", bioamp.now())
    amp.stop()
