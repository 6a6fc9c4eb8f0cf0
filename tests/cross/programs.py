# SPDX-License-Identifier: MIT
"""The program of this machine and that of another platform, as scripts/cross.sh names them."""

import os
import subprocess
from pathlib import Path

NATIVE = [os.environ["BIOAMP_NATIVE"]]
CROSS = os.environ["BIOAMP_CROSS"].splitlines()
PATIENCE = 120


def call(program, *words, code=0, given=b""):
    done = subprocess.run(
        [*program, *words], input=given, capture_output=True, timeout=PATIENCE, check=False
    )
    assert done.returncode == code, done.stderr.decode(errors="replace")
    return done


def read(name):
    return Path(name).read_bytes()


def assert_same(ours, theirs, what="they"):
    """Shows where they part, and not all of both."""
    if ours != theirs:
        pairs = enumerate(zip(ours, theirs, strict=False))
        at = next((i for i, (a, b) in pairs if a != b), min(len(ours), len(theirs)))
        near = slice(max(at - 60, 0), at + 60)
        raise AssertionError(f"{what} differ at byte {at}:\n{ours[near]}\n{theirs[near]}")


def options(text):
    return [word for option in text.split() for word in ("-O", option)]
