"""The cheapest rules that serve a share of demand, by a Lagrange multiplier on lost sales."""

from collections.abc import Callable

import numpy as np

from ..arrays import Floats, Ints
from .demand import Forecast
from .horizon import simulated_turnover
from .planner import OrderPlan, plan_orders
from .records import Records, changed
from .terms import OrderTerms

_TRIALS = 11
_WORK = 400_000
_CAUTION = 1.015  # lost sales are measured to about this factor
_NEAR = 0.95  # of the lost sales that are allowed


def plan_for_fill_rate(
    items: Records,
    terms: OrderTerms,
    forecast: Forecast,
    owner: Ints,
    target: Floats,
    opening: Callable[[Records], Floats],
) -> OrderPlan:
    """Add the same penalty for a lost sale to all of an owner's items, until it meets its target.

    `target` is by owner, and 0 for none. `opening` gives the opening stock under some rules. An
    owner who cannot meet it gets the rules that came nearest.
    """
    best = plan_orders(items, terms, forecast)
    if not target.any():
        return best

    def by_owner(values: Floats) -> Floats:
        return np.bincount(owner, values, len(target)).astype(np.float64)

    def lost(plan: OrderPlan) -> Floats:
        run = simulated_turnover(
            items, plan.rules, terms, forecast, opening(plan.rules), work=_WORK
        )
        return _CAUTION * by_owner(demand - run.sales)

    demand = forecast.mean.sum(axis=0)
    allowed, fewest = (1 - target) * by_owner(demand) + 1e-9, lost(best)
    is_open = (fewest > allowed) & (target > 0)
    stakes = abs(items["underage"]) + items["holding_cost"] + 0.01 * items["cost"] + 1e-9
    penalty = by_owner(stakes * demand) / by_owner(demand).clip(1e-300) * is_open
    low, high = np.zeros(len(target)), np.full(len(target), np.inf)
    for _ in range(_TRIALS):
        if not is_open.any():
            break
        trial = changed(items, underage=items["underage"] + penalty[owner])
        plan = plan_orders(trial, terms, forecast)
        missed = lost(plan)
        meets = missed <= allowed
        better = is_open & (meets | ((high == np.inf) & (missed < 0.97 * fewest)))
        for kept, new in zip(best, plan, strict=True):
            kept[better[owner]] = new[better[owner]]
        fewest = np.where(better, missed, fewest)
        low, high = np.where(meets, low, penalty), np.where(meets, penalty, high)
        is_open &= ~(meets & (missed > _NEAR * allowed))
        between = np.where(low > 0, np.sqrt(low * np.minimum(high, 1e300)), high / 4)
        penalty = np.where(is_open, np.where(high < np.inf, between, 5 * low), penalty)
    return best
