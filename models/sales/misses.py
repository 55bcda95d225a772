"""How far the model's forecasts missed within the history, at several horizons."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy.optimize import nnls

from ..arrays import Floats, Ints
from ..nested_logit.shocks import uncertain_lift
from .grid import SalesGrid
from .lognormal_counts import Residuals, residuals
from .sums import ratio
from .tracking import Tracked

_HORIZONS = (1, 2, 4, 8, 13, 19, 26)
_MOST_CELLS = 150_000
_MOST_VARIANCE = 4.0
_STEPS = (0.7, 0.7, 0.7, 0.7, 0.7, 1.0)


class _Horizon(NamedTuple):
    """Forecasts that were made so many periods before, by series and period."""

    ahead: int
    units: Floats
    mean: Floats
    level_variance: Floats
    terms: Floats
    """What a, b, c and d multiply, in the formula of `variances`."""

    def scored(self, sizes: Floats) -> tuple[Residuals, Floats]:
        variance = np.tensordot(sizes, self.terms, 1) + self.level_variance
        variance = np.minimum(variance, _MOST_VARIANCE)
        return residuals(self.units, self.mean * np.exp(-variance / 2), variance), variance


class Misses:
    """The forecasts of a sample of the series. The slopes made them miss `inflation` too little."""

    def __init__(
        self,
        grid: SalesGrid,
        exposure: Floats,
        lift: Floats,
        tracked: Tracked,
        variance: Floats,
        inflation: float,
    ) -> None:
        rows, self._inflation = _sample(grid), inflation
        self._few = replace(grid, store=grid.store[rows], product=grid.product[rows])
        exposure, squares = exposure[rows], uncertain_lift(lift[rows]) ** 2
        is_known = exposure.cumsum(axis=1) > 0
        self._horizons = []
        for ahead in [each for each in _HORIZONS if each <= grid.periods / 2]:
            first = (grid.periods - ahead) // 4  # the earliest levels rest on too little
            then, now = slice(first, -ahead), slice(first + ahead, None)
            level = tracked.level[rows, then]
            own = variance[rows, None] * np.ones_like(level)
            terms = np.array([own, own * squares[:, now], 1 / level, own * ahead])
            mean = level * exposure[:, now] * is_known[:, then]
            self._horizons.append(
                _Horizon(ahead, grid.units[rows, now], mean, tracked.variance[rows, then], terms)
            )

    def sizes(self) -> Floats:
        """The a, b, c and d of greatest likelihood, by Fisher scoring."""
        sizes = np.array([1.0, 0.0, 0.0, 0.0])
        # A short history cannot tell the terms apart, and would put any variance on any of them.
        is_free = np.array([True, *[len(self._horizons) > 3] * 3])
        for step in _STEPS:
            information, target = np.zeros((4, 4)), np.zeros(4)
            for each in self._horizons:
                (score, weight), variance = each.scored(sizes)
                design = (each.terms * weight).reshape(4, -1) * is_free[:, None]
                excess = ratio(self._inflation * score**2, weight) - 1
                information += design @ design.T
                target += design @ (weight * (variance - each.level_variance) + excess).ravel()
            if not information.any():
                break
            scale = np.sqrt(information.diagonal() + 1e-12)
            root = np.linalg.cholesky(information / np.outer(scale, scale) + 1e-6 * np.eye(4))
            sizes += step * (nnls(root.T, np.linalg.solve(root, target / scale))[0] / scale - sizes)
        sizes[0] = max(sizes[0], 0.5)  # hindsight leaves v, so foresight can hardly leave less
        return sizes

    def correlations(self, sizes: Floats) -> tuple[Floats, Floats]:
        """Those of the shocks of the present, and of drift. NaN stands for one that no pair shows.

        Each is for pairs of series that share nothing, a store, and a product.
        """
        if not self._horizons:
            return np.full(3, np.nan), np.full(3, np.nan)
        sums = np.array([self._products(each, sizes) for each in self._horizons])
        is_shown = (sums[..., 1] > 1e-9 * sums[:, 3:, 1]).any(axis=0)
        covariances = np.where(is_shown, ratio(sums[..., 0], sums[..., 1]), np.nan)
        present = growth = covariances.mean(axis=0)
        if len(self._horizons) > 3:
            ahead = np.array([each.ahead for each in self._horizons])
            centred = ahead - ahead.mean()
            if (slope := centred @ covariances / (centred @ centred))[3] > 0:
                present, growth = present - slope * ahead.mean(), slope
        return ratio(present[:3], present[3], np.nan), ratio(growth[:3], growth[3], np.nan)

    def _products(self, horizon: _Horizon, sizes: Floats) -> Floats:
        """The two sums whose ratio is each covariance, and then those of the variance."""
        errors, variance = horizon.scored(sizes)
        groups = self._few.everything, self._few.stores, self._few.products
        pairs = np.array([errors.pairs(each).sum(axis=(1, 2)) for each in groups])
        pairs[0] -= pairs[1] + pairs[2]
        alone = (errors.weight**2 * variance).sum(), (errors.weight**2).sum()
        return np.vstack([pairs * (self._inflation, 1), alone])


def _sample(grid: SalesGrid) -> Ints:
    """The series of some stores and some products, so that many pairs share one or the other."""
    share, rng = _MOST_CELLS / grid.units.size, np.random.default_rng(0)
    stores = max(np.sqrt(share) * grid.stores.count, 8)
    rows = np.flatnonzero(rng.permutation(grid.stores.count)[grid.store] < stores)
    order = np.argsort(rng.permutation(grid.products.count)[grid.product[rows]], kind="stable")
    return np.sort(rows[order[: _MOST_CELLS // grid.periods + 1]])
