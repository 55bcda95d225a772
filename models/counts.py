"""The Poisson and binomial distributions of whole numbers of customers or units."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from .arrays import Floats


class Count(ABC):
    """The distribution of a whole number D. Its parameters may be arrays, which broadcast."""

    @property
    @abstractmethod
    def mean(self) -> Floats:
        """E[D]."""

    @abstractmethod
    def cdf(self, units: ArrayLike) -> Floats:
        """P(D ≤ units), for whole `units` of any sign."""

    @abstractmethod
    def others(self) -> "Count":
        """The size-biased distribution less one, so that E[D; D ≤ y] = E[D] P(others < y)."""

    @abstractmethod
    def _chance(self) -> Any:
        """The chance of success in one trial, which is 0 in the Poisson limit."""

    def quantile(self, probability: ArrayLike) -> Floats:
        """The least whole y ≥ 0 with P(D ≤ y) ≥ `probability`."""
        level = np.clip(np.asarray(probability, dtype=np.float64), 1e-300, 1 - 1e-15)
        z, chance = special.ndtri(level), self._chance()
        # The Cornish-Fisher guess is seldom off by more than one.
        guess = self.mean + z * np.sqrt(self.mean * (1 - chance))
        units = np.maximum(np.round(guess + (z * z - 1) * (1 - 2 * chance) / 6), 0.0)
        while (short := self.cdf(units) < level).any():
            units = units + short
        while (over := self.cdf(units - 1) >= level).any():
            units = units - over
        return np.asarray(units)

    def expected_sales(self, stock: ArrayLike) -> Floats:
        """E min(D, y) = E[D] P(others ≤ y - 1) + y P(D > y), for a whole stock y."""
        stock = np.asarray(stock, dtype=np.float64)
        return np.asarray(self.mean * self.others().cdf(stock - 1) + stock * (1 - self.cdf(stock)))


@dataclass(frozen=True)
class Poisson(Count):
    """A Poisson count."""

    rate: ArrayLike

    @property
    def mean(self) -> Floats:
        """The rate."""
        return np.asarray(self.rate, dtype=np.float64)

    def cdf(self, units: ArrayLike) -> Floats:
        """P(D ≤ units)."""
        units = np.asarray(units, dtype=np.float64)
        return np.where(units < 0, 0.0, special.pdtr(np.maximum(units, 0), self.mean))

    def others(self) -> Count:
        """The same distribution."""
        return self

    def _chance(self) -> float:
        return 0.0


@dataclass(frozen=True)
class Binomial(Count):
    """The successes among `trials`, each with the same `chance`."""

    trials: ArrayLike
    chance: ArrayLike

    @property
    def mean(self) -> Floats:
        """Trials times chance."""
        return np.asarray(np.multiply(self.trials, self.chance), dtype=np.float64)

    def cdf(self, units: ArrayLike) -> Floats:
        """P(D ≤ units)."""
        units = np.asarray(units, dtype=np.float64)
        failures = np.subtract(self.trials, units)
        within = special.betainc(
            np.maximum(failures, 1), np.maximum(units, 0) + 1, 1 - self._chance()
        )
        return np.where(units < 0, 0.0, np.where(failures <= 0, 1.0, within))

    def others(self) -> Count:
        """One trial fewer."""
        return Binomial(np.maximum(np.subtract(self.trials, 1), 0), self.chance)

    def _chance(self) -> Floats:
        return np.clip(np.asarray(self.chance, dtype=np.float64), 0.0, 1.0)
