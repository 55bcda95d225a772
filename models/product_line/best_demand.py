"""The best demand for one freely priced product, at the Lagrange multiplier θ on each unit.

With w customers buying nothing, the price that draws demand m is p = α - u0 + μ ln w - μ ln m. The
search is over t = ln m. Without risk its best is at p = c + θ + μ, and risk moves that a little.
"""

import math
from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Ints
from ..compiled import compiled
from .shelf import BEST, Rules, UnitCosts, shelf_profit

APPEAL, COST, SALVAGE, SHORTAGE_COST, LIST_PRICE, LEAST, MOST = range(7)
"""The rows of a table of products. The last two are the limits on ln m."""

_SCAN = 11
_GOLDEN = (math.sqrt(5) - 1) / 2


class _Problem(NamedTuple):
    rules: Rules
    costs: UnitCosts
    price_of_one: float
    """The price that draws a demand of 1."""
    noise_scale: float
    theta: float


@compiled
def best_demands(
    rules: Rules, table: Floats, products: Ints, noise_scale: float, log_w: float, theta: float
) -> tuple[Floats, Floats]:
    """For these products, the most that profit - θ m can be, and the demand m that gives it.

    Profit counts as no less than 0, which makes the result convex in ln w.
    """
    value, demand = np.empty(len(products)), np.empty(len(products))
    for k in range(len(products)):
        terms = table[:, products[k]]
        costs = UnitCosts(terms[COST], terms[SALVAGE], terms[SHORTAGE_COST])
        price_of_one = terms[APPEAL] + noise_scale * log_w
        problem = _Problem(rules, costs, price_of_one, noise_scale, theta)
        if math.isnan(terms[LIST_PRICE]):
            low = terms[LEAST]
            value[k], t = _best_in_range(problem, low, terms[MOST])
        else:
            low = t = min((price_of_one - terms[LIST_PRICE]) / noise_scale, 200.0)
            value[k] = _value(problem, t, BEST)[0]
        if value[k] < -theta * math.exp(low):
            value[k], t = -theta * math.exp(low), low
        demand[k] = math.exp(t)
    return value, demand


@compiled
def _value(problem: _Problem, t: float, stock: int) -> tuple[float, int]:
    """Profit less θ m at a demand of e^t, and the stock behind it."""
    demand, price = math.exp(t), problem.price_of_one - problem.noise_scale * t
    if price <= problem.costs.cost:
        return (price - problem.costs.cost - problem.theta) * demand - 1e-9, BEST
    profit, stock = shelf_profit(problem.rules, problem.costs, price, demand, stock)
    return profit - problem.theta * demand, stock


@compiled
def _best_in_range(problem: _Problem, low: float, high: float) -> tuple[float, float]:
    """Scan around the riskless best, and refine every peak."""
    riskless = (problem.price_of_one - problem.costs.cost - problem.theta) / problem.noise_scale - 1
    top = min(high, max(riskless, low) + 1.5)
    bottom = max(low, min(top, riskless) - 2.5 - 1 / (1 - problem.rules.sd_power))
    step = (top - bottom) / (_SCAN - 1)
    best, best_t = -np.inf, top
    before, here = -np.inf, _value(problem, bottom, BEST)[0]
    for k in range(_SCAN):
        t = bottom + k * step
        after = _value(problem, t + step, BEST)[0] if k < _SCAN - 1 else -np.inf
        # Towards m = 0 losses fade, which is no peak unless the range ends there.
        if before < here >= after and (k > 0 or bottom == low):
            value, at = _refine(problem, t, max(t - step, bottom), min(t + step, top), low, high)
            if value > best:
                best, best_t = value, at
        before, here = here, after
    return best, best_t


@compiled
def _refine(
    problem: _Problem, t: float, left: float, right: float, low: float, high: float
) -> tuple[float, float]:
    """The peak between `left` and `right`. With whole stocks, each stock has a peak of its own."""
    stock = _value(problem, t, BEST)[1]
    if stock == BEST:
        return _newton(problem, stock, t, left, right)
    while (right - left) * math.exp(t) > 3 and right - left > 1e-9:
        first, second = right - _GOLDEN * (right - left), left + _GOLDEN * (right - left)
        if _value(problem, first, BEST) < _value(problem, second, BEST):
            left, t = first, second
        else:
            right, t = second, first
    start = _value(problem, t, BEST)[1]
    low, high = max(low, t - 3), min(high, t + 3)
    best, best_t = _newton(problem, start, t, low, high)
    for direction in (1, -1):
        stock = start + direction
        while start != BEST and 1 <= stock <= problem.rules.trials and abs(stock - start) < 50:
            value, at = _newton(problem, stock, best_t, low, high)
            if value <= best:
                break
            best, best_t, stock = value, at, stock + direction
        if stock != start + direction:
            break
    return best, best_t


@compiled
def _newton(
    problem: _Problem, stock: int, t: float, left: float, right: float
) -> tuple[float, float]:
    """Newton's method on a smooth peak, kept within a bracket that closes on it."""
    ends = left, right
    best, best_t = -np.inf, t
    for _ in range(60):
        here = _value(problem, t, stock)[0]
        if here > best:
            best, best_t = here, t
        h = max(min(1e-4, (math.log(problem.rules.trials) - t) / 8), 1e-8)
        below, above = _value(problem, t - h, stock)[0], _value(problem, t + h, stock)[0]
        slope, curvature = (above - below) / (2 * h), (above - 2 * here + below) / (h * h)
        left, right = (t, right) if slope > 0 else (left, t)
        move = -slope / curvature if curvature < 0 else math.copysign(0.5, slope)
        if abs(move * slope) < 1e-11 * abs(best) or right - left < 1e-11:
            break
        t = min(max(t + move, ends[0]), ends[1])
        if not (
            left < t < right or t == left == ends[0] != best_t or t == right == ends[1] != best_t
        ):
            t = (left + right) / 2
    return best, best_t
