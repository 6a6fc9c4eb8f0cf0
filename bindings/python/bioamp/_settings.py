# SPDX-License-Identifier: MIT
"""A device's settings as a mapping."""

from collections.abc import Callable, Iterator, Mapping

from . import _native
from ._errors import UnknownNameError, check
from ._handle import Handle
from ._options import Options, Value, to_text
from ._params import Param, Setting, describe, from_text
from ._waiting import interruptible


def describe_device(
    handle: Handle, get: Callable[["_native.Device", int], "_native.Param | None"]
) -> dict[str, Param]:
    """Copy descriptions that belong to a device, which is held meanwhile."""
    pointer = handle.pointer
    return describe(lambda number: get(pointer, number))


def answer(result: tuple[int, str]) -> str:
    check(result[0])
    return result[1]


class Settings(Mapping[str, Setting]):
    """The settings of a device. Reading one asks the device, where it can be asked.

    A value is an int, float, bool (on or off), bytes or str, as its description has it, and None
    if it is not known. Assigning returns once the device has taken the value.
    """

    def __init__(self, handle: Handle) -> None:
        self._handle = handle
        self._known: dict[str, Param] = {}

    @property
    def descriptions(self) -> dict[str, Param]:
        """The type, range or choices, unit and remark of each setting."""
        self._known = describe_device(self._handle, _native.device_setting)
        return dict(self._known)

    def describe(self, key: str) -> Param:
        """The description of one setting."""
        if key not in self._known and key not in self.descriptions:
            valid = ", ".join(self._known) or "none"
            raise UnknownNameError(f"there is no setting {key!r}; valid: {valid}")
        return self._known[key]

    def __getitem__(self, key: str) -> Setting:
        param = self.describe(key)
        text = interruptible(lambda: answer(_native.get(self._handle.pointer, key)))
        return from_text(text, param.type, param._spellings)

    def __setitem__(self, key: str, value: Value) -> None:
        param, text = self.describe(key), to_text(key, value)
        for choice, spelling in zip(param.choices, param._spellings, strict=True):
            if isinstance(choice, float) and to_text(key, choice) == text:
                text = spelling  # Such as 0.50 for 0.5.
        interruptible(lambda: check(_native.set(self._handle.pointer, key, text)))

    def update(self, settings: Options | None = None, /, **more: Value) -> None:
        """Change several settings in the order given, once all the keys are found."""
        changes = {**(settings or {}), **more}
        for key in changes:
            self.describe(key)
        for key, value in changes.items():
            self[key] = value

    def __contains__(self, key: object) -> bool:
        return key in self.descriptions

    def __iter__(self) -> Iterator[str]:
        return iter(self.descriptions)

    def __len__(self) -> int:
        return len(self.descriptions)

    def __repr__(self) -> str:
        """Only the keys, since showing the values would talk to the device."""
        return f"<Settings {'closed' if self._handle.closed else ', '.join(self) or 'none'}>"
