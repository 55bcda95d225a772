"""A progress bar on standard error, for work that turns out to be long.

It shows only on a terminal. Planners do not print: they log to `retailsim.models` at INFO, and
their latest message stands beside the bar.
"""

import logging
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from rich.progress import Progress

_DELAY_SECONDS = 0.5
_showing = threading.Lock()


@contextmanager
def tracking(activity: str, total: int | None = None) -> Iterator[Callable[[int], None]]:
    """Give a function to call with each amount of work done. Only the outermost bar shows."""
    if not (sys.stderr and sys.stderr.isatty()) or not _showing.acquire(blocking=False):
        yield lambda _: None
        return
    bar = _bar()
    task = bar.add_task(activity, total=total, status="")
    listener = _Listener(lambda message: bar.update(task, status=message))
    planners = logging.getLogger("retailsim.models")
    level = planners.level
    planners.setLevel(logging.INFO)
    planners.addHandler(listener)
    delay = threading.Timer(_DELAY_SECONDS, bar.start)
    delay.start()
    try:
        yield lambda done: bar.advance(task, done)
    finally:
        delay.cancel()
        delay.join()
        bar.stop()
        planners.removeHandler(listener)
        planners.setLevel(level)
        _showing.release()


def _bar() -> "Progress":
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn, TimeElapsedColumn

    return Progress(
        TextColumn("{task.description}", markup=False),
        BarColumn(),
        TaskProgressColumn(),
        TimeElapsedColumn(),
        TextColumn("{task.fields[status]}", markup=False),
        console=Console(stderr=True),
        transient=True,
        redirect_stdout=False,
    )


class _Listener(logging.Handler):
    def __init__(self, show: Callable[[str], None]) -> None:
        super().__init__()
        self._show = show

    def emit(self, record: logging.LogRecord) -> None:
        self._show(record.getMessage())
