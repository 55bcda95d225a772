"""A seller's choice among some prices for each product, as an `AssortmentProblem`.

For logit customers and goods supplied on demand it is the seller's own problem. The cost of stock
enters by its tangent at the present plan, and other customers by their mixed logit stand-in.
"""

from typing import NamedTuple

import numpy as np
from scipy.special import wrightomega

from ..arrays import Bools, Floats, Ints
from ..assortment.problem import SLACK, AssortmentProblem
from ..logit import shares_by_group
from .firm_profit import FirmProfit
from .mixed_logit import MixedLogit

_MOST_UTILITY = 200.0
"""Over the rest of the market's. Beyond it, a type gets more noise so that weights stay finite."""
_TANGENT = 0.1
"""The share of demand across which the slope is taken, so as to smooth whole units of stock."""


class PriceOptions(NamedTuple):
    """The problem's products are the price groups of some offers."""

    problem: AssortmentProblem
    offers: Ints
    group: Ints
    """By offer of `offers`."""
    points: Floats
    """By option: its price, which is infinite for staying off sale."""
    present: Ints
    """The options nearest to the plan from which it was built."""
    is_exact: bool
    """Whether no weight had to be cut."""

    def prices(self, chosen: Ints, price: Floats) -> Floats:
        """All offers' prices, with these options taken."""
        price = price.copy()
        price[self.offers] = self.points[chosen][self.group]
        return price


def price_options(
    profit: FirmProfit, price: Floats, offers: Ints, points: Floats, *, chooses_range: bool
) -> PriceOptions:
    """`points` has a row of prices for each of `offers`, alike within a price group.

    If the range is chosen too, the offers are all that one seller may list.
    """
    types, rules = profit.types, profit.game.rules
    assert types is not None
    _, firsts, group = np.unique(rules.price_group[offers], return_index=True, return_inverse=True)
    points = np.column_stack([np.full(len(offers), np.inf), -np.sort(-points, axis=1)])
    is_option = np.ones((len(firsts), points.shape[1]), dtype=np.bool_)
    is_option[:, 0] = chooses_range & ~rules.required[offers[firsts]]
    is_option[:, 1:] = points[firsts, 1:] < points[firsts, :-1]
    apart = np.abs(
        np.minimum(points[firsts], 1e300) - np.minimum(price[offers[firsts], None], 1e300)
    )
    column = np.where(is_option, apart, np.inf).argmin(axis=1)
    terms = _Terms(profit, types, price, offers, group, points)
    gain, fixed_cost = terms.gains(column)
    use = np.zeros((*is_option.shape, 2))
    use[:, 1:] = (
        chooses_range * np.column_stack([1 + 0 * firsts, rules.space[offers[firsts]]])[:, None]
    )
    problem = AssortmentProblem(
        np.append(0, np.cumsum(is_option.sum(axis=1))),
        gain[is_option],
        terms.weight[is_option],
        fixed_cost[is_option],
        use[is_option],
        np.array([rules.max_products[offers[0]], rules.shelf_space[offers[0]] * SLACK]),
        terms.base_gain,
        np.ones(len(types.arrivals)),
    )
    present = (np.cumsum(is_option) - 1).reshape(is_option.shape)[np.arange(len(firsts)), column]
    return PriceOptions(problem, offers, group, points[firsts][is_option], present, terms.is_exact)


