"""The incumbent: the best plan so far, and when it is within the gap."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..mip import Deadline, relative_gap
from .problem import Decision, PricingProblem, predict


@dataclass(frozen=True)
class Effort:
    """How hard to search."""

    deadline: Deadline
    gap: float = 1e-6
    solver: str = "highs"


class Found(NamedTuple):
    """A search's answer."""

    decision: Decision
    proved: bool
    gap: float | None
    """If it is not proved, the most by which another plan could be better, where that is known."""
    failure: str | None = None
    """What went wrong with the solver, if anything did."""


class IncumbentPlan:
    """Keeps the most profitable of the plans that it is shown, by their true profit."""

    def __init__(self, problem: PricingProblem, decision: Decision, gap: float) -> None:
        self._problem = problem
        self._gap = gap
        self.decision = decision
        self.profit = predict(problem, decision).profit
        self.failure: str | None = None

    def consider(self, decision: Decision) -> None:
        """Keep this plan if it is better."""
        profit = predict(self._problem, decision).profit
        if profit > self.profit:
            self.decision, self.profit = decision, profit

    @property
    def cutoff(self) -> float:
        """The profit that another plan must pass to matter."""
        return self.profit + self._gap * abs(self.profit) + 1e-11 * self._turnover

    def meets(self, bound: float) -> bool:
        """Whether a bound is at or below the cutoff."""
        return bound <= self.cutoff

    def conclude(self, bound: float) -> Found:
        """The answer, given a bound on all plans. A solver's bound is only as fine as its rows."""
        if self.meets(bound - 1e-7 * self._turnover):
            return Found(self.decision, proved=True, gap=None)
        gap = relative_gap(self.profit, bound) if math.isfinite(bound) else None
        return Found(self.decision, proved=False, gap=gap, failure=self.failure)

    @property
    def _turnover(self) -> float:
        problem = self._problem
        return float(problem.size @ np.max(problem.value, axis=1, initial=0.0))
