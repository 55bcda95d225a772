"""The interface of every distribution."""

from abc import ABC, abstractmethod
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Floats


class Distribution(ABC):
    """A random variable X. Methods take a number or an array, and return an array.

    A subclass gives its formulas for points within the support; this class handles the rest.
    """

    @property
    @abstractmethod
    def support(self) -> tuple[float, float]:
        """The lowest and the highest value, either of which may be infinite."""

    @property
    def expectation(self) -> float:
        """E[X], which is not a truncated normal's `mean`. The default needs a lowest value."""
        return self.support[0] + float(self.excess(self.support[0]))

    @property
    def atoms(self) -> Floats | None:
        """The sorted, equally likely values of a discrete distribution; None if continuous."""
        return None

    @property
    def kinks(self) -> tuple[float, ...]:
        """The points inside the support at which the density has a corner."""
        return ()

    def span(self, tail: float) -> tuple[float, float]:
        """The support, with an infinite end brought in to leave a chance `tail` beyond it."""
        cut = self.quantile([tail, 1 - tail])
        low, high = np.where(np.isfinite(self.support), self.support, cut)
        return float(low), float(high)

    def at_least(self, x: ArrayLike) -> Floats:
        """The survival function P(X ≥ x), which includes an atom at x."""
        with np.errstate(all="ignore"):
            return np.asarray(np.clip(self._at_least(self._clip(x)), 0.0, 1.0))

    def cdf(self, x: ArrayLike) -> Floats:
        """P(X ≤ x)."""
        return np.asarray(1.0 - self.at_least(x))

    def pdf(self, x: ArrayLike) -> Floats:
        """The density, which is 0 outside the support and for a discrete distribution."""
        inside = self._clip(x)
        with np.errstate(all="ignore"):
            return np.where((inside == x) & np.isfinite(inside), self._pdf(inside), 0.0)

    def quantile(self, probability: ArrayLike) -> Floats:
        """The least x with P(X ≤ x) ≥ `probability`."""
        with np.errstate(all="ignore"):
            return self._clip(self._quantile(np.asarray(probability, dtype=np.float64)))

    def excess(self, x: ArrayLike) -> Floats:
        """The loss function E[(X - x)+]."""
        below_support = np.maximum(self.support[0] - np.asarray(x), 0.0)
        with np.errstate(all="ignore"):
            return np.asarray(np.maximum(self._excess(self._clip(x)), 0.0) + below_support)

    def _clip(self, x: ArrayLike) -> Floats:
        low, high = self.support
        return np.asarray(np.minimum(np.maximum(x, low), high), dtype=np.float64)

    @abstractmethod
    def _at_least(self, x: Floats) -> Any: ...

    @abstractmethod
    def _pdf(self, x: Floats) -> Any: ...

    @abstractmethod
    def _quantile(self, probability: Floats) -> Any: ...

    @abstractmethod
    def _excess(self, x: Floats) -> Any: ...


def require_positive(**parameters: float) -> None:
    """Refuse any parameter that is not above 0."""
    for name, value in parameters.items():
        if not value > 0:
            raise ValueError(f"{name} is {value:g}; use a number above 0")


def require_range(low: float, high: float) -> None:
    """Refuse an empty range."""
    if not low < high:
        raise ValueError(f"low is {low:g} and high is {high:g}; make low less than high")
