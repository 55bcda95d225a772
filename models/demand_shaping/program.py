"""The convex program of a season.

    maximise  Σ_t λ_t Σ_k [Δq_k r(y_kt) - net cost_k s_kt] - Σ expediting cost × e
    so that   s ≥ 0,  y ≤ 1,  e ≥ 0,  and an item's use up to t ≤ its supply up to t + e_t

Its variables are e and the running totals Y_kt = Σ_{τ ≤ t} λ_τ y_kτ. In those, no row reaches
further back than one period, which is what makes the solver's systems banded.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy.special import expit

from ..arrays import Bools, Floats, Ints
from ..distributions import Distribution, Uniform
from ..quality.hull import lower_hull
from .banded import Sparse
from .interior_point import ConvexProblem, minimize
from .season import ShapingSeason

_ABSENT = -1


class MarginalRevenue(NamedTuple):
    """r'(y) as a table, where r(y) = y θ(y) is what a step of quality brings in at the share y.

    It falls, and is straight between its points and beyond its ends.
    """

    shares: Floats
    values: Floats
    peak_share: float
    """About the y at which r is highest. No best plan sells to more."""
    peak_threshold: float
    """About θ there, which is a natural unit of valuation."""


@lru_cache(maxsize=32)
def marginal_revenue(valuation: Distribution) -> MarginalRevenue:
    """The slope of the concave hull of r, up to just past its peak."""
    if isinstance(valuation, Uniform):
        below = np.array([1.0, 0.5, 0.0])  # r is a parabola, so two chords give its slope exactly
    else:
        below = np.append(1.0, expit(np.arange(19, -14, -0.004)))
    shares, thresholds = 1 - below, valuation.quantile(below)
    revenue = np.append(0.0, shares[1:] * thresholds[1:])
    corners = lower_hull(shares, -revenue)
    slopes = np.repeat(np.diff(revenue[corners]) / np.diff(shares[corners]), np.diff(corners))
    kept = max(int((slopes > 0).sum()) + 2, 2)
    middles = (shares[1:] + shares[:-1]) / 2
    peak = 1 + int(revenue[1:].argmax())
    unit = max(thresholds[peak], 1e-3 * abs(slopes[0])) or 1.0
    return MarginalRevenue(middles[:kept], slopes[:kept], float(shares[peak]), float(unit))


class Allocation(NamedTuple):
    """Each array has a first axis for the supplies that were given, and a second for periods."""

    shares: Floats
    """By product: the share of the period's customers who buy it."""
    shadow_price: Floats
    """By item: the Lagrange multiplier of the limit on its use up to that period."""


