# SPDX-License-Identifier: MIT
"""All the streams and events of a source, in memory."""

import contextlib
import functools
import selectors
from collections.abc import Callable, Iterator, Mapping
from typing import TYPE_CHECKING

from . import _native
from ._block import Block
from ._errors import ClosedError, EndOfStream, Error, UnknownNameError, check, warn
from ._events import Event, EventKind, EventReader
from ._handle import Handle
from ._stream import Stats, Stream, Streams
from ._waiting import slices

if TYPE_CHECKING:
    import mne


class Dataset(Mapping[str, Block]):
    """A block for each stream, by name, and the events.

    Attributes:
        protocol: The name of the device's protocol.
        events: In the order in which they came.
        stats: For each stream, what arrived and what was lost since the source was opened.
        error: What cut the source short, or None. All that came before it is here.
    """

    __eq__ = object.__eq__  # Arrays have no plain equality.

    def __init__(
        self,
        protocol: str | None,
        blocks: dict[str, Block],
        events: list[Event],
        stats: dict[str, Stats],
        error: Error | None,
    ) -> None:
        self.protocol, self.events, self.stats, self.error = protocol, events, stats, error
        self._blocks = blocks

    @property
    def marks(self) -> list[Event]:
        """The events that are marks."""
        return [event for event in self.events if event.kind is EventKind.MARK]

    def to_mne(self, stream: str | None = None) -> "mne.io.RawArray":
        """Make an MNE Raw object of a stream, by default the main one: see Block.to_mne()."""
        return self[next(iter(self), "eeg") if stream is None else stream].to_mne(self.events)

    def __getitem__(self, name: str) -> Block:
        if name not in self._blocks:
            valid = ", ".join(self) or "none"
            raise UnknownNameError(f"there is no stream {name!r}; valid: {valid}")
        return self._blocks[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._blocks)

    def __len__(self) -> int:
        return len(self._blocks)

    def __repr__(self) -> str:
        parts = [f"{name} {block.data.shape}" for name, block in self.items()]
        parts += [f"{len(self.events)} events"] + ["cut short"] * (self.error is not None)
        return f"<Dataset of {self.protocol}: {', '.join(parts)}>"


class Gatherer:
    """Reads every stream and the events in turn.

    It never waits inside the library, since a file does not hold back for a handle that does,
    and would overrun the other streams.
    """

    def __init__(self, handle: Handle, streams: Streams, events: EventReader) -> None:
        self._handle, self._streams, self._events = handle, streams, events
        self._end: Error | None = None

    def gather(self, timeout: float | None) -> Dataset:
        self._handle.start_once()
        with selectors.PollSelector() as selector:
            selector.register(check(_native.poll_fd(self._handle.pointer)), selectors.EVENT_READ)
            for timeout_ms in slices(timeout):
                selector.select(timeout_ms / 1000)
                if not self._round() and self._end:
                    break
        # A decoder works only as it is read, so what it was fed may take many rounds.
        while self._round() and self._handle.session.is_decoder:
            pass
        return self._take()

    def _round(self) -> bool:
        """Return whether anything came."""
        samples = sum(
            self._attempt(functools.partial(self._pull_stream, stream))
            for stream in self._streams.values()
        )
        return samples + self._attempt(self._pull_events) > 0

    def _attempt(self, pull: Callable[[], int]) -> int:
        try:
            return pull()
        except ClosedError:
            raise
        except Error as error:
            self._end = error.with_traceback(None)
            return 0

    @staticmethod
    def _pull_stream(stream: Stream) -> int:
        with stream._lock:
            stream._keep_values()
            return stream._pull(max(stream._arrived(), 1))

    def _pull_events(self) -> int:
        count = 0
        with self._events.lock:
            while self._events.pull(0):
                count += 1
        return count

    def _take(self) -> Dataset:
        streams = list(self._streams.values())
        error = None if isinstance(self._end, EndOfStream) else self._end
        if error and not any(stream._buffer.size for stream in streams):
            raise error

        with contextlib.ExitStack() as locks:
            for lock in (self._events.lock, *(stream._lock for stream in streams)):
                locks.enter_context(lock)
            dataset = Dataset(
                _native.device_protocol(self._handle.pointer),
                {stream.name: stream._block(stream._buffer.size) for stream in streams},
                list(self._events.unread),
                {stream.name: stream.stats for stream in streams},
                error,
            )
            if error:
                warn(f"{self._handle.session.source} was cut short: {error}")
            for stream in streams:
                stream._buffer = stream._buffer.rest(stream._buffer.size)
            self._events.unread.clear()
        return dataset
