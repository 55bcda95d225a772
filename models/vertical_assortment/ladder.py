"""The products, and what each step from one to a better one earns.

An assortment is a chain of steps that starts from buying nothing. Each step has a key: its
threshold Δr / Δq at given prices, and its slope Δc / Δq at free ones. A chain's profit is the sum
of its steps only if their keys rise; otherwise some product in it is nobody's best.
"""

from dataclasses import dataclass, replace
from typing import NamedTuple, Self

import numpy as np

from ..arrays import Floats, Ints
from ..distributions import Distribution
from ..quality.choice import shares, upgrade_share
from ..quality.thresholds import thresholds_for


@dataclass(frozen=True)
class Ladder:
    """Products that compete for the same customers, one array entry each."""

    valuation: Distribution
    arrivals: float
    quality: Floats
    cost: Floats
    fixed_cost: Floats
    list_price: Floats | None = None
    """None if prices are free."""

    def __len__(self) -> int:
        return len(self.quality)

    def only(self, products: Ints) -> Self:
        """The ladder of just these products."""
        return replace(
            self,
            quality=self.quality[products],
            cost=self.cost[products],
            fixed_cost=self.fixed_cost[products],
            list_price=None if self.list_price is None else self.list_price[products],
        )

    def shares(self, price: Floats) -> Floats:
        """The share of customers who buy each product. One not on sale has an infinite price."""
        return shares(self.valuation, self.quality, price, self.cost)

    def profit(self, price: Floats) -> float:
        """The mean profit at these prices."""
        listed = price < np.inf
        margin = self.shares(price)[listed] * (price - self.cost)[listed]
        return float(self.arrivals * margin.sum() - self.fixed_cost[listed].sum())


class StepsInto(NamedTuple):
    """The steps up to one node that could be in a best chain."""

    start: Ints
    key: Floats
    profit: Floats
    """What the step earns, less the fixed cost of the product that it reaches."""


class Steps:
    """A ladder as a network. Node 0 is buying nothing, and the products follow by quality."""

    def __init__(self, ladder: Ladder) -> None:
        self._ladder = ladder
        self._order = np.argsort(ladder.quality, kind="stable")
        self._quality, self._cost, self._fixed_cost = (
            self._by_node(values) for values in (ladder.quality, ladder.cost, ladder.fixed_cost)
        )
        self._price = None if ladder.list_price is None else self._by_node(ladder.list_price)
        self.nodes = len(ladder) + 1

    def into(self, node: int) -> StepsInto:
        """The steps that end at a node. One that earns nothing is in no best chain."""
        ladder = self._ladder
        start = np.arange(np.searchsorted(self._quality, self._quality[node]))
        rise = self._quality[node] - self._quality[start]
        d_cost = self._cost[node] - self._cost[start]
        if self._price is None:
            key = d_cost / rise
            gain = rise * thresholds_for(ladder.valuation).gain(key, among=self.nodes**2 // 2)
        else:
            d_price = self._price[node] - self._price[start]
            rising = (d_price >= 0) & (d_price > d_cost)
            start, rise, d_cost, d_price = (
                start[rising],
                rise[rising],
                d_cost[rising],
                d_price[rising],
            )
            key = d_price / rise
            gain = upgrade_share(ladder.valuation, key, rise, self._price[node]) * (
                d_price - d_cost
            )
        earns = gain > 0
        profit = ladder.arrivals * gain[earns] - self._fixed_cost[node]
        return StepsInto(start[earns], key[earns], profit)

    def products(self, nodes: list[int]) -> Ints:
        """The products at these nodes, by rising quality."""
        return self._order[np.sort(np.array(nodes, dtype=np.int64)) - 1]

    def _by_node(self, values: Floats) -> Floats:
        return np.append(0.0, values[self._order])


class Counting:
    """How a search keeps to a cap: column k of its values is for chains of at most k products.

    Without a cap there is one column, which a step does not change.
    """

    def __init__(self, cap: int | None) -> None:
        self.columns = 1 if cap is None else cap + 1
        self.per_step = int(cap is not None)

    def extend(self, before: Floats, profit: Floats) -> Floats:
        """The values of chains, one a row, after one more step each."""
        after = np.full(before.shape, -np.inf)
        after[:, self.per_step :] = before[:, : self.columns - self.per_step] + profit[:, None]
        return after
