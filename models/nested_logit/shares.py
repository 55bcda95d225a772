"""The shares of a nested logit (McFadden, 1978), and their moments under normal shocks.

With weights w = exp(utility), their sum W over a nest, and the nest coefficient λ, an offer's share
is w W^(λ - 1) / (exp(outside) + Σ W^λ). Here `outside` is the utility of buying nothing.
"""

from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

import numpy as np
from scipy.special import ndtri

from ..arrays import Floats, Ints
from ..groups import Groups

_DRAWS = 256
_DIMENSIONS = 127
_OFFERS_AT_ONCE = 2_000
_MOST_UTILITY = 200.0


class Moments(NamedTuple):
    """Of each offer's share, or of the rate at which it sells."""

    mean: Floats
    log_variance: Floats
    """The variance of its logarithm."""


@dataclass(frozen=True)
class Nests:
    """Offers in nests, and nests in markets. A market is one segment in one period."""

    offers: Groups
    """The offers of each nest."""
    markets: Groups
    """The nests of each market."""
    coefficient: float

    @classmethod
    def of(cls, market: Ints, nest: Ints, coefficient: float) -> "Nests":
        """From each offer's market and nest, which are numbered from 0."""
        count = int(nest.max(initial=0)) + 1
        pairs, number = np.unique(market * count + nest, return_inverse=True)
        return cls(Groups(number), Groups(pairs // count), coefficient)

    def log_scale(self, weight: Floats, outside: Floats) -> Floats:
        """By nest: the logarithm of an offer's share over its weight. `outside` is by market."""
        inclusive = np.log(self.offers.sum(weight) + 1e-300)
        whole = self.markets.sum(np.exp(self.coefficient * inclusive)) + weight_of(outside)
        return np.asarray((self.coefficient - 1) * inclusive - np.log(whole)[self.markets.of])

    def shares(self, utility: Floats, outside: Floats) -> Floats:
        """By offer, and along any further axis of both."""
        weight = weight_of(utility)
        return np.asarray(weight * np.exp(self.log_scale(weight, outside))[self.offers.of])


def weight_of(utility: Floats) -> Floats:
    """exp(utility), which cannot overflow. It is 0 only for what is not on sale."""
    return np.asarray(np.exp(np.clip(utility, -_MOST_UTILITY, _MOST_UTILITY)) * (utility > -np.inf))


def share_moments(
    utility: Floats,
    variance: Floats,
    outside: Floats,
    category_variance: Floats,
    nest: Ints,
    coefficient: float,
) -> Moments:
    """By market and offer, over a fixed set of draws. `outside` and its variance are by market.

    `utility` is the logarithm of the mean weight, and `variance` that of an offer's own shock.
    """
    markets, offers = utility.shape
    if (step := _OFFERS_AT_ONCE // offers + 1) < markets:
        parts = [
            share_moments(
                utility[k], variance[k], outside[k], category_variance[k], nest, coefficient
            )
            for k in (slice(first, first + step) for first in range(0, markets, step))
        ]
        return Moments(*np.concatenate(parts, axis=1))
    draws = _draws() if variance.any() or category_variance.any() else np.zeros((1, 1))
    own = np.sqrt(variance)[..., None] * draws[(1 + np.arange(offers) % _DIMENSIONS) % len(draws)]
    own = own.reshape(markets * offers, -1)
    factor = np.exp(own)
    weight = factor * (weight_of(utility).ravel() / factor.mean(axis=1))[:, None]
    common = np.outer(np.sqrt(category_variance), draws[0]) - category_variance[:, None] / 2
    nests = Nests.of(np.arange(markets).repeat(offers), np.tile(nest, markets), coefficient)
    scale, of = nests.log_scale(weight, outside[:, None] - common), nests.offers.of
    mean = np.einsum("od,od->o", weight, np.exp(scale)[of]) / draws.shape[1]
    return Moments(mean.reshape(markets, -1), (own + scale[of]).var(axis=1).reshape(markets, -1))


@cache
def _draws() -> Floats:
    """Stratified normal draws, each row with the mean 0, the variance 1 and no correlation."""
    strata = np.tile(ndtri((np.arange(_DRAWS) + 0.5) / _DRAWS), (_DIMENSIONS + 1, 1))
    shuffled = np.random.default_rng(0).permuted(strata, axis=1)
    return np.ascontiguousarray(np.linalg.qr(shuffled.T)[0].T * np.sqrt(_DRAWS))
