"""The clock of time limits. It stands still while Numba compiles, on whichever thread.

Otherwise a first run could spend its whole limit compiling, and answer worse than the second.
"""

import logging
import threading
import time
from functools import cache
from typing import Any

_ANNOUNCEMENT = (
    "Compiling for this machine. Only the first run waits for it, and no time limit counts it."
)


class _Clock:
    """Seconds, less those of pauses, which may nest."""

    def __init__(self) -> None:
        self._lock = threading.RLock()
        self._pauses = 0
        self._paused_at = 0.0
        self._left_out = 0.0

    def now(self) -> float:
        with self._lock:
            return (self._paused_at if self._pauses else time.monotonic()) - self._left_out

    def pause(self) -> None:
        with self._lock:
            if not self._pauses:
                self._paused_at = time.monotonic()
            self._pauses += 1

    def resume(self) -> None:
        with self._lock:
            if self._pauses == 1:
                self._left_out += time.monotonic() - self._paused_at
            self._pauses = max(self._pauses - 1, 0)  # a compilation may predate the watch


_CLOCK = _Clock()


def now() -> float:
    """Like `time.monotonic`, without the time spent compiling since `watch_compiler`."""
    return _CLOCK.now()


@cache
def watch_compiler() -> None:
    """From now on, pause the clock for each compilation, and announce the first of our code."""
    from numba.core import event

    class Watcher(event.Listener):  # type: ignore[misc]
        def on_start(self, compiling: Any) -> None:
            if (compiling.data["dispatcher"].py_func.__module__ or "").startswith("retailsim."):
                _announce()
            _CLOCK.pause()

        def on_end(self, compiling: Any) -> None:
            _CLOCK.resume()

    event.register("numba:compile", Watcher())


@cache
def _announce() -> None:
    logging.getLogger("retailsim").warning(_ANNOUNCEMENT)
