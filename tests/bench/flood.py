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
    rates, lost = {}, {}
    for reader, scores in contest("flood", packets(LAP), SECONDS).items():
        rates[reader] = median(score["pace"] for score in scores)
        lost[reader] = sum(score["sent"] - score["right"] for score in scores)

    ratio = rates[OURS] / rates[BRAINFLOW]
    shown = {
        reader: f"{round(rate, -3):,.0f}" + (f" ({lost[reader]:,} lost)" if lost[reader] else "")
        for reader, rate in rates.items()
    }
    yield Row(
        "Cyton packets a second, flooded",
        f"{shown[OURS]}: {ratio:.1f} times BrainFlow",
        f"BrainFlow {shown[BRAINFLOW]}; bare {shown[BARE]}",
        f"{LEAST_RATIO} times BrainFlow",
        ratio >= LEAST_RATIO,
    )
