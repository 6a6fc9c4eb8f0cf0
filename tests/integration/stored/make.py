# SPDX-License-Identifier: MIT
"""Makes this release's captures, each with what its live session recorded: see README.md."""

import os
import shutil
import tempfile
import time
from pathlib import Path

import bioamp

MARK = 'eyes "closed" \u03b1'
ATTEMPTS = 50


def begin(amp, name):
    amp.record(f"{name}.pcapng")
    amp.record(f"{name}.jsonl")
    for stream in amp.streams:
        amp.record(f"{name}.{stream}.csv", stream=stream)


def measure(amp, name, count, change):
    """So many samples before a mark and a change, and as many after."""
    begin(amp, name)
    amp.read(count, timeout=10)
    amp.mark(MARK)
    change()
    amp.read(count, timeout=10)
    amp.stop()


def emulated(name, seed, **options):
    return bioamp.open(f"emu:{name}", signal="ramp", seed=seed, labels="Fp1", **options)


def amber(seed):
    with emulated("amber", seed, stim_port="emu", lost_frames=0.1) as amp:
        measure(amp, "amber", 6, lambda: amp.settings.update({"gain/1": 12}))


def ban(seed):
    with emulated("ban", seed, lost_frames=0.1, faults_from=0.3, scale=0.5) as amp:
        measure(amp, "ban", 64, lambda: amp.settings.update({"Gain/CH_1": 600}))


def bciop(seed):
    def change():
        amp.stop()
        amp.settings["divider"] = 8
        amp.start()

    with emulated("bciop", seed, lost_frames=0.04, scale=0.25) as amp:
        measure(amp, "bciop", 20, change)


def cyton(seed):
    with emulated("cyton", seed, lost_bytes=0.001) as amp:
        measure(amp, "cyton", 25, lambda: amp.settings.update({"gain/1": 12}))


def physiologx(seed):
    """On a port, where it has to be identified."""

    def change():
        amp.settings["ttl1"] = "high"

    with (
        bioamp.Emulator("physiologx", signal="ramp", seed=seed, flipped_bytes=0.002) as emulator,
        bioamp.open(emulator.port, baud=1000000) as amp,
    ):
        measure(amp, "physiologx", 48, change)


def openeeg_p2(seed):
    """It is unplugged, and comes back."""

    def plug():
        emulator = bioamp.Emulator("openeeg-p2", signal="ramp", seed=seed, lost_frames=0.05)
        os.symlink(emulator.port, "port")
        return emulator

    def change():
        os.remove("port")
        emulators[0].close()
        emulators.append(plug())

    emulators = [plug()]
    try:
        with bioamp.open("port", protocol="openeeg-p2", reconnect=True, scale=0.25) as amp:
            measure(amp, "openeeg-p2", 24, change)
    finally:
        os.remove("port")
        emulators[-1].close()


def openeeg_p3(seed):
    """Its start comes late, so the first samples do not count."""
    with emulated("openeeg-p3", seed, lost_bytes=0.002, burst_every=0.05) as amp:
        time.sleep(1.1)
        measure(amp, "openeeg-p3", 40, lambda: None)


def openeeg_sync12(seed):
    with emulated("openeeg-sync12", seed, lost_bytes=0.0005, burst_every=0.05) as amp:
        measure(amp, "openeeg-sync12", 60, lambda: None)


def attempt(session, seed):
    """Whether the faults, which fall by chance, spared the dialogue and left a gap."""
    try:
        session(seed)
    except bioamp.Error as error:
        print(f"{session.__name__}, seed {seed}: {error}")
        return False
    (events,) = Path().glob("*.jsonl")
    return '"kind": "gap", "stream": "eeg"' in events.read_text()


def make(session, folder):
    for seed in range(1, ATTEMPTS + 1):
        with tempfile.TemporaryDirectory() as scratch:
            os.chdir(scratch)
            if attempt(session, seed):
                shutil.copytree(scratch, folder, dirs_exist_ok=True)
                return
    raise SystemExit(f"{session.__name__} gave no capture with a gap")


def main():
    folder = Path(__file__).resolve().with_name(bioamp.__version__)
    folder.mkdir()
    for protocol in bioamp.protocols():
        make(globals()[protocol.replace("-", "_")], folder)


if __name__ == "__main__":
    main()
