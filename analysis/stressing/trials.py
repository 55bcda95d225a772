"""Running one plan in other worlds."""

import json
from dataclasses import dataclass, replace
from typing import NamedTuple

from ...scenarios.scenario import Scenario
from ...scenarios.variants import Variants
from ..estimates import Estimate, estimate, paired
from ..holding import Setback, hold
from ..metrics import count_of, values_of
from ..planning import Planned
from ..running.outcomes import Outcomes
from ..running.replicate import replicate
from ..running.settings import Settings
from ..worlds.designs import World
from ..worlds.planner import Planner
from ..worlds.points import Point, set_back, simulated


@dataclass(frozen=True)
class Standard:
    """What a plan is judged by."""

    metric: str
    sign: int
    threshold: float | None
    """A mean that is worse than this is a failure."""

    def fails(self, point: Point) -> bool | None:
        """Whether the plan fails in a world; None if the world says nothing about that."""
        if point.result is None:
            return None if point.status in ("invalid", "timeout") else True
        return self.threshold is not None and self.sign * (point.result.mean - self.threshold) < 0


class Trial(NamedTuple):
    """The plan in one world, beside a plan that was made for that world."""

    point: Point
    replanned: Point | None = None
    regret: Estimate | None = None


class Trials:
    """Tries a plan in any world, always on the same random numbers."""

    def __init__(
        self, planned: Planned, variants: Variants, standard: Standard, settings: Settings
    ) -> None:
        self.standard = standard
        self._planned = planned
        self._variants = variants
        self._settings = settings
        self._known: dict[str, Point] = {}

    def point(self, world: World) -> Point:
        """The plan's status and result in a world. No world is played twice for this."""
        if _identity(world) not in self._known:
            self.trial(world, None)
        return self._known[_identity(world)]

    def trial(self, world: World, planner: Planner | None) -> Trial:
        """All about the plan in a world, with its regret against the planner's plan for it."""
        scenario = world.scenario(self._variants)
        held = scenario if isinstance(scenario, Setback) else hold(self._planned, scenario)
        point, outcomes = self._play(world, held)
        self._known[_identity(world)] = replace(point, metrics={}, solution=None)
        if planner is None or not isinstance(scenario, Scenario):
            return Trial(point)
        rival = planner.plan(scenario)
        is_same = isinstance(held, Planned) and isinstance(rival, Planned) and held.job == rival.job
        replanned, rivals = (point, outcomes) if is_same else self._play(world, rival)
        if isinstance(rival, Planned):
            replanned = replace(replanned, status=rival.solution.status, metrics={})
        if not (count_of(outcomes) and count_of(rivals)):
            return Trial(point, replanned)
        metric, sign = self.standard.metric, self.standard.sign
        shortfall = paired(sign * values_of(metric, rivals), sign * values_of(metric, outcomes))
        return Trial(point, replanned, estimate(shortfall))

    def _play(self, world: World, planned: Planned | Setback) -> tuple[Point, Outcomes]:
        if isinstance(planned, Setback):
            return set_back(world.values, planned), {}
        outcomes = replicate(planned.job, self._settings)
        return simulated(world.values, planned.solution, outcomes, self.standard.metric), outcomes


def _identity(world: World) -> str:
    return json.dumps(world.changes, sort_keys=True, default=str)
