"""A plan, played a period at a time."""

import threading
from contextlib import ExitStack
from dataclasses import dataclass, replace

from ...scenarios.errors import ScenarioError
from ...scenarios.plugins import blaming_plugins
from ...sim.block import Block
from ..running.job import Job
from .frames import Camera, Frame
from .traffic import Spell, Traffic

_FRAMES_KEPT = 400


@dataclass(frozen=True)
class Film:
    """All that has been seen so far. It never changes, so it can be drawn while play goes on."""

    periods: int = 1
    frames: tuple[Frame, ...] = ()
    """The latest, oldest first."""
    spells: tuple[Spell, ...] = ()
    """Those of the latest frame's replication."""
    problem: str = ""
    """Why play stopped short, if it did."""


class Playback:
    """Plays the first replication that `simulate` would play with the same seed.

    Where that has a single period, each step plays the next, so that there is something to watch.
    """

    def __init__(self, job: Job, seed: int) -> None:
        self.running = True
        self.film = Film()
        self._job, self._seed = job, seed
        self._replication = 0
        self._open = ExitStack()
        self._turn = threading.Lock()  # the page may close it while its timer is stepping
        try:
            self._cast()
        except ScenarioError as error:
            self._stop(str(error))

    def step(self) -> None:
        """Play the next period, if there is one."""
        with self._turn:
            if not self.running:
                return
            try:
                self._play()
            except ScenarioError as error:
                self._stop(str(error))

    def close(self) -> None:
        """Stop for good, and free the market."""
        with self._turn:
            self._stop(self.film.problem)

    def _cast(self) -> None:
        self._open.close()
        block = Block(self._seed, range(self._replication, self._replication + 1), tracing=True)
        with blaming_plugins():
            self._market = self._open.enter_context(self._job.cast(block))
        self._camera, self._traffic = Camera(self._market), Traffic()
        self._replication += 1
        self.film = replace(self.film, periods=self._market.periods)

    def _play(self) -> None:
        if self._market.period == self._market.periods:
            self._cast()
        market = self._market
        with blaming_plugins():
            market.step()
        self._traffic.follow(market.trace.events)
        market.trace.events.clear()
        frames = (*self.film.frames, self._camera.frame())[-_FRAMES_KEPT:]
        self.film = Film(market.periods, frames, self._traffic.spells(market.clock.now))
        if market.period == market.periods > 1:
            self._stop()

    def _stop(self, problem: str = "") -> None:
        self.running = False
        self.film = replace(self.film, problem=problem)
        self._open.close()