class Program:
    """The program of a season, ready to be solved for any supplies.

    `above` is the share of each period's customers who already buy better products.
    """

    def __init__(self, season: ShapingSeason, above: Floats | None = None) -> None:
        self._season, self._order = season, np.argsort(season.quality)
        self._above = np.zeros(len(season.arrivals)) if above is None else above
        self._open = season.arrivals > 0
        self._item_unit = season.usage.max(axis=0) + (season.usage.max(axis=0) == 0)
        self._limited = np.outer(np.cumsum(self._open) > 0, season.usage.any(axis=0))
        self._revenue = marginal_revenue(season.valuation)
        self._money = season.quality.max() * self._revenue.peak_threshold
        if self._open.any():
            self._customers = season.arrivals[self._open].mean() * self._revenue.peak_share
            self._size = season.arrivals[self._open] / self._customers
            self._problem = self._pose()

    def solve(self, supply: Floats) -> Allocation:
        """The best sales for each of several supplies: running totals by period and item."""
        cases, products = len(supply), len(self._order)
        shares, shadow_price = np.zeros((*supply.shape[:2], products)), np.zeros(supply.shape)
        if not self._open.any():
            return Allocation(shares, shadow_price)
        # The rows of limits are in the order of `_pose`: stock, sales, room, expediting.
        stock = self.usable(supply) / (self._item_unit * self._customers)
        first, sales = int(self._limited.sum()), len(self._problem.rise)
        last = first + sales
        limits = np.zeros((cases, len(self._problem.matrix.first) - 1 - sales))
        limits[:, :first] = stock[:, self._limited]
        limits[:, last : last + len(self._size)] = self._size * (1 - self._above[self._open])
        points = minimize(self._problem, limits)
        share = (points.slack[:, first:last] / self._problem.size).reshape(cases, -1, products)
        # The method only nears a bound, and slowly where leaving it would cost next to nothing.
        vanishing = points.shrinking[:, first:last].reshape(share.shape) > 0.25
        share[vanishing & (share < 1e-4 * share.sum(axis=2, keepdims=True))] = 0.0
        shares[:, self._open] = share[..., np.argsort(self._order)]
        shadow_price[:, self._limited] = points.multiplier[:, :first]
        return Allocation(shares, shadow_price * self._money / self._item_unit)

    def usable(self, supply: Floats) -> Floats:
        """The supply, cut at twice what the customers could take so that it keeps to scale."""
        most = 2 * self._season.arrivals.sum() * self._item_unit
        return np.asarray(np.clip(supply, 0.0, most))

    def _pose(self) -> ConvexProblem:
        season, products, items = self._season, len(self._order), len(self._item_unit)
        net_cost, expediting_cost = self._costs()
        expeditable = self._limited & (expediting_cost < np.inf)
        totals, expedited = _number_variables(self._open, products, expeditable)
        before = np.vstack([np.full(products, _ABSENT), totals[:-1]])
        # Each pattern's columns are the last period's totals, this one's, and its expediting.
        own = np.eye(products) - np.eye(products, k=1)  # from y to s
        sold = np.hstack([-np.eye(products), np.eye(products), np.zeros((products, items))])
        pulled = np.hstack([np.zeros((items, 2 * products)), np.eye(items)])
        used = -pulled
        used[:, products : 2 * products] = (season.usage[self._order] / self._item_unit).T @ own
        by_product = np.outer(self._open, np.ones(products, dtype=bool))
        matrix = _repeat(
            np.hstack([before, totals, expedited]),
            (sold, by_product),
            (used, self._limited),
            (-own @ sold, by_product),
            (sold[:1], by_product[:, :1]),
            (-pulled, expeditable),
        )
        cost = np.zeros(products * len(self._size) + int(expeditable.sum()))
        cost[totals[-1]], cost[expedited[expeditable]] = (
            net_cost @ own,
            expediting_cost[expeditable],
        )
        start = np.full(len(cost), 0.1)
        spread = 0.5 * self._revenue.peak_share * np.arange(products, 0, -1) / products
        start[totals[self._open]] = np.outer(np.cumsum(self._size), spread)
        rise = np.diff(season.quality[self._order], prepend=0.0) / season.quality.max()
        return ConvexProblem(
            matrix,
            cost,
            rise=np.tile(rise, len(self._size)),
            size=np.repeat(self._size, products),
            base=np.repeat(self._above[self._open], products),
            shares=self._revenue.shares,
            marginal=self._revenue.values / self._revenue.peak_threshold,
            start=start,
        )

    def _costs(self) -> tuple[Floats, Floats]:
        """Net costs by rising quality, and expediting costs, cut off where none would be paid."""
        season, values = self._season, self._revenue.values
        ceiling = 2 * (abs(values[0]) + values[0] - values[1]) / self._revenue.peak_threshold
        net_cost = np.minimum(season.net_cost[self._order] / self._money, ceiling)
        if season.expediting_cost is None:
            return net_cost, np.full(self._limited.shape, np.inf)
        least_use = np.where(season.usage > 0, season.usage, self._item_unit).min(axis=0)
        cost = season.expediting_cost / self._money
        return net_cost, np.where(cost * least_use < ceiling, cost * self._item_unit, np.inf)


def _number_variables(is_open: Bools, products: int, expeditable: Bools) -> tuple[Ints, Ints]:
    """By period, the columns of Y and of e. A period without customers keeps the Y before it."""
    present = np.hstack([np.outer(is_open, np.ones(products, dtype=bool)), expeditable])
    columns = np.where(present, np.cumsum(present).reshape(present.shape) - 1, _ABSENT)
    return np.maximum.accumulate(columns[:, :products]), columns[:, products:]


def _repeat(columns: Ints, *blocks: tuple[Floats, Bools]) -> Sparse:
    """Stack blocks of rows. Each is a pattern, and which of its rows are wanted in each period."""
    counts, places, values = [], [], []
    for pattern, wanted in blocks:
        row, slot = np.nonzero(pattern)
        kept = wanted[:, row] & (columns[:, slot] != _ABSENT)
        period, entry = np.nonzero(kept)
        count = np.bincount(period * len(pattern) + row[entry], minlength=wanted.size)
        counts.append(count[wanted.ravel()])
        places.append(columns[period, slot[entry]])
        values.append(pattern[row, slot][entry])
    first, column = np.cumsum(np.concatenate([[0], *counts])), np.concatenate(places)
    span = int((column[first[1:] - 1] - column[first[:-1]]).max()) + 1
    return Sparse(first, column, np.concatenate(values), span)
