"""An upper bound on profit, by Lagrangian relaxation of the one link between the products.

Fix w, the mean demand for the outside option. Only Σ m = λ - w then ties the products together. At
its Lagrange multiplier θ ≥ 0, each product alone finds h = max (profit - θ m), and

    B(w, θ) = θ (λ - w) + the sum of the K largest positive h

is at least the profit of any plan with that w. B is convex in θ, and its sum of h is jointly convex
in θ and u = ln w where prices are free. So its values at two ends bound a whole interval of u.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..arrays import Bools, Floats, Ints
from .best_demand import best_demands
from .line import Line
from .shelf import EXACT, Rules, profits


@dataclass(frozen=True)
class Restriction:
    """A node's part of the space of plans. Arrays have an entry for each product."""

    allowed: Bools
    required: Bools
    least: Floats
    """The least ln m of a listed product whose price is free."""
    most: Floats


class RelaxedPlan(NamedTuple):
    """What the products choose at one θ."""

    theta: float
    value: float
    slope: float
    """The subgradient in θ: the customers whom no product took."""
    listed: Ints
    demand: Floats


class DualBound(NamedTuple):
    """The bound at one u, with the relaxed plans on either side of the best θ."""

    log_w: float
    """u = ln w."""
    value: float
    theta: float
    below: RelaxedPlan
    """At a θ just too low: together the products take more customers than there are."""
    above: RelaxedPlan
    """At a θ just too high."""


class Relaxation:
    """Bounds for one line."""

    def __init__(self, line: Line, rules: Rules, most_products: int) -> None:
        self.line = line
        self.rules = rules
        self.most_products = most_products
        self.work = 0
        """How many one-product problems have been solved, with some added for each call."""
        self._fixed = ~np.isnan(line.list_price)
        self._log_weight = (line.appeal - line.list_price) / line.noise_scale
        margins = np.where(self._fixed, line.list_price, line.appeal) - line.cost
        self._highest_theta = 4 * (margins.max(initial=0.0) + 10 * line.noise_scale)

    def at(
        self, part: Restriction, log_w: float, theta: float, cutoff: float, precision: float
    ) -> DualBound:
        """Minimise B over θ from `theta`, by intersecting tangents; loosely if below `cutoff`."""
        line = self.line
        columns = line.appeal, line.cost, line.salvage, line.shortage_cost, line.list_price
        table, products = np.array([*columns, part.least, part.most]), np.flatnonzero(part.allowed)
        below = above = self._solve(part, table, products, log_w, theta)
        step = line.noise_scale / 50
        while below.slope > 0 and below.theta > 0:
            above, step = below, 4 * step
            below = self._solve(part, table, products, log_w, max(below.theta - step, 0.0))
        while above.slope < 0 and above.theta < self._highest_theta and above.value > 0:
            below, step = above, 4 * step
            above = self._solve(part, table, products, log_w, above.theta + step)
        if len(below.listed) < self.most_products:
            products = below.listed  # a higher θ brings no other product in
        while below.slope < 0 < above.slope:
            rise = above.value - below.value - above.slope * (above.theta - below.theta)
            move = rise / (below.slope - above.slope)
            upper, lower = min(below.value, above.value), below.value + below.slope * move
            close = upper - lower <= max(precision * abs(upper), (cutoff - upper) / 8)
            if close or not below.theta < below.theta + move < above.theta:
                break
            middle = self._solve(part, table, products, log_w, below.theta + move)
            below, above = (middle, above) if middle.slope < 0 else (below, middle)
        best = min(below, above, key=lambda relaxed: relaxed.value)
        return DualBound(log_w, best.value, best.theta, below, above)

    def between(self, part: Restriction, left: DualBound, right: DualBound) -> float:
        """A bound for all u between two points, with θ moving in a line from one to the other.

        A plan's own term of B has a second derivative in u of at least -C, so it rises no more than
        C (u - left) (right - u) / 2 above its chord.
        """
        width = right.log_w - left.log_w
        fixed = np.flatnonzero(part.allowed & self._fixed)
        if width > 3 and fixed.size:
            return math.inf
        moving, bend = math.exp(right.log_w), 0.0
        if fixed.size:
            # A plan's fixed-price products draw at most λ at its own u, and λ e^width here.
            reach = self.line.arrivals * math.exp(width)
            demand = np.exp(self._log_weight[fixed] + right.log_w)
            moving = min(moving + demand.sum(), reach)
            bends = self._bends(self.line.only(fixed), demand, width)
            bend = min(bends.sum(), reach * (bends / np.maximum(demand, 1e-300)).max())
        climb = max(right.theta - left.theta, 0.0) / width
        bulge = (bend + (max(left.theta, right.theta) + 2 * climb) * moving) * width**2 / 2
        rise = abs(right.value - left.value)
        return max(left.value, right.value) + (
            max(bulge - rise, 0.0) ** 2 / (4 * bulge) if bulge else 0
        )

    def riskless_cap(self, part: Restriction, log_w: float, theta: float) -> float:
        """A rough bound for every u up to `log_w`, which disposes of wide, empty intervals."""
        line = self.line
        exponent = (line.appeal - line.cost - theta) / line.noise_scale + log_w - 1
        demand = np.exp(np.minimum(self._log_weight + log_w, math.log(line.arrivals)))
        fixed = np.maximum(line.list_price - line.cost - theta, 0.0) * demand
        gains = np.where(self._fixed, fixed, line.noise_scale * np.exp(np.minimum(exponent, 200.0)))
        return theta * line.arrivals + float(gains[part.allowed].sum())

    def oversubscribed(self, log_w: float) -> Bools:
        """The fixed-price products that would draw more than all customers at this u."""
        return self._log_weight + log_w > math.log(self.line.arrivals)

    def _bends(self, fixed: Line, demand: Floats, width: float) -> Floats:
        """The most by which each fixed-price product's profit can bend down, as a function of u."""
        if self.rules.objective != EXACT:
            gross = profits(fixed, self.rules, fixed.list_price, demand) + fixed.fixed_cost
            return np.abs((fixed.list_price - fixed.cost) * demand - gross)
        # At a given stock the second derivative in m is -(p - s + b) times one probability mass.
        variance = demand * math.exp(-width) * np.maximum(1 - demand / self.rules.trials, 0.0)
        mass = 0.75 / np.sqrt(np.maximum(variance, 0.75**2))
        sale_value = fixed.newsvendor(fixed.list_price).sale_value
        return np.asarray(demand * (sale_value * mass * demand + fixed.shortage_cost))

    def _solve(
        self, part: Restriction, table: Floats, products: Ints, log_w: float, theta: float
    ) -> RelaxedPlan:
        line = self.line
        self.work += len(products) + 8
        value, demand = best_demands(self.rules, table, products, line.noise_scale, log_w, theta)
        value -= line.fixed_cost[products]
        required = part.required[products]
        chosen = np.flatnonzero(required | (value > 0))
        if len(chosen) > self.most_products:
            order = np.argsort(np.where(required, -np.inf, -value)[chosen], kind="stable")
            chosen = np.sort(chosen[order[: self.most_products]])
        purchases = -line.arrivals * math.expm1(log_w - math.log(line.arrivals))
        total = theta * purchases + float(value[chosen].sum())
        return RelaxedPlan(
            theta, total, purchases - float(demand[chosen].sum()), products[chosen], demand[chosen]
        )
