"""The nearest peak of a firm's profit in its free prices, by L-BFGS-B.

Unlike a responder, it gives a price group one price, and counts the cost of stock.
"""

import numpy as np
from scipy.optimize import minimize

from ..arrays import Floats, Ints
from .firm_profit import FirmProfit

_STEP = 1e-6
_MOST_STEPS = 100
_FEWEST_STEPS = 15


def climb(profit: FirmProfit, price: Floats, work: float) -> Floats:
    """The offers of each group must start at one price. It stops early if `work` runs out."""
    offers, rules = np.flatnonzero(profit.free & (price < np.inf)), profit.game.rules
    _, firsts, group = np.unique(rules.price_group[offers], return_index=True, return_inverse=True)
    steps = int(
        min(work / profit.trial_work / (5 if profit.is_logit else len(firsts) + 1), _MOST_STEPS)
    )
    steps = max(steps, _FEWEST_STEPS) if profit.is_logit else steps
    demand = np.bincount(group, profit.demand(price)[offers])
    if not steps or not (worth := float(demand @ price[offers[firsts]])) > 0:
        return price
    # Curvature in a price is in proportion to its demand, so these units precondition the search.
    start, scale = price[offers[firsts]], worth / demand.sum()
    unit = scale / 100 * np.sqrt(demand.sum() / np.maximum(demand, 1e-6 * demand.sum()))
    low, high = rules.min_price[offers[firsts]], rules.max_price[offers[firsts]]
    before = profit(price)

    def prices(moves: Floats) -> Floats:
        moved = price.copy()
        moved[offers] = np.clip(start + unit * moves, low, high)[group]
        return moved

    def loss(moves: Floats) -> tuple[float, Floats]:
        moved = prices(moves)
        height = profit(moved)
        slope = _slope(profit, moved, height, offers, group, _STEP * scale)
        return 1e4 * (before - height) / worth, -1e4 * slope * unit / worth

    best = minimize(
        loss,
        np.zeros(len(start)),
        jac=True,
        method="L-BFGS-B",
        bounds=np.column_stack([low - start, high - start]) / unit[:, None],
        options={"ftol": 1e-13, "gtol": 1e-6, "maxfun": steps, "maxiter": steps},
    )
    moved = prices(best.x)
    return moved if profit(moved) > before + 1e-12 * worth else price


def _slope(
    profit: FirmProfit, price: Floats, height: float, offers: Ints, group: Ints, step: float
) -> Floats:
    """The gradient in the groups' prices."""
    if profit.types is None or not profit.is_logit:
        raised = np.zeros(len(price), dtype=np.int64)
        raised[offers] = group + 1
        heights = [profit(price + step * (raised == k + 1)) for k in range(group.max() + 1)]
        return np.asarray((np.array(heights) - height) / step)
    demand, ours = profit.demand(price), np.flatnonzero(profit.ours & (price < np.inf))
    by_demand = np.zeros(len(price))
    by_demand[ours] = profit.slope_in_demand(ours, price[ours], demand[ours], _STEP)
    more, less = (
        profit.earnings(offers, price[offers] + k * step, demand[offers]) for k in (1, -1)
    )
    slope = (more - less) / (2 * step) + profit.types.slope(price, by_demand)[offers]
    return np.bincount(group, slope).astype(np.float64)
