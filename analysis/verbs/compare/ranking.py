"""Ranking candidates, with paired intervals that all hold at once."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from ....scenarios.kind import Kind
from ....sim.arrays import Floats
from ...options import Tolerance
from ...statistics.estimates import Estimate, estimate, paired, summarize
from ...statistics.metrics import Outcomes, direction, values_of
from ...statistics.risk import risk_of
from .selection import Selection


@dataclass(frozen=True)
class RankingCriteria:
    """How candidates are ranked. `compare` describes each field."""

    metric: str
    confidence: float = 0.95
    indifference: Tolerance | None = None
    against: str | None = None

    def can_rank(self, outcomes: Outcomes) -> bool:
        """Whether a candidate has the metric. A missing one such as `sales.Decaf` counts as 0."""
        return self.metric in outcomes or "." in self.metric


class Ranking:
    """Candidates in order, best first.

    Attributes:
        labels: Those that can be ranked, best first.
        against: The candidate from which differences are measured.
    """

    def __init__(
        self,
        kind: Kind[Any],
        criteria: RankingCriteria,
        outcomes: Mapping[str, Outcomes],
        selection: Selection | None,
    ) -> None:
        self.criteria = criteria
        self.outcomes = outcomes
        self.selection = selection
        self._kind = kind
        self.labels = self._in_order([x for x in outcomes if criteria.can_rank(outcomes[x])])
        usual = kind.baseline if kind.baseline in self.labels else next(iter(self.labels), None)
        self.against = criteria.against or usual
        # Any candidate could have come out best, and a selection could have stopped at any look,
        # so Bonferroni's split is over all pairs and all looks.
        tests = max(math.comb(len(outcomes), 2), 1) * (selection.looks if selection else 1)
        self._error_rate = (1 - criteria.confidence) / tests

    def direction(self, metric: str) -> int:
        """1 if more of the metric is better, and -1 if less is."""
        return direction(self._kind, metric)

    def values(self, metric: str) -> dict[str, Floats]:
        """The metric's values for each candidate that has it, best candidate first."""
        if metric == self.criteria.metric:
            return {label: values_of(metric, self.outcomes[label]) for label in self.labels}
        labels = dict.fromkeys([*self.labels, *self.outcomes])
        return {x: self.outcomes[x][metric] for x in labels if metric in self.outcomes[x]}

    def summaries(self, metric: str) -> dict[str, dict[str, Any]]:
        """The mean, spread and risk of a metric for each candidate that has it."""
        sign = self.direction(metric)
        return {
            label: {**summarize(values), **risk_of(values, sign), "replications": len(values)}
            for label, values in self.values(metric).items()
        }

    def differences(self, metric: str, against: str | None) -> dict[str, Estimate]:
        """Each other candidate's metric less that of `against`."""
        values = self.values(metric)
        if against not in values:
            return {}
        base = values.pop(against)
        return {x: estimate(paired(each, base), self._error_rate) for x, each in values.items()}

    def contenders(self) -> list[str]:
        """The best, and those that the data cannot tell from it."""
        if self.selection is not None:
            return [label for label in self.labels if label in self.selection.survivors]
        gaps = self.differences(self.criteria.metric, next(iter(self.labels), None))
        return [x for x in self.labels if x not in gaps or not gaps[x].excludes_zero]

    def _in_order(self, labels: list[str]) -> list[str]:
        """By their lead over a survivor in shared replications, as samples may differ in size."""
        if not labels:
            return []
        metric, survivors = self.criteria.metric, labels
        if self.selection is not None:
            survivors = list(self.selection.survivors)
        base, sign = values_of(metric, self.outcomes[survivors[0]]), self.direction(metric)

        def place(label: str) -> tuple[bool, float]:
            lead = sign * float(paired(values_of(metric, self.outcomes[label]), base).mean())
            return label not in survivors, -lead

        return sorted(labels, key=place)
