# SPDX-License-Identifier: MIT
"""Python runs signal handlers only between calls, so the main thread makes no long one."""

import contextlib
import math
import queue
import sys
import threading
import time
import traceback
from collections.abc import Callable, Iterator
from typing import TypeVar

from ._errors import ArgumentError

T = TypeVar("T")

SLICE = 0.05  # The seconds that Ctrl-C may have to wait.

_abandoned: dict[str, threading.Thread] = {}


def slices(timeout: float | None) -> Iterator[int]:
    """Short time-outs in milliseconds, at least one, until `timeout` seconds have passed."""
    if timeout is not None and not timeout >= 0:
        raise ArgumentError(f"a timeout is 0 or more seconds, or None, not {timeout!r}")
    left = math.inf if timeout is None else timeout
    deadline = time.monotonic() + left
    while True:
        yield math.ceil(1000 * min(left, SLICE))
        left = deadline - time.monotonic()
        if left <= 0:
            return


def interruptible(
    call: Callable[[], T], *, must_finish: bool = False, port: str | None = None
) -> T:
    """Make a call that has no time-out. After Ctrl-C it runs on, and its result is dropped.

    Args:
        must_finish: Whether the interpreter then waits for it before it exits.
        port: What it then keeps busy. The next call for that port waits its turn.
    """
    if port is not None and (earlier := _abandoned.get(port)):
        while earlier.is_alive():
            time.sleep(SLICE / 5)
    if threading.current_thread() is not threading.main_thread() or sys.is_finalizing():
        return call()

    outcome: queue.SimpleQueue[T | Exception] = queue.SimpleQueue()
    worker = threading.Thread(target=_work, args=(call, outcome), daemon=not must_finish)
    try:
        if not _start(worker):
            return call()
        result = _await(outcome)
    except BaseException as error:
        if port is not None:
            _abandoned[port] = worker
        # A traceback that is kept, as in a notebook, must not keep the result alive.
        traceback.clear_frames(error.__traceback__)
        del outcome
        raise

    if isinstance(result, Exception):
        raise result
    return result


def _start(worker: threading.Thread) -> bool:
    try:
        worker.start()
    except RuntimeError:  # No thread starts once the interpreter is on its way out.
        return False
    return True


def _work(call: Callable[[], T], outcome: "queue.SimpleQueue[T | Exception]") -> None:
    try:
        outcome.put(call())
    except Exception as error:
        outcome.put(error)


def _await(outcome: "queue.SimpleQueue[T]") -> T:
    while True:
        with contextlib.suppress(queue.Empty):
            return outcome.get(timeout=SLICE)
