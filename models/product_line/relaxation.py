"""An upper bound on profit, from pricing the one link between the products.

Fix w, the mean number of customers who buy nothing. Only Σ m = λ - w then ties the products
together. At a toll θ ≥ 0 on each unit of demand, each product alone finds h = max (profit - θ m),
and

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
    """Part of the space of plans. Arrays have an entry for each product."""

    allowed: Bools
    required: Bools
    least: Floats
    """The least ln m of a listed product whose price is free."""
    most: Floats


class RelaxedPlan(NamedTuple):
    """What the products choose at one toll."""

    toll: float
    value: float
    slope: float
    """Of the value in the toll: the customers whom no product took."""
    listed: Ints
    demand: Floats


class DualBound(NamedTuple):
    """The bound at one u, with the picks on either side of the best toll."""

    log_idle: float
    """u = ln w."""
    value: float
    toll: float
    greedy: RelaxedPlan
    """At a toll just too low: together the products take more customers than there are."""
    modest: RelaxedPlan
    """At a toll just too high."""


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
        self._highest_toll = 4 * (margins.max(initial=0.0) + 10 * line.noise_scale)

    def at(
        self, part: Restriction, log_idle: float, toll: float, enough: float, precision: float
    ) -> DualBound:
        """Minimise B over θ from `toll`, by intersecting tangents; loosely if below `enough`."""
        line = self.line
        columns = line.appeal, line.cost, line.salvage, line.shortage_cost, line.list_price
        table, products = np.array([*columns, part.least, part.most]), np.flatnonzero(part.allowed)
        greedy = modest = self._pick(part, table, products, log_idle, toll)
        step = line.noise_scale / 50
        while greedy.slope > 0 and greedy.toll > 0:
            modest, step = greedy, 4 * step
            greedy = self._pick(part, table, products, log_idle, max(greedy.toll - step, 0.0))
        while modest.slope < 0 and modest.toll < self._highest_toll and modest.value > 0:
            greedy, step = modest, 4 * step
            modest = self._pick(part, table, products, log_idle, modest.toll + step)
        if len(greedy.listed) < self.most_products:
            products = greedy.listed  # a higher toll brings no other product in
        while greedy.slope < 0 < modest.slope:
            rise = modest.value - greedy.value - modest.slope * (modest.toll - greedy.toll)
            move = rise / (greedy.slope - modest.slope)
            upper, lower = min(greedy.value, modest.value), greedy.value + greedy.slope * move
            close = upper - lower <= max(precision * abs(upper), (enough - upper) / 8)
            if close or not greedy.toll < greedy.toll + move < modest.toll:
                break
            middle = self._pick(part, table, products, log_idle, greedy.toll + move)
            greedy, modest = (middle, modest) if middle.slope < 0 else (greedy, middle)
        best = min(greedy, modest, key=lambda pick: pick.value)
        return DualBound(log_idle, best.value, best.toll, greedy, modest)

    def between(self, part: Restriction, left: DualBound, right: DualBound) -> float:
        """A bound for all u between two points, with θ moving in a line from one to the other.

        A plan's own term of B has a second derivative in u of at least -C, so it rises no more than
        C (u - left) (right - u) / 2 above its chord.
        """
        width = right.log_idle - left.log_idle
        fixed = np.flatnonzero(part.allowed & self._fixed)
        if width > 3 and fixed.size:
            return math.inf
        following, bend = math.exp(right.log_idle), 0.0
        if fixed.size:
            # A plan's fixed-price products draw at most λ at its own u, and λ e^width here.
            reach = self.line.arrivals * math.exp(width)
            demand = np.exp(self._log_weight[fixed] + right.log_idle)
            following = min(following + demand.sum(), reach)
            bends = self._bends(self.line.only(fixed), demand, width)
            bend = min(bends.sum(), reach * (bends / np.maximum(demand, 1e-300)).max())
        climb = max(right.toll - left.toll, 0.0) / width
        bulge = (bend + (max(left.toll, right.toll) + 2 * climb) * following) * width**2 / 2
        rise = abs(right.value - left.value)
        return max(left.value, right.value) + (
            max(bulge - rise, 0.0) ** 2 / (4 * bulge) if bulge else 0
        )

    def riskless_cap(self, part: Restriction, log_idle: float, toll: float) -> float:
        """A rough bound for every u up to `log_idle`, which disposes of wide, empty intervals."""
        line = self.line
        exponent = (line.appeal - line.cost - toll) / line.noise_scale + log_idle - 1
        demand = np.exp(np.minimum(self._log_weight + log_idle, math.log(line.arrivals)))
        fixed = np.maximum(line.list_price - line.cost - toll, 0.0) * demand
        gains = np.where(self._fixed, fixed, line.noise_scale * np.exp(np.minimum(exponent, 200.0)))
        return toll * line.arrivals + float(gains[part.allowed].sum())

    def too_popular(self, log_idle: float) -> Bools:
        """The fixed-price products that would draw more than all customers at this u."""
        return self._log_weight + log_idle > math.log(self.line.arrivals)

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

    def _pick(
        self, part: Restriction, table: Floats, products: Ints, log_idle: float, toll: float
    ) -> RelaxedPlan:
        line = self.line
        self.work += len(products) + 8
        value, demand = best_demands(self.rules, table, products, line.noise_scale, log_idle, toll)
        value -= line.fixed_cost[products]
        required = part.required[products]
        chosen = np.flatnonzero(required | (value > 0))
        if len(chosen) > self.most_products:
            order = np.argsort(np.where(required, -np.inf, -value)[chosen], kind="stable")
            chosen = np.sort(chosen[order[: self.most_products]])
        buyers = -line.arrivals * math.expm1(log_idle - math.log(line.arrivals))
        total = toll * buyers + float(value[chosen].sum())
        return RelaxedPlan(
            toll, total, buyers - float(demand[chosen].sum()), products[chosen], demand[chosen]
        )
