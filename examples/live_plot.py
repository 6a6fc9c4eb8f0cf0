#!/usr/bin/env python3
# SPDX-License-Identifier: MIT
"""Plot the last seconds of each channel as they arrive, until the window is closed."""

import argparse

import matplotlib.pyplot as plt
import numpy as np

import bioamp

WINDOW = 5  # Seconds.


def plot(amp: bioamp.Device, picture: str | None) -> None:
    size, width = round(WINDOW * amp.rate), len(amp.labels)
    # A sample's place is given by its index, so one that is missing leaves a hole in the trace.
    shown, end = np.full((size, width), np.nan), 0

    figure, axes = plt.subplots()
    lines = axes.plot(np.arange(-size, 0) / amp.rate, shown, linewidth=0.6)
    axes.set(xlim=(-WINDOW, 0), ylim=(width, -1), xlabel="Seconds")
    axes.set_yticks(range(width), amp.labels)

    while plt.fignum_exists(figure.number):
        try:
            block = amp.read(timeout=0.05)[-size:]
        except bioamp.EndOfStream:
            break
        if block:
            step = min(block.indices[-1] + 1 - end, size)
            shown, end = np.roll(shown, -step, axis=0), block.indices[-1] + 1
            shown[-step:] = np.nan
            recent = block.indices >= end - size
            shown[block.indices[recent] - end] = block.data[recent]

            centred = shown - np.nanmean(shown, axis=0)
            spacing = 6 * np.nanstd(centred) or 1
            for number, line in enumerate(lines):
                line.set_ydata(number - centred[:, number] / spacing)
            axes.set_title(f"{spacing:.3g} {block.units[0]} between traces")
        plt.pause(0.03)

    if picture:
        figure.savefig(picture)
    print(f"{amp.stats.samples} samples, {amp.stats.lost} lost")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("source", nargs="?", default="emu:cyton", help="a port, or emu:NAME")
    parser.add_argument("--duration", type=float, help="end after this many seconds")
    parser.add_argument("--save", metavar="FILE", help="save the last picture")
    arguments = parser.parse_args()

    try:
        with bioamp.open(arguments.source, duration=arguments.duration) as amp:
            plot(amp, arguments.save)
    except bioamp.Error as error:
        raise SystemExit(error) from None


if __name__ == "__main__":
    main()
