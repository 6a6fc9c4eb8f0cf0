# SPDX-License-Identifier: MIT
"""The lifetime of a device's handles.

The extension frees a handle when the last reference to it goes, and a call in progress is such a
reference. So closing only drops ours, which is safe from any thread or signal handler. For that to
take effect at once, `pointer` goes straight into a call and never into a variable.
"""

import atexit
import os
import threading
import weakref

from . import _native
from ._errors import ClosedError, Error, check, warn
from ._waiting import interruptible

_handles: "weakref.WeakSet[Handle]" = weakref.WeakSet()
_lock = threading.RLock()


class Session:
    """What the handles of one device share."""

    def __init__(self, source: str, *, is_decoder: bool = False) -> None:
        self.source = source
        self.is_decoder = is_decoder
        self.has_started = is_decoder
        self.pid = os.getpid()


class Handle:
    def __init__(self, pointer: "_native.Device", session: Session) -> None:
        self._pointer: _native.Device | None = pointer
        self.session = session
        with _lock:
            _handles.add(self)

    @property
    def closed(self) -> bool:
        return self._pointer is None

    @property
    def pointer(self) -> "_native.Device":
        pointer = self._pointer
        if pointer is None:
            raise self.closed_error()
        return pointer

    def closed_error(self) -> ClosedError:
        return ClosedError(f"{self.session.source} has been closed")

    def check_wait(self, status: int) -> int:
        """Check a call that may have been woken by close()."""
        if status < 0 and self.closed:
            raise self.closed_error()
        return check(status)

    def patience(self, timeout: float | None) -> float | None:
        """A decoder waits only if told to, since whoever reads it is also the one to feed it."""
        return 0 if timeout is None and self.session.is_decoder else timeout

    def start(self) -> None:
        interruptible(self._start)

    def _start(self) -> None:
        check(_native.start(self.pointer))
        self.session.has_started = True

    def start_once(self) -> None:
        if not self.session.has_started:
            self.start()

    def dup(self) -> "Handle":
        with _lock:
            status, pointer = _native.dup(self.pointer)
            check(status)
            return Handle(pointer, self.session)

    def close(self) -> None:
        with _lock:
            held = [self._pointer] if self._pointer is not None else []
            self._pointer = None
            _handles.discard(self)
            is_last = all(other.session is not self.session for other in _handles)
        if held and is_last and self.session.pid == os.getpid():
            interruptible(lambda: check(_native.shutdown(held.pop())), must_finish=True)


@atexit.register
def _close_all() -> None:
    """Finish the recordings, even of a device that a daemon thread would never let go of."""
    with _lock:
        handles = list(_handles)
    for handle in handles:
        try:
            handle.close()
        except Error as error:
            warn(f"{handle.session.source}: {error}")
