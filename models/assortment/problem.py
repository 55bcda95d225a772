"""Assortment optimization under the mixed multinomial logit, with a finite choice for each product.

Each product takes exactly one of its options: a price, or staying off sale. With x marking them,

    profit = Σ over types of (base_gain + Σ gain x) / (base_weight + Σ weight x) - Σ fixed_cost x.

An option's weight is the logit's exp(utility), and its gain is arrivals × margin × weight.
"""

import math
from typing import NamedTuple

import numpy as np

from ..arrays import Bools, Floats, Ints

SLACK = 1 + 1e-9
"""Limits are met to this factor, so that 0.1 + 0.2 fits into 0.3."""


class AssortmentProblem(NamedTuple):
    """Options come product by product. A product's first option uses least of the limits."""

    first: Ints
    """Where each product's options start, and then their number."""
    gain: Floats
    """By option and type, as is `weight`."""
    weight: Floats
    fixed_cost: Floats
    use: Floats
    """By option: the products that it lists, and the space that they take."""
    limit: Floats
    """The most of each that all may use together."""
    base_gain: Floats
    """By type: the terms of what is on sale whatever is chosen, the outside option included."""
    base_weight: Floats

    @property
    def product(self) -> Ints:
        """Whose each option is."""
        return np.repeat(np.arange(len(self.first) - 1), np.diff(self.first))

    def profit(self, chosen: Ints) -> float:
        """The profit of one option for each product."""
        gain = self.base_gain + self.gain[chosen].sum(axis=0)
        weight = self.base_weight + self.weight[chosen].sum(axis=0)
        return float((gain / weight).sum() - self.fixed_cost[chosen].sum())

    def log_plans(self) -> float:
        """The logarithm of the number of plans, within the limits or not."""
        return float(np.log(np.diff(self.first)).sum())

    def only(self, options: Bools) -> tuple["AssortmentProblem", Ints]:
        """The problem with these options, at least one for each product, and those that it keeps.

        A product that is left with one option becomes part of the base.
        """
        counts = np.add.reduceat(options.astype(np.int64), self.first[:-1])
        settled = options & (counts == 1)[self.product]
        kept = np.flatnonzero(options & ~settled)
        base_weight = self.base_weight + self.weight[settled].sum(axis=0)
        smaller = AssortmentProblem(
            np.append(0, np.cumsum(counts[counts > 1])),
            self.gain[kept],
            self.weight[kept],
            self.fixed_cost[kept],
            self.use[kept],
            self.limit - self.use[settled].sum(axis=0),
            self.base_gain + self.gain[settled].sum(axis=0),
            base_weight,
        )
        return smaller, kept


def best_of_all(problem: AssortmentProblem) -> Ints | None:
    """The best plan, by enumeration; None if none is within the limits."""
    types = len(problem.base_gain)
    terms = np.column_stack([problem.gain, problem.weight, problem.fixed_cost, problem.use])
    totals = np.concatenate([problem.base_gain, problem.base_weight, np.zeros(3)])[None]
    counts = np.diff(problem.first)
    for start, count in zip(problem.first, counts, strict=False):
        totals = (totals[:, None] + terms[start : start + count]).reshape(-1, terms.shape[1])
    profit = (totals[:, :types] / totals[:, types:-3]).sum(axis=1) - totals[:, -3]
    profit[(totals[:, -2:] > problem.limit).any(axis=1)] = -math.inf
    if profit.max() == -math.inf:
        return None
    place, chosen = int(profit.argmax()), problem.first[:-1].copy()
    for product in reversed(range(len(counts))):
        place, offset = divmod(place, int(counts[product]))
        chosen[product] += offset
    return chosen
