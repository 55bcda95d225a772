"""Each series' level, as that of the chain times those of its product, its store and itself."""

from typing import NamedTuple

import numpy as np

from ..arrays import Floats
from ..groups import Groups
from .grid import SalesGrid
from .levels import LevelEvidence
from .sums import ratio

_HORIZON = 13
"""LevelEvidence are chosen to forecast this many periods."""
_OUTLIER = 2.5  # in standard deviations


class Tracked(NamedTuple):
    """By series and period: how things stood after it."""

    level: Floats
    """Mean sales at an exposure of 1."""
    variance: Floats
    """Of the level's logarithm."""


def track(grid: SalesGrid, exposure: Floats, base: Floats, variance: Floats) -> Tracked:
    """Follow the levels. `base` is a rough level, and `variance` is by product, in logs.

    Periods are weighted as under a negative binomial likelihood, so a promotion that sells a
    hundred times the usual does not count a hundred times.
    """
    size = (grid.units.sum(axis=1) + 0.5) / (exposure.sum(axis=1) + 1e-3)
    variance, usual = variance[grid.product, None], base * exposure
    worth = 1 / (1 + variance * size[:, None] * exposure)
    most = usual * np.exp(_OUTLIER * np.sqrt(variance)) + _OUTLIER * np.sqrt(usual) + 3
    units, exposure = _evened(grid, worth * grid.units, worth * most), worth * exposure
    expected, weight = _prior(grid, units.sum(axis=1), exposure.sum(axis=1))
    size = (units.sum(axis=1) + weight) / (exposure.sum(axis=1) + weight / expected)
    exposure, level = exposure * size[:, None], size[:, None] * np.ones(grid.periods)
    seen = exposure
    for groups in _stages(grid):
        ones = np.ones(groups.count)
        shared = LevelEvidence(groups.sum(units), groups.sum(exposure), ones, ones)
        blend = shared.best_blend(_HORIZON)
        level *= shared.path(blend)[groups.of]
        exposure = exposure * ((shared.units + 1) / (shared.exposure + 1))[groups.of]
    own = LevelEvidence(units, exposure, expected / size, weight)
    blend = own.best_blend(_HORIZON)
    evidence = LevelEvidence(units, seen, own.prior, weight).effective_exposure(blend)
    return Tracked(level * own.path(blend), np.log1p(1 / evidence))


def _evened(grid: SalesGrid, units: Floats, most: Floats) -> Floats:
    """Spread what sold beyond `most` over the product's history. It may recur, but at any time."""
    capped = np.minimum(units, most)
    whole, kept = (grid.products.total(each.sum(axis=1)) for each in (units, capped))
    return capped * ratio(whole, kept, 1.0)[:, None]


def _stages(grid: SalesGrid) -> list[Groups]:
    """The groups that have more than one series, and are not all alike."""
    if grid.products.count > 1 and grid.stores.count > 1:
        return [grid.everything, grid.products, grid.stores]
    return [grid.everything] if len(grid.store) > 1 else []


def _prior(grid: SalesGrid, units: Floats, exposure: Floats) -> tuple[Floats, Floats]:
    """By series: its store's size times its product's popularity, and the units that is worth."""
    expected = np.ones(len(units))
    for groups in [grid.products, grid.stores] * 8:
        expected *= (groups.total(units) + 0.5) / (groups.total(exposure * expected) + 0.5)
    mean, freedom = exposure * expected, len(units) - grid.stores.count - grid.products.count + 1
    if freedom < 1:
        return expected, np.full(len(units), 0.5)
    squares = ratio((units - mean) ** 2, mean).sum() * len(units) / freedom - len(units)
    spread = (freedom * max(float(ratio(squares, mean.sum())), 0.0) + 4 * 0.3) / (freedom + 4)
    return expected, np.full(len(units), np.clip(1 / spread, 0.5, 50))
