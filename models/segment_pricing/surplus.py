"""The highest prices at which given choices are incentive compatible.

Segment i, which buys product a(i), must be left a surplus u_i of at least δ, and at least

    u_k + α[i, a(k)] - α[k, a(k)] + δ [a(i) ≠ a(k)]        for each other segment k that buys,

or it would take k's product. The least such surpluses are longest paths (Bellman-Ford). There
are none if a cycle is positive, if a segment that is to buy nothing is owed a surplus, or if a
price would be negative. Everything here works on a batch of choices, one a row.
"""

from typing import NamedTuple

import numpy as np

from ..arrays import Bools, Floats, Ints
from .problem import NONE, PricingProblem

_ROUNDING = 64 * np.finfo(np.float64).eps


class Settled(NamedTuple):
    """For each row of choices."""

    feasible: Bools
    surplus: Floats
    """Of the segments that have chosen."""
    best_other: Floats
    """The best surplus that each later segment could have at these prices; -inf if it has none."""


class Surpluses:
    """Settles the choices of the first few segments, taken in a given order."""

    def __init__(self, problem: PricingProblem, order: Ints) -> None:
        self.margin = problem.margin
        self.rounding = _ROUNDING * float(problem.value.max(initial=0.0))
        self.worth = np.vstack([problem.value[order].T, np.full(len(order), -np.inf)])
        """By option and segment."""

    def settle(self, choice: Ints, earlier: Floats) -> Settled:
        """Add the last column of `choice` to those before it, whose surpluses were `earlier`."""
        depth = choice.shape[1]
        worth, buying = self.worth[choice], choice != NONE
        own = np.where(buying, np.diagonal(worth, axis1=1, axis2=2), 0.0)
        apart = choice[:, :, None] != choice[:, None, :]
        edges = worth[:, :, :depth] - own[:, :, None] + self.margin * apart
        entry = (earlier + edges[:, :-1, -1]).max(axis=1, initial=-np.inf)
        surplus = np.column_stack([earlier, np.maximum(entry, self.margin * buying[:, -1])])
        # Any new cycle runs through the last segment, so its surplus rises only on a positive one.
        limit = own + self.rounding
        limit[:, -1] = np.minimum(limit[:, -1], surplus[:, -1] + self.rounding)
        feasible = self._raise(surplus, edges, limit)
        best_other = (worth[:, :, depth:] + (surplus - own)[:, :, None]).max(axis=1)
        return Settled(feasible, surplus, best_other)

    def _raise(self, surplus: Floats, edges: Floats, limit: Floats) -> Bools:
        """Raise surpluses in place along `edges[row, from, to]`. True where the limits hold."""
        feasible = np.ones(len(surplus), dtype=bool)
        rows = np.arange(len(surplus))
        while rows.size:
            before = surplus[rows]
            after = np.maximum(before, (before[:, :, None] + edges[rows]).max(axis=1))
            surplus[rows], feasible[rows] = after, (after <= limit[rows]).all(axis=1)
            rows = rows[feasible[rows] & (after > before + self.rounding).any(axis=1)]
        return feasible


def best_prices(problem: PricingProblem, choice: Ints) -> Floats | None:
    """The highest price of each product that keeps these choices, or None if no prices do."""
    surpluses, surplus = Surpluses(problem, np.arange(len(choice))), np.empty((1, 0))
    for depth in range(1, len(choice) + 1):
        feasible, surplus, _ = surpluses.settle(choice[None, :depth], surplus)
        if not feasible[0]:
            return None
    price = np.full(problem.value.shape[1], np.inf)
    for segment in np.flatnonzero(choice != NONE):
        paid = problem.value[segment, choice[segment]] - surplus[0, segment]
        price[choice[segment]] = float(f"{max(paid, 0.0):.14g}")  # 9.8, not 9.799999999999999
    return price
