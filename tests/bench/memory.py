# SPDX-License-Identifier: MIT
"""Fails if the peak memory of the program grows with the length of a file or a recording."""

import argparse
import json
import random
import struct
import subprocess
import sys
import tempfile
from pathlib import Path

# Long enough to go round the ring buffer, whose pages count only once they are touched.
SECONDS = 600
# Address space randomisation alone moves the peak by a few percent.
MOST_GROWTH = 1.10


def peak_kib(program, folder, arguments, samples):
    """Runs the program to CSV, and makes sure that it did all the work."""
    peak, summary = folder / "peak", folder / "summary.json"
    # A child's peak starts from its parent's, so a parent as large as Python would hide it.
    command = ["time", "-f", "%M", "-o", peak, program, *arguments]
    command += ["-o", "-", "--summary", summary, "--force"]
    run = subprocess.run(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True)
    if run.returncode:
        sys.exit(run.stderr)
    delivered = json.loads(summary.read_text())["streams"]["eeg"]["samples"]
    if delivered != samples:
        sys.exit(f"{arguments[0]} gave {delivered} samples, not {samples}")
    return int(peak.read_text())


def convert(program, folder, seconds):
    rng = random.Random(1)
    second = b"".join(
        struct.pack(">3sB6HB", b"\xa5\x5a\x02", counter, *rng.choices(range(1024), k=6), 0)
        for counter in range(256)
    )
    capture = folder / "p2.bin"
    capture.write_bytes(second * seconds)
    return peak_kib(program, folder, ["convert", capture, "-p", "openeeg-p2"], 256 * seconds)


def record(program, folder, seconds):
    arguments = ["record", "emu:physiologx", "-O", "fast=on", "--duration", str(seconds)]
    return peak_kib(program, folder, arguments, 1024 * seconds)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", type=Path)
    program = parser.parse_args().program.resolve()

    grew = False
    print(f"{'peak KiB':10}{SECONDS:8} s{10 * SECONDS:8} s   ratio")
    with tempfile.TemporaryDirectory() as folder:
        for job in convert, record:
            short, long = (job(program, Path(folder), n * SECONDS) for n in (1, 10))
            grows = long > MOST_GROWTH * short
            grew |= grows
            verdict = "GROWS" if grows else "ok"
            print(f"{job.__name__:10}{short:10}{long:10}{long / short:8.2f}  {verdict}")
    return int(grew)


if __name__ == "__main__":
    sys.exit(main())
