# SPDX-License-Identifier: MIT
"""An exception for each status of the library."""

import sys
import warnings

from . import _native


class Error(Exception):
    """The base of this package's exceptions. The message names the cause."""


class EndOfStream(Error, EOFError):
    """The device was stopped or the source has ended, and everything has been read."""


class ArgumentError(Error, ValueError):
    """The call is wrong: correct it."""


class UnknownNameError(ArgumentError, KeyError):
    """There is no stream, setting or channel of that name."""

    __str__ = Exception.__str__  # KeyError would put the message in quotes.


class StateError(Error, RuntimeError):
    """Not possible now: start or stop the device first."""


class ClosedError(StateError, ValueError):
    """The object has been closed."""


class SourceError(Error, OSError):
    """The port or file is missing, forbidden or busy."""


class ProtocolError(Error, ValueError):
    """The bytes make no sense: check the protocol and the baud rate."""


class DeviceTimeoutError(Error, TimeoutError):
    """The device is silent: check it, or try again."""


class RefusedError(Error, RuntimeError):
    """The device said no, and goes on as before."""


class DisconnectedError(Error, ConnectionError):
    """The device is gone: close it."""


class OutputError(Error, OSError):
    """A recording cannot be written."""


class ResourceError(Error, MemoryError):
    """Out of memory, threads or descriptors."""


CLASSES: dict[int, type[Error]] = {
    _native.END: EndOfStream,
    _native.ERR_ARGUMENT: ArgumentError,
    _native.ERR_STATE: StateError,
    _native.ERR_SOURCE: SourceError,
    _native.ERR_PROTOCOL: ProtocolError,
    _native.ERR_TIMEOUT: DeviceTimeoutError,
    _native.ERR_REFUSED: RefusedError,
    _native.ERR_DISCONNECTED: DisconnectedError,
    _native.ERR_OUTPUT: OutputError,
    _native.ERR_RESOURCE: ResourceError,
}


def check(status: int) -> int:
    """Raise the failure of the call that this thread has just made, or return its result."""
    if status < 0:
        raise CLASSES.get(status, Error)(_native.last_error())
    return status


def warn(message: str) -> None:
    """Warn at the line that called into the package."""
    level, frame = 1, sys._getframe()
    while frame.f_back and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    warnings.warn(message, RuntimeWarning, stacklevel=level)


def has_ended(status: int) -> bool:
    """Like check(), for a call whose end is no failure."""
    if status != _native.END:
        check(status)
    return status == _native.END
