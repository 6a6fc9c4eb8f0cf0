# SPDX-License-Identifier: MIT
"""Samples on their way from the library to the caller.

KeyboardInterrupt can be raised just after any call, before its result is stored. So the library
writes into arrays that the stream keeps, and its result goes into a list by way of extend(), which
runs no Python in between. Whatever interrupts a read, the next one finds the samples here.
"""

import itertools
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._handle import Handle

STEP = 1 << 16  # The most rows that one call reads, and that are reserved before they come.


class Buffer:
    """The arrays `values`, `times` and `indices`, of which `size` rows are filled."""

    dtype: type[np.generic] = np.float64

    def __init__(self, channels: int) -> None:
        self.channels = channels
        self.arrays = self._allocate(0)
        self.results: list[int] = []

    @property
    def size(self) -> int:
        return sum(result for result in self.results if result > 0)

    @property
    def ready(self) -> int:
        """The rows that can go into one block."""
        return self.size

    def pull(self, handle: Handle, stream: int, count: int, timeout_ms: int) -> int:
        """Read up to `count` more rows, and return how many came."""
        size, count = self.size, min(count, STEP)
        self.results = [size]
        self.reserve(size + count)
        self._read(handle, stream, [array[size:] for array in self.arrays], count, timeout_ms)
        return handle.check_wait(self.results[-1])

    def reserve(self, rows: int) -> None:
        size, capacity = self.size, len(self.arrays[0])
        if rows > capacity:
            larger = self._allocate(max(rows, 2 * size))
            for new, old in zip(larger, self.arrays, strict=True):
                new[:size] = old[:size]
            self.arrays = larger

    def head(self, count: int) -> list[NDArray[Any]]:
        """The first rows. They are not copied if they are all, and little room is wasted."""
        if count == self.size and 2 * count >= len(self.arrays[0]):
            return [array[:count] for array in self.arrays]
        return [array[:count].copy() for array in self.arrays]

    def rest(self, count: int) -> "Buffer":
        """A buffer of the rows after the first `count`."""
        rest, size = type(self)(self.channels), self.size
        if count < size:
            rest.arrays, rest.results = [array[count:] for array in self.arrays], [size - count]
        return rest

    def as_values(self) -> "Buffer":
        return self

    def _allocate(self, rows: int) -> list[NDArray[Any]]:
        values = np.empty((rows, self.channels), self.dtype)
        return [values, np.empty(rows, np.float64), np.empty(rows, np.int64)]

    def _read(
        self, handle: Handle, stream: int, into: list[NDArray[Any]], count: int, timeout_ms: int
    ) -> None:
        self.results.extend(
            itertools.starmap(_native.read, [(handle.pointer, stream, *into, count, timeout_ms)])
        )


class CountBuffer(Buffer):
    """Holds counts for values, and the scales and offsets of each run of rows."""

    dtype: type[np.generic] = np.int64

    def __init__(self, channels: int) -> None:
        super().__init__(channels)
        self._runs: dict[int, NDArray[np.float64]] = {}

    @property
    def runs(self) -> dict[int, NDArray[np.float64]]:
        """The rows at which the scale changes, each with (scales, offsets)."""
        runs: dict[int, NDArray[np.float64]] = {}
        size, last = self.size, None
        for row, factors in self._runs.items():
            if row < size and (last is None or not np.array_equal(factors, last)):
                runs[row] = last = factors
        return runs

    @property
    def ready(self) -> int:
        return min((row for row in self.runs if row > 0), default=self.size)

    def rest(self, count: int) -> "Buffer":
        rest = super().rest(count)
        assert isinstance(rest, CountBuffer)
        rest._runs = {max(row - count, 0): factors for row, factors in self.runs.items()}
        return rest

    def as_values(self) -> Buffer:
        plain, size = Buffer(self.channels), self.size
        counts, times, indices = (array[:size] for array in self.arrays)
        values = np.empty(counts.shape)
        for row, (scales, offsets) in self.runs.items():
            values[row:] = counts[row:] * scales + offsets
        plain.arrays, plain.results = [values, times, indices], [size]
        return plain

    def _read(
        self, handle: Handle, stream: int, into: list[NDArray[Any]], count: int, timeout_ms: int
    ) -> None:
        factors = np.zeros((2, self.channels))
        self._runs = {**self.runs, self.size: factors}
        self.results.extend(
            itertools.starmap(
                _native.read_counts, [(handle.pointer, stream, *into, *factors, count, timeout_ms)]
            )
        )


class UnsignedCountBuffer(CountBuffer):
    dtype: type[np.generic] = np.uint64
