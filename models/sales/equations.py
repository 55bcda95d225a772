"""The normal equations of one Gauss-Newton step for the slopes and the nest coefficient.

The unknowns are each slot's slopes, and then the nest coefficient. A slot is one of the best
sellers, or all other products together. Residuals are split into each store and period's mean and
the differences from it. The differences show what a product takes from its rivals, whatever befell
the store that week. The means show how the category grows, and count for less the more they vary.
"""

from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Ints
from ..groups import Groups
from .baseline import Baseline
from .grid import SalesGrid
from .lognormal_counts import Residuals
from .nest import NestTerms
from .sums import ratio


class Weights(NamedTuple):
    """One over the variance of each residual, with what stores share counted once for each."""

    row: Floats
    """By series and period."""
    mean: Floats
    """By store and period: that of the weighted mean of its rows."""

    @classmethod
    def of(cls, grid: SalesGrid, errors: Residuals, inflation: float) -> "Weights":
        """From the covariances of these residuals, which the fit has made `inflation` too small."""
        by_product = errors.pairs(grid.products).sum(axis=2)
        by_store = errors.pairs(grid.stores).sum(axis=(1, 2))
        apart = errors.pairs(grid.everything).sum(axis=(1, 2)) - by_product.sum(axis=1) - by_store
        in_store = inflation * max(float(ratio(*by_store)), 0.0)
        in_chain = np.clip(inflation * ratio(*apart), 0.0, in_store)
        shared = (ratio(*by_product) + ratio(*by_product.sum(axis=1))) / 2
        shared = np.maximum(inflation * shared - in_chain, 0.0)[grid.product, None]
        is_seen = (errors.weight > 0).astype(float)
        variance = ratio(1.0, errors.weight)
        own = np.maximum(variance - in_store, 0.2 * variance)
        row = ratio(is_seen, own + (grid.products.total(is_seen) - 1) * shared)
        total = grid.stores.sum(row)
        common = in_store + (np.count_nonzero(total, axis=0) - 1) * in_chain
        return cls(row, total / (1 + total * common))

    def misfit(self, grid: SalesGrid, residual: Floats) -> float:
        """The weighted sum of squares."""
        mean = ratio(grid.stores.sum(self.row * residual), grid.stores.sum(self.row))
        within = self.row * (residual - mean[grid.store]) ** 2
        return float(within.sum() + (self.mean * mean**2).sum())


class Equations(NamedTuple):
    """information × step = the sum of `scores`."""

    information: Floats
    scores: Floats
    """By period and unknown."""
    own_information: Floats
    own_scores: Floats
    """By product: the same for its own slopes, as if they moved no other product."""


def equations(
    grid: SalesGrid,
    slot: Ints,
    terms: NestTerms,
    nest_coefficient: float,
    residual: Floats,
    weights: Weights,
    baseline: Baseline,
) -> Equations:
    """Linearise the model around `terms`. `slot` is by product."""
    stores, count = grid.stores, int(slot.max()) + 1
    x = np.array([baseline.without(each) for each in grid.attributes])
    total = stores.sum(weights.row)
    part = ratio(weights.row, total[grid.store])
    mean = stores.sum(part * residual)
    cells = Groups(grid.store * count + slot[grid.product], stores.count * count)

    def by_slot(weight: Floats) -> Floats:
        """Weighted sums of the attributes, by store, period and unknown slope."""
        sums = np.array([cells.sum(weight * each) for each in x])
        sums = sums.reshape(len(x), stores.count, count, grid.periods)
        return sums.transpose(1, 3, 2, 0).reshape(stores.count, grid.periods, -1)

    taken = (1 - nest_coefficient * terms.not_buying)[grid.store] * terms.share
    growth = baseline.without((terms.not_buying * terms.inclusive_value)[grid.store])
    between = np.dstack([by_slot(part - taken), stores.sum(part * growth)])
    within = weights.row * (residual - mean[grid.store])
    scores = np.einsum("st,stp->tp", weights.mean * mean, between)
    scores[:, :-1] += by_slot(within).sum(axis=0)
    information = _squares(between, weights.mean)
    information[:-1, :-1] -= _squares(by_slot(part), total)
    for k, block in enumerate(Groups(slot[grid.product], count).sum(_outer(x, weights.row))):
        own = slice(k * len(x), (k + 1) * len(x))
        information[own, own] += block.reshape(len(x), len(x))
    own_information = grid.products.sum(_outer(x, weights.row * (1 - part)))
    own_scores = grid.products.sum(np.einsum("ant,nt->na", x, within))
    return Equations(information, scores, own_information.reshape(-1, len(x), len(x)), own_scores)


def _squares(columns: Floats, weight: Floats) -> Floats:
    scaled = (columns * np.sqrt(weight)[..., None]).reshape(weight.size, -1)
    return np.asarray(scaled.T @ scaled)


def _outer(x: Floats, weight: Floats) -> Floats:
    return np.asarray(np.einsum("ant,bnt->nab", x * weight, x).reshape(len(weight), -1))
