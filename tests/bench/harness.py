# SPDX-License-Identifier: MIT
"""What the benchmarks share: the programs, the emulators' bytes, and the rows of the table."""

import struct
import subprocess
import time
from pathlib import Path
from typing import NamedTuple

BUILD = Path(__file__).resolve().parents[2] / "build"
BIOAMP = BUILD / "tools/bioamp"
PROGRAMS = BUILD / "tests/bench"

ENHANCED_PACKET = 6
INBOUND = 1


class Row(NamedTuple):
    measure: str
    ours: str
    beside: str = ""
    target: str = ""
    met: bool = True


class Invalid(Exception):
    """The work was not done right, so its figures mean nothing."""


def require(condition, message):
    if not condition:
        raise Invalid(message)


def run(*command, stdout=subprocess.PIPE):
    words = [str(word) for word in command]
    done = subprocess.run(words, stdout=stdout, stderr=subprocess.PIPE, text=True, timeout=300)
    require(done.returncode == 0, f"{Path(words[0]).name} failed: {done.stderr.strip()}")
    return done.stdout


def timed(*command):
    start = time.perf_counter()
    run(*command)
    return time.perf_counter() - start


def emulated(protocol, seconds, signal):
    """All that a device sends while it is opened and recorded for so long."""
    capture = Path("emulated.pcapng")
    options = ["-O", "fast=on", "-O", f"signal={signal}", "-O", "burst_every=0.1"]
    run(BIOAMP, "record", f"emu:{protocol}", *options, "--duration", seconds, "-o", capture)
    blocks = memoryview(capture.read_bytes())
    capture.unlink()

    wire, at = bytearray(), 0
    while at < len(blocks):
        kind, length = struct.unpack_from("<II", blocks, at)
        if kind == ENHANCED_PACKET:
            (size,) = struct.unpack_from("<I", blocks, at + 20)
            flags = at + 28 + size + -size % 4 + 4
            if blocks[flags] == INBOUND:
                wire += blocks[at + 28 : at + 28 + size]
        at += length
    return wire
