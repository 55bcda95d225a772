"""The display's demand when only those who got the primary look at it.

With D the primary's demand, y its stock and q the share who want the secondary at the display, it
is Binomial(min(D, y), q): equation (5.11) of the source.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Floats
from ..counts import Binomial, Count

_NEGLIGIBLE = 1e-14


def likely_counts(demand: Count) -> Floats:
    """The consecutive whole numbers outside which demand all but never falls."""
    low, high = demand.quantile([_NEGLIGIBLE, 1 - _NEGLIGIBLE])
    return np.arange(low, high + 1)


@dataclass(frozen=True)
class DisplayDemand(Count):
    """A binomial count whose number of trials is itself random."""

    sold: Floats
    """The primary's possible sales."""
    weights: Floats
    """The chance of each."""
    share: float

    @classmethod
    def behind(cls, primary: Count, stock: float, share: float) -> Self:
        """The display's demand, given the primary's demand and stock."""
        sold = np.unique(np.minimum(likely_counts(primary), stock))
        weights = np.diff(primary.cdf(sold[:-1]), prepend=0.0, append=1.0)
        return cls(sold, weights, share)

    @property
    def mean(self) -> Floats:
        """The mean, q E min(D, y)."""
        return np.asarray(self.share * (self.weights @ self.sold))

    @property
    def variance(self) -> float:
        """The variance, q (1 - q) E min(D, y) + q² Var min(D, y)."""
        spread = self.weights @ (self.sold - self.weights @ self.sold) ** 2
        return float(self.mean * (1 - self.share) + self.share**2 * spread)

    def cdf(self, units: ArrayLike) -> Floats:
        """P(demand ≤ units)."""
        above = 1 - Binomial(self.sold, self.share).cdf(np.asarray(units)[..., None])
        return np.where(np.asarray(units) < 0, 0.0, 1 - above @ self.weights)

    def others(self) -> Count:
        """One trial fewer, with each number of trials weighted by its size."""
        seen = self.weights * self.sold
        if not seen.any():
            return self
        return DisplayDemand(np.maximum(self.sold - 1, 0), seen / seen.sum(), self.share)

    def _chance(self) -> float:
        """That of the binomial with the same mean and variance, which guides `quantile`."""
        return min(max(1 - self.variance / float(self.mean), 0.0), 1.0) if self.mean else 0.0
