# SPDX-License-Identifier: MIT
"""Cyton packets a second, from a flooded pseudo-terminal to the caller."""

from statistics import median

from cyton import BARE, BRAINFLOW, OURS, contest, packets
from harness import Row

# Whole turns of the counter and the accelerometer, so that laps join up.
LAP = 2560
SECONDS = 2
LEAST_RATIO = 25


def measure():
    rates = {
        reader: median(score["pace"] for score in scores)
        for reader, scores in contest("flood", packets(LAP), SECONDS).items()
    }
    ratio = rates[OURS] / rates[BRAINFLOW]
    rounded = {reader: f"{round(rate, -3):,.0f}" for reader, rate in rates.items()}
    yield Row(
        "Cyton packets a second, flooded",
        f"{rounded[OURS]}: {ratio:.1f} times BrainFlow",
        f"BrainFlow {rounded[BRAINFLOW]}; bare {rounded[BARE]}",
        f"{LEAST_RATIO} times BrainFlow",
        ratio >= LEAST_RATIO,
    )
