"""The items of each order taken together, and what their carriage costs at a review period."""

import numpy as np

from ..arrays import Bools, Floats, Ints
from .records import Family, Records, keeping
from .terms import OrderTerms

TINY = 1e-12
"""Stands in for no demand at all, so that ratios stay finite."""
_SPREAD = np.array([-1.28, -0.52, 0.0, 0.52, 1.28])[:, None]  # five normal quantiles
_INTERVALS = 40


class OrderGroups:
    """Arrays are by group. Rates are for one period of mean demand.

    Attributes:
        base: The least review period.
        is_free: Whether its policy is the planner's to choose.
        periods_left: Those in which an order can arrive.
        life: The shortest shelf life.
        allowance: The units of an order that it can count on.
    """

    def __init__(self, items: Records, terms: OrderTerms, periods: int) -> None:
        self._items, self._terms, self._periods = items, terms, periods
        self.size = terms.total(items, np.ones(len(items)))
        self.base: Ints = self.highest(items["review_period"]).astype(np.int64)
        self.is_free: Bools = self.highest(items["family"]) == Family.BEST
        self.periods_left = np.maximum(periods - self.highest(items["lead_time"]), 1)
        self.life = -self.highest(np.where(keeping(items), -np.inf, -items["shelf_life"]))
        self.allowance = terms.allowance(items)
        self.units = self._rate(1 / items["good_share"])
        self.weight, self._value = self._rate(items["weight"]), self._rate(items["cost"])
        self._holding = self._rate(items["holding_cost"])

    def highest(self, values: Floats) -> Floats:
        """The highest over each group's items."""
        highest = np.full(len(self._terms.supplier), -np.inf)
        np.maximum.at(highest, self._items["group"], values)
        return highest

    def carriage(self, review: Ints) -> tuple[Floats, Bools]:
        """A period's cost of carriage above the least rate, and whether loads are filled for it."""
        as_they_come, filled = self._as_they_come(review), self._filled(review)
        fills = filled < as_they_come
        return np.minimum(filled, as_they_come).clip(0) * (self.units > TINY), fills

    def economic_multiple(self, most: Ints) -> Ints:
        """The multiple of the base at which carriage and cycle stock cost least."""
        steps = np.unique(np.round(np.geomspace(1, most.max(), _INTERVALS))).astype(np.int64)
        tried = np.minimum(steps[:, None], most)
        cost = [self.carriage(each)[0] + self._holding * each / 2 for each in tried * self.base]
        return np.asarray(tried[np.argmin(cost, axis=0), np.arange(len(most))])

    def _as_they_come(self, review: Ints) -> Floats:
        """A least value stretches the time between orders, and holds half of what it adds."""
        terms, items = self._terms, self._items
        least = self.highest(items["min_value"]) * (self.size > 1)
        interval = np.maximum(np.minimum(least / self._value, self._periods), review)
        sd = np.sqrt(terms.total(items, items["variance"] * items["weight"] ** 2) * review)
        weight = self.weight * interval
        each = terms.carriage(np.maximum(weight + sd * _SPREAD, TINY)).mean(axis=0)
        orders = np.ceil(self.periods_left / interval) / self.periods_left
        excess = each - terms.least_rate * weight
        return np.asarray(orders * excess + self._holding * (interval - review) / 2)

    def _filled(self, review: Ints) -> Floats:
        """Infinite where a load would be more than can be had, or sold in time."""
        terms, load = self._terms, self._terms.full_load
        lasts = load / self.weight
        interval, loads = np.maximum(lasts, review), np.round(review / lasts.clip(TINY)).clip(1)
        excess = terms.carriage(loads * load) - terms.least_rate * loads * load
        held = (lasts - np.minimum(lasts, review) / 2) / 2
        able = (load > 0) & self.is_free & (lasts * self.units <= self.allowance)
        able &= 2 * interval <= np.minimum(self.life, self.periods_left)
        return np.where(able, excess / interval + self._holding * held, np.inf)

    def _rate(self, by_unit: Floats) -> Floats:
        return self._terms.total(self._items, self._items["mean"] * by_unit).clip(TINY)
