"""One run of HiGHS, on a thread of its own so that the caller can stop it.

The caller's thread receives Ctrl-C, which HiGHS would swallow, and keeps the deadline, which HiGHS
can overrun. HiGHS ties its pool of workers to the calling thread, so a fresh thread also lets each
run choose its own number of them.
"""

import atexit
import logging
import math
import threading
from typing import Any

import numpy as np

from ..arrays import Floats
from .outcome import Request

_LOG = logging.getLogger(__name__)
_GRACE_SECONDS = 0.25
_POLL_SECONDS = 0.05


class HighsRun:
    """Keeps the incumbent and the dual bound of a run, in case it overruns the deadline."""

    def __init__(self, highs: Any, request: Request, scale: float) -> None:
        self._highs = highs
        self._request = request
        self._scale = scale
        self._stopping = False
        self._done = threading.Event()
        self.best: Floats | None = None
        self.bound = math.nan

    def run(self) -> bool:
        """Run HiGHS. False if it ignored the deadline; it then stops at its next callback."""
        self._highs.cbSimplexInterrupt.subscribe(self._stop_if_asked)
        self._highs.cbIpmInterrupt.subscribe(self._stop_if_asked)
        self._highs.cbMipInterrupt.subscribe(self._note_bound)
        self._highs.cbMipImprovingSolution.subscribe(self._note_solution)
        thread = threading.Thread(target=self._work, name="HiGHS", daemon=True)
        thread.start()
        try:
            while not (self._done.wait(_POLL_SECONDS) or self._request.deadline.passed):
                pass
        finally:
            self._stopping = True
            finished = self._done.wait(_GRACE_SECONDS)
        if not finished:
            # If HiGHS came back while Python was shutting down, the process would abort.
            atexit.register(thread.join)
        return finished

    def _work(self) -> None:
        try:
            self._highs.run()
            self._highs.clearCallbacks()
            self._highs.resetGlobalScheduler(True)
        finally:
            self._done.set()

    def _stop_if_asked(self, event: Any) -> None:
        if self._stopping:
            event.interrupt()

    def _note_bound(self, event: Any) -> None:
        bound = event.data_out.mip_dual_bound / self._scale
        if math.isfinite(bound):
            if bound != self.bound:
                self.bound = bound
                self._report(event)
            enough = self._request.enough
            self._stopping |= enough is not None and enough(bound)
        self._stop_if_asked(event)

    def _note_solution(self, event: Any) -> None:
        self.best = np.array(event.data_out.mip_solution, dtype=np.float64)
        self._report(event)

    def _report(self, event: Any) -> None:
        best = event.data_out.mip_primal_bound / self._scale
        found = f"best {best:,.8g}" if math.isfinite(best) else "no solution yet"
        _LOG.info("%s%s", found, f", bound {self.bound:,.8g}" if math.isfinite(self.bound) else "")
