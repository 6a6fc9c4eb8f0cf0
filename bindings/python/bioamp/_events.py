# SPDX-License-Identifier: MIT
"""What happens beside the samples."""

import itertools
import threading
from collections.abc import Callable
from dataclasses import dataclass

from . import _native
from ._errors import ClosedError, EndOfStream, Error, ResourceError
from ._handle import Handle
from ._params import Name
from ._waiting import slices


class EventKind(Name):
    """What happened."""

    GAP = "gap"
    MARK = "mark"
    EDGE = "edge"
    SETTING = "setting"
    MESSAGE = "message"
    WARNING = "warning"
    ERROR = "error"
    STALL = "stall"
    DISCONNECT = "disconnect"
    RECONNECT = "reconnect"
    RESTART = "restart"


class Cause(Name):
    """Why samples are missing."""

    LOST = "lost"
    DAMAGED = "damaged"
    OVERRUN = "overrun"
    DISCONNECT = "disconnect"


@dataclass(frozen=True)
class Event:
    """Something that happened at the sample `index` of `stream`, or just before it.

    Attributes:
        stream: The stream's name. None for a gap that counts missed events, not samples.
        time: On the clock of the samples.
        text: A mark's text, an edge's channel, a setting's "key=value", or a message.
        value: The length of a gap, or the level after an edge.
        channel: The number of an edge's channel.
        cause: Why a gap's samples are missing.
        estimated: Whether the length of a gap or the place of a mark is an estimate.
    """

    kind: EventKind
    stream: str | None
    index: int
    time: float
    text: str = ""
    value: int = 0
    channel: int | None = None
    cause: Cause | None = None
    estimated: bool = False

    def __repr__(self) -> str:
        if self.kind is EventKind.GAP:
            what = f" of {self.value} ({self.cause})"
        elif self.kind is EventKind.EDGE:
            what = f" of {self.text} to {self.value}"
        else:
            what = f" {self.text!r}" if self.text else ""
        doubt = ", estimated" * self.estimated
        return f"<Event {self.kind}{what} at {self.stream or 'events'}[{self.index}]{doubt}>"


class EventReader:
    """Takes a handle's events from the library so that Ctrl-C loses none: see _buffer.py."""

    def __init__(self, handle: Handle) -> None:
        event = _native.event_new()
        if event is None:
            raise ResourceError(_native.last_error())
        self._handle, self._event = handle, event
        self._status: list[int] = []
        self.unread: list[Event] = []
        self.lock = threading.Lock()

    def pull(self, timeout_ms: int) -> bool:
        """Move the next event to `unread`, if there is one in time."""
        if self._status != [1]:
            self._status = []
            self._status.extend(
                itertools.starmap(
                    _native.read_event, [(self._handle.pointer, self._event, timeout_ms)]
                )
            )
        if not self._handle.check_wait(self._status[0]):
            return False
        event = self._copy()
        self._status = []
        self.unread.append(event)
        return True

    def read(self, timeout: float | None) -> Event | None:
        def wait() -> int:
            return int(bool(self.unread) or any(map(self.pull, slices(timeout))))

        events = self._take(wait)
        return events[0] if events else None

    def drain(self) -> list[Event]:
        """The events so far. An error that ended the source comes after them."""
        return self._take(self._pull_all)

    def _pull_all(self) -> int:
        try:
            while self.pull(0):
                pass
        except Error as error:
            is_due = not self.unread and not isinstance(error, EndOfStream)
            if is_due or isinstance(error, ClosedError):
                raise
        return len(self.unread)

    def _take(self, fill: Callable[[], int]) -> list[Event]:
        taken: list[Event] = []
        try:
            with self.lock:
                if self._handle.closed:
                    raise self._handle.closed_error()
                count = fill()
                taken = self.unread[:count]
                del self.unread[:count]
        except BaseException:
            self.unread[:0] = taken  # Ctrl-C may come as the lock is released.
            raise
        return taken

    def _copy(self) -> Event:
        event = self._event
        stream, channel = _native.event_stream(event), _native.event_channel(event)
        cause = _native.event_cause(event)
        return Event(
            kind=EventKind(_native.event_kind_name(_native.event_kind(event))),
            stream=_native.stream_name(self._handle.pointer, stream) if stream >= 0 else None,
            index=_native.event_index(event),
            time=_native.event_time(event),
            text=_native.event_text(event),
            value=_native.event_value(event),
            channel=channel if channel >= 0 else None,
            cause=Cause(_native.cause_name(cause)) if cause != _native.CAUSE_NONE else None,
            estimated=bool(_native.event_is_estimated(event)),
        )