class _Terms:
    """Weights and gains by price group, column of `points` and type. All else weighs 1."""

    def __init__(
        self,
        profit: FirmProfit,
        types: MixedLogit,
        price: Floats,
        offers: Ints,
        group: Ints,
        points: Floats,
    ) -> None:
        self._profit, self._offers, self._group, self._points = profit, offers, group, points
        row = np.full(len(price), -1)
        row[offers] = np.arange(len(offers))
        rest, chosen = types.only(row[types.offer] < 0), types.only(row[types.offer] >= 0)
        shares = shares_by_group(rest.utility(price), rest.type, rest.outside, rest.noise_scale)
        margin = np.where(profit.ours & (price < np.inf), price - profit.game.cost, 0.0)
        earned = shares.inside * rest.units * margin[rest.offer]
        self.base_gain = types.arrivals * np.bincount(rest.type, earned, len(types.arrivals))
        self._row, self._type = row[chosen.offer], chosen.type
        surplus = chosen.worth[:, None] - chosen.units[:, None] * points[self._row]
        utility = (surplus - shares.inclusive_value[self._type, None]) / types.noise_scale[
            self._type, None
        ]
        top = np.full(len(types.arrivals), _MOST_UTILITY)
        np.maximum.at(top, self._type, utility.max(axis=1))
        self.is_exact = bool(top.max() == _MOST_UTILITY)
        odds = np.exp(utility * (_MOST_UTILITY / top)[self._type, None])
        self._sold = odds * (types.arrivals[self._type] * chosen.units)[:, None]
        self.weight = self._by_group(odds)

    def gains(self, column: Ints) -> tuple[Floats, Floats]:
        """The gains and fixed costs, where each group is now in its `column`."""
        present = self.weight[np.arange(len(column)), column]
        others = 1 + np.maximum(present.sum(axis=0) - present, 0.0)
        total = (others[:, None] + self.weight)[self._group[self._row], :, self._type]
        demand = np.zeros(self._points.shape)
        np.add.at(demand, self._row, self._sold / total)
        at = self._offers[:, None], self._points[:, 1:], demand[:, 1:]
        margin, fixed = np.zeros(demand.shape), np.zeros(demand.shape)
        margin[:, 1:] = self._profit.slope_in_demand(*at, _TANGENT)
        fixed[:, 1:] = self._profit.game.fixed_cost[at[0]]
        if self._profit.is_stocked:
            fixed[:, 1:] = margin[:, 1:] * at[2] - self._profit.earnings(*at)
        fixed_cost = np.zeros(self.weight.shape[:2])
        np.add.at(fixed_cost, self._group, fixed)
        return self._by_group(self._sold * margin[self._row]), fixed_cost

    def _by_group(self, values: Floats) -> Floats:
        shape = self._group.max() + 1, len(self.base_gain)
        cell = np.ravel_multi_index((self._group[self._row], self._type), shape)
        sums = [np.bincount(cell, each, shape[0] * shape[1]).reshape(shape) for each in values.T]
        return np.stack(sums, axis=1).astype(np.float64)


def price_points(
    profit: FirmProfit, price: Floats, offers: Ints, most: int
) -> tuple[Floats, Bools]:
    """For each offer: `most` prices, those next to its own, and whether the best is among them.

    Profit rises with a margin under μ + R for every type, and falls with one over it for every
    type. R, the margin that a type brings, is at most μ W(Σ exp(u - 1)) with utilities u at cost.
    """
    game, types, rules = profit.game, profit.types, profit.game.rules.only(offers)
    assert types is not None
    free, cost = profit.free[offers], game.cost[offers]
    if not free.any():
        return price[offers, None], ~free
    rivals, ours = types.only(~profit.ours[types.offer]), types.only(profit.ours[types.offer])
    noise = types.noise_scale
    rest = shares_by_group(
        rivals.utility(price), rivals.type, rivals.outside, noise
    ).inclusive_value
    whole = shares_by_group(ours.utility(game.cost), ours.type, rest - 700 * noise, noise)
    widest = (
        noise * (1 + wrightomega(np.minimum((whole.inclusive_value - rest) / noise, 1e4) - 1))
    ).max()
    lowest = np.where(np.isnan(game.list_price), game.rules.max_price, game.list_price)
    can_lose = (profit.ours & (lowest < game.cost)).any()
    ends = np.array([0 * cost if can_lose else cost + noise.min(), cost + widest])
    low, high = _by_group(np.clip(ends, rules.min_price, rules.max_price), rules.price_group)
    steps, now = np.linspace(0, 1, most), price[offers, None]
    if not rules.endings.fractions:
        points = np.hstack([low[:, None] + np.outer(high - low, steps), now])
        return np.where(free[:, None], points, now), ~free | (rules.min_price == rules.max_price)
    first, last = rules.endings.rank(low), rules.endings.rank(rules.endings.above(high))
    spread = first[:, None] + np.outer(last - first, steps).round()
    points = rules.endings.price(np.hstack([spread, rules.endings.rank(now) + np.arange(-1, 2)]))
    points = np.clip(points, rules.min_price[:, None], rules.max_price[:, None])
    return np.where(free[:, None], points, now), ~free | (last - first < most)


def _by_group(ends: Floats, group: Ints) -> Floats:
    """Each offer's two ends, widened to those of its price group."""
    place = np.unique(group, return_inverse=True)[1]
    low, high = np.full(len(group), np.inf), np.zeros(len(group))
    np.minimum.at(low, place, ends[0])
    np.maximum.at(high, place, ends[1])
    return np.array([low[place], high[place]])
