"""The policies of `demand-shaping`, and the way from the planner's arrays back to names."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from ....models.arrays import Floats
from ....models.demand_shaping import planners
from ....models.demand_shaping.fluid import predict
from ....models.demand_shaping.season import Schedule, ShapingSeason
from ...common.columns import per_name
from ...solution import Solution, Status
from .arrays import schedule_of, season_of
from .scenario import DemandShaping

_PRECISION = 1e-6


def optimal(scenario: DemandShaping) -> Solution:
    """The plan of the convex program. It is called optimal only if the bound proves that."""
    season = season_of(scenario)
    schedule, bound = planners.optimal(season)
    solution = _solution(scenario, season, "optimal", schedule)
    allowed = max(scenario.planning.gap, _PRECISION) * bound + planners.negligible_profit(season)
    if bound - solution.predicted["profit"] <= allowed:
        return solution
    # Where revenue is far from concave, a heuristic can beat the plan that is best for its hull.
    rivals = [solution, *(policy(scenario) for policy in _HEURISTICS.values())]
    best = max(rivals, key=lambda rival: rival.predicted["profit"])
    profit = best.predicted["profit"]
    return replace(best, status="feasible", gap=bound / profit - 1 if profit > 0 else None)


def replan(scenario: DemandShaping) -> Solution:
    """The optimal plan, whose prices the seller then revises on a rolling horizon."""
    note = "replan prices anew in each period, and keeps to these prices only if all goes to plan."
    return replace(optimal(scenario), notes=(note,))


def given(scenario: DemandShaping) -> Solution:
    """The prices and expediting of `[plan]`."""
    assert scenario.plan is not None
    schedule = schedule_of(scenario, dict(scenario.plan))
    return _solution(scenario, season_of(scenario), "evaluated", schedule)


def _heuristic(planner: Callable[[ShapingSeason], Schedule], scenario: DemandShaping) -> Solution:
    season = season_of(scenario)
    return _solution(scenario, season, "feasible", planner(season))


def _solution(
    scenario: DemandShaping, season: ShapingSeason, status: Status, schedule: Schedule
) -> Solution:
    flow, items = predict(season, schedule), list(scenario.items)
    products = [product.name for product in scenario.products]
    pulled, expedite = _by_name(items, schedule.expedite), dict[str, dict[str, float]]()
    for row in sorted(scenario.expediting, key=lambda row: row.period):
        expedite.setdefault(row.item, {})[str(row.period)] = pulled[row.item][str(row.period)]
    plan = {
        "price": _by_name(products, schedule.price),
        "sales": _by_name(products, flow.sales),
        "expedite": expedite,
    }
    predicted = {
        "profit": flow.profit,
        "revenue": flow.revenue,
        "expediting_cost": flow.expediting_cost,
        "lost_sales": flow.lost_sales,
        **per_name(products, sales=flow.sales.sum(axis=0)),
        **per_name(items, leftover=flow.stock[-1]),
    }
    return Solution(status, plan, predicted)


def _by_name(names: list[str], columns: Floats) -> dict[str, dict[str, float]]:
    """Each column's finite values, by period."""
    return {
        name: {str(period): value for period, value in enumerate(values, 1) if value < np.inf}
        for name, values in zip(names, columns.T.tolist(), strict=True)
    }


_HEURISTICS: dict[str, Callable[[DemandShaping], Solution]] = {
    "myopic": partial(_heuristic, planners.myopic),
    "constant-prices": partial(_heuristic, planners.constant_prices),
    "sequential": partial(_heuristic, planners.sequential),
}
POLICIES = {"optimal": optimal, **_HEURISTICS, "replan": replan, "given": given}
