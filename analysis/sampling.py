"""Samples that grow, and how large they are unless the user says."""

from collections.abc import Collection, Sequence

import numpy as np

from .metrics import count_of, values_of
from .running.job import Job
from .running.outcomes import Outcomes
from .running.replicate import replicate
from .running.settings import Settings

FIRST_SAMPLE = 100
"""A rule that samples until it is sure first looks at this many replications."""

_STUDY_SECONDS = 10.0
_PATIENCE_SECONDS = 120.0
_ROUND_COUNTS = (20, 50, 100, 200, 500, 1_000, 2_000, 5_000, 10_000, 20_000)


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
            self.outcomes = {
                name: np.concatenate([values_of(name, self.outcomes), values_of(name, more)])
                for name in {**self.outcomes, **more}
                if self._keep is None or name in self._keep
            }
        return self.outcomes


def replications_each(settings: Settings, jobs: Sequence[Job], runs: int) -> int:
    """The number asked for, or else a round number that suits a study of so many runs."""
    if settings.replications is not None:
        return settings.replications
    affordable = _STUDY_SECONDS / runs / _slowest(settings, jobs)
    most = min(max(affordable, _ROUND_COUNTS[0]), settings.replications_for(*jobs))
    return max(count for count in _ROUND_COUNTS if count <= most)


def most_replications(settings: Settings, jobs: Sequence[Job]) -> int:
    """Where a rule that samples until it is sure gives up: as asked, or after a few minutes."""
    if settings.replications is not None:
        return settings.replications
    affordable = min(max(_PATIENCE_SECONDS / _slowest(settings, jobs), 1_000), 2_000_000)
    return int(float(f"{affordable:.1g}"))


def _slowest(settings: Settings, jobs: Sequence[Job]) -> float:
    return max(map(settings.seconds_per_replication, jobs), default=1.0)
