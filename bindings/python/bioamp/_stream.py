# SPDX-License-Identifier: MIT
"""A device's streams and their channels."""

import math
import operator
import threading
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._block import Block, ChannelKind, CountBlock
from ._buffer import STEP, Buffer, CountBuffer, UnsignedCountBuffer
from ._errors import (
    ArgumentError,
    ClosedError,
    EndOfStream,
    Error,
    StateError,
    UnknownNameError,
    check,
)
from ._handle import Handle
from ._waiting import slices

B = TypeVar("B", bound=Block)


@dataclass(frozen=True)
class Channel:
    """A channel as it is now: value = count * scale + offset, in `unit`."""

    label: str
    kind: ChannelKind
    unit: str
    scale: float
    offset: float
    bits: int
    signed: bool


@dataclass(frozen=True)
class Stats:
    """The health of a stream, and of the link that it shares with the others.

    Attributes:
        samples: Those delivered.
        lost: Indices missing between the first and the last.
        gaps: The gaps that they make up.
        unrecorded: Samples that the slowest recording missed.
        measured_rate: By the host's clock, in Hz; None if unknown.
        bytes: Those received on the link.
        bytes_skipped: Those that were in no trusted frame.
        damaged: The separate stretches that they make up.
        jitter: The standard deviation of the bursts' delay, in seconds.
        burst: The seconds of signal that arrive together, on average.
    """

    samples: int
    lost: int
    gaps: int
    unrecorded: int
    measured_rate: float | None
    bytes: int
    bytes_skipped: int
    damaged: int
    jitter: float
    burst: float


@dataclass(frozen=True)
class Quality:
    """A channel's latest second. A figure that cannot be known is NaN.

    Attributes:
        rms: About the mean, in the channel's unit.
        hum_50: The RMS of the part at 50 Hz.
        hum_60: Likewise at 60 Hz.
        flat: Whether all values are the same.
        railed: The share of samples that are clipped, from 0 to 1.
    """

    rms: float
    hum_50: float
    hum_60: float
    flat: bool
    railed: float


def read_quality(handle: Handle, stream: int, channel: int) -> Quality:
    def get(kind: int) -> float:
        return _native.channel_stat(handle.pointer, stream, channel, kind)

    return Quality(
        rms=get(_native.CHANNEL_RMS),
        hum_50=get(_native.CHANNEL_HUM_50),
        hum_60=get(_native.CHANNEL_HUM_60),
        flat=get(_native.CHANNEL_FLAT) == 1,
        railed=get(_native.CHANNEL_RAILED),
    )


def read_stats(handle: Handle, stream: int) -> Stats:
    def get(kind: int) -> float:
        value = _native.stat(handle.pointer, stream, kind)
        return 0.0 if math.isnan(value) else value  # A decoder may have no stream yet.

    return Stats(
        samples=int(get(_native.STAT_SAMPLES)),
        lost=int(get(_native.STAT_LOST)),
        gaps=int(get(_native.STAT_GAPS)),
        unrecorded=int(get(_native.STAT_UNRECORDED)),
        measured_rate=get(_native.STAT_MEASURED_RATE) or None,
        bytes=int(get(_native.STAT_BYTES)),
        bytes_skipped=int(get(_native.STAT_BYTES_SKIPPED)),
        damaged=int(get(_native.STAT_DAMAGED)),
        jitter=get(_native.STAT_JITTER),
        burst=get(_native.STAT_BURST),
    )


