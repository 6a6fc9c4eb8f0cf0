# SPDX-License-Identifier: MIT
"""Blocks as MNE's Raw objects, whose samples are evenly spaced and in volts."""

import dataclasses

import numpy as np
from numpy.typing import NDArray

from ._block import Block, ChannelKind
from ._errors import ArgumentError, warn
from ._events import Event, EventKind

try:
    import mne
    from mne.io.constants import FIFF
except ModuleNotFoundError as error:
    raise ModuleNotFoundError("to_mne() needs MNE: pip install mne", name="mne") from error

VOLTS = {"V": 1.0, "mV": 1e-3, "uV": 1e-6, "µV": 1e-6, "nV": 1e-9}
MOST_FILLED = 1 << 28  # Values, which take 2 GiB.


def to_raw(block: Block, events: list[Event], rate: float | None) -> mne.io.RawArray:
    if not len(block):
        raise ArgumentError(f"there are no samples in {block.stream or 'the block'}")
    if rate is None:
        _check_rate(block)
    else:
        block = dataclasses.replace(block, rate=rate)
    raw = mne.io.RawArray(_fill(block), _describe(block), verbose=False)
    raw.set_meas_date(block.date)
    raw.set_annotations(_annotate(block, events))
    return raw


def _check_rate(block: Block) -> None:
    if block.rate_changes:
        index, rate = block.rate_changes[0]
        row = np.searchsorted(block.indices, index)
        raise ArgumentError(
            f"{block.stream} goes from {block.rate:g} Hz to {rate:g} Hz at row {row}, and MNE "
            f"takes one rate: convert block[:{row}] and block[{row}:]"
        )
    if len(block) >= 32:
        rate = 1 / np.median(np.diff(block.times) / np.diff(block.indices))
        if not 0.85 < rate / block.rate < 1.15:
            raise ArgumentError(
                f"{block.stream} came at about {rate:.0f} Hz, not at {block.rate:g} Hz: "
                "give the rate to use"
            )


def _fill(block: Block) -> NDArray[np.float64]:
    """The values as (channels, samples). Lines across the gaps keep filters from ringing."""
    places = block.indices - block.indices[0]
    size, width = int(places[-1]) + 1, len(block.labels)
    if (size - len(block)) * width > MOST_FILLED:
        raise ArgumentError(
            f"filling {size - len(block)} missing samples would take over 2 GiB: "
            "convert slices of the block"
        )
    is_missing = np.ones(size, bool)
    is_missing[places] = False
    missing = np.flatnonzero(is_missing)

    data = np.empty((width, size))
    data[:, places] = block.data.T
    for row, values, kind, unit in zip(data, block.data.T, block.kinds, block.units, strict=True):
        if kind is ChannelKind.DIGITAL:
            row[missing] = values[np.searchsorted(places, missing) - 1]
        else:
            row[missing] = np.interp(missing, places, values)
        row *= VOLTS.get(unit, 1.0)
    return data


def _channel_type(kind: ChannelKind, unit: str) -> str:
    if kind is ChannelKind.DIGITAL:
        return "stim"
    return "eeg" if kind is ChannelKind.EEG and unit in VOLTS else "misc"


def _describe(block: Block) -> mne.Info:
    channels = list(zip(block.kinds, block.units, strict=True))
    if (ChannelKind.EEG, "counts") in channels:
        warn(f"{block.stream} has no known scale: it stays in counts, as channels of type misc")

    types = [_channel_type(*channel) for channel in channels]
    info = mne.create_info(list(block.labels), block.rate, types, verbose=False)
    for channel, unit in zip(info["chs"], block.units, strict=True):
        channel["unit"] = FIFF.FIFF_UNIT_V if unit in VOLTS else FIFF.FIFF_UNIT_NONE
    return info


def _place(block: Block, event: Event) -> int:
    """The index of an event in the block's stream. Those of other streams go by their time."""
    if event.stream == block.stream:
        return event.index
    row = min(int(np.searchsorted(block.times, event.time)), len(block) - 1)
    if row and event.time - block.times[row - 1] < block.times[row] - event.time:
        row -= 1
    return int(block.indices[row] + round((event.time - block.times[row]) * block.rate))


def _descriptions(event: Event) -> list[str]:
    if event.kind is EventKind.MARK:
        return [event.text]
    if event.kind is EventKind.EDGE:
        return [f"{event.text}/{event.value}"]
    if event.kind is EventKind.RESTART:  # What MNE puts where it joins two recordings.
        return ["BAD boundary", "EDGE boundary"]
    return []


def _annotate(block: Block, events: list[Event]) -> mne.Annotations:
    first, last = int(block.indices[0]), int(block.indices[-1])
    notes = {(gap.start, len(gap), "BAD_gap", -1) for gap in block.gaps}
    for number, event in enumerate(events):
        is_restart = event.kind is EventKind.RESTART
        for text in _descriptions(event):
            if first + is_restart <= (index := _place(block, event)) <= last:
                # Each stream reports the same restart, while equal marks all count.
                notes.add((index, 0, text, -1 if is_restart else number))

    ordered = sorted(notes, key=lambda note: (note[0], note[3], note[2]))
    return mne.Annotations(
        onset=[(note[0] - first) / block.rate for note in ordered],
        duration=[note[1] / block.rate for note in ordered],
        description=[note[2] for note in ordered],
    )
