#!/usr/bin/env python3
# SPDX-License-Identifier: MIT
"""Record with a mark at each stimulus, and average the evoked response in MNE."""

import argparse
import random
import time
from pathlib import Path

import matplotlib.pyplot as plt
import mne

import bioamp

BEFORE, AFTER = 0.1, 0.4  # The seconds of an epoch on either side of its stimulus.


def stimulate() -> None:
    """Rings the terminal's bell. Put your own stimulus here."""
    print("\a.", end="", flush=True)


def record(source: str, path: Path, trials: int) -> None:
    with bioamp.open(source) as amp:
        amp.record(path)
        amp.read(round(2 * BEFORE * amp.rate))  # Starts it, and waits for the first baseline.
        for _ in range(trials):
            stimulate()
            amp.mark("tone")
            time.sleep(AFTER + random.uniform(0.1, 0.2))
    print()


def average(path: Path) -> mne.Evoked:
    raw = bioamp.load(path).to_mne()
    events, ids = mne.events_from_annotations(raw, regexp="^tone$")
    # An epoch that touches a gap is left out, as its annotation begins with BAD.
    epochs = mne.Epochs(raw, events, ids, tmin=-BEFORE, tmax=AFTER)
    return epochs.average(picks="all")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("source", nargs="?", default="emu:cyton", help="a port, or emu:NAME")
    parser.add_argument("--trials", type=int, default=20)
    parser.add_argument("--output", type=Path, default=Path("evoked.pcapng"))
    arguments = parser.parse_args()
    mne.set_log_level("WARNING")

    try:
        record(arguments.source, arguments.output, arguments.trials)
    except bioamp.Error as error:
        raise SystemExit(error) from None
    evoked = average(arguments.output)

    picture = arguments.output.with_suffix(".png")
    evoked.plot(picks="all", spatial_colors=False, show=False).savefig(picture)
    print(f"Averaged {evoked.nave} of {arguments.trials} trials into {picture}")
    plt.show()


if __name__ == "__main__":
    main()
