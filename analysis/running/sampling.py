"""Samples that can be extended, and default sample sizes."""

from collections.abc import Collection, Iterable, Sequence

import numpy as np

from ...sim.arrays import Floats
from ..statistics.metrics import Outcomes, count_of, require_metric, values_of
from .job import Job
from .memory import require_memory
from .replicate import replicate
from .settings import Settings, round_count

_STUDY_SECONDS = 10.0
_SEQUENTIAL_SECONDS = 120.0
_FEW_NUMBERS = 1_000_000


class Sample:
    """A job's replications from `first` on, of which more are played as they are needed."""

    def __init__(
        self, job: Job, settings: Settings, *, keep: Collection[str] | None = None, first: int = 0
    ) -> None:
        """`keep` names the metrics worth their memory; by default, all."""
        self.outcomes: Outcomes = {}
        self._job = job
        self._settings = settings
        self._keep = None if keep is None else {job.kind.objective, *keep}
        self._first = first

    def __len__(self) -> int:
        return count_of(self.outcomes)

    def grow(self, count: int) -> Outcomes:
        """Play on until there are at least `count` replications, and return them all."""
        if count > len(self):
            missing = range(self._first + len(self), self._first + count)
            more = replicate(self._job, self._settings, missing)
            require_memory(count, len(more if self._keep is None else self._keep))
            self.outcomes = {
                name: np.concatenate([values_of(name, self.outcomes), values_of(name, more)])
                for name in {**self.outcomes, **more}
                if self._keep is None or name in self._keep
            }
        return self.outcomes


def require_measured(metric: str, jobs: Iterable[Job], settings: Settings) -> None:
    """Refuse a metric that none of the jobs has, which one replication of each is enough to see."""
    known: dict[str, Floats] = {}
    for job in jobs:
        if metric == job.kind.objective:
            return
        known |= replicate(job, settings, range(1))
        if metric in known:
            return
    if known:
        require_metric(metric, known)


def require_room(settings: Settings, jobs: Sequence[Job], kept: int) -> None:
    """Refuse a study at its start unless one job's outcomes fit beside the `kept` columns."""
    if jobs and (count := settings.replications_for(*jobs)) * kept > _FEW_NUMBERS:
        require_memory(count, kept + len(replicate(jobs[0], settings, range(1))))


def replications_each(settings: Settings, jobs: Sequence[Job], runs: int) -> int:
    """The number asked for, or else a round number that suits a study of so many runs."""
    if settings.replications is not None:
        require_room(settings, jobs, kept=runs)
        return settings.replications
    affordable = _STUDY_SECONDS / runs / settings.slowest(jobs)
    most = min(max(affordable, 20), settings.replications_for(*jobs))
    return round_count(most)


def most_replications(settings: Settings, jobs: Sequence[Job]) -> int:
    """Where a rule that samples until it is sure gives up: as asked, or after a few minutes."""
    if settings.replications is not None:
        return settings.replications
    affordable = min(max(_SEQUENTIAL_SECONDS / settings.slowest(jobs), 1_000), 2_000_000)
    return int(float(f"{affordable:.1g}"))
