# SPDX-License-Identifier: MIT
"""Biosignals from serial and USB amplifiers.

Every sample is either delivered right, at the right time, or reported missing.

    with bioamp.open("emu:amber") as amp:  # Or a port, such as "/dev/ttyUSB0".
        amp.settings["gain/3"] = 12
        block = amp.read(250)
        print(block.data, block.times, block.indices)
"""

from . import _native
from ._block import Block, ChannelKind, CountBlock
from ._dataset import Dataset
from ._decoder import Decoder
from ._device import Device, load, open
from ._discovery import Port, Protocol, load_plugin, ports, protocols, source_options
from ._emulator import Emulator, emulator_options, emulators
from ._errors import (
    ArgumentError,
    ClosedError,
    DeviceTimeoutError,
    DisconnectedError,
    EndOfStream,
    Error,
    OutputError,
    ProtocolError,
    RefusedError,
    ResourceError,
    SourceError,
    StateError,
    UnknownNameError,
)
from ._events import Cause, Event, EventKind
from ._params import Param, ParamType
from ._recording import Recording
from ._settings import Settings
from ._stream import Channel, Quality, Stats, Stream, Streams

__all__ = [
    "ArgumentError",
    "Block",
    "Cause",
    "Channel",
    "ChannelKind",
    "ClosedError",
    "CountBlock",
    "Dataset",
    "Decoder",
    "Device",
    "DeviceTimeoutError",
    "DisconnectedError",
    "Emulator",
    "EndOfStream",
    "Error",
    "Event",
    "EventKind",
    "OutputError",
    "Param",
    "ParamType",
    "Port",
    "Protocol",
    "ProtocolError",
    "Quality",
    "Recording",
    "RefusedError",
    "ResourceError",
    "Settings",
    "SourceError",
    "StateError",
    "Stats",
    "Stream",
    "Streams",
    "UnknownNameError",
    "emulator_options",
    "emulators",
    "load",
    "load_plugin",
    "now",
    "open",
    "ports",
    "protocols",
    "source_options",
]

__version__: str = _native.version()


def now() -> float:
    """Seconds on the host's monotonic clock, which is that of a live device's samples."""
    return _native.now()


# Tracebacks then say bioamp.SourceError.
for _error in (Error, *Error.__subclasses__(), ClosedError, UnknownNameError):
    _error.__module__ = __name__
