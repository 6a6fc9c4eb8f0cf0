# SPDX-License-Identifier: MIT
"""Plays a Cyton's packets to libbioamp, to BrainFlow and to a bare read() loop, with listen.c."""

import importlib.metadata
import json
import os
from pathlib import Path

from harness import PROGRAMS, emulated, require, run

RATE = 250
PACKET_SIZE = 33
READERS = OURS, BRAINFLOW, BARE = "libbioamp", "BrainFlow", "bare"

# The readers take turns, so that a passing disturbance does not fall on one alone.
ROUNDS = 3


def packets(count):
    wire = emulated("cyton", count / RATE + 1, "eeg")
    start = wire.index(b"$$$\xa0") + len("$$$")
    return [wire[at : at + PACKET_SIZE] for at in range(start, len(wire), PACKET_SIZE)][:count]


def listen(reader, habit, sound, played=None, seconds=0):
    library = "brainflow/lib/libBoardController.so"
    os.environ["BRAINFLOW_LIBRARY"] = str(
        importlib.metadata.distribution("brainflow").locate_file(library)
    )
    Path("sound.bin").write_bytes(b"".join(sound))
    Path("played.bin").write_bytes(b"".join(played or sound))
    return json.loads(run(PROGRAMS / "listen", reader, habit, seconds, "sound.bin", "played.bin"))


def contest(habit, sound, seconds=0):
    """Each reader's scores. None may be wrong, and only a flood may outrun a caller."""
    scores = {reader: [] for reader in READERS}
    for reader in READERS * ROUNDS:
        score = listen(reader, habit, sound, seconds=seconds)
        sent, right, wrong = score["sent"], score["right"], score["wrong"]
        require(
            wrong == 0 and (right == sent or (right > 0 and habit == "flood")),
            f"{reader} got {right} of {sent} samples right, and {wrong} wrong",
        )
        scores[reader].append(score)
    return scores
