# SPDX-License-Identifier: MIT
"""An amplifier, a file or a decoder."""

import math
import os
from collections.abc import Iterator
from datetime import datetime, timezone
from typing import TypeVar

import numpy as np

from . import _native
from ._block import Block, CountBlock
from ._dataset import Dataset, Gatherer
from ._errors import EndOfStream, StateError, check
from ._events import Event, EventReader
from ._handle import Handle, Session
from ._liblsl import packaged_liblsl
from ._options import Options, Path, Value, make_options, to_text
from ._params import Param
from ._recording import Recording
from ._settings import Settings, answer, describe_device
from ._stream import Channel, Stats, Stream, Streams, read_stats
from ._waiting import interruptible, slices

Self = TypeVar("Self", bound="Device")


class Device:
    """A source of samples, as open() returns it. Any thread may use it.

    Attributes:
        streams: The streams by name. The device's own read() reads the first.
        settings: The settings by key.
    """

    def __init__(self, handle: Handle) -> None:
        self._handle = handle
        self._events = EventReader(handle)
        self.streams: Streams = Streams(handle)
        self.settings: Settings = Settings(handle)

    # What it is

    @property
    def source(self) -> str:
        """What was opened."""
        return self._handle.session.source

    @property
    def protocol(self) -> str | None:
        """The protocol's name; None while a decoder has yet to detect it."""
        return _native.device_protocol(self._handle.pointer)

    @property
    def rate(self) -> float:
        """The main stream's nominal rate in Hz."""
        return self._main.rate

    @property
    def channels(self) -> tuple[Channel, ...]:
        """The main stream's channels."""
        return self._main.channels

    @property
    def labels(self) -> tuple[str, ...]:
        """The main stream's labels."""
        return self._main.labels

    @property
    def stats(self) -> Stats:
        """The health of the link and of the main stream."""
        return read_stats(self._handle, 0)

    @property
    def _main(self) -> Stream:
        if not self.streams:
            raise StateError("the protocol has not been detected yet: feed more bytes")
        return self.streams._at(0)

    # Starting and ending

    @property
    def started(self) -> bool:
        """Whether it is measuring."""
        return bool(check(_native.is_started(self._handle.pointer)))

    @property
    def closed(self) -> bool:
        """Whether close() has been called."""
        return self._handle.closed

    def start(self) -> None:
        """Start measuring. The first read does so too, but after stop() only this does."""
        self._handle.start()

    def stop(self) -> None:
        """Stop measuring. What has arrived can still be read."""
        interruptible(lambda: check(_native.stop(self._handle.pointer)))

    def wait(self, timeout: float | None = None) -> bool:
        """Let the recordings run, starting if need be. Return whether the source has ended."""
        self._handle.start_once()
        try:
            for timeout_ms in slices(self._handle.patience(timeout)):
                self._handle.check_wait(_native.wait(self._handle.pointer, timeout_ms))
        except EndOfStream:
            return True
        return False

    def shutdown(self) -> None:
        """End the source for all handles, and finish the recordings. The rest can be read."""
        interruptible(lambda: check(_native.shutdown(self._handle.pointer)), must_finish=True)
        self._handle.session.has_started = True

    def close(self) -> None:
        """Close this handle, and shut the device down if it is the last.

        A read that waits in another thread raises ClosedError. Closing again does nothing.

        Raises:
            OutputError: A recording is not whole.
        """
        self._handle.close()

    def dup(self: Self) -> Self:
        """Make another handle, for a consumer that reads from now on at its own pace."""
        copy = object.__new__(type(self))
        Device.__init__(copy, self._handle.dup())
        return copy

    def __enter__(self: Self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    # Reading

    def read(self, count: int | None = None, timeout: float | None = None) -> Block:
        """Read from the main stream, starting if need be: see Stream.read()."""
        return self._main.read(count, timeout)

    def read_counts(self, count: int | None = None, timeout: float | None = None) -> CountBlock:
        """Like read(), with the integers on the wire. It stops short of a change of scale."""
        return self._main.read_counts(count, timeout)

    def blocks(self, count: int | None = None) -> Iterator[Block]:
        """Yield blocks of `count` samples, or as they arrive, until the stop or the end."""
        return self._main.blocks(count) if self.streams else iter(())

    def __iter__(self) -> Iterator[Block]:
        return self.blocks()

    def read_all(self, timeout: float | None = None) -> Dataset:
        """Read all streams and events until the stop or the end, or for `timeout` seconds.

        If the source fails, what came before is returned with a warning, and with `error` set.
        After Ctrl-C, what had come is kept for the next read.
        """
        gatherer = Gatherer(self._handle, self.streams, self._events)
        return gatherer.gather(self._handle.patience(timeout))

    @property
    def available(self) -> int:
        """The number of samples in the main stream that can be read without waiting."""
        return self._main.available if self.streams else 0

    def fileno(self) -> int:
        """A descriptor for select() or asyncio, readable while a read would find something new."""
        return check(_native.poll_fd(self._handle.pointer))

    def date(self, time: float) -> datetime | None:
        """The date of a sample's or event's time; None for a file without arrival times."""
        seconds = _native.wall_time(self._handle.pointer, float(time))
        return None if math.isnan(seconds) else datetime.fromtimestamp(seconds, timezone.utc)

    def derive(self, name: str, stream: str | None = None, **options: Value) -> Stream:
        """Add a filtered or resampled stream, which is read and recorded like any other.

        Args:
            stream: What it is made from; by default the main stream.
            options: In the order of their effect: `reference` ("average", or channels),
                `channels` (labels, or numbers from 1), `highpass`, `lowpass` and `notch` in Hz,
                `power` (a band, as in (8, 12)) with its `window` in seconds, and `rate`.
        """
        if isinstance(band := options.get("power"), tuple | list):
            options["power"] = "-".join(to_text("power", edge) for edge in band)
        origin = self._main if stream is None else self.streams[stream]
        made = make_options(options)
        return self.streams._at(
            check(_native.derive(self._handle.pointer, origin._number, name, made))
        )

    # Events

    def read_event(self, timeout: float | None = None) -> Event | None:
        """Wait for the next event; None if the time is up. Raises EndOfStream after the last."""
        return self._events.read(self._handle.patience(timeout))

    def events(self) -> list[Event]:
        """Take the events that have come so far, without waiting."""
        return self._events.drain()

    def mark(self, text: str, time: float | None = None) -> None:
        """Mark the present, or a time on the clock of the samples. This does not wait."""
        if time is None:
            check(_native.mark(self._handle.pointer, text))
        else:
            check(_native.mark_at(self._handle.pointer, text, float(time)))

    # Commands and recordings

    @property
    def commands(self) -> dict[str, Param]:
        """The descriptions of what send() takes."""
        return describe_device(self._handle, _native.device_command)

    def send(self, command: str, arguments: Options | None = None, /, **more: Value) -> str:
        """Run a command and return its reply. One that cannot be undone needs `confirm=True`."""
        given = [dict(arguments or {}), more]
        for mapping in given:
            if isinstance(confirm := mapping.get("confirm"), bool | np.bool_):
                mapping["confirm"] = "yes" if confirm else None
        options = make_options(*given)
        return interruptible(lambda: answer(_native.send(self._handle.pointer, command, options)))

    def record(self, path: Path, **options: Value) -> Recording:
        """Record from now on. To get the first sample, call this before starting or reading.

        The file's ending picks the format: csv, bdf, xdf, jsonl (events) or pcapng (a capture).
        The options are `format`, `force` to replace a file, `stream`, and for CSV `raw`.
        """
        name, made = os.fsdecode(path), make_options(options)
        number = interruptible(lambda: check(_native.record(self._handle.pointer, name, made)))
        return Recording(self._handle, number, name)

    def publish(self, *, library: Path | None = None, **options: Value) -> Recording:
        """Publish to Lab Streaming Layer from now on. Samples flow once the device is started.

        The options are `name`, `source_id`, and `stream` to publish only that one. `library` is
        the path of liblsl; the one in mne-lsl or pylsl is found without it.
        """
        made = make_options(options, {"library": library or packaged_liblsl()})
        number = interruptible(lambda: check(_native.publish(self._handle.pointer, made)))
        return Recording(self._handle, number, "Lab Streaming Layer")

    def __repr__(self) -> str:
        name = f"{type(self).__name__} {self.source!r}"
        if self.closed:
            return f"<{name}, closed>"
        streams = ", ".join(repr(stream)[len("<Stream ") : -1] for stream in self.streams.values())
        state = "started" if self.started else "stopped"
        return f"<{name} ({self.protocol}, {state}) {streams or 'no streams yet'}>"


def open(source: Path, options: Options | None = None, /, **more: Value) -> Device:
    """Open a source and identify its device, which starts with the first read.

    Args:
        source: A port such as "/dev/ttyUSB0", "emu:PROTOCOL", a file, or "-".
        options: Options and settings whose keys are no Python names, as in {"gain/3": 12}.
        more: The others, as in protocol="cyton" or reconnect=True.
    """
    name, made = os.fsdecode(source), make_options(options, more)

    def connect() -> Device:
        status, pointer = _native.open(name, made)
        check(status)
        return Device(Handle(pointer, Session(name)))

    return interruptible(connect, port=name)


def load(source: Path, options: Options | None = None, /, **more: Value) -> Dataset:
    """Read all the streams and events of a capture, or of a file of an amplifier's bytes.

    It takes what open() takes, so also a live source with a `duration`. Of a damaged file, what
    precedes the damage is returned with a warning, and with `error` set.
    """
    with open(source, options, **more) as device:
        return device.read_all()