class Stream:
    """Channels that are sampled together. Get one from `device.streams`."""

    def __init__(self, handle: Handle, number: int) -> None:
        self._handle, self._number = handle, number
        self._width = check(_native.channel_count(handle.pointer, number))
        self._buffer = Buffer(self._width)
        self._lock = threading.Lock()
        self.name: str = _native.stream_name(handle.pointer, number)

        channels = self.channels
        self._units = tuple(channel.unit for channel in channels)
        self._kinds = tuple(channel.kind for channel in channels)
        too_wide = any(channel.bits == 64 and not channel.signed for channel in channels)
        self._count_buffer = UnsignedCountBuffer if too_wide else CountBuffer

    @property
    def rate(self) -> float:
        """The present nominal rate in Hz. A block has that of its own samples."""
        return _native.stream_rate(self._handle.pointer, self._number)

    @property
    def filters(self) -> str:
        """What was done to a derived stream, as in "HP:1Hz N:50Hz"; empty for a device's own."""
        return _native.stream_filters(self._handle.pointer, self._number) or ""

    @property
    def channels(self) -> tuple[Channel, ...]:
        """The channels, with their present labels and scales."""
        handle, stream = self._handle, self._number
        return tuple(
            Channel(
                label=label,
                kind=ChannelKind(
                    _native.kind_name(_native.channel_kind(handle.pointer, stream, n))
                ),
                unit=_native.channel_unit(handle.pointer, stream, n),
                scale=_native.channel_scale(handle.pointer, stream, n),
                offset=_native.channel_offset(handle.pointer, stream, n),
                bits=_native.channel_bits(handle.pointer, stream, n),
                signed=bool(_native.channel_is_signed(handle.pointer, stream, n)),
            )
            for n, label in enumerate(self.labels)
        )

    @property
    def labels(self) -> tuple[str, ...]:
        """The channels' labels."""
        handle, stream = self._handle, self._number
        return tuple(_native.channel_label(handle.pointer, stream, n) for n in range(self._width))

    def rename(self, labels: Mapping[str, str]) -> None:
        """Give channels new labels, by their old ones, for later blocks and recordings."""
        old = self.labels
        for label in labels:
            if label not in old:
                raise UnknownNameError(f"there is no channel {label!r}; valid: {', '.join(old)}")
        for label, new in labels.items():
            channel = old.index(label)
            check(_native.channel_set_label(self._handle.pointer, self._number, channel, new))

    @property
    def stats(self) -> Stats:
        """What has arrived and what was lost."""
        return read_stats(self._handle, self._number)

    @property
    def quality(self) -> tuple[Quality, ...]:
        """For each channel, the figures that tell whether its electrode sits well."""
        return tuple(read_quality(self._handle, self._number, n) for n in range(self._width))

    @property
    def available(self) -> int:
        """The number of samples that can be read without waiting."""
        return self._buffer.size + self._arrived()

    def read(self, count: int | None = None, timeout: float | None = None) -> Block:
        """Read samples, starting the device if it has never been started.

        After Ctrl-C, the samples that had come are kept for the next read.

        Args:
            count: How many to wait for. By default, all that have arrived, and at least one.
            timeout: Seconds after which the block is returned short, or even empty.

        Raises:
            EndOfStream: The device is stopped or the source has ended, and all is read. The
                block before that, or before an error, may be short.
        """
        return self._read(self._keep_values, self._block, count, timeout)

    def read_counts(self, count: int | None = None, timeout: float | None = None) -> CountBlock:
        """Like read(), with the integers on the wire. It stops short of a change of scale."""
        return self._read(self._keep_counts, self._count_block, count, timeout)

    def blocks(self, count: int | None = None) -> Iterator[Block]:
        """Yield blocks of `count` samples, or as they arrive, until the stop or the end."""
        try:
            while (block := self.read(count)).indices.size:  # len() would let Ctrl-C in.
                yield block
        except EndOfStream:
            return

    def __iter__(self) -> Iterator[Block]:
        return self.blocks()

    def __repr__(self) -> str:
        if self._handle.closed:
            return f"<Stream {self.name}, closed>"
        return f"<Stream {self.name}: {self._width} channels at {self.rate:g} Hz>"

    def _read(
        self,
        prepare: Callable[[], None],
        make: Callable[[int], B],
        count: int | None,
        timeout: float | None,
    ) -> B:
        rest = None
        try:
            with self._lock:
                prepare()
                size = self._fill(count, timeout)
                whole = self._buffer
                block, rest = make(size), whole.rest(size)
                self._buffer = rest
        except BaseException:
            if self._buffer is rest:  # Ctrl-C came as the lock was released.
                self._buffer = whole
            raise
        return block

    def _keep_values(self) -> None:
        self._buffer = self._buffer.as_values()

    def _keep_counts(self) -> None:
        if not isinstance(self._buffer, CountBuffer):
            if kept := self._buffer.size:
                raise StateError(f"an interrupted read has left {kept} samples: read() them")
            self._buffer = self._count_buffer(self._width)

    def _arrived(self) -> int:
        return check(_native.available(self._handle.pointer, self._number))

    def _pull(self, count: int, timeout_ms: int = 0) -> int:
        return self._buffer.pull(self._handle, self._number, count, timeout_ms)

    def _pull_up_to(self, wanted: int, timeout_ms: int) -> bool:
        """Return whether the block is complete, as it also is at a change of scale."""
        buffer = self._buffer
        while buffer.ready == buffer.size < wanted:
            if self._pull(wanted - buffer.size, timeout_ms) < STEP:
                return not buffer.ready == buffer.size < wanted
            timeout_ms = 0
        return True

    def _fill(self, count: int | None, timeout: float | None) -> int:
        """Get samples into the buffer, and return the size of the block."""
        if count is not None and operator.index(count) < 0:
            raise ArgumentError(f"cannot read {count} samples")
        self._handle.start_once()
        buffer, wanted = self._buffer, max(self.available, 1) if count is None else int(count)
        try:
            for timeout_ms in slices(self._handle.patience(timeout)):
                if self._pull_up_to(wanted, timeout_ms):
                    break
            if count is None and wanted == 1 and (more := self._arrived()):
                wanted += self._pull(more)
        except Error as error:
            if isinstance(error, ClosedError) or not buffer.size:
                raise  # Otherwise the samples come first, and the next read fails again.
        return min(buffer.ready, wanted)

    def _rates(self, indices: NDArray[np.int64]) -> dict[str, Any]:
        if not indices.size:
            return {"rate": self.rate}
        stream, changes = (self._handle.pointer, self._number), []
        first = index = int(indices[0])
        while 0 <= (index := _native.stream_rate_end(*stream, index)) <= indices[-1]:
            changes.append((index, _native.stream_rate_at(*stream, index)))
        return {"rate": _native.stream_rate_at(*stream, first), "rate_changes": tuple(changes)}

    def _facts(self, indices: NDArray[np.int64]) -> dict[str, Any]:
        wall_offset = _native.wall_time(self._handle.pointer, 0)
        return {
            "stream": self.name,
            **self._rates(indices),
            "labels": self.labels,
            "units": self._units,
            "kinds": self._kinds,
            "wall_offset": None if math.isnan(wall_offset) else wall_offset,
        }

    def _block(self, size: int) -> Block:
        data, times, indices = self._buffer.head(size)
        return Block(data, times, indices, **self._facts(indices))

    def _count_block(self, size: int) -> CountBlock:
        buffer = self._buffer
        assert isinstance(buffer, CountBuffer)
        counts, times, indices = buffer.head(size)
        if size:
            scales, offsets = buffer.runs[0].copy()
        else:
            scales, offsets = np.array([(each.scale, each.offset) for each in self.channels]).T
        data = counts * scales + offsets
        return CountBlock(
            data,
            times,
            indices,
            counts=counts,
            scales=scales,
            offsets=offsets,
            **self._facts(indices),
        )


class Streams(Mapping[str, Stream]):
    """A device's streams by name, the main one first. A device may gain streams as it runs."""

    def __init__(self, handle: Handle) -> None:
        self._handle = handle
        self._made: dict[int, Stream] = {}

    def _at(self, number: int) -> Stream:
        if number not in self._made:
            self._made.setdefault(number, Stream(self._handle, number))
        return self._made[number]

    def __getitem__(self, name: str) -> Stream:
        number = _native.stream_find(self._handle.pointer, name) if isinstance(name, str) else -1
        if number < 0:
            valid = ", ".join(self) or "none yet"
            raise UnknownNameError(f"there is no stream {name!r}; valid: {valid}")
        return self._at(number)

    def __iter__(self) -> Iterator[str]:
        return (self._at(number).name for number in range(len(self)))

    def __len__(self) -> int:
        return check(_native.stream_count(self._handle.pointer))

    def __repr__(self) -> str:
        return "<Streams closed>" if self._handle.closed else f"<Streams {list(self.values())}>"
