# SPDX-License-Identifier: MIT
"""Emulated devices for other software. To read one yourself, open("emu:NAME") is enough."""

import functools

from . import _native
from ._errors import ClosedError, check, has_ended
from ._options import Options, Value, make_options
from ._params import Param, describe, numbered
from ._waiting import slices


def emulators() -> dict[str, tuple[str, ...]]:
    """The emulators' names, each with its variants."""
    return {
        name: tuple(numbered(functools.partial(_native.emulator_variant, name)))
        for name in numbered(_native.emulator_name)
    }


def emulator_options() -> dict[str, Param]:
    """The options of an Emulator and of an emu: source."""
    return describe(_native.emulator_option)


class Emulator:
    """Serves a device's firmware on pseudo-terminals, from a thread of its own.

    Attributes:
        ports: Their paths. The first carries the samples.
    """

    def __init__(self, name: str, options: Options | None = None, /, **more: Value) -> None:
        status, pointer = _native.emulator_open(name, make_options(options, more))
        check(status)
        self._pointer: _native.Emulator | None = pointer
        self.name: str = name
        self.ports: tuple[str, ...] = tuple(
            numbered(functools.partial(_native.emulator_port, pointer))
        )

    @property
    def port(self) -> str:
        """The path of the port that carries the samples."""
        return self.ports[0]

    def wait(self, timeout: float | None = None) -> bool:
        """Wait, and return whether its `duration` is over."""
        return any(has_ended(_native.emulator_wait(self._get(), ms)) for ms in slices(timeout))

    def close(self) -> None:
        """Unplug the device. Closing again does nothing."""
        self._pointer = None  # As in _handle.py.

    def _get(self) -> "_native.Emulator":
        pointer = self._pointer
        if pointer is None:
            raise ClosedError(f"the emulator {self.name} has been closed")
        return pointer

    def __enter__(self) -> "Emulator":
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def __repr__(self) -> str:
        where = "closed" if self._pointer is None else "on " + " and ".join(self.ports)
        return f"<Emulator {self.name}, {where}>"
