# SPDX-License-Identifier: MIT
"""How fast the program decodes a file of each format, beside md5sum on the same file."""

import json
from pathlib import Path

from harness import BIOAMP, PROGRAMS, Row, emulated, require, run, timed

SIZE = 100_000_000
TRIES = 5

# The ramp's bits, negative if signed, and the least speed as a multiple of md5sum's.
FORMATS = {
    "amber": (-24, 1),
    "ban": (12, 1),
    "bciop": (-24, 1),
    "cyton": (-24, 1),
    "physiologx": (-24, 1),
    "openeeg-p2": (10, 0.5),
    "openeeg-p3": (10, 0.5),
    "openeeg-sync12": (12, 0.5),
}


def compare(protocol, bits, least):
    source, summary = Path("wire.bin"), Path("summary.json")
    seconds = SIZE * 60 // len(emulated(protocol, 60, "ramp"))
    size = source.write_bytes(emulated(protocol, seconds, "ramp"))

    convert = BIOAMP, "convert", source, "-p", protocol, "--summary", summary, "--force"
    tries = [(timed(*convert), timed("md5sum", source)) for _ in range(TRIES)]
    ours, md5 = map(min, zip(*tries, strict=True))

    eeg = json.loads(summary.read_text())["streams"]["eeg"]
    right = int(run(PROGRAMS / "verify-ramp", source, protocol, bits))
    require(
        eeg["samples"] == right >= seconds * eeg["rate"],
        f"{protocol} gave {eeg['samples']} samples for {seconds} s, and {right} right ones",
    )
    return Row(
        f"Decoding `{protocol}`",
        f"{size / ours / 1e9:.2f} GB/s: {md5 / ours:.2f} times md5sum",
        f"md5sum {size / md5 / 1e9:.2f} GB/s",
        f"{least} times md5sum" if least != 1 else "md5sum's speed",
        md5 / ours >= least,
    )


def measure():
    for protocol, (bits, least) in FORMATS.items():
        yield compare(protocol, bits, least)
