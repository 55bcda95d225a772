"""Adding and dropping products, which often pays only once the rest of the plan has followed."""

from collections.abc import Iterator
from typing import NamedTuple

from ....scenarios.kind import RangeChange
from ...planning import Planned
from .incumbent import BestTrial
from .levers import LeverSearch

_MOST_REFINED = 3
_TRIALS_TO_REFINE = 60


class _Option(NamedTuple):
    changes: tuple[RangeChange, ...]
    plan: BestTrial


class RangeSearch:
    """A local search over ranges, in which a change is judged after its levers are tuned.

    Where no one change gains, it looks a second change ahead. So it finds a swap on a full shelf,
    and two products that pay only together.
    """

    def __init__(self, incumbent: BestTrial, levers: LeverSearch, metric: str) -> None:
        self._incumbent = incumbent
        self._levers = levers
        self._metric = metric

    def changes_of(self, planned: Planned) -> list[RangeChange]:
        """What the kind offers to try."""
        job = planned.job
        return list(job.kind.range_changes(job.scenario, job.plan, self._metric))

    def run(self) -> list[RangeChange]:
        """Change the range for as long as that gains. Return how it differs from the first."""
        made: dict[str, RangeChange] = {}
        while changes := self._improve():
            for change in changes:
                if made.pop(change.label, None) is None:
                    made[change.label] = change
        return list(made.values())

    def _improve(self) -> tuple[RangeChange, ...]:
        """The changes that made a new incumbent, if any did."""
        losers = []
        for option in self._refined(_Option((), self._incumbent)):
            if self._incumbent.challenge(option.plan.planned):
                return option.changes
            losers.append(option)
        for loser in sorted(losers, key=self._shortfall):
            for option in self._refined(loser):
                if self._incumbent.challenge(option.plan.planned):
                    return option.changes
        return ()

    def _refined(self, base: _Option) -> Iterator[_Option]:
        """The most promising plans that are one change from this, each tuned in turn."""
        options, done = [], {change.label for change in base.changes}
        for change in self.changes_of(base.plan.planned):
            if change.label in done:
                continue
            if planned := self._levers.try_plan(base.plan.planned, change.plan):
                options.append(_Option((*base.changes, change), self._incumbent.fork(planned)))
        options.sort(key=self._shortfall)
        for option in options[: 1 if base.changes else _MOST_REFINED]:
            if self._shortfall(option) >= 0:
                self._levers.tune_plan(option.plan, _TRIALS_TO_REFINE, option.changes[-1].product)
            yield option

    def _shortfall(self, option: _Option) -> float:
        return self._incumbent.lead_over(option.plan)
