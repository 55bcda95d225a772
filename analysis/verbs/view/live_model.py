"""A playback with its charts drawn, in the shape of a model that Mesa's controls can run."""

import threading
import time
from collections.abc import Callable, Mapping
from typing import NamedTuple

from ...report.figures import svg_of
from ...report.page import data_url
from ...running.job import Job
from .charts import pictures_of
from .playback import Playback, Recording

_SECONDS_ON_SCREEN = 0.3
_drawing = threading.Lock()  # Matplotlib serves one thread at a time


class Rendering(NamedTuple):
    """A recording with its charts."""

    recording: Recording
    charts: Mapping[str, str]
    """Each image as a data URL, by its title."""


class LiveModel:
    """Draws as it steps, and `pace` says how many steps to play for each drawing.

    Were the page to draw instead, Mesa's timer would outrun it, and it would never get to handle
    a click.
    """

    def __init__(self, job: Job, seed: int, pace: Callable[[], int]) -> None:
        self._playback = Playback(job, seed)
        self._objective = job.kind.objective
        self._pace = pace
        self._next_due = 0.0
        self.rendering = Rendering(self._playback.recording, {})

    @property
    def running(self) -> bool:
        """Whether there is more to play."""
        return self._playback.running

    def step(self) -> None:
        """Play and draw, leaving each drawing on the screen for a moment."""
        for _ in range(self._pace()):
            self._playback.step()
        recording = self._playback.recording
        pictures = pictures_of(recording, self._objective)
        with _drawing:
            charts = {each.title: data_url(svg_of(each)) for each in pictures}
        time.sleep(max(self._next_due - time.monotonic(), 0.0))
        self.rendering = Rendering(recording, charts)
        self._next_due = time.monotonic() + _SECONDS_ON_SCREEN

    def close(self) -> None:
        """Stop for good."""
        self._playback.close()
