"""Deciding whether one plan beats another, with no more replications than that takes."""

import math
from dataclasses import dataclass

from ....scenarios.limits import MOST_REPLICATIONS
from ....sim.arrays import Floats
from ...planning import Planned
from ...running.sampling import Sample
from ...running.settings import Settings
from ...statistics.estimates import FIRST_SAMPLE, Estimate, estimate, paired
from ...statistics.metrics import Outcomes, values_of
from ...statistics.risk import Measure

_EARLY_STOP_ERRORS = 2.5
"""A lead of this many standard errors ends a comparison early."""
_FINAL_ERRORS = 1.0
"""At the full sample this many are enough. With none, the search would chase noise."""


@dataclass(frozen=True)
class Goal:
    """The objective of the search: a measure of a metric."""

    metric: str
    sign: int
    measure: Measure

    def scores(self, outcomes: Outcomes, count: int | None = None) -> Floats:
        """Numbers whose mean is the measure, in the first `count` replications."""
        return self.measure.scores(values_of(self.metric, outcomes)[:count], self.sign)

    def gain(self, outcomes: Outcomes, over: Outcomes, count: int | None = None) -> Estimate:
        """By how much `outcomes` are better, whichever way that is."""
        better = self.measure.direction(self.sign)
        return estimate(
            paired(better * self.scores(outcomes, count), better * self.scores(over, count))
        )


class BestTrial:
    """The best plan so far, with which each challenger is compared on common random numbers.

    Its replications lie beyond any that another verb plays, so those are all fresh to the search.
    """

    def __init__(self, start: Planned, goal: Goal, settings: Settings, replications: int) -> None:
        self.planned = start
        self._start = start
        self._goal = goal
        self.settings = settings
        early = [replications // 16, replications // 4]
        self._counts = [*(count for count in early if count >= FIRST_SAMPLE), replications]
        self._sample = self._sample_of(start)

    def challenge(self, challenger: Planned) -> bool:
        """Whether the challenger is better, in which case it becomes the incumbent."""
        sample = self._sample_of(challenger)
        for count in self._counts:
            gain = self._goal.gain(sample.grow(count), self._sample.grow(count), count)
            if abs(gain.mean) > _EARLY_STOP_ERRORS * gain.se > 0:
                break
        if wins := _is_improvement(gain):
            self.planned, self._sample = challenger, sample
        return wins

    def fork(self, planned: Planned) -> "BestTrial":
        """A search of its own from another plan, on the same replications."""
        return BestTrial(planned, self._goal, self.settings, self._counts[-1])

    def lead_over(self, other: "BestTrial") -> float:
        """By how much it is better than a fork, on a part of the sample."""
        count = self._counts[-2:][0]
        return self._goal.gain(self._sample.grow(count), other._sample.grow(count), count).mean

    def confirm(self) -> bool:
        """Whether it also beats the first plan on new replications. If not, that is restored.

        Of many challengers to a plan that is already the best, some win by chance.
        """
        if self.planned is not self._start:
            count = self.settings.replications_for(self._start.job)
            new = self._sample_of(self.planned, stage=2).grow(count)
            old = self._sample_of(self._start, stage=2).grow(count)
            if not _is_improvement(self._goal.gain(new, old)):
                self.planned = self._start
        return self.planned is not self._start

    def _sample_of(self, planned: Planned, stage: int = 1) -> Sample:
        keep = [self._goal.metric]
        return Sample(planned.job, self.settings, keep=keep, first=stage * MOST_REPLICATIONS)


def _is_improvement(gain: Estimate) -> bool:
    # One replication has no standard error, and is all that there is to go by.
    return gain.mean > (_FINAL_ERRORS * gain.se if math.isfinite(gain.se) else 0)
