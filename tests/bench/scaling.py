# SPDX-License-Identifier: MIT
"""Ten times the input must take ten times the time, and the same memory."""

import time
from pathlib import Path

import numpy as np
from harness import BIOAMP, Row, emulated, require, run

TRIES = 3
MOST_TIME = 12
# Address space randomisation alone moves the peak by a few percent.
MOST_MEMORY = 1.10


def cost(arguments):
    """The seconds and the peak bytes of a run that writes out.csv."""
    # A child's peak starts from its parent's, so a parent as large as Python would hide it.
    command = ["time", "-f", "%M", "-o", "peak", BIOAMP, *arguments, "--raw", "-o", "out.csv"]
    Path("out.csv").unlink(missing_ok=True)
    start = time.perf_counter()
    run(*command)
    return time.perf_counter() - start, int(Path("peak").read_text()) * 1024


def verify(samples):
    """Both devices' first channel has the signed 24-bit ramp."""
    indices, counts = np.loadtxt("out.csv", np.int64, delimiter=",", skiprows=1, usecols=(0, 2)).T
    n = np.arange(len(indices))
    right = (indices == n) & (counts == 4099 * n % (1 << 24) - (1 << 23))
    require(len(n) >= samples and right.all(), f"{right.sum()} of {samples} samples are right")


def converting(samples):
    Path("wire.bin").write_bytes(emulated("cyton", samples / 250, "ramp"))
    return ["convert", "wire.bin", "-p", "cyton"]


def recording(samples):
    options = ["-O", "fast=on", "-O", "signal=ramp"]
    return ["record", "emu:physiologx", *options, "--duration", samples // 1024]


def least_cost(job, samples):
    arguments = job(samples)
    seconds, peak = map(min, zip(*(cost(arguments) for _ in range(TRIES)), strict=True))
    verify(samples)
    return seconds, peak


def measure():
    # Enough to go round the ring buffer, whose pages count only once they are touched.
    samples = 256_000
    for job in converting, recording:
        short, long = least_cost(job, samples), least_cost(job, 10 * samples)
        slower, larger = long[0] / short[0], long[1] / short[1]
        yield Row(
            f"Ten times the input, {job.__name__}",
            f"{slower:.1f} times the time, {larger:.2f} times the memory",
            f"From {short[0]:.2f} s and {short[1] / 1e6:.1f} MB",
            f"At most {MOST_TIME} and {MOST_MEMORY} times",
            slower <= MOST_TIME and larger <= MOST_MEMORY,
        )
