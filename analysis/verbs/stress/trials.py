"""Running one plan in other worlds."""

import json
from dataclasses import dataclass, replace
from typing import NamedTuple

from ....scenarios.scenario import Scenario
from ....scenarios.variants import Variants
from ...planning import Planned
from ...replanning import NoPlan, Planner, hold
from ...running.settings import Settings
from ...statistics.estimates import Estimate, estimate, paired
from ...statistics.metrics import count_of, values_of
from ...worlds.designs import World
from ...worlds.points import DesignPoint, simulate_point


@dataclass(frozen=True)
class FailureCriterion:
    """When a plan counts as failing."""

    metric: str
    sign: int
    threshold: float | None
    """A mean that is worse than this is a failure."""

    def fails(self, point: DesignPoint) -> bool | None:
        """Whether the plan fails in a world; None if the world says nothing about that."""
        if point.result is None:
            return None if point.status in ("invalid", "timeout") else True
        return self.threshold is not None and self.sign * (point.result.mean - self.threshold) < 0


class Trial(NamedTuple):
    """The plan in one world, beside a plan that was made for that world."""

    point: DesignPoint
    replanned: DesignPoint | None = None
    regret: Estimate | None = None


class StressRunner:
    """Simulates one plan in any world, on common random numbers."""

    def __init__(
        self, planned: Planned, variants: Variants, criterion: FailureCriterion, settings: Settings
    ) -> None:
        self.criterion = criterion
        self._planned = planned
        self._variants = variants
        self._settings = settings
        self._known: dict[str, DesignPoint] = {}

    def point(self, world: World) -> DesignPoint:
        """The plan's status and result in a world. No world is played twice for this."""
        if _identity(world) not in self._known:
            self.trial(world, None)
        return self._known[_identity(world)]

    def trial(self, world: World, planner: Planner | None) -> Trial:
        """The plan's result in a world, with its regret against the planner's plan for it."""
        scenario = world.scenario(self._variants)
        metric, sign, settings = self.criterion.metric, self.criterion.sign, self._settings
        held = scenario if isinstance(scenario, NoPlan) else hold(self._planned, scenario, settings)
        point, outcomes = simulate_point(world.values, held, metric, settings)
        self._known[_identity(world)] = replace(point, metrics={}, solution=None)
        if planner is None or not isinstance(scenario, Scenario):
            return Trial(point)
        fresh = planner.plan(scenario)
        replanned, best = point, outcomes
        if not (isinstance(held, Planned) and isinstance(fresh, Planned) and held.job == fresh.job):
            replanned, best = simulate_point(world.values, fresh, metric, settings)
        if isinstance(fresh, Planned):
            replanned = replace(replanned, status=fresh.solution.status, metrics={})
        if not (count_of(outcomes) and count_of(best)):
            return Trial(point, replanned)
        shortfall = paired(sign * values_of(metric, best), sign * values_of(metric, outcomes))
        return Trial(point, replanned, estimate(shortfall))


def _identity(world: World) -> str:
    return json.dumps(world.changes, sort_keys=True, default=str)
