"""What planners expect of customers who weigh every offer. Arrays have an entry for each offer."""

from dataclasses import dataclass
from typing import Protocol

import numpy as np
from scipy.special import log_ndtr

from ..arrays import Bools, Floats
from ..distributions import Distribution
from ..quality.choice import TIE, shares
from .mixed_logit import MixedLogit, nodes_of, types_of

_GUMBEL_PER_NORMAL = 0.7
"""The Gumbel scale that stands in for a unit of normal sd: 0.83 fits two offers, and 0.5 many."""
LEAST_NOISE = 1e-3
"""A type that would have no noise gets this share of what is at stake, so that demand is smooth."""


class SegmentDemand(Protocol):
    """One segment."""

    @property
    def arrivals(self) -> float:
        """The mean number in an average period."""

    def shares(self, price: Floats) -> Floats:
        """The share of them who ask for each offer."""

    def is_exact(self, price: Floats) -> bool:
        """Whether `shares` is exact at these prices, and not a numerical integral."""

    def types(self, listed: Bools) -> MixedLogit:
        """The mixed logit that stands in for them, when these offers are on sale."""


@dataclass(frozen=True)
class LogitDemand:
    """Utility is value - price and a Gumbel term."""

    arrivals: float
    value: Floats
    """-inf for an offer that they never consider."""
    noise_scale: float
    no_purchase_utility: float

    def shares(self, price: Floats) -> Floats:
        """The logit shares."""
        return self._types(1.0).demand(price)

    def is_exact(self, price: Floats) -> bool:
        """Always."""
        return True

    def types(self, listed: Bools) -> MixedLogit:
        """One type, with nothing lost."""
        return self._types(self.arrivals)

    def _types(self, arrivals: float) -> MixedLogit:
        return types_of(arrivals, self.noise_scale, self.no_purchase_utility, self.value[None])


@dataclass(frozen=True)
class ReservationDemand:
    """Utility is value - price, and perhaps a normal term."""

    arrivals: float
    value: Floats
    taste_noise: float
    cost: Floats | float = 0.0

    def shares(self, price: Floats) -> Floats:
        """Without noise, all take the first offer of highest surplus, unless that is negative."""
        surplus = self.value - price
        if self.taste_noise:
            return _probit(surplus[None] / self.taste_noise)
        share = np.zeros(len(price))
        share[surplus.argmax()] = surplus.max() >= -TIE
        return share

    def is_exact(self, price: Floats) -> bool:
        """Without noise."""
        return not self.taste_noise

    def types(self, listed: Bools) -> MixedLogit:
        """One type."""
        least = _least_noise(self.value, self.cost)
        noise = max(_GUMBEL_PER_NORMAL * self.taste_noise, least)
        return types_of(self.arrivals, noise, 0.0, self.value[None])


@dataclass(frozen=True)
class QualityDemand:
    """Utility is θ × quality + bonus - price, and perhaps a normal term."""

    arrivals: float
    valuation: Distribution
    quality: Floats
    """0 for an offer that they never consider."""
    bonus: Floats
    cost: Floats
    """It only settles ties."""
    taste_noise: float

    def shares(self, price: Floats) -> Floats:
        """Without noise, each offer takes an interval of valuations."""
        if self.taste_noise:
            return _probit((self._worth(128) - price) / self.taste_noise)
        net = np.where(self.quality > 0, price - self.bonus, np.inf)
        return shares(self.valuation, self.quality, net, self.cost - self.bonus)

    def is_exact(self, price: Floats) -> bool:
        """Without noise."""
        return not self.taste_noise

    def types(self, listed: Bools) -> MixedLogit:
        """Quantiles of θ, with noise enough to blur one into the next, and fewer if it is more."""
        top = self.quality.max()
        low, high = self.valuation.quantile([0.25, 0.75])
        noise = _GUMBEL_PER_NORMAL * self.taste_noise
        count = 16 if noise * 16 >= top * (high - low) else 64
        worth = self._worth(count)
        least = max(top * (high - low) / count, _least_noise(worth, self.cost))
        return types_of(self.arrivals, max(noise, least), 0.0, worth)

    def _worth(self, count: int) -> Floats:
        worth = np.outer(nodes_of(self.valuation, count), self.quality) + self.bonus
        return np.where(self.quality > 0, worth, -np.inf)


def _least_noise(worth: Floats, cost: Floats | float) -> float:
    """What is at stake is the widest margin, which may be far less than the worth."""
    top = worth.max(initial=0.0) or 1.0
    margin = (worth - cost).max(initial=0.0) or top
    return float(LEAST_NOISE * max(margin, 1e-4 * top))


def _probit(surplus: Floats) -> Floats:
    """Shares over equally common types (rows), when each offer has a standard normal term.

    Offer j wins at a utility x > 0 with the density φ(x - s_j) Π_{k ≠ j} Φ(x - s_k).
    """
    points, weights = np.polynomial.legendre.leggauss(24)
    total = np.zeros(surplus.shape[1])
    for row in np.maximum(surplus, -1e6):
        low, high = max(row.max() - 5, 0.0), max(row.max(), 0.0) + 6
        gap = (low + (high - low) * (points + 1) / 2)[:, None] - row
        below = log_ndtr(gap)
        density = np.exp(below.sum(axis=1, keepdims=True) - below - gap**2 / 2)
        total += (high - low) / 2 * weights @ density
    return np.asarray(total / len(surplus) / np.sqrt(2 * np.pi))
