"""A plan, played a period at a time."""

import threading
from collections.abc import Callable
from dataclasses import dataclass, replace

import mesa

from ....scenarios.errors import ScenarioError
from ....sim.block import Block
from ...running.job import Job
from ..model.replication import Replication
from .snapshots import PeriodSnapshot, SnapshotReader
from .vehicles import TimeSpan, VehicleLog

_SNAPSHOTS_KEPT = 400


@dataclass(frozen=True)
class Recording:
    """The periods played so far. It is immutable, so it can be drawn while play goes on."""

    periods: int = 1
    snapshots: tuple[PeriodSnapshot, ...] = ()
    """The latest, oldest first."""
    spans: tuple[TimeSpan, ...] = ()
    """Those of the latest snapshot's replication."""
    problem: str = ""
    """Why play stopped short, if it did."""


class Playback:
    """Plays the first replication that `simulate` would play with the same seed.

    Where that has a single period, each step plays the next, so that there is something to watch.
    """

    def __init__(self, job: Job, seed: int) -> None:
        self.running = True
        self.recording = Recording()
        self._job, self._seed = job, seed
        self._replication = 0
        self._model: Replication | None = None
        self._lock = threading.Lock()  # the page may close it while its timer is stepping
        self._guarded(self._cast)

    def step(self) -> None:
        """Play the next period, if there is one."""
        with self._lock:
            if self.running:
                self._guarded(self._play)

    def close(self) -> None:
        """Stop for good, and free the market."""
        with self._lock:
            self._stop(self.recording.problem)

    def _guarded(self, action: Callable[[], object]) -> None:
        try:
            action()
        except ScenarioError as error:
            self._stop(str(error))

    def _cast(self) -> Replication:
        self._free()
        block = Block(self._seed, range(self._replication, self._replication + 1), tracing=True)
        self._model = model = Replication(self._job, block)
        model.datacollector = mesa.DataCollector()  # the recording keeps only the latest periods
        self._reader, self._vehicles = SnapshotReader(model), VehicleLog()
        self._replication += 1
        self.recording = replace(self.recording, periods=model.periods)
        return model

    def _play(self) -> None:
        model = self._model if self._model is not None and self._model.running else self._cast()
        model.step()
        market = model._market
        self._vehicles.follow(market.trace.events)
        market.trace.events.clear()
        snapshots = (*self.recording.snapshots, self._reader.snapshot())[-_SNAPSHOTS_KEPT:]
        spans = self._vehicles.spans(market.clock.now)
        self.recording = Recording(model.periods, snapshots, spans)
        if model.period == model.periods > 1:
            self._stop()

    def _stop(self, problem: str = "") -> None:
        self.running = False
        self.recording = replace(self.recording, problem=problem)
        self._free()

    def _free(self) -> None:
        if self._model is not None:
            self._model.close()
