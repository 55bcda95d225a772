"""Ending promptly on Ctrl-C, with exit status 130.

Python's own handling is not enough: a compiled kernel cannot be interrupted, its thread would hold
up the exit, and the compiler can swallow the interrupt. Saved work survives an abrupt end.
"""

import os
import signal
import sys
import threading
from typing import NoReturn

_GRACE_SECONDS = 3.0
_interrupted = threading.Event()


def take_over() -> None:
    """Give an interrupted command a moment to save its work, and no longer."""
    signal.signal(signal.SIGINT, _on_interrupt)


def exit_if_interrupted() -> None:
    """End now if Ctrl-C was pressed, without waiting for any thread."""
    if _interrupted.is_set():
        _exit()


def _on_interrupt(*_: object) -> NoReturn:
    _interrupted.set()
    deadline = threading.Timer(_GRACE_SECONDS, _exit)
    deadline.daemon = True
    deadline.start()
    raise KeyboardInterrupt


def _exit() -> NoReturn:
    print(
        "Interrupted. With a results folder, the same command resumes.", file=sys.stderr, flush=True
    )
    os._exit(130)
