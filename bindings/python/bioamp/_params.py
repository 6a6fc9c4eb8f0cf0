# SPDX-License-Identifier: MIT
"""Descriptions of settings, commands, arguments and options."""

import contextlib
import enum
import itertools
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import TypeAlias, TypeVar

from . import _native

T = TypeVar("T")

Setting: TypeAlias = bool | int | float | str | bytes | None


class Name(str, enum.Enum):
    """A member equals its text, so that `event.kind == "gap"` works too."""

    def __str__(self) -> str:
        return str(self.value)

    def __repr__(self) -> str:
        return f"{type(self).__name__}.{self.name}"


class ParamType(Name):
    """What a value must be."""

    TEXT = "text"
    INTEGER = "integer"
    NUMBER = "number"
    CHOICE = "choice"
    HEX = "hex"


_TYPES = {getattr(_native, f"TYPE_{member.name}"): member for member in ParamType}


@dataclass(frozen=True)
class Param:
    """The description of a setting, a command, a command's argument or an option.

    `minimum` and `maximum` bound a number, or the length in bytes of text or hex. A command that
    `needs_confirm` cannot be undone, and runs only with `confirm=True`.
    """

    key: str
    type: ParamType
    choices: tuple[Setting, ...]
    minimum: float
    maximum: float
    default: Setting
    unit: str
    remark: str
    read_only: bool
    while_stopped: bool
    while_started: bool
    needs_confirm: bool
    required: bool
    arguments: dict[str, "Param"] = field(hash=False)
    _spellings: tuple[str, ...]

    def __repr__(self) -> str:
        if self.arguments:
            takes = f"({', '.join(self.arguments)})"
        elif self.choices:
            takes = f" {list(self.choices)}"
        elif self.type in (ParamType.INTEGER, ParamType.NUMBER) and not self.read_only:
            takes = f" {self.minimum:.15g} to {self.maximum:.15g} {self.unit}".rstrip()
        else:
            takes = ""
        return f"<Param {self.key}{takes}{', read-only' * self.read_only}: {self.remark}>"


def from_text(text: str, kind: ParamType, choices: tuple[str, ...]) -> Setting:
    """A value as its type has it. What a device says beyond its own description stays text."""
    if not text:
        return None
    with contextlib.suppress(ValueError):
        if kind is ParamType.INTEGER:
            return int(text, 16 if text.lower().startswith("0x") else 10)
        if kind is ParamType.NUMBER:
            return float(text)
        if kind is ParamType.HEX:
            return bytes.fromhex(text)
    if kind is ParamType.CHOICE:
        if text.lower() in ("on", "off") and sorted(map(str.lower, choices)) == ["off", "on"]:
            return text.lower() == "on"
        if re.fullmatch(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?", text):
            return float(text) if "." in text else int(text)
    return text


def numbered(get: Callable[[int], T | None]) -> Iterator[T]:
    """The items of one of the library's lists, which end with NULL."""
    for number in itertools.count():
        item = get(number)
        if item is None:
            return
        yield item


def describe(get: Callable[[int], "_native.Param | None"]) -> dict[str, Param]:
    return {param.key: param for param in map(_copy, numbered(get))}


def _copy(param: "_native.Param") -> Param:
    kind, flags = _TYPES[_native.param_type(param)], _native.param_flags(param)
    spellings = tuple(numbered(lambda number: _native.param_choice(param, number)))
    return Param(
        key=_native.param_key(param),
        type=kind,
        choices=tuple(from_text(text, kind, spellings) for text in spellings),
        minimum=_native.param_minimum(param),
        maximum=_native.param_maximum(param),
        default=from_text(_native.param_default(param), kind, spellings),
        unit=_native.param_unit(param),
        remark=_native.param_remark(param),
        read_only=bool(flags & _native.FLAG_READ_ONLY),
        while_stopped=bool(flags & _native.FLAG_WHILE_STOPPED),
        while_started=bool(flags & _native.FLAG_WHILE_STARTED),
        needs_confirm=bool(flags & _native.FLAG_CONFIRM),
        required=bool(flags & _native.FLAG_REQUIRED),
        arguments=describe(lambda number: _native.param_argument(param, number)),
        _spellings=spellings,
    )
