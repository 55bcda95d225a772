"""Deciding whether one plan beats another, with no more replications than that takes."""

import math
from dataclasses import dataclass

from ...scenarios.limits import MOST_REPLICATIONS
from ...sim.arrays import Floats
from ..estimates import Estimate, estimate, paired
from ..metrics import values_of
from ..planning import Planned
from ..risk import Measure
from ..running.outcomes import Outcomes
from ..running.settings import Settings
from ..sampling import FIRST_SAMPLE, Sample

_CLEARLY = 2.5
"""A lead of this many standard errors ends a race early."""
_BARELY = 1.0
"""At the full sample this many are enough. With none, the search would chase noise."""


@dataclass(frozen=True)
class Goal:
    """What is to be made as good as can be."""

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


class Race:
    """Holds the best plan so far, and sets each challenger against it on common random numbers.

    Its replications lie beyond any that another verb plays, so those are all fresh to the search.
    """

    def __init__(self, start: Planned, goal: Goal, settings: Settings, replications: int) -> None:
        self.leader = start
        self._start = start
        self._goal = goal
        self._settings = settings
        early = [replications // 16, replications // 4]
        self._counts = [*(count for count in early if count >= FIRST_SAMPLE), replications]
        self._sample = self._sample_of(start)

    def challenge(self, challenger: Planned) -> bool:
        """Whether the challenger is better, in which case it takes the lead."""
        sample = self._sample_of(challenger)
        for count in self._counts:
            gain = self._goal.gain(sample.grow(count), self._sample.grow(count), count)
            if abs(gain.mean) > _CLEARLY * gain.se > 0:
                break
        if wins := _is_lead(gain):
            self.leader, self._sample = challenger, sample
        return wins

    def confirm(self) -> bool:
        """Whether the leader also beats the start on new replications. If not, the start returns.

        Of many challengers to a plan that is already the best, some win by luck.
        """
        if self.leader is not self._start:
            count = self._settings.replications_for(self._start.job)
            new, old = (self._sample_of(x, heat=2).grow(count) for x in (self.leader, self._start))
            if not _is_lead(self._goal.gain(new, old)):
                self.leader = self._start
        return self.leader is not self._start

    def _sample_of(self, planned: Planned, heat: int = 1) -> Sample:
        keep = [self._goal.metric]
        return Sample(planned.job, self._settings, keep=keep, first=heat * MOST_REPLICATIONS)


def _is_lead(gain: Estimate) -> bool:
    # One replication has no standard error, and is all that there is to go by.
    return gain.mean > (_BARELY * gain.se if math.isfinite(gain.se) else 0)
