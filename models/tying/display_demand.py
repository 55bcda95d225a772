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

    buyers: Floats
    """The numbers of the primary's buyers that can occur."""
    weights: Floats
    """The chance of each."""
    share: float

    @classmethod
    def behind(cls, primary: Count, stock: float, share: float) -> Self:
        """The display's demand, given the primary's demand and stock."""
        buyers = np.unique(np.minimum(likely_counts(primary), stock))
        weights = np.diff(primary.cdf(buyers[:-1]), prepend=0.0, append=1.0)
        return cls(buyers, weights, share)

    @property
    def mean(self) -> Floats:
        """The mean, q E min(D, y)."""
        return np.asarray(self.share * (self.weights @ self.buyers))

    @property
    def variance(self) -> float:
        """The variance, q (1 - q) E min(D, y) + q² Var min(D, y)."""
        spread = self.weights @ (self.buyers - self.weights @ self.buyers) ** 2
        return float(self.mean * (1 - self.share) + self.share**2 * spread)

    def cdf(self, units: ArrayLike) -> Floats:
        """P(demand ≤ units)."""
        above = 1 - Binomial(self.buyers, self.share).cdf(np.asarray(units)[..., None])
        return np.where(np.asarray(units) < 0, 0.0, 1 - above @ self.weights)

    def others(self) -> Count:
        """One buyer fewer, each number being weighted by how many there are to see it."""
        seen = self.weights * self.buyers
        if not seen.any():
            return self
        return DisplayDemand(np.maximum(self.buyers - 1, 0), seen / seen.sum(), self.share)

    def _chance(self) -> float:
        """That of the binomial with the same mean and variance, which guides `quantile`."""
        return min(max(1 - self.variance / float(self.mean), 0.0), 1.0) if self.mean else 0.0
