"""Beam search over two prices, for a profit with a small peak for every choice of whole stocks.

Such a profit is the upper envelope of smooth functions, so a lattice point near the highest peak is
nearly as high. The search scans a grid, keeps a beam of the best points, and halves the lattice
around all of them together. Points are kept as positions in the two grids, which may be fractions.
"""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import product
from typing import NamedTuple

import numpy as np

from ..arrays import Floats
from ..distributions import Distribution
from ..mip import Deadline
from .shop import Item, PricePair

PairFunction = Callable[[Floats, Floats], Floats]

_BEAM = 64
_LINES = 10  # of the lattice in each direction, whose best points are also kept
_MOST_SCANNED = 512  # prices of one item
_LEAST_HALVINGS, _MOST_HALVINGS = 5, 18
_NEIGHBOURS = np.array(list(product((-1.0, 0.0, 1.0), repeat=2)))
_LOWER_TAIL = 0.5 ** np.arange(7.0, 16.0, 2.0)
_UPPER_TAIL = 1 - 0.5 ** np.concatenate([np.arange(7.0, 12.0, 0.5), np.arange(12.0, 51.0, 2.0)])


class PriceGrid(NamedTuple):
    """Rising prices. Every kink and jump of demand is among them."""

    prices: Floats
    complete: bool
    """Whether the best price is sure to be one of them, and not between two."""


def price_grid(item: Item, *valuations: Distribution, steps: int) -> PriceGrid:
    """The item's list price, or else prices that cut each valuation into `steps` equal shares."""
    if item.list_price is not None:
        return PriceGrid(np.array([item.list_price]), complete=True)
    levels = np.concatenate([np.linspace(0.0, 1.0, steps + 1), _LOWER_TAIL, _UPPER_TAIL])
    points = np.concatenate(
        [each.quantile(levels) if each.atoms is None else each.atoms for each in valuations]
    )
    points = np.maximum(points[points < np.inf], 0.0)
    complete = all(each.atoms is not None for each in valuations)
    # An item that cannot pay is best priced where nobody wants it.
    out_of_reach = max(1.05 * points.max(), item.cost)
    return PriceGrid(np.union1d(points, [out_of_reach]), complete)


@dataclass
class PairSearch:
    """A search for the primary's and the secondary's price."""

    profit: PairFunction
    ceiling: PairFunction
    """An upper bound on profit that is quick to work out."""
    grids: tuple[PriceGrid, PriceGrid]
    gap: float
    deadline: Deadline

    def __post_init__(self) -> None:
        self.finished = True
        self._sizes = np.array([len(grid.prices) for grid in self.grids])
        self._points, self._values = np.empty((0, 2)), np.empty(0)

    def run(self) -> PricePair:
        """The best prices found. `finished` says whether time allowed the whole search."""
        stride = 2 ** np.ceil(np.log2(np.maximum(self._sizes / _MOST_SCANNED, 1)))
        ends = self._sizes - 1
        self._scan(*(np.append(np.arange(0, e, s), e) for e, s in zip(ends, stride, strict=True)))
        if stride.max() > 1:
            self._scan_each_price()
        finest = np.array([float(grid.complete) for grid in self.grids])
        for halving in range(1, _MOST_HALVINGS):
            if self._is_late():
                break
            step = np.maximum(stride / 2**halving, finest)
            near = self._points[:, None] + step * _NEIGHBOURS
            points, place = np.unique(
                np.clip(near.reshape(-1, 2), 0, ends), axis=0, return_inverse=True
            )
            around_best = self._try(points)[place.ravel()[: len(_NEIGHBOURS)]]
            if halving > _LEAST_HALVINGS and self._is_flat(around_best):
                break
        return PricePair(*(float(price[0]) for price in self._prices(self._points[:1])))

    def _scan(self, first: Floats, second: Floats) -> None:
        """Try every pair of these positions whose ceiling could earn it a place in the beam."""
        points = np.stack(np.meshgrid(first, second), axis=-1).reshape(-1, 2)
        ceiling = self.ceiling(*self._prices(points))
        order, done = np.argsort(-ceiling, kind="stable"), 0
        while done < len(order):
            if len(self._values) >= _BEAM and ceiling[order[done]] <= self._values[_BEAM - 1]:
                return
            if done and self._is_late():
                return
            self._try(points[order[done : 2 * done + _BEAM]])
            done = 2 * done + _BEAM

    def _scan_each_price(self) -> None:
        """Many atoms make profit too rough for a thinned grid, so try them all, an item a turn."""
        first, second = (np.arange(size, dtype=np.float64) for size in self._sizes)
        for _ in range(2):
            self._scan(first, np.unique(self._points[:8, 1]))
            self._scan(np.unique(self._points[:8, 0]), second)

    def _try(self, points: Floats) -> Floats:
        """The profit at each point. The best of them join the beam."""
        profit = self.profit(*self._prices(points))
        values = np.concatenate([self._values, profit])
        # The price of an item that does not sell makes a ridge, which must not fill the beam.
        ranked = np.unique(-values, return_index=True)[1]
        points, values = np.concatenate([self._points, points])[ranked], values[ranked]
        firsts = (np.sort(np.unique(line, return_index=True)[1])[:_LINES] for line in points.T)
        kept = np.unique(np.concatenate([np.arange(min(_BEAM, len(values))), *firsts]))
        self._points, self._values = points[kept], values[kept]
        return profit

    def _prices(self, points: Floats) -> tuple[Floats, Floats]:
        first, second = (
            np.interp(positions, np.arange(len(grid.prices)), grid.prices)
            for positions, grid in zip(points.T, self.grids, strict=True)
        )
        return first, second

    def _is_flat(self, values: Floats) -> bool:
        """A peak is flat, so profit must settle well within the gap for prices to settle too."""
        return bool(np.ptp(values) <= self.gap / 1000 * abs(self._values[0]))

    def _is_late(self) -> bool:
        self.finished = self.finished and not self.deadline.passed
        return not self.finished
