# SPDX-License-Identifier: MIT
"""A device without a port or a thread."""

import math

import numpy as np

from . import _native
from ._block import Block
from ._device import Device
from ._errors import ArgumentError, check
from ._handle import Handle, Session
from ._options import Options, Value, make_options


class Decoder(Device):
    """Decodes bytes that the program feeds it, and is read like any other device.

    It takes the options of open(). Without `protocol`, its streams appear once that is detected.
    Its reads return what there is, and wait only if they are given a `timeout`.
    """

    def __init__(self, options: Options | None = None, /, **more: Value) -> None:
        status, pointer = _native.decoder_open(make_options(options, more))
        check(status)
        super().__init__(Handle(pointer, Session("the decoder", is_decoder=True)))

    def feed(self, data: bytes | bytearray | memoryview, arrival: float | None = None) -> None:
        """Take bytes, in any chunking. Up to 256 MiB may wait for their samples to be read.

        Args:
            arrival: When they arrived, in seconds on any steady clock. Give it always or never.
                Without it, a sample's time is its index over the rate.
        """
        if arrival is not None and not arrival >= 0:
            raise ArgumentError(f"an arrival time is 0 or more seconds, not {arrival!r}")
        time = -1.0 if arrival is None else float(arrival)
        check(_native.decoder_feed(self._handle.pointer, data, time))

    def finish(self) -> None:
        """End the input, which releases the last frame."""
        check(_native.decoder_finish(self._handle.pointer))

    def read(self, count: int | None = None, timeout: float | None = None) -> Block:
        """Read from the main stream. Until the protocol is detected, blocks have no channels."""
        if not self.streams:
            check(_native.wait(self._handle.pointer, 0))
            nothing = np.empty((0, 0)), np.empty(0), np.empty(0, np.int64)
            return Block(*nothing, "", math.nan, (), (), (), None)
        return super().read(count, timeout)
