# SPDX-License-Identifier: MIT
"""Samples that have been read."""

import dataclasses
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime, timezone
from typing import TYPE_CHECKING, Any, overload

import numpy as np
from numpy.typing import NDArray

from ._errors import ArgumentError, UnknownNameError
from ._events import Event
from ._params import Name

if TYPE_CHECKING:
    import mne


class ChannelKind(Name):
    """What a channel measures. EEG stands for any biopotential."""

    OTHER = "other"
    EEG = "eeg"
    AUX = "aux"
    DIGITAL = "digital"
    IMPEDANCE = "impedance"
    DC = "dc"
    ACCEL = "accel"


@dataclass(frozen=True, eq=False, repr=False)
class Block:
    """Samples of one stream. The arrays are the block's own, and outlive the device.

    `block["CH1"]` is a channel's column, and `block[100:200]` a block of those rows.

    Attributes:
        data: Physical values, as (samples, channels).
        times: Each sample's time in seconds; for a live device, on the clock of now().
        indices: Each sample's number since the first start. A jump is a gap.
        stream: The stream's name.
        rate: The nominal rate of the first sample, in Hz.
        rate_changes: (index, rate) for each later sample at which another rate begins.
        units: Each channel's unit, such as "uV". It is "counts" where no scale is known.
        wall_offset: Added to a time, gives seconds since 1970. None without arrival times.
    """

    data: NDArray[np.float64]
    times: NDArray[np.float64]
    indices: NDArray[np.int64]
    stream: str
    rate: float
    labels: tuple[str, ...]
    units: tuple[str, ...]
    kinds: tuple[ChannelKind, ...]
    wall_offset: float | None
    rate_changes: tuple[tuple[int, float], ...] = dataclasses.field(default=(), kw_only=True)

    @property
    def gaps(self) -> list[range]:
        """The indices that are missing between the block's first sample and its last."""
        before = np.flatnonzero(np.diff(self.indices) > 1)
        return [range(self.indices[row] + 1, self.indices[row + 1]) for row in before]

    @property
    def date(self) -> datetime | None:
        """When the first sample was taken, if that is known."""
        if self.wall_offset is None or not len(self):
            return None
        return datetime.fromtimestamp(self.wall_offset + self.times[0], timezone.utc)

    def to_mne(
        self, events: Iterable[Event] = (), *, rate: float | None = None
    ) -> "mne.io.RawArray":
        """Make an MNE Raw object, in volts. This needs the package mne.

        Gaps are filled with straight lines and annotated BAD_gap. The marks, edges and restarts
        among `events` become annotations. A channel without a voltage scale is of the type misc.

        A block whose rate changes, or whose times contradict it, is refused unless `rate` is given.
        """
        from ._mne import to_raw

        return to_raw(self, list(events), rate)

    def __len__(self) -> int:
        return len(self.indices)

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> NDArray[Any]:
        return np.array(self.data, dtype) if copy else np.asarray(self.data, dtype)

    @overload
    def __getitem__(self, key: str) -> NDArray[np.float64]: ...
    @overload
    def __getitem__(self, key: slice) -> "Block": ...
    def __getitem__(self, key: str | slice) -> "NDArray[np.float64] | Block":
        if isinstance(key, slice):
            return dataclasses.replace(self, **self._rows(key))
        if not isinstance(key, str):
            raise TypeError("a block takes a label or a slice; the samples are in its data")
        if key not in self.labels:
            raise UnknownNameError(f"there is no channel {key!r}; valid: {', '.join(self.labels)}")
        return self.data[:, self.labels.index(key)]

    def _rows(self, rows: slice) -> dict[str, Any]:
        if rows.step not in (None, 1):
            raise ArgumentError("a block is sliced without a step, which would look like gaps")
        indices = self.indices[rows]
        first, last = (indices[0], indices[-1]) if indices.size else (-1, -1)
        earlier = [rate for index, rate in self.rate_changes if index <= first]
        return {
            "data": self.data[rows],
            "times": self.times[rows],
            "indices": indices,
            "rate": earlier[-1] if earlier else self.rate,
            "rate_changes": tuple(each for each in self.rate_changes if first < each[0] <= last),
        }

    def __repr__(self) -> str:
        what = f"{len(self)} samples of {len(self.labels)} channels at {self.rate:g} Hz"
        if len(self):
            missing = self.indices[-1] - self.indices[0] + 1 - len(self)
            what += f", from index {self.indices[0]}" + f", {missing} missing" * bool(missing)
        return f"<{type(self).__name__} {self.stream}: {what}>"


@dataclass(frozen=True, eq=False, repr=False)
class CountBlock(Block):
    """A block with the integers on the wire too: `data` is `counts * scales + offsets`.

    Attributes:
        counts: As (samples, channels); int64, or uint64 if they are unsigned and that wide.
        scales: One for each channel.
        offsets: One for each channel.
    """

    counts: NDArray[np.integer[Any]]
    scales: NDArray[np.float64]
    offsets: NDArray[np.float64]

    def _rows(self, rows: slice) -> dict[str, Any]:
        return {**super()._rows(rows), "counts": self.counts[rows]}
