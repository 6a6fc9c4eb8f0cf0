# SPDX-License-Identifier: MIT
"""A file or an outlet that a thread of the library writes."""

from . import _native
from ._errors import check, has_ended
from ._handle import Handle
from ._waiting import interruptible


class Recording:
    """Runs until stop(), the end of its `with` block, or the end of the source."""

    def __init__(self, handle: Handle, number: int, target: str) -> None:
        self._handle, self._number, self._target = handle, number, target

    @property
    def running(self) -> bool:
        """False once it is complete. If it has failed, this raises its error."""
        return not has_ended(_native.recording_status(self._handle.pointer, self._number))

    def stop(self) -> None:
        """Finish with all that has arrived. Raises OutputError unless the file is whole."""
        interruptible(
            lambda: check(_native.recording_stop(self._handle.pointer, self._number)),
            must_finish=True,
        )

    def __enter__(self) -> "Recording":
        return self

    def __exit__(self, *exception: object) -> None:
        if not self._handle.closed:
            self.stop()

    def __repr__(self) -> str:
        return f"<Recording of {self._handle.session.source} to {self._target}>"
