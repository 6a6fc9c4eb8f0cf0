# SPDX-License-Identifier: MIT
"""64 AMBER devices in one process, each recording BDF+."""

import json
import subprocess
from contextlib import ExitStack
from pathlib import Path

import numpy as np
from harness import BIOAMP, PROGRAMS, Row, require, run

DEVICES = 64
RATE = 250
CHANNELS = 32
# Long enough to go round the ring buffer, whose pages count only once they are touched.
SECONDS = 40
MOST_LOAD = 0.5
MOST_MB = 4


def serve(stack):
    """Starts an emulator, in a process of its own so that its cost is not counted."""
    command = [BIOAMP, "emulate", "amber", "-O", "signal=ramp", "--duration", str(5 * SECONDS)]
    emulator = stack.enter_context(
        subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True)
    )
    stack.callback(emulator.terminate)
    return emulator.stdout.readline().strip()


def counts_in(path):
    """A row for each sample of a BDF+ file whose last signal is that of the annotations."""
    data = path.read_bytes()
    start, records, signals = int(data[184:192]), int(data[236:244]), int(data[252:256])
    require(signals == CHANNELS + 1, f"{path} has {signals} signals")
    slots = int(data[256 + 216 * signals :][:8])
    octets = np.frombuffer(data, np.uint8, offset=start).reshape(records, -1, 3)
    words = octets[:, : CHANNELS * slots].astype(np.int64) @ [1, 1 << 8, 1 << 16]
    counts = (words ^ 1 << 23) - (1 << 23)
    return counts.reshape(records, CHANNELS, slots).transpose(0, 2, 1).reshape(-1, CHANNELS)


def right_samples(path):
    """How many are on the ramp, which began at power-on and so is taken up at the first."""
    counts = counts_in(path)[: SECONDS * RATE]
    n, channel = np.indices(counts.shape)
    ramp = (counts[0, 0] + (1 << 23) + 4099 * n + 65537 * channel) % (1 << 24) - (1 << 23)
    return int((counts == ramp).all(axis=1).sum())


def measure():
    with ExitStack() as stack:
        ports = [serve(stack) for _ in range(DEVICES)]
        cost = json.loads(run(PROGRAMS / "record-many", SECONDS, *ports))

    due = DEVICES * SECONDS * RATE
    lost = due - sum(right_samples(Path(f"{number}.bdf")) for number in range(DEVICES))
    load, mb = cost["cpu"] / SECONDS, cost["peak"] / DEVICES / 1e6
    title = f"{DEVICES} AMBERs to BDF+"
    yield Row(f"{title}: samples lost or wrong", f"{lost:,} of {due:,}", "", "None", lost == 0)
    yield Row(
        f"{title}: CPU", f"{load:.0%} of a core", "", f"Under {MOST_LOAD:.0%}", load < MOST_LOAD
    )
    yield Row(f"{title}: memory", f"{mb:.2f} MB a device", "", f"Under {MOST_MB} MB", mb < MOST_MB)
