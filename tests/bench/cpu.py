# SPDX-License-Identifier: MIT
"""The CPU time of a process that takes a Cyton's samples ten times a second."""

from statistics import median

from cyton import BARE, BRAINFLOW, OURS, RATE, contest, packets
from harness import Row

SECONDS = 4


def measure():
    load = {
        reader: median(score["load"] for score in scores)
        for reader, scores in contest("blocks", packets(SECONDS * RATE)).items()
    }
    yield Row(
        "CPU, reading every 0.1 s",
        f"{load[OURS]:.2%} of a core",
        f"BrainFlow {load[BRAINFLOW]:.2%}; bare {load[BARE]:.2%}",
        "At most BrainFlow's",
        load[OURS] <= load[BRAINFLOW],
    )
