"""How much more, or less, each store responds to prices and features than the chain."""

import numpy as np

from ..arrays import Floats
from .baseline import Baseline
from .grid import SalesGrid
from .lognormal_counts import Residuals
from .sums import ratio

_FEWEST_STORES = 3
_FEWEST_PERIODS = 10
_RANGE = 0.3, 2.0


def responsiveness(grid: SalesGrid, lift: Floats, errors: Residuals) -> Floats:
    """By store: a factor on its lifts, shrunk to 1. It is 1 unless the stores clearly differ.

    Each store's residuals, less what all stores shared, are regressed on its lifts. The variance of
    the true factors is what chance leaves unexplained (DerSimonian and Laird, 1986).
    """
    (score, weight), stores, products = errors, grid.stores, grid.products
    moved = Baseline(grid, weight).without(lift)
    own = score - weight * ratio(products.total(score), products.total(weight))
    by_period, information = stores.sum(moved * own), stores.sum(weight * moved**2)
    is_shown = np.count_nonzero(information > 1e-9, axis=1) >= _FEWEST_PERIODS
    factors, count = np.ones(stores.count), int(is_shown.sum())
    if count < _FEWEST_STORES:
        return factors
    by_period, information = by_period[is_shown], information[is_shown]
    total = information.sum(axis=1)
    slope = by_period.sum(axis=1) / total
    clustered = np.square(by_period - slope[:, None] * information).sum(axis=1) / total**2
    precision = 1 / np.maximum(clustered, (1 - 1 / count) / total)
    slope -= np.average(slope, weights=precision)
    chance = count + np.sqrt(2 * count)  # the mean of χ², and one sd
    spread = max(float(precision @ slope**2) - chance, 0.0) / precision.sum()
    factors[is_shown] += slope * spread / (spread + 1 / precision)
    return np.clip(factors, *_RANGE)
