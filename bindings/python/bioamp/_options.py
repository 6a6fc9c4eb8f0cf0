# SPDX-License-Identifier: MIT
"""Python values as the text that the library takes."""

import numbers
import os
from collections.abc import Mapping, Sequence
from typing import Any, TypeAlias

import numpy as np

from . import _native
from ._errors import ArgumentError, ResourceError, check

Path: TypeAlias = str | os.PathLike[str]
Value: TypeAlias = (
    bool | float | bytes | Path | np.bool_ | np.number[Any] | Sequence[str | float] | None
)
Options: TypeAlias = Mapping[str, Value]


def to_text(key: str, value: Value) -> str:
    match value:
        case str():
            return value
        case bool() | np.bool_():
            return "on" if value else "off"
        case numbers.Integral():
            return str(int(value))
        case numbers.Real():
            return str(value if isinstance(value, np.floating) else float(value)).removesuffix(".0")
        case bytes() | bytearray() | memoryview():
            return value.hex()
        case os.PathLike():
            return os.fsdecode(value)
        case Sequence():
            items = [to_text(key, item) for item in value]
            if any("," in item for item in items):
                raise ArgumentError(f"an item of {key} may not hold a comma: {value!r}")
            return ",".join(items)
    raise TypeError(f"{key} takes text, a number, a bool, bytes or a list, not {value!r}")


def make_options(*mappings: Options | None) -> "_native.Options":
    """Join mappings in their order, leaving out keys whose value is None."""
    options = _native.options_new()
    if options is None:
        raise ResourceError(_native.last_error())
    for mapping in mappings:
        for key, value in (mapping or {}).items():
            if value is None:
                continue
            if _native.options_get(options, key) is not None:
                raise ArgumentError(f"{key} is given twice")
            check(_native.options_set(options, key, to_text(key, value)))
    return options
