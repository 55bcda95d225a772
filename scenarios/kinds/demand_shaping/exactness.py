"""Which predictions of the fluid model are true means: those that no stock-out affects."""

import math

import numpy as np

from ....models.arrays import Bools
from ....models.counts import Poisson
from ....models.demand_shaping.fluid import demand_at
from ....models.demand_shaping.season import Schedule, ShapingSeason
from ....models.distributions import Constant
from ...solution import Plan
from .arrays import schedule_of, season_of
from .scenario import DemandShaping

_NEGLIGIBLE_CHANCE = 1e-12


def is_exact(scenario: DemandShaping, plan: Plan, metric: str) -> bool:
    """Whether the fluid model gives the metric's true mean, at prices that are fixed in advance."""
    world, (family, _, name) = scenario.world, metric.partition(".")
    mishaps = world.delay_probability or world.supply_factor != Constant(1.0)
    if (mishaps and scenario.replenishments) or not math.isclose(
        world.demand_factor.expectation, 1
    ):
        return False
    season = season_of(scenario)
    at_risk = _may_run_out(scenario, season, schedule_of(scenario, plan))
    if world.substitution or not name:
        return not at_risk.any()
    if family == "sales":
        return not at_risk[[product.name for product in scenario.products].index(name)]
    return not at_risk[season.usage[:, list(scenario.items).index(name)] > 0].any()


def _may_run_out(scenario: DemandShaping, season: ShapingSeason, schedule: Schedule) -> Bools:
    """By product: whether a customer who wants it has any real chance of finding it gone."""
    surge = scenario.world.demand_factor.support[1]
    demand, takes = demand_at(season, schedule.price), season.usage > 0
    wanted = demand.any(axis=0)
    if not math.isfinite(surge):
        return np.asarray(wanted)
    asking = surge * demand @ takes
    if scenario.customers.arrival_process == "fixed":
        most = np.cumsum(np.ceil(surge * season.arrivals)[:, None] * (asking > 0), axis=0)
    else:
        most = Poisson(np.cumsum(asking, axis=0)).quantile(1 - _NEGLIGIBLE_CHANCE)
    short = most * season.usage.max(axis=0) > season.supply + schedule.expedite
    return np.asarray(wanted & takes[:, short.any(axis=0)].any(axis=1))
