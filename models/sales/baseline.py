"""What would have sold at usual prices: all that the slopes must not be credited with."""

import numpy as np

from ..arrays import Floats
from .grid import SalesGrid
from .sums import discounted, ratio

_HALF_LIFE = 12.0
_LEAST_LAPS = 4


class Baseline:
    """A smoother: an effect for each series, a slow trend for each product, and short seasons."""

    def __init__(self, grid: SalesGrid, weight: Floats) -> None:
        self._grid, self._weight = grid, weight
        self._nearby = _around(grid.products.sum(weight))
        self._places = [
            cycle.places[: grid.periods]
            for cycle in grid.cycles
            if grid.periods >= _LEAST_LAPS * cycle.length
        ]

    def of(self, values: Floats) -> Floats:
        """The part of some values, by series and period, that it explains."""
        grid, weight = self._grid, self._weight
        fitted = self._by_series(values) + np.zeros(grid.periods)
        for places in self._places:
            rest = np.bincount(places, (weight * (values - fitted)).sum(axis=0))
            fitted += ratio(rest, np.bincount(places, weight.sum(axis=0)))[places]
        nearby = _around(grid.products.sum(weight * (values - fitted)))
        fitted += ratio(nearby, self._nearby + 1.0)[grid.product]
        return np.asarray(fitted + self._by_series(values - fitted))

    def without(self, values: Floats) -> Floats:
        """What it leaves."""
        return values - self.of(values)

    def _by_series(self, values: Floats) -> Floats:
        return ratio((self._weight * values).sum(axis=1), self._weight.sum(axis=1))[:, None]


def periods_used(periods: Floats) -> Floats:
    """The degrees of freedom that the baseline takes from a product with so many periods."""
    return np.maximum(periods / (2 * _HALF_LIFE), 1.0)


def _around(values: Floats) -> Floats:
    later = discounted(values[:, ::-1], _HALF_LIFE)[:, ::-1]
    return np.asarray(discounted(values, _HALF_LIFE) + later - values)
