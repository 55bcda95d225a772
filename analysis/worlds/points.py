"""What was found in one world."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from ...scenarios.solution import Solution
from ..planning import Planned
from ..replanning import NoPlan
from ..running.replicate import replicate
from ..running.settings import Settings
from ..statistics.estimates import Estimate, estimate, summarize
from ..statistics.metrics import Outcomes, values_of


@dataclass(frozen=True)
class DesignPoint:
    """A world of the design, and the result of a plan in it."""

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


def simulate_point(
    values: Mapping[str, Any], planned: Planned | NoPlan, metric: str, settings: Settings
) -> tuple[DesignPoint, Outcomes]:
    """The point of a world and all its outcomes, of which there are none without a plan."""
    if isinstance(planned, NoPlan):
        return DesignPoint(values, planned.status, planned.reason), {}
    outcomes, solution = replicate(planned.job, settings), planned.solution
    metrics = {name: summarize(each) for name, each in outcomes.items()}
    sample = values_of(metric, outcomes)
    mean = estimate(sample)
    return DesignPoint(
        values, solution.status, None, mean, metrics, solution, {metric: sample}
    ), outcomes


def samples_of(points: Sequence[DesignPoint]) -> dict[str, Outcomes]:
    """The sample of each point that has one, under its number from 1."""
    return {f"point {k}": point.sample for k, point in enumerate(points, 1) if point.sample}
