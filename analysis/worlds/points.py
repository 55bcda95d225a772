"""What was found in one world."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from ...scenarios.solution import Solution
from ..estimates import Estimate, estimate, summarize
from ..holding import Setback
from ..metrics import values_of
from ..running.outcomes import Outcomes


@dataclass(frozen=True)
class Point:
    """A world, and what a plan came to in it."""

    values: Mapping[str, Any]
    status: str
    reason: str | None = None
    """Why nothing was simulated, if nothing was."""
    result: Estimate | None = None
    """The mean of the study's metric."""
    metrics: Mapping[str, Mapping[str, float]] = field(default_factory=dict)
    solution: Solution | None = None
    sample: Outcomes = field(default_factory=dict)
    """The study's metric in each replication. All metrics of all worlds would fill memory."""

    def to_dict(self) -> dict[str, Any]:
        """What the points of every study have."""
        reason = {} if self.reason is None else {"reason": self.reason}
        return {"values": self.values, "status": self.status, **reason, "metrics": self.metrics}


def simulated(
    values: Mapping[str, Any], solution: Solution, outcomes: Outcomes, metric: str
) -> Point:
    """The point of a plan that was played."""
    metrics = {name: summarize(each) for name, each in outcomes.items()}
    sample = values_of(metric, outcomes)
    return Point(
        values, solution.status, None, estimate(sample), metrics, solution, {metric: sample}
    )


def set_back(values: Mapping[str, Any], setback: Setback) -> Point:
    """The point of a world in which there was nothing to play."""
    return Point(values, setback.status, setback.reason)


def samples_of(points: Sequence[Point]) -> dict[str, Outcomes]:
    """The sample of each point that has one, under its number from 1."""
    return {f"point {k}": point.sample for k, point in enumerate(points, 1) if point.sample}
